#!/usr/bin/env bash
# package.sh FOLDER: writes an archive of dist/, the examples and the docs there, and prints its path.
# With GIT_URL set, `gearkit new` in the archive takes its libraries from that repository.
set -euo pipefail
mkdir -p "$1"
out=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."

name="$(dist/gearkit --version | tr ' ' -)-$(uname -s | tr '[:upper:]' '[:lower:]')-$(uname -m)"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/$name/dist"

cp -R LICENSE README.md docs examples scripts/demo.sh "$stage/$name"
cp dist/*.opt.wasm dist/*.meta.txt dist/*.meta.wasm dist/*.idl "$stage/$name/dist"
strip -o "$stage/$name/dist/gearkit" dist/gearkit
if [ -n "${GIT_URL:-}" ]; then
    echo "$GIT_URL#$(git rev-parse HEAD)" > "$stage/$name/origin.txt"
fi

tar -C "$stage" -czf "$out/$name.tar.gz" "$name"
echo "$out/$name.tar.gz"
