---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: virtualopticalnetworks.vone.dev
spec:
  group: vone.dev
  names:
    categories:
    - vone
    kind: VirtualOpticalNetwork
    listKind: VirtualOpticalNetworkList
    plural: virtualopticalnetworks
    shortNames:
    - von
    singular: virtualopticalnetwork
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .spec.substrateRef.name
      name: Substrate
      type: string
    - jsonPath: .spec.mode
      name: Mode
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      type: string
    - jsonPath: .status.summary.hosts
      name: Hosts
      type: string
    - jsonPath: .status.summary.slots
      name: Slots
      type: integer
    - jsonPath: .status.conditions[?(@.type=="Programmed")].status
      name: Programmed
      priority: 1
      type: string
    - jsonPath: .status.embedding.algorithm
      name: Algorithm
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
        description: VirtualOpticalNetwork asks a substrate for hosts, and for lightpaths
          between them.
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
            description: spec is the network that is wanted.
            properties:
              algorithm:
                description: algorithm chooses the embedder. Left out, it is the best
                  one for the mode.
                enum:
                - LRC-SP-FF
                - LRC-LaSP
                - LaLRC-LaSP
                - FF
                - LRC-KSP-FF
                - CaLRC-KSP-FF
                - ILP
                - Joint
                type: string
              diversity:
                description: |-
                  diversity says what a failure is, for survivable and protection. With Fiber it is one
                  fiber, or all fibers of one risk. With Site it may also be one node. Left out, it is Fiber.
                enum:
                - Fiber
                - Site
                type: string
              links:
                description: links each get a lightpath. Several may join one pair
                  of nodes.
                items:
                  description: VirtualLink asks for a lightpath.
                  properties:
                    avoid:
                      description: avoid names what no lightpath of the link may touch.
                      properties:
                        fibers:
                          description: fibers are not used.
                          items:
                            maxLength: 253
                            type: string
                          maxItems: 64
                          type: array
                          x-kubernetes-list-type: atomic
                        nodes:
                          description: nodes are not passed, and do not host the link's
                            ends.
                          items:
                            maxLength: 63
                            type: string
                          maxItems: 64
                          type: array
                          x-kubernetes-list-type: atomic
                        risks:
                          description: risks rule out each fiber that has one of them.
                          items:
                            maxLength: 63
                            type: string
                          maxItems: 64
                          type: array
                          x-kubernetes-list-type: atomic
                      type: object
                    bandwidthGbps:
                      description: bandwidthGbps is carried in the most efficient
                        format that reaches.
                      exclusiveMinimum: true
                      maximum: 1000000
                      minimum: 0
                      type: number
                    from:
                      description: from names the virtual node at which the path starts.
                      maxLength: 63
                      type: string
                    maxLatencyMs:
                      description: maxLatencyMs limits the one-way delay, at 4.9 µs
                        a km.
                      exclusiveMinimum: true
                      maximum: 1000000
                      minimum: 0
                      type: number
                    name:
                      description: name identifies the link in the status.
                      maxLength: 253
                      pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                      type: string
                    protection:
                      description: |-
                        protection Dedicated gives the link two routes that no one failure hits
                        together, its own ends aside. Left out, it is None.
                      enum:
                      - None
                      - Dedicated
                      type: string
                    slots:
                      description: |-
                        slots asks for spectrum as such, with no format and no limit of reach.
                        The substrate's guard slots come on top.
                      format: int32
                      maximum: 4096
                      minimum: 1
                      type: integer
                    to:
                      description: to names the virtual node at which the path ends.
                      maxLength: 63
                      type: string
                  required:
                  - from
                  - name
                  - to
                  type: object
                  x-kubernetes-validations:
                  - message: 'a link cannot join a node to itself: from and to must
                      differ'
                    rule: self.from != self.to
                  - message: a link needs exactly one of bandwidthGbps and slots
                    rule: has(self.bandwidthGbps) != has(self.slots)
                maxItems: 256
                type: array
                x-kubernetes-list-map-keys:
                - name
                x-kubernetes-list-type: map
              mode:
                default: Opaque
                description: |-
                  mode Opaque gives each link a block and a format of its own. Transparent gives
                  all links the very same block and format, so their paths share no fiber.
                enum:
                - Opaque
                - Transparent
                type: string
              movable:
                description: |-
                  movable lets its lightpaths be moved to admit another network. Its hosts stay, and
                  a new lightpath shares no slot with the one that it replaces.
                type: boolean
              nodes:
                description: nodes each get a host of their own.
                items:
                  description: VirtualNode asks for a host.
                  properties:
                    candidates:
                      description: candidates, if there are any, name the only hosts
                        allowed.
                      items:
                        maxLength: 63
                        type: string
                      maxItems: 1000
                      type: array
                      x-kubernetes-list-type: atomic
                    compute:
                      description: |-
                        compute is taken from the host. Left out it is 0, as for a node that only
                        ends lightpaths.
                      format: int64
                      maximum: 1000000000000
                      minimum: 0
                      type: integer
                    name:
                      description: name is how links refer to the node.
                      maxLength: 63
                      pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                      type: string
                    nodeSelector:
                      description: |-
                        nodeSelector allows only the hosts whose labels match. It has up to 64
                        matchLabels, and up to 32 matchExpressions with 1,000 values between them.
                      properties:
                        matchExpressions:
                          description: matchExpressions is a list of label selector
                            requirements. The requirements are ANDed.
                          items:
                            description: |-
                              A label selector requirement is a selector that contains values, a key, and an operator that
                              relates the key and values.
                            properties:
                              key:
                                description: key is the label key that the selector
                                  applies to.
                                type: string
                              operator:
                                description: |-
                                  operator represents a key's relationship to a set of values.
                                  Valid operators are In, NotIn, Exists and DoesNotExist.
                                type: string
                              values:
                                description: |-
                                  values is an array of string values. If the operator is In or NotIn,
                                  the values array must be non-empty. If the operator is Exists or DoesNotExist,
                                  the values array must be empty. This array is replaced during a strategic
                                  merge patch.
                                items:
                                  type: string
                                type: array
                                x-kubernetes-list-type: atomic
                            required:
                            - key
                            - operator
                            type: object
                          type: array
                          x-kubernetes-list-type: atomic
                        matchLabels:
                          additionalProperties:
                            type: string
                          description: |-
                            matchLabels is a map of {key,value} pairs. A single {key,value} in the matchLabels
                            map is equivalent to an element of matchExpressions, whose key field is "key", the
                            operator is "In", and the values array contains only "value". The requirements are ANDed.
                          type: object
                      type: object
                      x-kubernetes-map-type: atomic
                      x-kubernetes-validations:
                      - fieldPath: .matchLabels
                        message: a nodeSelector has at most 64 matchLabels
                        optionalOldSelf: true
                        rule: '!has(self.matchLabels) || size(self.matchLabels) <=
                          64 || oldSelf == optional.of(self)'
                      - fieldPath: .matchExpressions
                        message: a nodeSelector has at most 32 matchExpressions
                        optionalOldSelf: true
                        rule: '!has(self.matchExpressions) || size(self.matchExpressions)
                          <= 32 || oldSelf == optional.of(self)'
                      - fieldPath: .matchExpressions
                        message: the matchExpressions of a nodeSelector have at most
                          1000 values between them
                        optionalOldSelf: true
                        rule: '[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14,
                          15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
                          29, 30, 31].map(i, size(self.?matchExpressions[?i].?values.orValue([]))).sum()
                          <= 1000 || oldSelf == optional.of(self)'
                  required:
                  - name
                  type: object
                maxItems: 64
                minItems: 1
                type: array
                x-kubernetes-list-map-keys:
                - name
                x-kubernetes-list-type: map
              priority:
                description: |-
                  priority orders the networks that wait, the highest first, and lets one evict others
                  where the substrate allows preemption. Above 0, it needs a maxPriority in the namespace's quota.
                format: int32
                maximum: 1000
                minimum: -1000
                type: integer
              substrateRef:
                description: substrateRef names the substrate to embed in. It cannot
                  change.
                properties:
                  name:
                    description: name is the substrate's. It need not exist yet.
                    maxLength: 253
                    pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$
                    type: string
                required:
                - name
                type: object
                x-kubernetes-validations:
                - message: 'substrateRef is immutable: create a new network on the
                    other substrate'
                  rule: self == oldSelf
              survivable:
                description: |-
                  survivable keeps the network connected through any one failure, with no backup
                  where its links offer another way round.
                type: boolean
            required:
            - nodes
            - substrateRef
            type: object
            x-kubernetes-validations:
            - fieldPath: .links
              message: 'a link starts at an unknown node: from must name one of spec.nodes'
              messageExpression: '''link %s starts at an unknown node, %s: from must
                name one of spec.nodes''.format(self.links.map(l, !self.nodes.exists(n,
                n.name == l.from), [l.name, l.from])[0])'
              rule: '!has(self.links) || self.links.all(l, self.nodes.exists(n, n.name
                == l.from))'
            - fieldPath: .links
              message: 'a link ends at an unknown node: to must name one of spec.nodes'
              messageExpression: '''link %s ends at an unknown node, %s: to must name
                one of spec.nodes''.format(self.links.map(l, !self.nodes.exists(n,
                n.name == l.to), [l.name, l.to])[0])'
              rule: '!has(self.links) || self.links.all(l, self.nodes.exists(n, n.name
                == l.to))'
            - fieldPath: .algorithm
              message: this algorithm is for mode Transparent; mode Opaque takes Joint,
                ILP, FF, LRC-KSP-FF or CaLRC-KSP-FF
              rule: self.mode != 'Opaque' || !has(self.algorithm) || !(self.algorithm
                in ['LRC-SP-FF', 'LRC-LaSP', 'LaLRC-LaSP'])
            - fieldPath: .algorithm
              message: this algorithm is for mode Opaque; mode Transparent takes Joint,
                ILP, LRC-SP-FF, LRC-LaSP or LaLRC-LaSP
              rule: self.mode != 'Transparent' || !has(self.algorithm) || !(self.algorithm
                in ['FF', 'LRC-KSP-FF', 'CaLRC-KSP-FF'])
            - fieldPath: .survivable
              message: survivable is for mode Opaque and algorithm Joint
              rule: (self.mode == 'Opaque' && self.?algorithm.orValue('Joint') ==
                'Joint') || !self.?survivable.orValue(false)
            - fieldPath: .links
              message: protection is for mode Opaque and algorithm Joint
              rule: (self.mode == 'Opaque' && self.?algorithm.orValue('Joint') ==
                'Joint') || !has(self.links) || self.links.all(l, l.?protection.orValue('None')
                == 'None')
            - fieldPath: .diversity
              message: diversity is for mode Opaque and algorithm Joint
              rule: (self.mode == 'Opaque' && self.?algorithm.orValue('Joint') ==
                'Joint') || self.?diversity.orValue('Fiber') == 'Fiber'
          status:
            default:
              observedGeneration: -1
            description: status gives its hosts, paths and spectrum, or the reason
              why it has none.
            properties:
              conditions:
                description: |-
                  conditions are Ready and, while they are true, Reconciling and Stalled. A network
                  that is survivable or has a protected link also has Protected, and one on a substrate
                  with a LineSystem has Programmed.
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
              embedding:
                description: embedding is present exactly while these resources are
                  this network's to use.
                properties:
                  algorithm:
                    description: algorithm is the embedder that found it.
                    type: string
                  generation:
                    description: generation is that of the spec it serves. It lags
                      while an edit does not fit.
                    format: int64
                    type: integer
                  links:
                    description: links are sorted by name.
                    items:
                      description: Lightpath carries a virtual link, or one segment
                        of a link that is regenerated.
                      properties:
                        carriers:
                          description: carriers lie side by side, from the lowest
                            slot of the block. It is present with a mode.
                          format: int32
                          type: integer
                        fibers:
                          description: fibers lists the fiber between each node of
                            the path and the next.
                          items:
                            type: string
                          type: array
                          x-kubernetes-list-type: atomic
                        firstSlot:
                          description: firstSlot is the lowest slot, counted from
                            0.
                          format: int32
                          maximum: 4095
                          minimum: 0
                          type: integer
                        frequency:
                          description: frequency is the block on the flexible grid
                            of ITU-T G.694.1.
                          properties:
                            centerTHz:
                              description: centerTHz is the central frequency.
                              type: number
                            ituM:
                              description: ituM sets the width to ituM × 12.5 GHz.
                              format: int32
                              type: integer
                            ituN:
                              description: ituN places the center at 193.1 THz + ituN
                                × 6.25 GHz.
                              format: int32
                              type: integer
                            widthGHz:
                              description: widthGHz is the width of the whole block.
                              type: number
                          required:
                          - centerTHz
                          - ituM
                          - ituN
                          - widthGHz
                          type: object
                        fromPort:
                          description: fromPort is the port at the first node of the
                            path. It is present if that node lists ports.
                          type: string
                        gsnrDB:
                          description: gsnrDB is what the receiver sees when the band
                            is full, in 0.1 nm. It is present with a mode.
                          type: number
                        latencyMs:
                          description: latencyMs is the one-way delay, at 4.9 µs a
                            km.
                          type: number
                        lengthKm:
                          description: lengthKm is summed over the fibers.
                          type: number
                        link:
                          description: link is the virtual link. It is present if
                            that is regenerated or protected.
                          type: string
                        marginDB:
                          description: |-
                            marginDB is what is left of gsnrDB beyond the mode's needs and the substrate's margin.
                            It is present with a mode.
                          type: number
                        modulation:
                          description: modulation is the format or, with optics, the
                            mode. It is absent for a link given in slots.
                          type: string
                        name:
                          description: |-
                            name is the virtual link's. Further segments have their number after it, as in a-b:2, and those
                            of a backup are a-b:backup and a-b:backup:2.
                          type: string
                        path:
                          description: path lists the substrate nodes, in the direction
                            from the host of from to the host of to.
                          items:
                            type: string
                          type: array
                          x-kubernetes-list-type: atomic
                        role:
                          description: role is Working or Backup. It is present if
                            the link is protected.
                          type: string
                        segment:
                          description: segment counts from 1, from the host of from
                            onward. It is present if the link is regenerated.
                          format: int32
                          type: integer
                        slots:
                          description: slots is the number of slots.
                          format: int32
                          maximum: 4096
                          minimum: 1
                          type: integer
                        toPort:
                          description: toPort is the same for the last node.
                          type: string
                      required:
                      - fibers
                      - firstSlot
                      - frequency
                      - latencyMs
                      - lengthKm
                      - name
                      - path
                      - slots
                      type: object
                    type: array
                    x-kubernetes-list-type: atomic
                  nodes:
                    description: nodes are sorted by name.
                    items:
                      description: NodePlacement puts a virtual node on a host.
                      properties:
                        compute:
                          description: compute is what it holds there.
                          format: int64
                          type: integer
                        name:
                          description: name is the virtual node's.
                          type: string
                        substrateNode:
                          description: substrateNode is its host.
                          type: string
                      required:
                      - compute
                      - name
                      - substrateNode
                      type: object
                    type: array
                    x-kubernetes-list-type: atomic
                  optimality:
                    description: |-
                      optimality is set by ILP: Optimal if it proved that its model had nothing better
                      at the time, and Feasible if it reached a limit first. In mode Opaque that is the
                      fewest slots on the kPaths shortest paths between hosts; another path may need
                      fewer. In mode Transparent it is the fewest fibers, and then the lowest slot, in
                      the most efficient format that fits.
                    type: string
                required:
                - algorithm
                - generation
                - nodes
                type: object
              ledgerRevision:
                description: |-
                  ledgerRevision is the revision of the ledger that this status comes from. It
                  also rises, with no other change, when the ledger is rebuilt.
                format: int64
                type: integer
              observedGeneration:
                description: observedGeneration is the generation that the conditions
                  describe.
                format: int64
                type: integer
              summary:
                description: summary is the embedding in brief, for kubectl get.
                properties:
                  hosts:
                    description: hosts names the first few hosts.
                    type: string
                  regenerators:
                    description: regenerators are those held, summed over sites.
                    format: int64
                    type: integer
                  slots:
                    description: slots is the spectrum held, summed over fibers.
                    format: int64
                    type: integer
                required:
                - hosts
                - slots
                type: object
            type: object
        required:
        - spec
        type: object
    selectableFields:
    - jsonPath: .spec.substrateRef.name
    served: true
    storage: true
    subresources:
      status: {}
