"""The version of the saved form of tables and models."""

from lifecalc._wire.fields import FieldError

FORMAT_VERSION = 1


def check_format_version(version: object) -> None:
    """Refuse a value that this release would read only in part."""
    if isinstance(version, int | float) and not 1 <= version <= FORMAT_VERSION:
        raise FieldError(
            f"is {version}, and this release reads up to {FORMAT_VERSION}; "
            "a newer value needs a newer lifecalc",
            "format_version",
        )
