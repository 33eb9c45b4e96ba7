apiVersion: apps/v1
kind: Deployment
metadata:
  name: pricing
  labels:
    app.kubernetes.io/name: lifecalc
    app.kubernetes.io/component: pricing
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: lifecalc
      app.kubernetes.io/component: pricing
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: lifecalc
        app.kubernetes.io/component: pricing
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The pause before SIGTERM, and then the longest call.
      terminationGracePeriodSeconds: 320
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: lifecalc
              app.kubernetes.io/component: pricing
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: lifecalc
              app.kubernetes.io/component: pricing
      containers:
        - name: lifecalc
          image: lifecalc
          command: [lifecalc, serve, --services, pricing]
          env:
            - {name: LIFECALC_HOST, value: 0.0.0.0}
            - {name: LIFECALC_REDIS_URL, value: "redis://redis:6379"}
            - {name: LIFECALC_TABLES_DIR, value: /tables}
            - {name: LIFECALC_WORKERS, value: "2"}
            - {name: LIFECALC_QUEUE_SIZE, value: "16"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            failureThreshold: 120
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # Keep serving until DNS and proxies have dropped this pod.
            preStop:
              sleep: {seconds: 10}
          resources:
            requests: {cpu: "1", memory: 768Mi}
            # A core for each worker and one for the server, so that fits cannot throttle it.
            limits: {cpu: "3", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tables, mountPath: /tables, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tables
          configMap: {name: lifecalc-tables, optional: true}
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: pricing
  labels:
    app.kubernetes.io/name: lifecalc
    app.kubernetes.io/component: pricing
spec:
  # Headless: DNS lists every pod, and the client spreads its calls over them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: lifecalc
    app.kubernetes.io/component: pricing
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: pricing
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: pricing}
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pricing
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: lifecalc
      app.kubernetes.io/component: pricing
