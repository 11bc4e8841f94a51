#!/usr/bin/env bash
# Fuzzes the named targets, or all, one after another: run.sh [SECONDS [TARGET...]]
# An input that crashes or hangs ends the run, and is saved in artifacts/.
set -euo pipefail
cd "$(dirname "$0")"

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || targets=(sol marvin mplus minics bio xml cbio image)

cp manifest.toml Cargo.toml
# The readers' dependencies are fuzzed in the versions that are shipped.
cp ../../Cargo.lock .

for target in "${targets[@]}"; do
    mkdir -p "corpus/$target" artifacts
    # Sanitizers need a nightly compiler. Debug assertions and overflow checks are on.
    SOLIDE_FUZZ_TARGET=$target cargo fuzz run --fuzz-dir . --sanitizer none read "corpus/$target" -- \
        -max_total_time="$seconds" -timeout=20 -print_final_stats=1 -artifact_prefix="artifacts/$target-"
done
