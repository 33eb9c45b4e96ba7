"""Settings of `lifecalc serve`. Each is a flag and a LIFECALC_* variable."""

from typing import Annotated, Any, Literal, get_args

from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from lifecalc_service.api.limits import Limits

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
    services: Annotated[tuple[ServiceName, ...], NoDecode] = Field(
        get_args(ServiceName), min_length=1, description="services to serve, separated by commas"
    )
    workers: int = Field(2, ge=1, description="processes for fits and other long calls")

    @property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})

    @field_validator("services", mode="before")
    @classmethod
    def _split(cls, value: Any) -> Any:
        return value.replace(",", " ").split() if isinstance(value, str) else value
