PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
NODE_TOOLS := node_modules/.stamp clients/typescript/node_modules/.stamp
LOCK := $(UV) pip compile --quiet --universal --generate-hashes --python-version 3.11 --no-header

.PHONY: serve test test-packages lint format generate lock install benchmark

serve: .venv/runtime.stamp  ## Serve all three services; pass flags as ARGS="--http-port 9000".
	$(BIN)/lifecalc serve $(ARGS)

test: install
	$(BIN)/pytest -q -n 2 $(ARGS)

test-packages: install $(NODE_TOOLS)  ## Build what users install, and run it outside the checkout.
	$(BIN)/pytest -q -n 2 tests/packages

benchmark: .venv-benchmarks/benchmarks.stamp  ## For example: make benchmark NAME=portfolio
	OPENBLAS_NUM_THREADS=1 .venv-benchmarks/bin/python -m benchmarks.$(NAME) $(ARGS)

lint: install $(NODE_TOOLS)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf format --diff --exit-code
	for api in tests/compatibility/releases/*/api.binpb; do $(BIN)/buf breaking --against $$api || exit; done
	npm run --silent lint
	npm run --silent --prefix clients/typescript check

format: install $(NODE_TOOLS)
	$(BIN)/buf format --write
	$(BIN)/ruff format --quiet
	$(BIN)/ruff check --quiet --fix
	npm run --silent format

generate: install $(NODE_TOOLS)  ## Rewrite everything that is derived from proto/.
	$(BIN)/python -m scripts.generate

lock: $(UV)  ## Resolve pyproject.toml again, keeping the pins that still fit.
	$(LOCK) pyproject.toml --all-extras --group dev -o requirements/dev.txt
	$(LOCK) pyproject.toml --constraint requirements/dev.txt --no-annotate -o requirements/runtime.txt
	$(LOCK) pyproject.toml --group benchmarks --no-annotate -o requirements/benchmarks.txt

install: .venv/dev.stamp

node_modules/.stamp: package-lock.json
clients/typescript/node_modules/.stamp: clients/typescript/package-lock.json
$(NODE_TOOLS):
	cd $(<D) && npm ci --silent
	touch $@

$(UV): requirements/uv.txt
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet --require-hashes -r requirements/uv.txt
	touch $@

define install-into
	test -d $(@D) || $(UV) venv --quiet --python $(PYTHON) $(@D)
	$(UV) pip install --quiet --python $(@D) --compile-bytecode --require-hashes -r $<
	$(UV) pip install --quiet --python $(@D) --no-deps --reinstall --editable .
	touch $@
endef

.venv/%.stamp: requirements/%.txt pyproject.toml | $(UV)
	$(install-into)

.venv-benchmarks/%.stamp: requirements/%.txt pyproject.toml | $(UV)
	$(install-into)
