apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - table-builder.yaml
  - forecaster.yaml
  - pricing.yaml
  - redis.yaml
  - network-policy.yaml
images:
  - {name: lifecalc, newTag: 0.1.0}
