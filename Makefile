SHELL := /usr/bin/env bash
.SHELLFLAGS := -euo pipefail -c
.DEFAULT_GOAL := build

VERSION ?= $(shell sed -n 's/^appVersion: //p' config/chart/Chart.yaml)
IMG ?= vone:$(VERSION)
PLATFORMS ?= $(shell go env GOHOSTOS)/$(shell go env GOHOSTARCH)
DIST ?= dist
CONTAINER_TOOL ?= docker
KUBECTL ?= kubectl
BENCH ?= .
SEED ?= 1

# Tools have modules of their own, so that users of the library never see them.
CONTROLLER_GEN = $$(go -C hack/tools tool -n controller-gen)
KUSTOMIZE = $$(go -C hack/tools tool -n kustomize)
HELM = $$(go -C hack/helm tool -n helm)
GOLANGCI_LINT = $$(go -C hack/lint tool -n golangci-lint)

# So have the end-to-end suite, for the libraries of Flux, Argo CD and Prometheus, the gates, for apidiff,
# and the browser test, for its driver.
MODULES = . hack/e2e hack/compat hack/browser
IN_EACH_MODULE = for module in $(MODULES); do (cd $$module && $(1)); done

WITH_CONTROL_PLANE = assets=$$(hack/control-plane.sh); KUBEBUILDER_ASSETS=$$assets

# ILP links HiGHS, which needs the C++ runtime and zlib. Without them, all else still works.
ifeq ($(shell go env CGO_ENABLED GOOS | xargs),1 linux)
ifneq ($(shell echo 'int main(void) { return 0; }' | $(CC) -x c - -o /dev/null -lstdc++ -lz 2>/dev/null && echo ok),ok)
$(warning Building without ILP. To have it, install libstdc++ and zlib with their development files; on Debian: apt-get install g++ zlib1g-dev)
export GOFLAGS := $(shell go env GOFLAGS) -tags=noilp
endif
endif

##@ Try it

.PHONY: help
help: ## List the targets.
	@awk -F ':.*## ' '/^##@/ { print "\n" substr($$0, 5) } /^[a-z0-9-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

.PHONY: demo
demo: ## Run the operator, a line system and the samples on a local control plane.
	@echo "Building the operator; the first time takes a few minutes."
	@$(MAKE) -s build
	@go build -o bin/ ./hack/demo ./hack/linesystem
	@$(WITH_CONTROL_PLANE) exec bin/demo

.PHONY: build
build: ## Build bin/manager and bin/vone.
	go build -o bin/ ./cmd/...

.PHONY: control-plane
control-plane: ## Print the folder of etcd, kube-apiserver and kubectl, getting them if needed.
	@hack/control-plane.sh

##@ Develop

.PHONY: test
test: test-packages test-e2e ## Run the tests of the packages and the end-to-end suite, on a real API server.

.PHONY: test-packages
test-packages: ## Run the tests of the packages, with the race detector.
	$(WITH_CONTROL_PLANE) go test -race -timeout 30m ./...

.PHONY: test-e2e
test-e2e: build-installer ## Run the end-to-end suite on a local control plane.
	$(WITH_CONTROL_PLANE) go -C hack/e2e test -count 1 -timeout 30m .

.PHONY: test-browser
test-browser: ## Test the page of vone show in Chromium.
	go -C hack/browser test -count 1 .

.PHONY: test-kind
test-kind: docker-build build-installer ## Run the end-to-end suite on a new kind cluster.
	IMG=$(IMG) hack/test-kind.sh

.PHONY: compat
compat: ## Check that nothing of the release is broken, and upgrade a cluster from it.
	$(WITH_CONTROL_PLANE) go -C hack/compat test -count 1 -timeout 30m .

.PHONY: conformance
conformance: ## Check T-API requests and replies with yanglint, against the 2.1.3 models in the folder YANG.
	@[[ -d "$(YANG)" ]] || { echo "Name the folder of the T-API 2.1.3 models: make conformance YANG=..." >&2; exit 1; }
	go test -count 1 ./controllers/internal/linesystem -run TestConformance -yang "$$(cd "$(YANG)" && pwd)" -v

.PHONY: simulation
simulation: ## Simulate two managers through 100 seeds from SEED, then builds that lack a safeguard.
	go test -count 1 -timeout 1h ./controllers -run 'TestSimulation$$' -seed $(SEED) -seeds 100 -v | grep -vE '^ *(=== |--- PASS)'
	go test -count 1 -timeout 1h ./controllers/internal/linesystem -run 'TestSimulation$$' -seed $(SEED) -seeds 5 -operations 10000 -v | grep -vE '^ *(=== |--- PASS)'
	go test -count 1 -timeout 1h ./hack/internal/mutant -long -v

.PHONY: soak
soak: ## Run real managers through 10,000 operations and 100 faults, drawn from SEED.
	$(WITH_CONTROL_PLANE) go test -v -count 1 -timeout 1h ./hack/soak -long -seed $(SEED)

.PHONY: load
load: ## Measure the operator with 500 and 5,000 networks.
	$(WITH_CONTROL_PLANE) go test -run '^$$' -bench . -benchtime 1x -timeout 1h ./hack/load

.PHONY: speed
speed: ## Compare the speed of the simulator, Joint and the operator with the release's, or what matches BENCH.
	$(WITH_CONTROL_PLANE) hack/speed.sh '$(BENCH)'

.PHONY: bench
bench: ## Run the library's benchmarks, or those that match BENCH.
	go test -run '^$$' -bench '$(BENCH)' -timeout 2h ./embed/...

.PHONY: figures
figures: build ## Redraw the plots of docs/evaluation.md.
	hack/figures.sh

.PHONY: lint
lint: ## Run golangci-lint.
	lint=$(GOLANGCI_LINT); $(call IN_EACH_MODULE,"$$lint" run)

.PHONY: fmt
fmt: ## Format the code.
	lint=$(GOLANGCI_LINT); $(call IN_EACH_MODULE,"$$lint" fmt)

.PHONY: vet
vet: ## Run go vet.
	$(call IN_EACH_MODULE,go vet ./...)

.PHONY: manifests
manifests: ## Generate the CRDs and the operator's role, and the chart's copies.
	$(CONTROLLER_GEN) crd:allowDangerousTypes=true rbac:roleName=manager-role paths=./api/... paths=./controllers \
		output:crd:artifacts:config=config/crd/bases
	rm -rf config/chart/generated
	mkdir -p config/chart/generated/crd
	cp config/crd/bases/*.yaml config/chart/generated/crd
	cp -R config/rbac config/prometheus config/chart/generated
	rm config/chart/generated/*/kustomization.yaml

.PHONY: generate
generate: ## Generate the DeepCopy methods.
	$(CONTROLLER_GEN) object paths=./api/...

.PHONY: run
run: ## Run the operator against your current cluster.
	go run ./cmd/manager

##@ Release

.PHONY: dist
dist: ## Fill dist/ with install.yaml, the chart, archives for PLATFORMS and checksums.
	rm -f $(DIST)/vone_*.tar.gz $(DIST)/vone-*.tgz
	$(MAKE) build-installer
	$(HELM) package config/chart --version $(VERSION) --app-version $(VERSION) --destination $(DIST)
	VERSION=$(VERSION) hack/archives.sh $(DIST) $(PLATFORMS)
	cd $(DIST) && $$(command -v sha256sum || echo shasum -a 256) install.yaml vone_*.tar.gz vone-*.tgz >checksums.txt

.PHONY: build-installer
build-installer: ## Write dist/install.yaml, which runs the operator from IMG.
	mkdir -p $(DIST)
	$(KUSTOMIZE) build config/default | sed 's|image: vone:.*|image: $(IMG)|' >$(DIST)/install.yaml

.PHONY: docker-build
docker-build: ## Build the operator's image as IMG.
	$(CONTAINER_TOOL) build -t $(IMG) .

.PHONY: docker-push
docker-push: ## Push IMG.
	$(CONTAINER_TOOL) push $(IMG)

##@ Deploy to your current cluster

.PHONY: install
install: ## Install the CRDs.
	$(KUBECTL) apply -k config/crd

.PHONY: uninstall
uninstall: check-unused ## Remove the CRDs, once no network or substrate is left.
	$(KUBECTL) delete --ignore-not-found -k config/crd

.PHONY: deploy
deploy: build-installer ## Install the CRDs and run the operator from IMG.
	$(KUBECTL) apply -f $(DIST)/install.yaml

.PHONY: undeploy
undeploy: check-unused ## Remove the operator and the CRDs, once no network or substrate is left.
	$(KUBECTL) delete --ignore-not-found -k config/default

# Without the operator, nothing would remove their finalizers.
.PHONY: check-unused
check-unused:
	@kinds=$$($(KUBECTL) get crd --ignore-not-found -o name {virtualopticalnetworks,substratenetworks}.vone.dev); \
	for kind in $$kinds; do \
		left=$$($(KUBECTL) get "$${kind#*/}" --all-namespaces -o name); \
		[[ -z $$left ]] || { echo "Delete all $${kind#*/} first, while the operator runs: see docs/operating.md." >&2; exit 1; }; \
	done
