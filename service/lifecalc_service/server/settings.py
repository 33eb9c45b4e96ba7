"""Settings of `lifecalc serve`. Each is a flag and a LIFECALC_* variable."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import DirectoryPath, Field, FilePath, SecretStr, field_validator, model_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from lifecalc_service.api.limits import Limits
from lifecalc_service.server import cache

ServiceName = Literal["table-builder", "forecaster", "pricing"]


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(env_prefix="LIFECALC_", env_ignore_empty=True, frozen=True)

    host: str = Field("127.0.0.1", description="address to listen on")
    grpc_port: int = Field(50051, ge=0, le=65535, description="gRPC port; 0 picks a free one")
    http_port: int = Field(8080, ge=0, le=65535, description="JSON port; 0 picks a free one")
    redis_url: str | None = Field(
        None,
        pattern=r"^(rediss?|unix)://",
        description="Redis to share the cache in; without it the cache is in memory",
    )
    tables_dir: DirectoryPath | None = Field(
        None, description="folder of table files, each named by its stem"
    )
    services: Annotated[tuple[ServiceName, ...], NoDecode] = Field(
        get_args(ServiceName), min_length=1, description="services to serve, separated by commas"
    )
    workers: int = Field(2, ge=1, description="processes for fits and other long calls")
    queue_size: int = Field(64, ge=0, description="most long calls that may wait for a worker")
    max_call_seconds: float = Field(300, gt=0, le=86400, description="longest that a call may take")
    cache_bytes: int = Field(
        cache.DEFAULT_BYTES, ge=0, description="size of the cache inside the process"
    )
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode] = Field(
        (), description="keys of which a call needs one, separated by commas; use the variable"
    )
    tls_cert: FilePath | None = Field(None, description="PEM certificate chain, for both ports")
    tls_key: FilePath | None = Field(None, description="PEM private key of the certificate")
    tls_client_ca: FilePath | None = Field(
        None, description="PEM authorities; with it, clients must show a certificate of theirs"
    )
    probe_port: int | None = Field(
        None, ge=0, le=65535, description="further port, never TLS, for the probes and the metrics"
    )
    log_level: Literal["info", "warning", "error"] = Field(
        "info", description="info (a line for each call), warning or error"
    )

    @property
    def drain_seconds(self) -> float:
        """Long enough for any call that has begun to end by itself."""
        return self.max_call_seconds + 5

    @property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})

    @field_validator("services", "api_keys", mode="before")
    @classmethod
    def _split(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        # An empty list of keys would open the server to everyone.
        if not (items := value.replace(",", " ").split()):
            raise ValueError("is given, but empty")
        return items

    @model_validator(mode="after")
    def _check_tls(self) -> Self:
        if any([self.tls_cert, self.tls_key, self.tls_client_ca]) and not (
            self.tls_cert and self.tls_key
        ):
            raise ValueError("TLS needs both --tls-cert and --tls-key")
        return self
