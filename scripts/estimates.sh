#!/usr/bin/env bash
# Fails if a message of the scenarios would starve on the gas that a client chooses, and lists
# the actions that never succeeded for a user in them. With a file of an earlier run, it only reads that.
set -euo pipefail
cd "$(dirname "$0")/.."

log=${1:-}
if [ -z "$log" ]; then
    log=$(mktemp)
    trap 'rm -f "$log"' EXIT
    GEARKIT_CHECK_GAS=$log cargo test --workspace --locked --test scenarios -- \
        --skip cli:: --skip engine:: --skip fuzz:: --skip node::
fi

tried=$(cut -f 2,3 "$log" | sort -u)
all=$(for table in tests/wire/*.tsv; do
    awk -F '\t' -v name="$(basename "$table" .tsv)" \
        '$1 == "action" && $2 ~ /^[A-Z]/ { split($2, path, "."); print name "\t" path[1] }' "$table"
done | sort -u)
untried=$(comm -13 <(echo "$tried") <(echo "$all"))
short=$(grep -v '^ok' "$log" || true)

echo "estimates: $(wc -l < "$log") tries of $(wc -l <<< "$all") actions"
[ -z "$short" ] || printf 'Short of gas (given, burnt, test):\n%s\n' "$short"
[ -z "$untried" ] || printf 'Never tried:\n%s\n' "$untried"
[ -z "$short" ]
