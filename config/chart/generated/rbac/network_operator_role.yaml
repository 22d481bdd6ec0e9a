# For those who run the fiber plant. It sees every tenant, so it is aggregated
# into nothing. Bind it in the whole cluster.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: network-operator
rules:
- apiGroups: [vone.dev]
  resources: [substratenetworks, linesystems]
  verbs: [get, list, watch, create, update, patch, delete, deletecollection]
# What vone show, verify and plan --live read.
- apiGroups: [vone.dev]
  resources: [virtualopticalnetworks, allocationledgers]
  verbs: [get, list, watch]
- apiGroups: [""]
  resources: [namespaces]
  verbs: [get, list]
