# One small replica of each service, from an image that was built and loaded locally.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: lifecalc
resources: [../../base, namespace.yaml]
images:
  - {name: lifecalc, newTag: dev}
patches:
  - target: {kind: Deployment, labelSelector: app.kubernetes.io/name=lifecalc}
    path: services.yaml
  - target: {kind: Deployment, name: redis}
    patch: |
      - {op: replace, path: /spec/template/spec/containers/0/args/1, value: 128mb}
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/memory, value: 192Mi}
      - {op: replace, path: /spec/template/spec/containers/0/resources/limits/memory, value: 192Mi}
  # A laptop's cluster seldom has the metrics server that an autoscaler needs.
  - target: {kind: HorizontalPodAutoscaler}
    patch: |
      {$patch: delete, apiVersion: autoscaling/v2, kind: HorizontalPodAutoscaler, metadata: {name: each}}
