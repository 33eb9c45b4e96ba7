apiVersion: v1
kind: Namespace
metadata:
  name: lifecalc
  labels:
    pod-security.kubernetes.io/enforce: restricted
