apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: line-system-secrets-rolebinding
  namespace: system
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: line-system-secrets-role}
subjects:
- {kind: ServiceAccount, name: controller-manager, namespace: system}
