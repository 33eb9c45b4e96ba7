apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [table-builder.yaml, forecaster.yaml, pricing.yaml, redis.yaml]
