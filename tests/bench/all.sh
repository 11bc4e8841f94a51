#!/usr/bin/env bash
# Builds solide and runs every benchmark behind docs/performance.md.
# It needs python3, lua5.4, micro and GNU time. LuaJIT is a second peer where it is installed.
set -euo pipefail
cd "$(dirname "$0")/../.."
solide=${CARGO_TARGET_DIR:-target}/release/solide
sol=../shared/bench/run.py

# Everything is built first, so that no compiler runs beside a measurement.
cargo build --locked --release
cargo bench --locked --no-run -p solide-debugger -p solide-mplus --bench history --bench product

if [ -f "$sol" ]; then
    python3 "$sol" "$solide"
else
    echo "$sol is not there, so the SOL25 programs are left out" >&2
fi
python3 tests/bench/run.py "$solide"
cargo bench --locked --quiet -p solide-debugger -p solide-mplus --bench history --bench product
