apiVersion: apps/v1
kind: Deployment
metadata:
  name: table-builder
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: table-builder}
  template:
    metadata:
      labels: {app.kubernetes.io/component: table-builder}
    spec:
      enableServiceLinks: false
      containers:
        - name: lifecalc
          image: lifecalc
          command: [lifecalc, serve, --services, table-builder]
          env:
            - {name: LIFECALC_HOST, value: 0.0.0.0}
            - {name: LIFECALC_REDIS_URL, value: "redis://redis:6379"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
---
apiVersion: v1
kind: Service
metadata:
  name: table-builder
spec:
  clusterIP: None
  selector: {app.kubernetes.io/component: table-builder}
  ports:
    - {name: grpc, port: 50051}
    - {name: http, port: 8080}
