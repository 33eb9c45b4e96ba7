# In: this namespace, and those labelled lifecalc-client=true. Out: Redis and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: lifecalc
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: lifecalc
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels: {lifecalc-client: "true"}
      ports:
        - {port: 50051}
        - {port: 8080}
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: lifecalc-redis
      ports:
        - {port: 6379}
    # To any address, since a cluster's resolver may run on the node.
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
