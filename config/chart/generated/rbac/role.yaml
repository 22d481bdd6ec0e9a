---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: manager-role
rules:
- apiGroups:
  - ""
  resources:
  - namespaces
  verbs:
  - list
  - watch
- apiGroups:
  - events.k8s.io
  resources:
  - events
  verbs:
  - create
  - patch
- apiGroups:
  - vone.dev
  resources:
  - allocationledgers
  verbs:
  - create
  - delete
  - get
  - list
  - update
  - watch
- apiGroups:
  - vone.dev
  resources:
  - linesystems
  verbs:
  - get
  - list
  - watch
- apiGroups:
  - vone.dev
  resources:
  - linesystems/status
  - substratenetworks/status
  - virtualopticalnetworks/status
  verbs:
  - update
- apiGroups:
  - vone.dev
  resources:
  - substratenetworks
  - virtualopticalnetworks
  verbs:
  - get
  - list
  - patch
  - watch
