# Argo CD's health check for vone's resources, as a patch for its own ConfigMap:
#   kubectl patch configmap argocd-cm -n argocd --type=merge --patch-file config/argocd/health.yaml
# It is no manifest, since applying one would remove the ConfigMap's other keys.
data:
  resource.customizations.health.vone.dev_SubstrateNetwork: &check |
    local status = obj.status or {}
    local conditions = {}
    for _, condition in ipairs(status.conditions or {}) do
      conditions[condition.type] = condition
    end
    local ready = conditions.Ready

    if obj.metadata.deletionTimestamp ~= nil then
      return { status = "Progressing", message = "Terminating" }
    end
    if ready == nil or status.observedGeneration ~= obj.metadata.generation then
      return { status = "Progressing", message = "The operator has yet to see this spec" }
    end

    -- On a substrate with a LineSystem, a network that is ready must also be lit.
    local shown = ready
    if ready.status == "True" and conditions.Programmed ~= nil then
      shown = conditions.Programmed
    end
    local faults = {
      Disrupted = true, Unmapped = true, Occupied = true, Refused = true, Dark = true, Mismatch = true,
      Unreachable = true, Unauthorized = true, InvalidSecret = true,
    }

    local health = "Progressing"
    if shown.status == "True" then
      health = "Healthy"
    elseif faults[shown.reason] or (conditions.Stalled or {}).status == "True" then
      health = "Degraded"
    end
    return { status = health, message = shown.reason .. ": " .. shown.message }
  resource.customizations.health.vone.dev_VirtualOpticalNetwork: *check
  resource.customizations.health.vone.dev_LineSystem: *check
