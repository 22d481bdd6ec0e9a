# Lets the operator read the Secrets that LineSystems name, in its own namespace only.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: line-system-secrets-role
  namespace: system
rules:
- apiGroups: [""]
  resources: [secrets]
  verbs: [get]
