# One object a file: the chart reads copies of them.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
# For the operator
- service_account.yaml
- role.yaml
- role_binding.yaml
- leader_election_role.yaml
- leader_election_role_binding.yaml
- line_system_secrets_role.yaml
- line_system_secrets_role_binding.yaml
- metrics_auth_role.yaml
- metrics_auth_role_binding.yaml
# For you to bind
- network_operator_role.yaml
- tenant_role.yaml
- viewer_role.yaml
- substrate_viewer_role.yaml
- metrics_reader_role.yaml
