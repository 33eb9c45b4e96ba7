"""The manifests are valid, and agree with each other and with the program."""

import re
from urllib.parse import urlsplit

import pytest
from kubernetes_validate import utils as validator

from lifecalc import __version__
from lifecalc_service.api.calls import CALLS
from lifecalc_service.server.settings import Settings
from tests.support import cluster
from tests.support.cluster import SERVICES, container_of, of_kind
from tests.support.reference import ROOT

OLDEST_KUBERNETES = "1.30"
SECRETS = {"redis-url": "rediss://cache.example.com:6380", "api-keys": "first,second"}

every_folder = pytest.mark.parametrize("folder", sorted(cluster.FOLDERS))


def selected(folder, labels):
    """The Deployments whose pods carry these labels."""
    return {
        name
        for name, deployment in of_kind(folder, "Deployment").items()
        if labels.items() <= deployment["spec"]["template"]["metadata"]["labels"].items()
    }


def ports_of(deployment):
    return {port["name"]: port["containerPort"] for port in container_of(deployment)["ports"]}


def allowed_ports(folder, name, direction):
    (policy,) = (
        policy["spec"]
        for policy in of_kind(folder, "NetworkPolicy").values()
        if name in selected(folder, policy["spec"]["podSelector"]["matchLabels"])
    )
    assert policy["policyTypes"] == ["Ingress", "Egress"]
    return {port["port"] for rule in policy.get(direction, []) for port in rule["ports"]}


def mebibytes(quantity):
    number, unit = re.fullmatch(r"(\d+)(Mi|Gi|mb)", quantity).groups()
    return int(number) * (1024 if unit == "Gi" else 1)


@every_folder
def test_every_resource_fits_its_schema_strictly(folder):
    for resource in cluster.rendered(folder):
        validator.validate(resource, OLDEST_KUBERNETES, strict=True)


def test_a_misspelt_key_and_a_kind_without_a_schema_both_fail():
    service = of_kind("base", "Service")["pricing"]
    with pytest.raises(validator.ValidationError):
        validator.validate(service | {"spec": {"clusterIp": "None"}}, OLDEST_KUBERNETES, True)
    with pytest.raises(validator.SchemaNotFoundError):
        validator.validate(service | {"kind": "GRPCRoute"}, OLDEST_KUBERNETES, True)


def test_the_base_has_every_part_of_every_service():
    for kind in ("Deployment", "Service", "HorizontalPodAutoscaler", "PodDisruptionBudget"):
        assert set(of_kind("base", kind)) - {"redis"} == {call.service for call in CALLS.values()}


@every_folder
def test_every_selector_finds_its_own_pods_and_no_others(folder):
    deployments = of_kind(folder, "Deployment")
    for name, deployment in deployments.items():
        assert selected(folder, deployment["spec"]["selector"]["matchLabels"]) == {name}
        for spread in deployment["spec"]["template"]["spec"].get("topologySpreadConstraints", []):
            assert selected(folder, spread["labelSelector"]["matchLabels"]) == {name}
    for name, service in of_kind(folder, "Service").items():
        assert selected(folder, service["spec"]["selector"]) == {name}
        assert name == "redis" or service["spec"]["clusterIP"] == "None"
        # A headless Service maps no ports: its clients reach the pod's own.
        for port in service["spec"]["ports"]:
            assert ports_of(deployments[name])[port["targetPort"]] == port["port"]
    for name, budget in of_kind(folder, "PodDisruptionBudget").items():
        assert selected(folder, budget["spec"]["selector"]["matchLabels"]) == {name}
    for name, autoscaler in of_kind(folder, "HorizontalPodAutoscaler").items():
        assert autoscaler["spec"]["scaleTargetRef"]["name"] == name
        assert "replicas" not in deployments[name]["spec"]
    for policy in of_kind(folder, "NetworkPolicy").values():
        rules = [*policy["spec"]["ingress"], *policy["spec"].get("egress", [])]
        for peer in (peer for rule in rules for peer in rule.get("from", rule.get("to", []))):
            assert selected(folder, peer.get("podSelector", {}).get("matchLabels", {}))


@every_folder
def test_every_pod_is_confined(folder):
    for name, deployment in of_kind(folder, "Deployment").items():
        pod, container = deployment["spec"]["template"]["spec"], container_of(deployment)
        assert pod["securityContext"]["runAsNonRoot"]
        assert container["securityContext"] == {
            "allowPrivilegeEscalation": False,
            "readOnlyRootFilesystem": True,
            "capabilities": {"drop": ["ALL"]},
        }
        for bound in ("requests", "limits"):
            assert set(container["resources"][bound]) == {"cpu", "memory"}
        assert allowed_ports(folder, name, "ingress") == set(ports_of(deployment).values())
        mounted = {mount["name"] for mount in container.get("volumeMounts", [])}
        assert mounted == {volume["name"] for volume in pod.get("volumes", [])}


@every_folder
@pytest.mark.parametrize("name", SERVICES)
def test_the_pod_agrees_with_the_program(folder, name, volumes):
    deployment = of_kind(folder, "Deployment")[name]
    template, container = deployment["spec"]["template"], container_of(deployment)
    variables = cluster.environment(deployment, SECRETS, volumes)
    assert set(variables) <= {f"LIFECALC_{setting.upper()}" for setting in Settings.model_fields}
    settings = cluster.settings_of(deployment, variables)

    assert (settings.services, settings.host) == ((name,), "0.0.0.0")
    listening = {"grpc": settings.grpc_port, "http": settings.http_port}
    listening |= {"probes": settings.probe_port} if settings.probe_port else {}
    assert ports_of(deployment) == listening
    plain_port = settings.probe_port if settings.tls_cert else settings.http_port
    assert template["metadata"]["annotations"]["prometheus.io/port"] == str(plain_port)
    for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
        assert listening[container[probe]["httpGet"]["port"]] == plain_port

    pause = container["lifecycle"]["preStop"]["sleep"]["seconds"]
    assert template["spec"]["terminationGracePeriodSeconds"] > pause + settings.drain_seconds
    assert int(container["resources"]["limits"]["cpu"]) > settings.workers

    redis = urlsplit(settings.redis_url)
    assert redis.port in allowed_ports(folder, name, "egress")
    if settings.redis_url != SECRETS["redis-url"]:
        assert of_kind(folder, "Service")[redis.hostname]["spec"]["ports"][0]["port"] == redis.port


@pytest.mark.parametrize("folder", ["base", "laptop"])
def test_redis_evicts_before_its_container_is_full(folder):
    container = container_of(of_kind(folder, "Deployment")["redis"])
    options = dict(zip(container["args"][::2], container["args"][1::2], strict=True))
    assert options["--maxmemory-policy"] == "allkeys-lru"
    limit = container["resources"]["limits"]["memory"]
    assert 1.25 * mebibytes(options["--maxmemory"]) <= mebibytes(limit)


def test_production_routes_every_call_to_its_service():
    assert "redis" not in of_kind("production", "Deployment")
    for port in ("grpc", "http"):
        (rule,) = of_kind("production", "Ingress")[f"lifecalc-{port}"]["spec"]["rules"]
        backends = {path["path"]: path["backend"]["service"] for path in rule["http"]["paths"]}
        for call in CALLS.values():
            backend = backends[call.path.rpartition("/")[0]]
            assert backend == {"name": call.service, "port": {"name": port}}


def test_the_image_is_the_one_that_the_pods_expect():
    dockerfile = (ROOT / "Dockerfile").read_text()
    for name in SERVICES:
        deployment = of_kind("base", "Deployment")[name]
        user = deployment["spec"]["template"]["spec"]["securityContext"]
        assert f"USER {user['runAsUser']}:{user['runAsGroup']}\n" in dockerfile
        assert "EXPOSE {grpc} {http}\n".format(**ports_of(deployment)) in dockerfile
        assert container_of(deployment)["image"] == f"lifecalc:{__version__}"
