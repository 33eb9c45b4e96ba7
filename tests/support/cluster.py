"""The manifests, rendered, and their containers as local processes."""

import argparse
import os
import subprocess
from functools import cache
from unittest import mock

import yaml

from lifecalc_service.cli import serve
from tests.support.processes import LIFECALC
from tests.support.reference import ROOT

FOLDERS = {path.parent.name: path.parent for path in ROOT.glob("k8s/**/kustomization.yaml")}
SERVICES = ("table-builder", "forecaster", "pricing")


@cache
def rendered(name):
    command = [LIFECALC.with_name("kubectl"), "kustomize", FOLDERS[name]]
    result = subprocess.run(command, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    return list(yaml.load_all(result.stdout, yaml.CSafeLoader))


def of_kind(name, kind):
    return {item["metadata"]["name"]: item for item in rendered(name) if item["kind"] == kind}


def container_of(deployment):
    (container,) = deployment["spec"]["template"]["spec"]["containers"]
    return container


def environment(deployment, secrets, root):
    """The container's variables, with `secrets` filled in and its volumes' paths under `root`."""
    container = container_of(deployment)
    mounts = tuple(mount["mountPath"] for mount in container["volumeMounts"])
    values = {}
    for variable in container["env"]:
        if "valueFrom" in variable:
            value = secrets[variable["valueFrom"]["secretKeyRef"]["key"]]
        elif (value := variable["value"]).startswith("/"):
            assert value.startswith(mounts), f"{value} is on no volume"
            value = f"{root}{value}"
        values[variable["name"]] = value
    return values


def settings_of(deployment, variables):
    """What the program makes of the container's command and these variables."""
    program, subcommand, *flags = container_of(deployment)["command"]
    assert (program, subcommand) == ("lifecalc", "serve")
    serve.configure(parser := argparse.ArgumentParser())
    with mock.patch.dict(os.environ, variables, clear=True):
        return serve.settings_from(parser.parse_args(flags))
