"""Rewrites everything that is derived from the protos."""

import shutil
import subprocess
import sys
from pathlib import Path

from scripts import openapi, protos, reference, sdk_source

SDK = protos.ROOT / "clients/python/lifecalc"
OPENAPI = protos.ROOT / "service/lifecalc_service/workbench/openapi.json"
TYPESCRIPT = protos.ROOT / "clients/typescript"
REFERENCE = protos.ROOT / "docs/reference"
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
    REFERENCE.mkdir(exist_ok=True)
    for name, text in reference.pages(api).items():
        (REFERENCE / name).write_text(text, encoding="utf-8")
    _write_typescript(TYPESCRIPT / "src/gen")


def _write_typescript(target: Path) -> None:
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir()
    protos.protoc(
        f"--plugin=protoc-gen-es={TYPESCRIPT / 'node_modules/.bin/protoc-gen-es'}",
        f"--es_out=target=ts,import_extension=js:{target}",
    )
    modules = sorted(path.relative_to(target).with_suffix(".js") for path in target.rglob("*.ts"))
    exports = "".join(f'export * from "./{module.as_posix()}";\n' for module in modules)
    (target / "index.ts").write_text(f"// Generated from the protos; do not edit.\n{exports}")


def _write_python(path: Path, source: str) -> None:
    path.write_text(source, encoding="utf-8")
    for command in (["format"], ["check", "--fix-only"], ["format"]):
        subprocess.run([TOOLS / "ruff", *command, "--quiet", path], cwd=protos.ROOT, check=True)


if __name__ == "__main__":
    main()
