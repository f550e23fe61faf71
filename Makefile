# Every target installs what it lacks, and says so first. Files in mk/ add to
# the lists below; docs/reference/development.md says how.

.DEFAULT_GOAL := build
SHELL := bash
MAKEFLAGS += --no-print-directory

# Tools and Python environments go here. Tests find it by this name.
export QUARRY_CACHE ?= $(CURDIR)/.cache
export CGO_ENABLED := 1

GOLANGCI_LINT_VERSION := 2.15.0

# One more than the processors, since the tests over DDS spend much of their time waiting.
TEST_JOBS ?= $(shell echo $$(($$(nproc) + 1)))

BUILD_PACKAGES := g++ pkg-config coinor-libclp-dev cyclonedds-dev
TEST_PACKAGES := python3 python3-venv
TEST_PYTHON_ENVS :=
TEST_SETUP :=
TEST_STEPS :=
BENCH_PACKAGES :=
BENCH_STEPS :=

install_packages = scripts/install-packages.sh $(1)
python_env = $(QUARRY_CACHE)/venv/$(1)

include $(sort $(wildcard mk/*.mk))

.PHONY: build demo test lint bench generate clean help
.PHONY: build-packages lint-packages test-packages test-setup golangci-lint

build: build-packages ## Build bin/quarry.
	go build -o bin/quarry ./cmd/quarry

demo: build ## Play a game on simulated robots. ARGS go to quarry demo.
	bin/quarry demo $(ARGS)

test: ## Lint, then run every test. ARGS go to go test.
	@$(MAKE) test-packages
	@$(MAKE) --jobs=4 golangci-lint python-env-lint test-setup
	@$(MAKE) lint
	go test -p=$(TEST_JOBS) -count=1 -timeout=12m $(or $(ARGS),./...)
	$(if $(TEST_STEPS),@$(MAKE) $(TEST_STEPS))

lint: lint-packages golangci-lint python-env-lint ## Run go vet, golangci-lint, ruff and mypy.
	go vet ./...
	"$(QUARRY_CACHE)/bin/golangci-lint" run --allow-parallel-runners ./...
	scripts/lint-python.sh "$(call python_env,lint)"

bench: ## Run the benchmarks. ARGS go to go test.
	@$(call install_packages,$(BUILD_PACKAGES) $(BENCH_PACKAGES))
	go test -p=1 -timeout=2h -run='^$$' -bench=. $(or $(ARGS),./...)
	$(if $(BENCH_STEPS),@$(MAKE) $(BENCH_STEPS))

generate: ## Make the Go message types again from the .msg files.
	go generate ./...

clean: ## Remove what was built or installed inside the checkout.
	rm -rf bin dist .cache

help: ## List the targets.
	@sed -nE 's/^([a-z-]+):.*## (.*)/\1\t\2/p' $(MAKEFILE_LIST) | expand -t 14

build-packages:
	@scripts/find-go.sh go >/dev/null
	@$(call install_packages,$(BUILD_PACKAGES))

lint-packages:
	@$(call install_packages,$(BUILD_PACKAGES) python3 python3-venv)

test-packages:
	@$(call install_packages,$(BUILD_PACKAGES) $(TEST_PACKAGES))

test-setup: test-packages $(TEST_PYTHON_ENVS:%=python-env-%) $(TEST_SETUP) ## Install what the tests need, and run none.

golangci-lint:
	@scripts/install-golangci-lint.sh $(GOLANGCI_LINT_VERSION) "$(QUARRY_CACHE)/bin"

python-env-%: mk/python/%.txt lint-packages
	@scripts/python-env.sh $< "$(call python_env,$*)"
