#!/usr/bin/env bash
# Runs a server with the sample network until it is interrupted, and then
# deletes its data. Arguments go to `exuvia serve`.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
chmod 755 "$scratch" # Under root, PostgreSQL runs as another user.
export EXUVIA_DATA=$scratch/data EXUVIA_CONFIG=$scratch/profiles

bin/exuvia serve --anchor-interval 2s "$@" > "$scratch/out" &
server=$!
trap 'kill $server 2> /dev/null && wait $server; rm -rf "$scratch"' EXIT
trap exit INT TERM

until url=$(grep -so -m 1 'running at [^ ,]*' "$scratch/out"); do
	kill -0 $server 2> /dev/null # It has said why it stopped.
	sleep 0.2
done
export EXUVIA_URL=${url#running at }

bin/exuvia demo
cat <<END

Those commands need these settings. Ctrl-C stops the server, and deletes the sample.

  export PATH="$PWD/bin:\$PATH" EXUVIA_URL=$EXUVIA_URL EXUVIA_DATA=$EXUVIA_DATA EXUVIA_CONFIG=$EXUVIA_CONFIG

END
wait $server
