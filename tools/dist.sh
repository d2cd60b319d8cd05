#!/usr/bin/env bash
# Packs bin/exuvia with all that it would download into dist/, for machines of
# this one's kind. Arguments go to `exuvia admin fetch`.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ ! -f web/dashboard/static/app/index.html ] || [ ! -f web/graphiql/static/graphiql.min.js ]; then
	echo "An archive has the dashboard and GraphiQL, which take Node.js 20.19 or later to build." >&2
	exit 1
fi

version=$(bin/exuvia version | cut -d ' ' -f 2 | tr -d '()')
name=exuvia-$version-$(go env GOOS)-$(go env GOARCH)
mkdir -p dist
stage=$(mktemp -d dist/.stage-XXXXXX)
trap 'rm -rf "$stage"' EXIT
root=$stage/$name
mkdir -p "$root/bin"

cp bin/exuvia "$root/bin"
cp -R LICENSE README.md schema.graphqls docs "$root"
find "$root/docs" -name '*.go' -delete
bin/exuvia admin fetch --cache "$root/lib/exuvia" "$@" > /dev/null
# Exuvia never runs psql, whose readline would bring the GPL's terms with it.
find "$root/lib/exuvia" \( -name '*.lock' -o -name psql -o -name 'libreadline*' -o -name 'libtinfo*' \) -delete

# licences NAME FOLDER copies the licence files of one library.
licences() {
	mkdir -p "$root/licences/$1"
	find "$2" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
		-exec install -m 644 {} "$root/licences/$1" \;
}
licences go/std "$(go env GOROOT)"
go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/exuvia | sort -u |
	while read -r module folder; do licences "go/$module" "$folder"; done
for app in web/dashboard web/graphiql; do
	npm ls --prefix $app --omit=dev --all --parseable | grep node_modules/ |
		while read -r folder; do licences "npm/${folder##*node_modules/}" "$folder"; done
done
cp tools/NOTICE "$root"

# Under root PostgreSQL runs as another user, so all must be able to read.
chmod -R a+rX "$root"
owner=(--owner=0 --group=0)
tar --version | grep -q GNU || owner=(--uid 0 --gid 0)
tar -czf "$stage/$name.tar.gz" "${owner[@]}" -C "$stage" "$name"
mv "$stage/$name.tar.gz" dist
echo "dist/$name.tar.gz"
