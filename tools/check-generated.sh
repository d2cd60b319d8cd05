#!/usr/bin/env bash
# Fails if `go generate` or `go mod tidy` would change anything.
set -euo pipefail
cd "$(dirname "$0")/.."

sums() { git ls-files -z --cached --others --exclude-standard -- '*.go' | xargs -0 cksum 2>/dev/null || true; }

before=$(sums)
go generate ./...
if ! changed=$(diff <(echo "$before") <(sums)); then
	echo "Generated code was stale. It is current now; commit these files:" >&2
	echo "$changed" | awk '/^[<>]/ {print "  " $4}' | sort -u >&2
	exit 1
fi
go mod tidy -diff
