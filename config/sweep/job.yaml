# Spreads a sweep of vone simulate over a cluster, one shard to a pod: see docs/cli.md.
# The number after the slash must equal completions.
apiVersion: batch/v1
kind: Job
metadata:
  name: vone-sweep
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 8
  backoffLimitPerIndex: 2
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
      - name: simulate
        image: vone:0.1.0
        command: [/vone]
        args: [simulate, opaque-dt14, --shard=$(SHARD)/8, --workers=1, --output=json]
        env:
        - name: SHARD
          valueFrom:
            fieldRef:
              fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
        securityContext:
          allowPrivilegeEscalation: false
          readOnlyRootFilesystem: true
          capabilities: {drop: [ALL]}
        resources:
          requests: {cpu: "1", memory: 128Mi}
          limits: {memory: 1Gi}
