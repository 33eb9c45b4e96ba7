apiVersion: apps/v1
kind: Deployment
metadata:
  name: each-service
spec:
  replicas: 1
  template:
    spec:
      containers:
        - name: lifecalc
          imagePullPolicy: Never
          env:
            - {name: LIFECALC_WORKERS, value: "1"}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {cpu: "2", memory: 2Gi}
