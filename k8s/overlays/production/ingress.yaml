# Both host names point at the ingress controller's one address, which routes by service name.
# The annotations are HAProxy's; another controller needs its own for the same settings.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: lifecalc-grpc
  annotations:
    haproxy.org/server-ssl: "true"
    haproxy.org/server-ca: lifecalc/lifecalc-ca
    haproxy.org/server-proto: h2
    haproxy.org/abortonclose: "true"
    haproxy.org/timeout-server: 310s
spec:
  ingressClassName: haproxy
  tls:
    - {hosts: [grpc.lifecalc.example.com], secretName: lifecalc-tls}
  rules:
    - host: grpc.lifecalc.example.com
      http:
        paths:
          - path: /lifecalc.v1.TableBuilderService
            pathType: Prefix
            backend:
              service: {name: table-builder, port: {name: grpc}}
          - path: /lifecalc.v1.ForecasterService
            pathType: Prefix
            backend:
              service: {name: forecaster, port: {name: grpc}}
          - path: /lifecalc.v1.PricingService
            pathType: Prefix
            backend:
              service: {name: pricing, port: {name: grpc}}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: lifecalc-http
  annotations:
    haproxy.org/server-ssl: "true"
    haproxy.org/server-ca: lifecalc/lifecalc-ca
    haproxy.org/abortonclose: "true"
    haproxy.org/timeout-server: 310s
spec:
  ingressClassName: haproxy
  tls:
    - {hosts: [lifecalc.example.com], secretName: lifecalc-tls}
  rules:
    - host: lifecalc.example.com
      http:
        paths:
          - path: /lifecalc.v1.TableBuilderService
            pathType: Prefix
            backend:
              service: {name: table-builder, port: {name: http}}
          - path: /lifecalc.v1.ForecasterService
            pathType: Prefix
            backend:
              service: {name: forecaster, port: {name: http}}
          - path: /lifecalc.v1.PricingService
            pathType: Prefix
            backend:
              service: {name: pricing, port: {name: http}}
          # The workbench and the API explorer.
          - path: /
            pathType: Prefix
            backend:
              service: {name: table-builder, port: {name: http}}
