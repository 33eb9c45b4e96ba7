apiVersion: apps/v1
kind: Deployment
metadata:
  name: forecaster
spec:
  selector:
    matchLabels: {app.kubernetes.io/component: forecaster}
  template:
    metadata:
      labels: {app.kubernetes.io/component: forecaster}
    spec:
      enableServiceLinks: false
      containers:
        - name: lifecalc
          image: lifecalc
          command: [lifecalc, serve, --services, forecaster]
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
  name: forecaster
spec:
  clusterIP: None
  selector: {app.kubernetes.io/component: forecaster}
  ports:
    - {name: grpc, port: 50051}
    - {name: http, port: 8080}
