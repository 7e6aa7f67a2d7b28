#!/usr/bin/env bash
# Does what a stranger does, with the last commit: installs gearkit, starts a contract, and builds,
# runs and tests it. It compiles Gear's executor twice, so it is not a part of `make test`.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
cd "$home"
unset CARGO_TARGET_DIR

cargo install --git "file://$repository" gearkit --root "$home"
echo "try-install: installed after $SECONDS s"
export PATH="$home/bin:$PATH"

gearkit new my-token
cd my-token
gearkit build
gearkit run workflow.yaml
gearkit check workflow.yaml
echo "try-install: built and ran a new contract after $SECONDS s"
cargo test -p my-token-io
echo "try-install: tested it after $SECONDS s"
