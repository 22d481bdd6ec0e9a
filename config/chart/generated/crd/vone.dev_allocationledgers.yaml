---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: allocationledgers.vone.dev
spec:
  group: vone.dev
  names:
    kind: AllocationLedger
    listKind: AllocationLedgerList
    plural: allocationledgers
    singular: allocationledger
  scope: Cluster
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.format
      name: Format
      type: integer
    - jsonPath: .spec.revision
      name: Revision
      type: integer
    - jsonPath: .spec.networks
      name: Networks
      type: integer
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: |-
          AllocationLedger records who holds what on the substrate of the same name.
          Only the operator writes it. It names every tenant, so no tenant may read it.
        properties:
          apiVersion:
            description: |-
              APIVersion defines the versioned schema of this representation of an object.
              Servers should convert recognized schemas to the latest internal value, and
              may reject unrecognized values.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#resources
            type: string
          kind:
            description: |-
              Kind is a string value representing the REST resource this object represents.
              Servers may infer this from the endpoint the client submits requests to.
              Cannot be updated.
              In CamelCase.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#types-kinds
            type: string
          metadata:
            type: object
          spec:
            description: spec holds the record, since backup tools drop a status.
            properties:
              data:
                description: |-
                  data is lines of JSON compressed with Zstandard: the grid, and then one line for
                  each network. Format 2 is written only while some network has what format 1 cannot hold.
                type: string
              format:
                description: |-
                  format tells how data is encoded. An operator leaves a format that it does
                  not know alone.
                format: int32
                type: integer
              networks:
                description: networks is the number of networks in data.
                format: int32
                type: integer
              revision:
                description: revision grows with every change.
                format: int64
                type: integer
            required:
            - data
            - format
            - networks
            - revision
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources: {}
