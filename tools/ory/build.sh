#!/usr/bin/env bash
# Builds Ory Keto, Hydra and Kratos from source, for tests and for trying Exuvia
# on Ory without Docker. The builds are unoptimised so that they compile quickly:
# deployments should run Ory's own releases.
#
# Each folder beside this script is a tool module that pins one server. They agree
# on the versions of most dependencies, so that those are compiled only once.
#
# Usage: tools/ory/build.sh [OUTDIR]    (default: "ory" in Exuvia's cache folder)
# It prints the folder that holds the three programs.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
export CGO_ENABLED=0 GOWORK=off

cache_dir() {
	if [ -n "${EXUVIA_CACHE:-}" ]; then
		echo "$EXUVIA_CACHE"
	elif [ "$(id -u)" = 0 ]; then
		echo /var/cache/exuvia
	elif [ "$(uname)" = Darwin ]; then
		echo "$HOME/Library/Caches/exuvia"
	else
		echo "${XDG_CACHE_HOME:-$HOME/.cache}/exuvia"
	fi
}

# Keto's release needs a version of its protobuf module that was never tagged,
# for the gRPC batch check alone. Exuvia speaks REST, so this drops that method,
# and the imports only it uses, from a vendored copy.
drop_grpc_batch_check() {
	local file=vendor/github.com/ory/keto/internal/check/handler.go
	go mod vendor
	sed -e '/^func (h \*Handler) BatchCheck(/,/^}/d' \
		-e '/"google.golang.org\/grpc\/codes"/d' \
		-e '/"google.golang.org\/grpc\/status"/d' "$file" >handler.patched
	mv handler.patched "$file"
}

build() {
	local name=$1 stamp started=$SECONDS
	stamp=$(cat "$here/build.sh" "$here/$name/go.mod" "$here/$name/go.sum" | cksum)
	if [ -x "$out/$name" ] && [ "$(cat "$out/$name.stamp" 2>/dev/null)" = "$stamp" ]; then
		return
	fi
	echo "Building Ory $name (a minute or two, the first time)..." >&2
	mkdir -p "$work/$name"
	cp "$here/$name/go.mod" "$here/$name/go.sum" "$work/$name"
	(
		cd "$work/$name"
		if [ "$name" = keto ]; then
			drop_grpc_batch_check
		fi
		# The standard library stays optimised: it is small, and most of the
		# servers' time is spent in it. -trimpath lets the three share packages.
		go build -o "$name" -race=false -trimpath -buildvcs=false -ldflags='-s -w' \
			-gcflags='all=-N -l -dwarf=false' -gcflags='std=-dwarf=false' tool
	)
	echo "$stamp" >"$work/$name/stamp"
	mv -f "$work/$name/$name" "$out/$name"
	mv -f "$work/$name/stamp" "$out/$name.stamp"
	echo "Built $out/$name in $((SECONDS - started)) s" >&2
}

out=${1:-$(cache_dir)/ory}
mkdir -p "$out"
out=$(cd "$out" && pwd)

# Working inside OUTDIR keeps the final renames on one file system, so atomic.
work=$out/.build.$$
trap 'rm -rf "$work"' EXIT

for name in keto hydra kratos; do
	build "$name"
done
echo "$out"
