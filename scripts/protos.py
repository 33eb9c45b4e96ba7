"""The API as protoc reads it, comments included."""

import re
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool

ROOT = Path(__file__).parent.parent

# Importing the SDK would need the very files that are about to be generated.
_fields = runpy.run_path(str(ROOT / "clients/python/lifecalc/_wire/fields.py"))
fields_of, snake_case = _fields["fields_of"], _fields["snake_case"]


@dataclass(frozen=True)
class Api:
    files: list[Any]
    comments: dict[str, str]
    """By full name; that of an enum value is the enum's, a dot and its own."""

    @property
    def messages(self) -> list[Any]:
        return [message for file in self.files for message in file.message_types_by_name.values()]

    @property
    def enums(self) -> list[Any]:
        return [enum for file in self.files for enum in file.enum_types_by_name.values()]

    @property
    def methods(self) -> list[Any]:
        services = (service for file in self.files for service in file.services_by_name.values())
        return [method for service in services for method in service.methods]

    def is_required(self, field: Any) -> bool:
        return self.comments[field.full_name].startswith("Required.")


def protoc(*options: str) -> None:
    sources = sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("proto/**/*.proto"))
    subprocess.run(
        [sys.executable, "-m", "grpc_tools.protoc", "-Iproto", *options, *sources],
        cwd=ROOT,
        check=True,
    )


def load() -> Api:
    with tempfile.TemporaryDirectory() as folder:
        image = Path(folder, "api.binpb")
        protoc("--include_source_info", "--include_imports", f"--descriptor_set_out={image}")
        protos = descriptor_pb2.FileDescriptorSet.FromString(image.read_bytes()).file
    pool = descriptor_pool.DescriptorPool()
    files = [pool.AddSerializedFile(proto.SerializeToString()) for proto in protos]
    return Api(
        sorted(files, key=lambda file: file.name),
        {k: v for proto in protos for k, v in _comments(proto)},
    )


def _comments(proto: descriptor_pb2.FileDescriptorProto) -> Iterator[tuple[str, str]]:
    for location in proto.source_code_info.location:
        if not location.leading_comments:
            continue
        # A path alternates field numbers and indices, from the file down to the element.
        element: Any = proto
        names = [proto.package]
        for number, index in zip(location.path[::2], location.path[1::2], strict=False):
            element = getattr(element, element.DESCRIPTOR.fields_by_number[number].name)[index]
            names.append(element.name)
        yield ".".join(names), re.sub(r"\s+", " ", location.leading_comments).strip()
