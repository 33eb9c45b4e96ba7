"""The catalog of a server or an embedded client, with the reader for its folder."""

import os
from functools import partial
from pathlib import Path

from lifecalc_service.actuarial.tables.table import MortalityTable
from lifecalc_service.api.limits import DEFAULT_LIMITS, Limits
from lifecalc_service.catalog import Catalog
from lifecalc_service.catalog.folder import Folder


def open_catalog(
    tables_dir: str | os.PathLike[str] | None, limits: Limits = DEFAULT_LIMITS
) -> Catalog:
    if tables_dir is None:
        return Catalog()
    if not (path := Path(tables_dir).absolute()).is_dir():
        raise NotADirectoryError(f"the tables folder {os.fspath(tables_dir)} is not a folder")
    return Catalog(Folder(path, partial(_read_tables, limits=limits), limits.max_file_bytes))


def _read_tables(content: bytes, name: str, limits: Limits) -> list[MortalityTable]:
    # Imported here, so that a command that reads no file starts without the readers.
    from lifecalc_service.api.files import read_tables

    return read_tables(content, name, limits)
