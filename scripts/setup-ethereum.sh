#!/usr/bin/env bash
# Installs Anvil and solc for the bridge's tests, and compiles their Solidity.
set -euo pipefail
cd "$(dirname "$0")/../tests/ethereum"

if ! cmp -s package-lock.json node_modules/.installed-lock; then
    echo "setup: installing the npm packages of tests/ethereum/"
    npm ci --ignore-scripts
    cp package-lock.json node_modules/.installed-lock
fi
node contracts.js
