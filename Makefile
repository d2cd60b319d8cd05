PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
ARGS ?=

GRAPHIQL := web/graphiql/static/graphiql.min.js
DASHBOARD := web/dashboard/static/app/index.html
DASHBOARD_SOURCES := $(shell find web/dashboard/src -type f ! -name schema.d.ts) $(addprefix web/dashboard/,index.html vite.config.js package-lock.json)
LINTER_VERSION := 2.12.2
LINTER_HOME := .cache/golangci-lint-$(LINTER_VERSION)
LINTER := $(LINTER_HOME)/bin/golangci-lint
RUFF_VERSION := 0.17.8
MYPY_VERSION := 2.5.0
PYTHON_LINTERS := .cache/ruff-$(RUFF_VERSION)-mypy-$(MYPY_VERSION)
HAS_NODE := $(shell command -v npm)
NPM_CI := npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

.PHONY: build run run-ory demo install dist baseline test test-go test-web fuzz soak bench bench-peers lint lint-web lint-python generate check-generated migration

## build: write bin/exuvia, with the dashboard and GraphiQL where Node is present
build: $(if $(HAS_NODE),$(DASHBOARD) $(GRAPHIQL))
	go build -trimpath -o bin/exuvia ./cmd/exuvia

## run: build, and serve with a private PostgreSQL and Valkey
run: build
	@exec bin/exuvia serve $(ARGS)

## run-ory: the same, with private Keto, Hydra and Kratos too
run-ory: build
	@ory=$$(tools/ory/build.sh) && exec bin/exuvia serve --ory-bin "$$ory" $(ARGS)

## demo: serve a sample network, which is deleted when the server stops
demo: build
	@exec tools/demo.sh $(ARGS)

## install: copy the binary to PREFIX/bin
install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/exuvia "$(DESTDIR)$(PREFIX)/bin/exuvia"

## dist: pack an archive that runs with no Go, pip, Node or network; ARGS=--models=false leaves out the models
dist: build web/dashboard/node_modules web/graphiql/node_modules
	@tools/dist.sh $(ARGS)

## baseline: record the API and the data formats as those of RELEASE, which the tests then guard
baseline: build
	$(if $(RELEASE),,$(error Name the release, as in: make baseline RELEASE=1.0))
	EXUVIA_RECORD_RELEASE=$(RELEASE) go test -count 1 -run TestReleased ./internal/compat ./internal/server/mcp ./cmd/exuvia
	tools/record-data.sh internal/compat/releases/$(RELEASE)/data > /dev/null

## test: run all tests, on the default set-up and on Ory
test: test-go $(if $(HAS_NODE),test-web)

## test-go: run the tests that are written in Go
test-go: $(if $(HAS_NODE),$(DASHBOARD) $(GRAPHIQL) e2e/conformance/node_modules)
	@tools/ory/build.sh > /dev/null
	go test -timeout 30m $(ARGS) ./...

## test-web: test the dashboard in Chromium, which is found on PATH or in EXUVIA_CHROMIUM
test-web: build web/dashboard/node_modules
	cd web/dashboard && npm test --silent

## fuzz: run each fuzz target for FUZZTIME, in the packages that ARGS names or else in all
fuzz:
	@tools/fuzz.sh $(or $(FUZZTIME),10s) $(or $(ARGS),./...)

## soak: kill and stall every part of a cluster for ten minutes, and check the promises
soak:
	@mkdir -p .cache/soak
	go test ./e2e/soak -v -timeout 0 -artifacts -outputdir "$(CURDIR)/.cache/soak" -soak 10m $(ARGS)

## bench: measure quality, speed and memory through the API; some parts need EXUVIA_TEST_DATA
bench: build
	go run ./bench -exuvia bin/exuvia $(ARGS)

## bench-peers: the same, beside the peers, which it installs in .cache/peers (several GB; needs Python 3.11)
bench-peers: build
	go run ./bench -exuvia bin/exuvia -peers .cache/peers $(ARGS)

## lint: run golangci-lint on all Go code
# Its cache names files by their full path, so checkouts can't share one.
lint: $(LINTER)
	GOLANGCI_LINT_CACHE="$(CURDIR)/$(LINTER_HOME)/cache" $(LINTER) run

## lint-web: type the dashboard's operations from the schema, and run tsc, ESLint and Prettier
lint-web: web/dashboard/node_modules
	cd web/dashboard && npm run --silent lint
	web/dashboard/node_modules/.bin/eslint --config web/dashboard/eslint.config.js examples/typescript/*.ts
	web/dashboard/node_modules/.bin/prettier --check examples/typescript/*.ts

## lint-python: run Ruff and mypy on the peers' drivers, which takes none of the peers
lint-python: $(PYTHON_LINTERS)
	$(PYTHON_LINTERS)/bin/ruff check --no-cache bench/peers
	$(PYTHON_LINTERS)/bin/ruff format --no-cache --check bench/peers
	PYTHONPATH=$(PYTHON_LINTERS) python3 -m mypy --strict --ignore-missing-imports --cache-dir /dev/null bench/peers/*/*.py

## generate: rewrite the code that ent, gqlgen and genqlient make
generate:
	go generate ./...

## check-generated: fail if that code is not current
check-generated:
	@tools/check-generated.sh

## migration: write the SQL for a change of the ent schema, as NAME
migration:
	go generate ./ent
	go run ./migrations/new $(NAME)

$(DASHBOARD): $(DASHBOARD_SOURCES)
	rm -rf $(@D)
	$(MAKE) --silent web/dashboard/node_modules && npm --prefix web/dashboard run --silent build || \
		echo "The dashboard was not built, which takes Node.js 20.19 or later; building without it" >&2

%/node_modules: %/package-lock.json
	cd $* && $(NPM_CI) && touch node_modules

$(GRAPHIQL): web/graphiql/package-lock.json
	cd web/graphiql && $(NPM_CI) && npm run --silent build || echo "GraphiQL was not fetched; building without it" >&2

$(PYTHON_LINTERS):
	python3 -m pip install --quiet --no-compile --target $@ ruff==$(RUFF_VERSION) mypy==$(MYPY_VERSION)

# Building the linter takes minutes, so conda-forge's build comes first.
$(LINTER):
	command -v micromamba > /dev/null && \
		micromamba create --quiet --yes --prefix "$(CURDIR)/$(LINTER_HOME)" --channel conda-forge golangci-lint=$(LINTER_VERSION) || \
		GOBIN="$(CURDIR)/$(@D)" go install -race=false github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINTER_VERSION)
