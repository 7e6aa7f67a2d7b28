#!/bin/sh
# Pays a token transfer exactly once, and sells an NFT. It needs only the built files.
set -e
cd "$(dirname "$0")"
[ -d dist ] || cd ..
dist/gearkit run examples/fungible-token.yaml
dist/gearkit run examples/dutch-auction.yaml
