# TLS, API keys, a Redis outside the cluster, and one way in. docs/operations.md lists the Secrets
# to create, and the image, host names and Redis network to fill in.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifecalc
resources: [../../base, namespace.yaml, ingress.yaml]
images:
  - {name: lifecalc, newName: images.example.com/lifecalc}
patches:
  - target: {kind: Deployment, labelSelector: app.kubernetes.io/name=lifecalc}
    path: services.yaml
  - target: {kind: NetworkPolicy, name: lifecalc}
    patch: |
      - {op: add, path: /spec/ingress/0/ports/-, value: {port: 8081}}
      - op: replace
        path: /spec/egress/0
        value:
          to: [{ipBlock: {cidr: 10.0.0.0/8}}]
          ports: [{port: 6379}, {port: 6380}]
  - patch: "{$patch: delete, apiVersion: apps/v1, kind: Deployment, metadata: {name: redis}}"
  - patch: "{$patch: delete, apiVersion: v1, kind: Service, metadata: {name: redis}}"
  - patch: "{$patch: delete, apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: {name: redis}}"
