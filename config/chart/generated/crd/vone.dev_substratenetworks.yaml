---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: substratenetworks.vone.dev
spec:
  group: vone.dev
  names:
    categories:
    - vone
    kind: SubstrateNetwork
    listKind: SubstrateNetworkList
    plural: substratenetworks
    shortNames:
    - substrate
    singular: substratenetwork
  scope: Cluster
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.nodeCount
      name: Nodes
      type: integer
    - jsonPath: .status.fiberCount
      name: Fibers
      type: integer
    - jsonPath: .status.embeddedNetworks
      name: Embedded
      type: integer
    - jsonPath: .status.waitingNetworks
      name: Waiting
      type: integer
    - jsonPath: .status.compute.usedPercent
      name: Compute%
      type: number
    - jsonPath: .status.spectrum.usedPercent
      name: Spectrum%
      type: number
    - jsonPath: .status.spectrum.fragmentationPercent
      name: Fragmentation%
      priority: 1
      type: number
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
        description: SubstrateNetwork is a flex-grid fiber network that virtual optical
          networks share.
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
            description: spec describes the fiber plant.
            properties:
              fibers:
                description: fibers join the nodes, in both directions. Several may
                  join one pair.
                items:
                  description: Fiber joins two nodes in both directions.
                  properties:
                    dispersionPsNm:
                      description: |-
                        dispersionPsNm is the chromatic dispersion from end to end, without its sign. Left
                        out, it follows from lengthKm and optics.line. It counts only with optics.
                      maximum: 10000000
                      minimum: 0
                      type: number
                    from:
                      description: from names the node at one end.
                      maxLength: 63
                      type: string
                    gsnrDB:
                      description: |-
                        gsnrDB is that of the worst channel of a full band in the worse direction, booster
                        included, in 0.1 nm, for 32 GBd at the line's power density. Left out, it is
                        estimated from lengthKm and optics.line. It counts only with optics.
                      maximum: 100
                      minimum: 1
                      type: number
                    lengthKm:
                      description: lengthKm may be 0, for two nodes on one site.
                      maximum: 1000000
                      minimum: 0
                      type: number
                    name:
                      description: name appears in the status of the links that use
                        the fiber.
                      maxLength: 253
                      pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                      type: string
                    reserved:
                      description: reserved is spectrum lit by someone else.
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
                      maxItems: 2048
                      type: array
                      x-kubernetes-list-type: atomic
                    risks:
                      description: |-
                        risks name what the fiber shares with others, such as a duct or a bridge. The
                        fibers of one risk fail together.
                      items:
                        maxLength: 63
                        pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                        type: string
                      maxItems: 64
                      type: array
                      x-kubernetes-list-type: atomic
                    state:
                      description: |-
                        state is Up if left out. A Cordoned fiber keeps its lightpaths and takes no
                        new one. A Draining one also has all moved off that can leave. A Down fiber carries nothing.
                      enum:
                      - Up
                      - Cordoned
                      - Down
                      - Draining
                      type: string
                    to:
                      description: to names the node at the other end.
                      maxLength: 63
                      type: string
                  required:
                  - from
                  - lengthKm
                  - name
                  - to
                  type: object
                  x-kubernetes-validations:
                  - message: 'a fiber cannot join a node to itself: from and to must
                      differ'
                    rule: self.from != self.to
                maxItems: 3000
                type: array
                x-kubernetes-list-map-keys:
                - name
                x-kubernetes-list-type: map
              grid:
                description: grid divides the spectrum of every fiber into slots.
                properties:
                  guardSlots:
                    default: 0
                    description: guardSlots are added to the block of every lightpath.
                    format: int32
                    minimum: 0
                    type: integer
                  slotWidthGHz:
                    default: 12.5
                    description: |-
                      slotWidthGHz is 6.25 or a multiple of 12.5. For a fixed grid of ITU-T G.694.1,
                      set it to the channel spacing, startTHz to half a slot below a channel's center,
                      and guardSlots to 0, and ask for links of one slot. Wider links are not refused,
                      and a block of an even number of slots is centered between two channels.
                      It cannot change while the substrate carries lightpaths.
                    maximum: 1000
                    minimum: 6.25
                    type: number
                    x-kubernetes-validations:
                    - message: must be 6.25 or a multiple of 12.5
                      rule: self == 6.25 || int(self * 1000.0 + 0.5) % 12500 == 0
                  slots:
                    description: slots is the number of slots on each fiber. They
                      count from 0.
                    format: int32
                    maximum: 4096
                    minimum: 1
                    type: integer
                  startTHz:
                    default: 191.325
                    description: |-
                      startTHz is the lower edge of slot 0, on the 6.25 GHz raster around 193.1 THz.
                      Of the fixed grids, the default suits only that of 50 GHz. Take 191.34375 for
                      12.5 GHz, 191.3375 for 25 GHz, and 191.35 for 100 GHz.
                      It cannot change while the substrate carries lightpaths.
                    maximum: 400
                    minimum: 100
                    type: number
                    x-kubernetes-validations:
                    - message: 'must be on the 6.25 GHz raster: 193.1 plus or minus
                        a multiple of 0.00625'
                      rule: int(self * 1000000.0 + 0.5) % 6250 == 0
                required:
                - slots
                type: object
                x-kubernetes-validations:
                - message: guardSlots must be less than slots, to leave room for a
                    signal
                  rule: self.guardSlots < self.slots
              kPaths:
                default: 10
                description: |-
                  kPaths is the number of candidate paths for a pair of nodes. For an opaque
                  network, ILP and the paper's heuristics try no others; Joint does.
                format: int32
                maximum: 50
                minimum: 1
                type: integer
              modulations:
                description: |-
                  modulations are the signal formats on offer. Left out, they are BPSK, QPSK,
                  8QAM and 16QAM, with 1 to 4 bit/s/Hz and 3000, 1500, 750 and 375 km of reach.
                items:
                  description: Modulation is a signal format.
                  properties:
                    name:
                      description: name appears in the status of the links that use
                        the format.
                      maxLength: 63
                      pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                      type: string
                    reachKm:
                      description: reachKm is the longest path that the format covers.
                      maximum: 1000000
                      minimum: 0.001
                      type: number
                    spectralEfficiency:
                      description: 'spectralEfficiency is in bit/s/Hz: a slot carries
                        slotWidthGHz times this many Gb/s.'
                      maximum: 1000
                      minimum: 0.001
                      type: number
                  required:
                  - name
                  - reachKm
                  - spectralEfficiency
                  type: object
                maxItems: 32
                type: array
                x-kubernetes-list-map-keys:
                - name
                x-kubernetes-list-type: map
              namespaceSelector:
                description: |-
                  namespaceSelector says, by their labels, which namespaces may add or grow
                  networks. Left out, all may. Tightening it evicts nothing.
                properties:
                  matchExpressions:
                    description: matchExpressions is a list of label selector requirements.
                      The requirements are ANDed.
                    items:
                      description: |-
                        A label selector requirement is a selector that contains values, a key, and an operator that
                        relates the key and values.
                      properties:
                        key:
                          description: key is the label key that the selector applies
                            to.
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
              nodes:
                description: nodes are the sites, which switch lightpaths and host
                  virtual nodes.
                items:
                  description: SubstrateNode is a site.
                  properties:
                    compute:
                      description: compute is the capacity for virtual nodes, in units
                        of your choice.
                      format: int64
                      maximum: 1000000000000
                      minimum: 0
                      type: integer
                    labels:
                      additionalProperties:
                        type: string
                      description: labels are matched by the nodeSelector of a virtual
                        node.
                      maxProperties: 64
                      type: object
                    location:
                      description: location places the node on maps.
                      properties:
                        latitude:
                          description: latitude is in degrees north.
                          maximum: 90
                          minimum: -90
                          type: number
                        longitude:
                          description: longitude is in degrees east.
                          maximum: 180
                          minimum: -180
                          type: number
                      required:
                      - latitude
                      - longitude
                      type: object
                    name:
                      description: name is how fibers and candidates refer to the
                        node.
                      maxLength: 63
                      pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                      type: string
                    ports:
                      description: |-
                        ports are where the site adds and drops lightpaths. Each end of a lightpath takes
                        one, so a regeneration takes two. Left out, there is no limit; with an empty
                        list, no lightpath can end there.
                      items:
                        maxLength: 63
                        pattern: ^[A-Za-z0-9]([-A-Za-z0-9_./]*[A-Za-z0-9])?$
                        type: string
                      maxItems: 4096
                      type: array
                      x-kubernetes-list-type: set
                    regenerators:
                      description: regenerators is how many carriers the site can
                        regenerate. Left out, none.
                      format: int32
                      maximum: 100000
                      minimum: 0
                      type: integer
                    state:
                      description: |-
                        state is Up if left out. A Cordoned node keeps what it has, but takes no new
                        virtual node and no new lightpath, even in transit. A Draining one also
                        has all moved off that can leave. A Down node carries nothing.
                      enum:
                      - Up
                      - Cordoned
                      - Down
                      - Draining
                      type: string
                  required:
                  - name
                  type: object
                maxItems: 1000
                minItems: 1
                type: array
                x-kubernetes-list-map-keys:
                - name
                x-kubernetes-list-type: map
              optics:
                description: |-
                  optics makes lightpaths go by signal quality, in the modes of real transceivers,
                  and not by distance. It cannot stand beside modulations.
                properties:
                  addDropOSNRDB:
                    description: addDropOSNRDB is the noise of entering and leaving
                      the line, together. Left out, it is 38.
                    maximum: 100
                    minimum: 10
                    type: number
                  line:
                    description: line gives the noise and the dispersion of the fibers
                      that do not state their own.
                    properties:
                      dispersionPsNmKm:
                        description: dispersionPsNmKm is that of the fiber, without
                          its sign. Left out, it is 16.7.
                        maximum: 100
                        minimum: 1
                        type: number
                      effectiveAreaUm2:
                        description: effectiveAreaUm2 is that of the fiber's core,
                          in square micrometers. Left out, it is 83.
                        maximum: 1000
                        minimum: 10
                        type: number
                      lossDBPerKm:
                        description: lossDBPerKm is that of the fiber. Left out, it
                          is 0.2.
                        maximum: 2
                        minimum: 0.05
                        type: number
                      noiseFigureDB:
                        description: noiseFigureDB is that of each amplifier. Left
                          out, it is 6.5.
                        maximum: 20
                        minimum: -5
                        type: number
                    type: object
                  marginDB:
                    description: marginDB is kept on every lightpath, for ageing and
                      repairs. Left out, it is 2.
                    maximum: 20
                    minimum: 0
                    type: number
                  modes:
                    description: modes are those of the transceivers. vone import
                      --transceivers writes a catalog.
                    items:
                      description: TransceiverMode is one setting of a transceiver,
                        for one carrier.
                      properties:
                        baudGBd:
                          description: baudGBd is the symbol rate.
                          maximum: 1000
                          minimum: 1
                          type: number
                        maxDispersionPsNm:
                          description: maxDispersionPsNm is the most that the receiver
                            can undo. Left out, there is no limit.
                          maximum: 10000000
                          minimum: 1
                          type: number
                        name:
                          description: name appears as modulation in the status of
                            the links that use the mode.
                          maxLength: 63
                          pattern: ^[A-Za-z0-9]([-A-Za-z0-9_.]*[A-Za-z0-9])?$
                          type: string
                        penaltyDB:
                          description: penaltyDB is added to requiredOSNRDB, for dispersion,
                            filters and polarization. Left out, it is 0.
                          maximum: 20
                          minimum: 0
                          type: number
                        rateGbps:
                          description: rateGbps is what one carrier carries. A larger
                            link takes several, side by side.
                          maximum: 10000
                          minimum: 1
                          type: number
                        requiredOSNRDB:
                          description: requiredOSNRDB is the least that the receiver
                            works with.
                          maximum: 50
                          minimum: 1
                          type: number
                        txOSNRDB:
                          description: txOSNRDB is the noise of the transmitter itself.
                            Left out, it is 40.
                          maximum: 100
                          minimum: 10
                          type: number
                        widthGHz:
                          description: widthGHz is the spectrum that one carrier needs.
                            It is rounded up to slots.
                          maximum: 2000
                          minimum: 1
                          type: number
                      required:
                      - baudGBd
                      - name
                      - rateGbps
                      - requiredOSNRDB
                      - widthGHz
                      type: object
                      x-kubernetes-validations:
                      - fieldPath: .widthGHz
                        message: widthGHz must be at least baudGBd
                        rule: double(self.widthGHz) >= double(self.baudGBd)
                    maxItems: 64
                    minItems: 1
                    type: array
                    x-kubernetes-list-map-keys:
                    - name
                    x-kubernetes-list-type: map
                required:
                - modes
                type: object
              preemption:
                description: |-
                  preemption LowerPriority lets a network that fits no other way evict networks
                  of a lower priority. Left out, it is Never.
                enum:
                - Never
                - LowerPriority
                type: string
              quotas:
                description: |-
                  quotas cap what the networks of a namespace hold together. Lowering one
                  evicts nothing.
                items:
                  description: Quota caps one namespace's share of a substrate.
                  properties:
                    compute:
                      description: compute is summed over all virtual nodes. Left
                        out, there is no cap; 0 allows none.
                      format: int64
                      minimum: 0
                      type: integer
                    maxPriority:
                      description: |-
                        maxPriority is the highest priority that a network may have. Left out, and for
                        a namespace with no quota, it is 0.
                      format: int32
                      maximum: 1000
                      minimum: -1000
                      type: integer
                    namespace:
                      description: namespace is the one capped, or "*" for each namespace
                        that has no quota of its own.
                      maxLength: 63
                      pattern: ^(\*|[a-z0-9]([-a-z0-9]*[a-z0-9])?)$
                      type: string
                    regenerators:
                      description: regenerators are summed over all sites. Left out,
                        there is no cap; 0 allows none.
                      format: int64
                      minimum: 0
                      type: integer
                    slots:
                      description: |-
                        slots are summed over fibers, guard slots included: a block of 4 on a path of
                        3 fibers counts 12. Left out, there is no cap; 0 allows none.
                      format: int64
                      minimum: 0
                      type: integer
                  required:
                  - namespace
                  type: object
                maxItems: 5000
                type: array
                x-kubernetes-list-map-keys:
                - namespace
                x-kubernetes-list-type: map
            required:
            - grid
            - nodes
            type: object
            x-kubernetes-validations:
            - message: 'optics cannot stand beside modulations: lightpaths go either
                by signal quality or by distance'
              rule: '!has(self.optics) || !has(self.modulations) || size(self.modulations)
                == 0'
          status:
            default:
              observedGeneration: -1
            description: status tells how much of the plant is in use. It names no
              tenant.
            properties:
              compute:
                description: compute is summed over all nodes.
                properties:
                  capacity:
                    description: capacity is the compute that there is.
                    format: int64
                    type: integer
                  used:
                    description: used is the compute that networks hold.
                    format: int64
                    type: integer
                  usedPercent:
                    description: usedPercent is used as a share of capacity.
                    type: number
                required:
                - capacity
                - used
                - usedPercent
                type: object
              conditions:
                description: conditions are Ready, Stalled while it is true, and Drained
                  while a node or fiber is Draining.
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
              disruptedNetworks:
                description: disruptedNetworks counts the embedded networks that await
                  repair.
                format: int32
                type: integer
              drainingNetworks:
                description: drainingNetworks counts the networks that are still on
                  a node or fiber that is Draining.
                format: int32
                type: integer
              embeddedNetworks:
                description: embeddedNetworks counts the networks that hold resources
                  here.
                format: int32
                type: integer
              fiberCount:
                description: fiberCount is the number of fibers.
                format: int32
                type: integer
              fibers:
                description: fibers gives the use of each fiber. It is left out if
                  the object has no room for it.
                items:
                  description: FiberUse is the use of one fiber's spectrum.
                  properties:
                    capacity:
                      description: capacity is the number of slots that are not reserved.
                      format: int64
                      type: integer
                    fragmentationPercent:
                      description: |-
                        fragmentationPercent is the share of free slots that lie outside the widest
                        free block of their fiber.
                      type: number
                    name:
                      description: name is the fiber's.
                      type: string
                    used:
                      description: used is the number of slots that networks hold.
                      format: int64
                      type: integer
                    usedPercent:
                      description: usedPercent is used as a share of capacity.
                      type: number
                  required:
                  - capacity
                  - fragmentationPercent
                  - name
                  - used
                  - usedPercent
                  type: object
                type: array
                x-kubernetes-list-type: atomic
              nodeCount:
                description: nodeCount is the number of nodes.
                format: int32
                type: integer
              nodes:
                description: nodes gives the use of each node. It is left out if the
                  object has no room for it.
                items:
                  description: NodeUse is the use of one node's compute, regenerators
                    and ports.
                  properties:
                    capacity:
                      description: capacity is the compute that there is.
                      format: int64
                      type: integer
                    name:
                      description: name is the node's.
                      type: string
                    ports:
                      description: ports are left out if the node lists none.
                      properties:
                        capacity:
                          description: capacity is the number that are listed.
                          format: int64
                          type: integer
                        used:
                          description: used is the number of them that networks hold.
                          format: int64
                          type: integer
                        usedPercent:
                          description: usedPercent is used as a share of capacity.
                          type: number
                      required:
                      - capacity
                      - used
                      - usedPercent
                      type: object
                    regenerators:
                      description: regenerators are left out if the node has none.
                      properties:
                        capacity:
                          description: capacity is the number that there are.
                          format: int64
                          type: integer
                        used:
                          description: used is the number that networks hold.
                          format: int64
                          type: integer
                        usedPercent:
                          description: usedPercent is used as a share of capacity.
                          type: number
                      required:
                      - capacity
                      - used
                      - usedPercent
                      type: object
                    used:
                      description: used is the compute that networks hold.
                      format: int64
                      type: integer
                    usedPercent:
                      description: usedPercent is used as a share of capacity.
                      type: number
                  required:
                  - capacity
                  - name
                  - used
                  - usedPercent
                  type: object
                type: array
                x-kubernetes-list-type: atomic
              observedGeneration:
                description: observedGeneration is the generation that this status
                  describes.
                format: int64
                type: integer
              ports:
                description: ports are summed over the nodes that list any. They are
                  left out if none does.
                properties:
                  capacity:
                    description: capacity is the number that are listed.
                    format: int64
                    type: integer
                  used:
                    description: used is the number of them that networks hold.
                    format: int64
                    type: integer
                  usedPercent:
                    description: usedPercent is used as a share of capacity.
                    type: number
                required:
                - capacity
                - used
                - usedPercent
                type: object
              regenerators:
                description: regenerators are summed over all nodes. They are left
                  out if there are none.
                properties:
                  capacity:
                    description: capacity is the number that there are.
                    format: int64
                    type: integer
                  used:
                    description: used is the number that networks hold.
                    format: int64
                    type: integer
                  usedPercent:
                    description: usedPercent is used as a share of capacity.
                    type: number
                required:
                - capacity
                - used
                - usedPercent
                type: object
              spectrum:
                description: spectrum is summed over all fibers.
                properties:
                  capacity:
                    description: capacity is the number of slots that are not reserved.
                    format: int64
                    type: integer
                  fragmentationPercent:
                    description: |-
                      fragmentationPercent is the share of free slots that lie outside the widest
                      free block of their fiber.
                    type: number
                  used:
                    description: used is the number of slots that networks hold.
                    format: int64
                    type: integer
                  usedPercent:
                    description: usedPercent is used as a share of capacity.
                    type: number
                required:
                - capacity
                - fragmentationPercent
                - used
                - usedPercent
                type: object
              stalledNetworks:
                description: stalledNetworks counts the networks that hold nothing
                  and need an edit.
                format: int32
                type: integer
              unprotectedNetworks:
                description: unprotectedNetworks counts the embedded networks that
                  lack the protection they asked for.
                format: int32
                type: integer
              waitingNetworks:
                description: waitingNetworks counts the networks that hold nothing
                  and wait for room.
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
