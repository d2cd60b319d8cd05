PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
ARGS ?=

GRAPHIQL := web/graphiql/static/graphiql.min.js
NPM_CI := npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

.PHONY: build run run-ory install test bench lint generate check-generated migration

## build: write bin/exuvia, with GraphiQL where Node is present
build: $(if $(shell command -v npm),$(GRAPHIQL))
	go build -o bin/exuvia ./cmd/exuvia

## run: build, and serve with a private PostgreSQL and Valkey
run: build
	@exec bin/exuvia serve $(ARGS)

## run-ory: the same, with private Keto, Hydra and Kratos too
run-ory: build
	@ory=$$(tools/ory/build.sh) && exec bin/exuvia serve --ory-bin "$$ory" $(ARGS)

## install: copy the binary to PREFIX/bin
install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/exuvia "$(DESTDIR)$(PREFIX)/bin/exuvia"

## test: run all tests, on the default set-up and on Ory
test: $(if $(shell command -v npm),$(GRAPHIQL) e2e/conformance/node_modules)
	@tools/ory/build.sh > /dev/null
	go test -timeout 20m $(ARGS) ./...

## bench: measure search quality through the API; needs EXUVIA_TEST_DATA
bench: build
	go run ./bench -exuvia bin/exuvia $(ARGS)

## lint: run golangci-lint on all Go code
lint: bin/golangci-lint
	bin/golangci-lint run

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

$(GRAPHIQL): web/graphiql/package-lock.json
	cd web/graphiql && $(NPM_CI) && npm run --silent build || echo "GraphiQL was not fetched; building without it" >&2

e2e/conformance/node_modules: e2e/conformance/package-lock.json
	cd e2e/conformance && $(NPM_CI) && touch node_modules

bin/golangci-lint: tools/lint/go.sum
	go -C tools/lint build -o ../../$@ github.com/golangci/golangci-lint/v2/cmd/golangci-lint
