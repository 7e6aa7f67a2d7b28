# Every cargo command takes the whole workspace. A smaller selection would change the features of
# Gear's executor, and compile it again.
CARGO_FLAGS := --workspace --locked
# There are no examples to build. Asking for them gives a binary the features of `cargo test`.
BUILD := cargo build $(CARGO_FLAGS) --examples
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
BENCH := $(BUILD) --bin bench && "$(TARGET_DIR)/debug/bench"

.PHONY: build demo web package try-install fuzz mutants estimates test lint bench snapshot record-snapshot wire binary fixtures setup setup-web setup-test
.NOTPARALLEL:

build: binary
	dist/gearkit build

demo: build
	scripts/demo.sh

package: build
	scripts/package.sh dist/package

try-install: setup
	scripts/try-install.sh

# WEB_FLAGS=--help lists the flags.
web: setup-web build
	cd web && npm run --silent build
	@exec node web/build/launcher/main.js $(WEB_FLAGS)

test: setup-test fixtures
	cargo test $(CARGO_FLAGS)
	cd web && npm test

# `make test` runs the same with seed 1 and scale 1.
fuzz: FUZZ_SEED ?= $(shell date +%s)
fuzz: FUZZ_SCALE ?= 10
fuzz: fixtures
	FUZZ_SEED=$(FUZZ_SEED) FUZZ_SCALE=$(FUZZ_SCALE) cargo test $(CARGO_FLAGS) --test scenarios fuzz::

# MUTANTS, MUTANT_SEED and MUTANT_PATH choose the sample.
mutants: fixtures
	$(BUILD) --bin mutants && "$(TARGET_DIR)/debug/mutants"

# Tries the scenarios' messages with the gas that a client chooses on Vara.
estimates: fixtures
	scripts/estimates.sh

# The app's types come from the built meta.txt files.
lint: setup-web build
	cargo fmt --all --check
	cargo clippy $(CARGO_FLAGS) --all-targets -- --deny warnings
	cd web && npm run lint

bench: fixtures
	$(BENCH) node
	$(BENCH) search
	$(BENCH) report

snapshot: fixtures
	$(BENCH) check

record-snapshot: fixtures
	$(BENCH) record

# Appends new variants to the table of frozen encodings.
wire: setup-web build
	cd web && RECORD_WIRE=1 node --test test/wire.test.js

fixtures: binary
	dist/gearkit build --fixtures
	dist/gearkit build --fixtures --manifest-path tests/peer/Cargo.toml --out dist

binary: setup
	$(BUILD) --bin gearkit
	@mkdir -p dist
	@cmp -s "$(TARGET_DIR)/debug/gearkit" dist/gearkit || install "$(TARGET_DIR)/debug/gearkit" dist/gearkit

setup:
	@scripts/setup.sh

setup-web:
	@scripts/setup.sh web

setup-test:
	@scripts/setup.sh test
