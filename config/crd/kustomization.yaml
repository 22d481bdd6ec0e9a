apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
- bases/vone.dev_allocationledgers.yaml
- bases/vone.dev_linesystems.yaml
- bases/vone.dev_substratenetworks.yaml
- bases/vone.dev_virtualopticalnetworks.yaml
