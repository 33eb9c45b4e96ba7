"""Rewrites everything that is derived from the protos."""

import subprocess
import sys
from pathlib import Path

from scripts import openapi, protos, sdk_source

SDK = protos.ROOT / "clients/python/lifecalc"
OPENAPI = protos.ROOT / "service/lifecalc_service/workbench/openapi.json"
TOOLS = Path(sys.executable).parent


def main() -> None:
    for stale in SDK.glob("v1/*_pb2.py*"):
        stale.unlink()
    plugin = f"--plugin=protoc-gen-mypy={TOOLS / 'protoc-gen-mypy'}"
    protos.protoc(plugin, f"--python_out={SDK.parent}", f"--mypy_out=quiet:{SDK.parent}")
    api = protos.load()
    _write_python(SDK / "types.py", sdk_source.types_module(api))
    _write_python(SDK / "_calls.py", sdk_source.calls_module(api))
    OPENAPI.write_text(openapi.document(api), encoding="utf-8")


def _write_python(path: Path, source: str) -> None:
    path.write_text(source, encoding="utf-8")
    for command in (["format"], ["check", "--fix-only"], ["format"]):
        subprocess.run([TOOLS / "ruff", *command, "--quiet", path], cwd=protos.ROOT, check=True)


if __name__ == "__main__":
    main()
