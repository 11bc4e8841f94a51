#!/usr/bin/env bash
# Takes the README's and the tutorial's pictures anew, from the real screen.
set -euo pipefail
cd "$(dirname "$0")/.."
SOLIDE_RENEW_PICTURES=1 cargo test --test terminal manual::
