apiVersion: apps/v1
kind: Deployment
metadata:
  name: each-service
spec:
  template:
    metadata:
      annotations:
        prometheus.io/port: "8081"
    spec:
      containers:
        - name: lifecalc
          env:
            - name: LIFECALC_REDIS_URL
              value: null
              valueFrom:
                secretKeyRef: {name: lifecalc, key: redis-url}
            - name: LIFECALC_API_KEYS
              valueFrom:
                secretKeyRef: {name: lifecalc, key: api-keys}
            - {name: LIFECALC_TLS_CERT, value: /tls/tls.crt}
            - {name: LIFECALC_TLS_KEY, value: /tls/tls.key}
            # The kubelet has no client certificate, and the metrics stay off the outside address.
            - {name: LIFECALC_PROBE_PORT, value: "8081"}
          ports:
            - {name: probes, containerPort: 8081}
          startupProbe:
            httpGet: {port: probes}
          readinessProbe:
            httpGet: {port: probes}
          livenessProbe:
            httpGet: {port: probes}
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: lifecalc-tls, defaultMode: 288} # 0440
