GO ?= go
LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= bin/golangci-lint-$(LINT_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF ?= bin/apidiff-$(APIDIFF_VERSION)/apidiff
RELEASED = $(shell sed -n 's/^| Released commit | `\([0-9a-f]*\)` |$$/\1/p' DEVELOPERS.md)
PUBLIC_PACKAGES = $(GO) list -f '{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}' ./... | grep -Ev '/internal(/|$$)'

# Empty outside a git checkout; the binary then reports what the Go toolchain recorded.
VERSION ?= $(shell git describe --tags --match 'v[0-9]*' --always --dirty 2>/dev/null)
BUILD = CGO_ENABLED=0 $(GO) build -trimpath
STAMP = -X main.releaseVersion=$(VERSION)

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
PYTHON_PACKAGE = integrations/python
DEPENDENCY = {{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}
SHA256 = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test race lint api bench figures browser-test dist clean

build:
	$(BUILD) -ldflags '$(STAMP)' -o bin/plan ./cmd/plan

test:
	$(GO) test ./...

# The race detector makes tests ten times slower. So it runs all tests of the command and of the packages that start
# goroutines. In the root, whose tests solve thousands of tasks, and in all other packages, it goes by their names.
CONCURRENT_TESTS = Concurrent|Threads|Anytime|Context|Panic|AtALimit
STARTS_GOROUTINE = ^[[:space:]]*go [[:alnum:]_.]+\(|\.Go\(|time\.AfterFunc\(
packages_where = $(sort $(dir $(shell grep -rlE $(1) .)))
RACE_WHOLE = ./cmd/plan/ $(filter-out ./,$(call packages_where,--include='*.go' --exclude='*_test.go' '$(STARTS_GOROUTINE)'))
RACE_BY_NAME = $(filter-out $(RACE_WHOLE),$(call packages_where,--include='*_test.go' '^func Test[[:alnum:]]*($(CONCURRENT_TESTS))'))

# With halt_on_error, a race in a child process fails the test that started it.
race: export GORACE = halt_on_error=1 atexit_sleep_ms=0
race:
	CGO_ENABLED=1 $(GO) test -race $(RACE_WHOLE)
	CGO_ENABLED=1 $(GO) test -race -run '$(CONCURRENT_TESTS)' $(RACE_BY_NAME)

lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GOLANGCI_LINT) run ./...

bin/golangci-lint-%/golangci-lint:
	GOBIN='$(abspath $(@D))' $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*

# Fails if a program that builds with a released commit might not build with this one, or if a package is
# public that the last release lacks. apidiff itself exits with 0 whatever it finds.
api: $(APIDIFF)
	@set -e; work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; module=$$($(GO) list -m); \
	'$(abspath $(APIDIFF))' -m -w "$$work/api" "$$module"; \
	for commit in $(or $(RELEASED),$(error DEVELOPERS.md names no released commit)); do \
		git archive --prefix "$$commit/" -o "$$work/source.tar" $$commit; tar -C "$$work" -xf "$$work/source.tar"; \
		(cd "$$work/$$commit" && '$(abspath $(APIDIFF))' -m -w api "$$module" && $(PUBLIC_PACKAGES) > ../released); \
		$(APIDIFF) -m -incompatible "$$work/$$commit/api" "$$work/api" > "$$work/breaks" 2> "$$work/log" || \
			{ cat "$$work/log"; exit 1; }; \
		if [ -s "$$work/breaks" ]; then echo "incompatible with $$commit:"; cat "$$work/breaks"; exit 1; fi; \
		echo "the exported API is compatible with $$commit"; \
	done; \
	$(PUBLIC_PACKAGES) > "$$work/public"; \
	if grep -vxFf "$$work/released" "$$work/public"; then echo 'is public and new; move it under internal/'; exit 1; fi; \
	echo "no package is public but the $$(grep -c . "$$work/released") of $$commit"

bin/apidiff-%/apidiff:
	GOBIN='$(abspath $(@D))' $(GO) install golang.org/x/exp/cmd/apidiff@$*

bench:
	$(GO) test -run '^$$' -bench . -benchmem ./...

# Measures the paper's experiments anew, in about a minute, and rewrites the tables in docs/paper.md.
figures:
	$(GO) run ./tools/figures

# Needs Chromium or Chrome, on the PATH or named by $CHROMIUM.
browser-test:
	$(GO) test -tags browser -count 1 -run Browser ./cmd/plan/...

# One archive for each platform, and their checksums. Each has the manual, the tasks that its examples
# use, the man page, the completions, the integrations, and the licences of all that is linked in.
dist: build
	rm -rf dist && mkdir -p dist/share/man/man1 dist/share/bash-completion/completions \
		dist/share/zsh/site-functions dist/share/fish/vendor_completions.d
	bin/plan --man > dist/share/man/man1/plan.1
	bin/plan --completion bash > dist/share/bash-completion/completions/plan
	bin/plan --completion zsh > dist/share/zsh/site-functions/_plan
	bin/plan --completion fish > dist/share/fish/vendor_completions.d/plan.fish
	@{ echo "Go $$($(GO) env GOROOT)"; $(GO) list -deps -f '$(DEPENDENCY)' ./cmd/plan | sort -u; } | \
		while read -r module folder; do printf '\n== %s ==\n\n' "$$module"; cat "$$folder"/LICENSE*; done > dist/NOTICES
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; \
		name=cairn-$(or $(VERSION),devel)-$$os-$$arch; \
		echo "dist/$$name"; \
		mkdir -p dist/$$name; \
		GOOS=$$os GOARCH=$$arch $(BUILD) -ldflags '-s -w $(STAMP)' -o dist/$$name/ ./cmd/plan; \
		cp -R LICENSE dist/NOTICES dist/share README.md CONTRIBUTING.md DEVELOPERS.md docs testdata dist/$$name/; \
		mkdir -p dist/$$name/$(PYTHON_PACKAGE)/up_cairn; \
		cp -R integrations/downward dist/$$name/integrations; \
		cp $(PYTHON_PACKAGE)/pyproject.toml dist/$$name/$(PYTHON_PACKAGE); \
		cp $(PYTHON_PACKAGE)/up_cairn/*.py $(PYTHON_PACKAGE)/up_cairn/py.typed dist/$$name/$(PYTHON_PACKAGE)/up_cairn; \
		if [ $$os = windows ]; then (cd dist && zip -qr $$name.zip $$name); \
		else tar -C dist -czf dist/$$name.tar.gz $$name; fi; \
		rm -r dist/$$name; \
	done
	cd dist && rm -r NOTICES share && $(SHA256) cairn-* > SHA256SUMS

clean:
	rm -rf bin dist
