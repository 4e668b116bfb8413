GO ?= go
LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= bin/golangci-lint-$(LINT_VERSION)/golangci-lint

# Empty outside a git checkout; the binary then reports what the Go toolchain recorded.
VERSION ?= $(shell git describe --tags --match 'v[0-9]*' --always --dirty 2>/dev/null)
BUILD = CGO_ENABLED=0 $(GO) build -trimpath
STAMP = -X main.releaseVersion=$(VERSION)

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DEPENDENCY = {{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}
SHA256 = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test race lint bench figures browser-test dist clean

build:
	$(BUILD) -ldflags '$(STAMP)' -o bin/plan ./cmd/plan

test:
	$(GO) test ./...

race:
	$(GO) test -race -run Concurrent ./...

lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GOLANGCI_LINT) run ./...

bin/golangci-lint-%/golangci-lint:
	GOBIN='$(abspath $(@D))' $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*

bench:
	$(GO) test -run '^$$' -bench . -benchmem ./...

# Measures the paper's experiments anew, in about a minute, and rewrites the tables in docs/paper.md.
figures:
	$(GO) run ./cmd/plan/internal/figures

# Needs Chromium or Chrome, on the PATH or named by $CHROMIUM.
browser-test:
	$(GO) test -tags browser -count 1 -run Browser ./cmd/plan/...

# One archive for each platform, with the licences of all that is linked in, and their checksums.
dist:
	rm -rf dist && mkdir dist
	@{ echo "Go $$($(GO) env GOROOT)"; $(GO) list -deps -f '$(DEPENDENCY)' ./cmd/plan | sort -u; } | \
		while read -r module folder; do printf '\n== %s ==\n\n' "$$module"; cat "$$folder"/LICENSE*; done > dist/NOTICES
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; \
		name=cairn-$(or $(VERSION),devel)-$$os-$$arch; \
		echo "dist/$$name"; \
		mkdir -p dist/$$name; \
		GOOS=$$os GOARCH=$$arch $(BUILD) -ldflags '-s -w $(STAMP)' -o dist/$$name/ ./cmd/plan; \
		cp -R LICENSE dist/NOTICES README.md docs dist/$$name/; \
		if [ $$os = windows ]; then (cd dist && zip -qr $$name.zip $$name); \
		else tar -C dist -czf dist/$$name.tar.gz $$name; fi; \
		rm -r dist/$$name; \
	done
	cd dist && rm NOTICES && $(SHA256) cairn-* > SHA256SUMS

clean:
	rm -rf bin dist
