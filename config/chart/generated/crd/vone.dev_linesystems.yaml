---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: linesystems.vone.dev
spec:
  group: vone.dev
  names:
    kind: LineSystem
    listKind: LineSystemList
    plural: linesystems
    singular: linesystem
  scope: Cluster
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      type: string
    - jsonPath: .status.litLightpaths
      name: Lit
      type: integer
    - jsonPath: .status.pendingLightpaths
      name: Pending
      type: integer
    - jsonPath: .status.faultyLightpaths
      name: Faulty
      type: integer
    - jsonPath: .status.leftoverServices
      name: Leftover
      type: integer
    - jsonPath: .spec.tapi.url
      name: URL
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].message
      name: Message
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: |-
          LineSystem is the controller that lights the substrate of the same name. It names
          every tenant, so it is for network operators only. Deleting it darkens nothing.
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
            description: spec says how to reach the line system, and what it calls
              the parts of the substrate.
            properties:
              fibers:
                description: fibers gives the links of each fiber. No lightpath is
                  lit on one that is left out.
                items:
                  description: LineFiber is what the line system calls a fiber.
                  properties:
                    links:
                      description: |-
                        links has the UUID of a link for both directions, or two: the one from the fiber's
                        from to its to, and then the one back.
                      items:
                        maxLength: 253
                        minLength: 1
                        type: string
                      maxItems: 2
                      minItems: 1
                      type: array
                      x-kubernetes-list-type: atomic
                    name:
                      description: name is that of a fiber of the substrate.
                      maxLength: 253
                      minLength: 1
                      type: string
                  required:
                  - links
                  - name
                  type: object
                maxItems: 3000
                type: array
                x-kubernetes-list-map-keys:
                - name
                x-kubernetes-list-type: map
              ports:
                description: ports gives the service interface points of each port.
                  No lightpath is lit at one that is left out.
                items:
                  description: LinePort is what the line system calls a port.
                  properties:
                    name:
                      description: name is the port's.
                      maxLength: 63
                      minLength: 1
                      type: string
                    node:
                      description: node is that of the substrate which lists the port.
                      maxLength: 63
                      minLength: 1
                      type: string
                    servicePoints:
                      description: |-
                        servicePoints has the UUID of a service interface point for both directions, or two:
                        the one into the network, and then the one out of it.
                      items:
                        maxLength: 253
                        minLength: 1
                        type: string
                      maxItems: 2
                      minItems: 1
                      type: array
                      x-kubernetes-list-type: atomic
                  required:
                  - name
                  - node
                  - servicePoints
                  type: object
                maxItems: 20000
                type: array
                x-kubernetes-list-type: atomic
              suspend:
                description: suspend has the operator read and report, but change
                  nothing.
                type: boolean
              tapi:
                description: tapi is its Transport API, version 2.1.3.
                properties:
                  secretRef:
                    description: |-
                      secretRef names a Secret in the operator's namespace. It may have username and
                      password, or token; and ca.crt, which is then trusted in place of the system's roots.
                    properties:
                      name:
                        description: name is the Secret's.
                        maxLength: 253
                        pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                        type: string
                    required:
                    - name
                    type: object
                  url:
                    description: |-
                      url is the RESTCONF root, below which is data/tapi-common:context. With credentials
                      it must be https, unless the host is loopback. Redirects are not followed.
                    maxLength: 2048
                    type: string
                    x-kubernetes-validations:
                    - message: must be a URL that starts with https:// or http://
                      rule: self.matches('^https?://[^/]') && isURL(self)
                    - message: 'must have no user, password, query or fragment: put
                        credentials in a Secret'
                      rule: '!self.matches(''^[a-z]+://[^/]*@|[?#]'')'
                required:
                - url
                type: object
            required:
            - tapi
            type: object
          status:
            default:
              observedGeneration: -1
            description: status compares the line system with the ledger.
            properties:
              conditions:
                description: conditions are Ready and, while they are true, Reconciling
                  and Stalled.
                items:
                  description: Condition contains details for one aspect of the current
                    state of this API Resource.
                  properties:
                    lastTransitionTime:
                      description: |-
                        lastTransitionTime is the last time the condition transitioned from one status to another.
                        This should be when the underlying condition changed.  If that is not known, then using the time when the API field changed is acceptable.
                      format: date-time
                      type: string
                    message:
                      description: |-
                        message is a human readable message indicating details about the transition.
                        This may be an empty string.
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      description: |-
                        observedGeneration represents the .metadata.generation that the condition was set based upon.
                        For instance, if .metadata.generation is currently 12, but the .status.conditions[x].observedGeneration is 9, the condition is out of date
                        with respect to the current state of the instance.
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      description: |-
                        reason contains a programmatic identifier indicating the reason for the condition's last transition.
                        Producers of specific condition types may define expected values and meanings for this field,
                        and whether the values are considered a guaranteed API.
                        The value should be a CamelCase string.
                        This field may not be empty.
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      description: status of the condition, one of True, False, Unknown.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: type of condition in CamelCase or in foo.example.com/CamelCase.
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              faults:
                description: faults has the first 20, in the line system's own words.
                items:
                  description: LineFault is a service that is not as the ledger has
                    it.
                  properties:
                    message:
                      description: message says more than the network's tenant is
                        told.
                      type: string
                    reason:
                      description: reason is as in the condition Programmed.
                      type: string
                    service:
                      description: service is its name, which has those of the namespace,
                        network and lightpath.
                      type: string
                  required:
                  - message
                  - reason
                  - service
                  type: object
                type: array
                x-kubernetes-list-type: atomic
              faultyLightpaths:
                description: faultyLightpaths counts the rest.
                format: int32
                type: integer
              foreignChannels:
                description: |-
                  foreignChannels has the spectrum that others have lit, as the substrate's fibers take
                  it. Fibers for which the object has no room are left out.
                items:
                  description: ForeignChannels are those on one fiber.
                  properties:
                    name:
                      description: name is the fiber's.
                      type: string
                    reserved:
                      description: reserved are the slots that they touch.
                      items:
                        description: SlotRange is a run of adjacent slots.
                        properties:
                          firstSlot:
                            description: firstSlot is the lowest slot, counted from
                              0.
                            format: int32
                            maximum: 4095
                            minimum: 0
                            type: integer
                          slots:
                            description: slots is the number of slots.
                            format: int32
                            maximum: 4096
                            minimum: 1
                            type: integer
                        required:
                        - firstSlot
                        - slots
                        type: object
                      type: array
                      x-kubernetes-list-type: atomic
                  required:
                  - name
                  - reserved
                  type: object
                type: array
                x-kubernetes-list-type: atomic
              foreignPorts:
                description: foreignPorts are those of the spec at which others have
                  a channel, as node/port. It has the first 200.
                items:
                  type: string
                type: array
                x-kubernetes-list-type: atomic
              foreignServices:
                description: foreignServices counts the services that are not vone's
                  for this substrate.
                format: int32
                type: integer
              leftoverServices:
                description: leftoverServices counts the services of vone that the
                  ledger no longer has.
                format: int32
                type: integer
              lightpaths:
                description: lightpaths counts those that the ledger has in service.
                format: int32
                type: integer
              litLightpaths:
                description: litLightpaths counts those that the line system reports
                  as lit, and as asked for.
                format: int32
                type: integer
              observedGeneration:
                description: observedGeneration is the generation that this status
                  describes.
                format: int64
                type: integer
              pendingLightpaths:
                description: pendingLightpaths counts those that are on their way,
                  or wait while it is suspended.
                format: int32
                type: integer
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}
