apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: alerts
  namespace: system
spec:
  groups:
  - name: vone
    # Each rule drops the pod's labels, so that a new leader does not restart its clock.
    rules:
    - alert: VoneNoLeader
      expr: absent(leader_election_master_status{name=~".*operator.vone.dev"} == 1)
      for: 5m
      labels: {severity: critical}
      annotations:
        summary: No vone manager leads, or none is scraped.
        description: Lightpaths stay as they are, but nothing is embedded, repaired or released. Look at the manager's pods.
    - alert: VoneReconcileErrors
      expr: sum(rate(controller_runtime_reconcile_errors_total{controller="substratenetwork"}[5m])) > 0
      for: 15m
      labels: {severity: warning}
      annotations:
        summary: The vone manager keeps failing.
        description: Statuses and the other metrics may be stale. The leader's log has the cause.
    - alert: VoneNetworksDisrupted
      expr: max by (substrate) (vone_disrupted_networks) > 0
      for: 2m
      labels: {severity: critical}
      annotations:
        summary: "Networks on {{ $labels.substrate }} are broken, and no repair was found."
        description: "Disrupted networks: {{ $value }}. Each says why in kubectl get von -A -o wide."
    - alert: VoneProtectionLost
      expr: max by (substrate) (vone_unprotected_networks) > 0
      for: 5m
      labels: {severity: warning}
      annotations:
        summary: "Networks on {{ $labels.substrate }} would not survive the next failure."
        description: "Unprotected networks: {{ $value }}. vone risks {{ $labels.substrate }} names them."
    - alert: VoneDrainStuck
      expr: max by (substrate) (vone_draining_networks) > 0
      for: 15m
      labels: {severity: warning}
      annotations:
        summary: "Networks on {{ $labels.substrate }} have not left what is draining."
        description: "Networks still there: {{ $value }}. vone show {{ $labels.substrate }} says why."
    - alert: VoneSubstrateNotReady
      expr: max by (substrate) (vone_substrate_ready) == 0
      for: 10m
      labels: {severity: warning}
      annotations:
        summary: "Substrate {{ $labels.substrate }} takes no networks."
        description: "It says why in kubectl get substrate {{ $labels.substrate }} -o wide."
    - alert: VoneNetworksWaiting
      expr: max by (substrate) (vone_waiting_networks) > 0
      for: 1h
      labels: {severity: info}
      annotations:
        summary: "Substrate {{ $labels.substrate }} has had a queue for an hour."
        description: "Waiting networks: {{ $value }}. Each says what it lacks in kubectl get von -A -o wide."
    - alert: VoneLedgerNearlyFull
      expr: max by (substrate) (vone_ledger_size_bytes) > 800000
      for: 15m
      labels: {severity: warning}
      annotations:
        summary: "The ledger of {{ $labels.substrate }} is over 80% of its limit."
        description: From 850,000 bytes, new networks wait with LedgerFull unless their namespace holds little.
    - alert: VoneWritesFailing
      expr: max by (substrate) (vone_unwritable_objects) > 0
      for: 10m
      labels: {severity: warning}
      annotations:
        summary: "The operator cannot write objects of {{ $labels.substrate }}."
        description: "Objects: {{ $value }}. Their statuses are stale; the events with reason WriteFailed say why."
    - alert: VoneLedgerConflicts
      expr: sum by (substrate) (rate(vone_ledger_conflicts_total[10m])) > 0
      for: 30m
      labels: {severity: warning}
      annotations:
        summary: "Several writers keep competing for the ledger of {{ $labels.substrate }}."
        description: This is safe but slow. Look for managers without --leader-elect, or with selectors that overlap.
    - alert: VoneLineSystemNotReady
      expr: min by (substrate) (vone_line_system_ready) == 0
      for: 10m
      labels: {severity: warning}
      annotations:
        summary: "Nothing is lit or darkened on {{ $labels.substrate }}."
        description: "It says why in kubectl get linesystem {{ $labels.substrate }} -o wide."
    - alert: VoneLightpathsFaulty
      expr: max by (substrate) (vone_line_system_lightpaths{state="faulty"}) > 0
      for: 5m
      labels: {severity: critical}
      annotations:
        summary: "The line system of {{ $labels.substrate }} lacks lightpaths that the ledger holds."
        description: "Lightpaths: {{ $value }}. The first are in status.faults of the LineSystem."
    - alert: VoneLineSystemBehind
      expr: max by (substrate) (vone_line_system_leftover_services) + max by (substrate) (vone_line_system_lightpaths{state="pending"}) > 0
      for: 1h
      labels: {severity: info}
      annotations:
        summary: "The line system of {{ $labels.substrate }} has not caught up with the ledger for an hour."
        description: "Services to light or darken: {{ $value }}. It may be suspended, or slow."
