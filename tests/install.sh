#!/usr/bin/env bash
# Installs solide in the two ways that users do, and tries each binary far from the checkout:
# `new`, `run`, `test` and the IDE, in every language. It installs the last commit, and needs tmux.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
# Further arguments go to `cargo install`: --debug makes it quicker.
options=("$@")
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target}

# An IDE writes its state as it ends, so the folder can go only when all have ended.
clear_up() {
    local ides
    ides=$(tmux -S "$work/tmux" list-panes -a -F '#{pane_pid}' 2>/dev/null) || ides=
    tmux -S "$work/tmux" kill-server 2>/dev/null || true
    for ide in $ides; do
        for _ in $(seq 100); do
            # A process that has ended is listed as Z until it is reaped.
            ps -o stat= -p "$ide" | grep -qv Z || break
            sleep 0.1
        done
    done
    cd /
    rm -rf "$work"
}

shows() {
    for _ in $(seq 100); do
        [[ $(tmux -S "$work/tmux" capture-pane -p -t "$1") == *"$2"* ]] && return
        sleep 0.1
    done
    echo "the IDE of $1 never shows '$2'" >&2
    return 1
}

try() {
    local solide=$work/$1/bin/solide place=$work/$1/empty
    mkdir "$place"
    for language in sol25 sol26 marvin mplus minics bio; do
        (cd "$place" && "$solide" new "$language" --lang "$language" >/dev/null)
        [ -n "$("$solide" run "$place/$language" </dev/null)" ]
        "$solide" test "$place/$language" >/dev/null
        tmux -S "$work/tmux" -f /dev/null new-session -d -s "$1-$language" -x 80 -y 24 \
            env XDG_STATE_HOME="$work/state" XDG_CONFIG_HOME="$work/config" "$solide" "$place/$language"
        shows "$1-$language" 'No errors'
        tmux -S "$work/tmux" send-keys -t "$1-$language" F10
        shows "$1-$language" paused
    done
    echo "installed from $1: all six languages work"
}

trap clear_up EXIT
cd "$work"
git clone --quiet "$checkout" clone
cargo install --quiet --locked --git "file://$work/clone" --root "$work/git" "${options[@]}"

# The packages are unpacked, and stand in for the registry's.
(cd clone && cargo package --quiet --workspace --locked --no-verify --target-dir "$work/packed")
rm -rf clone
mkdir unpacked
patches=()
for package in packed/package/*.crate; do
    tar -xzf "$package" -C unpacked
    folder=$(basename "$package" .crate)
    [ "${folder%-*}" = solide ] || patches+=(--config "patch.crates-io.${folder%-*}.path='$work/unpacked/$folder'")
done
# Only the sources of our own crates change in the lock file, which --locked then holds to.
(cd unpacked/solide-[0-9]* && cargo metadata --quiet --format-version 1 "${patches[@]}" >/dev/null)
cargo install --quiet --locked --path unpacked/solide-[0-9]* --root "$work/packages" "${patches[@]}" "${options[@]}"
rm -rf unpacked packed

try git
try packages
