#!/usr/bin/env bash
# Usage: fuzz.sh TIME PACKAGE...
# Runs each fuzz target of the packages for that long. go test takes only one at a time.
set -euo pipefail

time=$1
shift
folders=$(go list -f '{{if or .TestGoFiles .XTestGoFiles}}{{.Dir}}{{end}}' "$@")
while read -r folder; do
	for target in $(sed -n 's/^func \(Fuzz[A-Za-z0-9]*\)(.*/\1/p' "$folder"/*_test.go); do
		echo "== $target"
		go test -run '^$' -fuzz "^$target\$" -fuzztime "$time" "$folder"
	done
done <<< "$folders"
