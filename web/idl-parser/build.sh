#!/usr/bin/env bash
# Compiles the parsers with the Rust that `gearkit build` would use, and leaves them as web/build/parsers.js.
set -euo pipefail
cd "$(dirname "$0")/../.."

target=wasm32v1-none
folder="${CARGO_TARGET_DIR:-target}/idl-parser"
cargo=(cargo build)
# Panic locations would otherwise name this machine's folders.
flags="--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo"
if [ ! -d "$(rustc --print sysroot)/lib/rustlib/$target/lib" ]; then
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    [ -x $RUSTC ] || { echo "no Rust compiler for $target: run make setup" >&2; exit 1; }
    cargo=(/usr/bin/cargo build "-Zbuild-std=core,alloc")
    flags+=$'\x1f'"-Clinker=wasm-ld-$($RUSTC -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')"
fi
CARGO_ENCODED_RUSTFLAGS=$flags "${cargo[@]}" --locked --package gearkit-idl-parser \
    --target $target --profile wasm --target-dir "$folder"

compiled="$folder/$target/wasm/gearkit_idl_parser.wasm"
if [ "$compiled" -nt web/build/parsers.js ] || [ web/idl-parser/build.sh -nt web/build/parsers.js ]; then
    mkdir -p web/build
    # Each call and each turn of a loop reports to the client, which ends a parse that would not end by itself.
    wasm-opt "$compiled" -Oz --strip-debug --log-execution -o "$folder/parsers.wasm"
    echo "export default '$(base64 < "$folder/parsers.wasm" | tr -d '\n')';" > web/build/parsers.js
fi
