#!/usr/bin/env bash
# Installs what a build needs and this machine lacks. With `web`, also the npm packages, and with
# `test` a browser too.
set -euo pipefail
cd "$(dirname "$0")/.."

target=wasm32v1-none
debian_rust=(rustc-web cargo-web rust-web-src)

has() { command -v "$1" > /dev/null; }
stop() { echo "setup: $1" >&2; exit 1; }

# apt_install ADVICE PACKAGE...: installs Debian packages, or stops with the advice.
apt_install() {
    local advice=$1 sudo=()
    shift
    has apt-get || stop "$advice"
    if [ "$(id -u)" != 0 ]; then
        has sudo || stop "as root, run: apt-get install $*"
        sudo=(sudo)
    fi
    echo "setup: installing with apt-get: $*"
    [ -n "${refreshed:-}" ] || ${sudo[@]+"${sudo[@]}"} apt-get update -qq
    refreshed=yes
    ${sudo[@]+"${sudo[@]}"} env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "$@" > /dev/null || stop "$advice"
}

has_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$target/lib" ]; }
has_debian_rust() { [ -x /usr/bin/rustc ] && [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src/rust/library ]; }
debian_llvm() { /usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p'; }

has cc || apt_install "install a C compiler (on macOS: xcode-select --install)" build-essential
has cargo || apt_install "install Rust 1.95 or later from rustup.rs" "${debian_rust[@]}"
has wasm-opt || apt_install "install binaryen (brew install binaryen, pacman -S binaryen, dnf install binaryen)" binaryen

if ! has_target && ! { has_debian_rust && has "wasm-ld-$(debian_llvm)"; }; then
    echo "setup: installing the $target target with rustup"
    # Where rustup's servers cannot be reached it may wait for minutes.
    patience=()
    if has timeout; then patience=(timeout 90); fi
    if ! { has rustup && ${patience[@]+"${patience[@]}"} rustup target add "$target"; }; then
        echo "setup: rustup cannot add it, so Debian's Rust will compile the programs"
        advice="install rustup, then run: rustup target add $target"
        has_debian_rust || apt_install "$advice" "${debian_rust[@]}"
        apt_install "$advice" "lld-$(debian_llvm)"
    fi
fi

if [ "${1:-}" = web ] || [ "${1:-}" = test ]; then
    has npm || apt_install "install Node.js 20.19 or later" nodejs npm
    node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
        process.exit(major > 20 || (major === 20 && minor >= 19) ? 0 : 1)' || stop "install Node.js 20.19 or later"
    if ! cmp -s web/package-lock.json web/node_modules/.installed-lock; then
        echo "setup: installing the npm packages of web/"
        (cd web && npm ci --ignore-scripts && cp package-lock.json node_modules/.installed-lock)
    fi
    scripts/setup-ethereum.sh
fi

if [ "${1:-}" = test ] && [ -z "${CHROMIUM:-}" ] && ! { has chromium || has chromium-browser || has google-chrome; }; then
    apt_install "install Chromium, or set CHROMIUM to the path of a Chrome" chromium
fi
