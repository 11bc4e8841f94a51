#!/usr/bin/env python3
"""Measures solide against Lua 5.4 and the editor micro, and prints tables in Markdown.

Twins run in turns, as whole processes, and must print the same. Each reads its size from
standard input. A time is processor time, user plus system, and the best of the rounds.
It needs lua5.4, micro, and GNU time for the memory. The status is 1 if a program fails or disagrees.
"""

import argparse
import math
import shutil
import statistics
import sys
from collections.abc import Callable

import edits
import ide
import scale
from measure import LANGUAGES, LUA, PROGRAMS, Bench, best, execute, table

# Lua takes about 0.4 s for each. At another size, BIO's single floats may round n-body differently.
SIZES = {"richards": 150_000, "deltablue": 100, "nbody": 130_000, "sieve": 800, "trees": 14}
# Deep enough that the trees outweigh the process.
MEMORY_DEPTH = 16
APPENDS = (100_000, 1_000_000)
STARTS_PER_ROUND = 40
# In seconds on the clock.
APPENDS_LIMIT = 10


def against_lua(title: str, unit: str, figures: dict[str, float]) -> None:
    rows = [
        [LANGUAGES.get(extension, "Lua 5.4"), f"{figure:.2f}", f"{figure / figures['lua']:.2f}"]
        for extension, figure in figures.items()
    ]
    table(title, ["language", unit, "ratio"], rows)


def speed(bench: Bench) -> None:
    times = {name: best(bench.twins(name, size, bench.rounds)) for name, size in SIZES.items() if bench.languages(name)}
    if not times:
        return
    rows = []
    for extension, language in LANGUAGES.items():
        written = [name for name in times if extension in bench.languages(name)]
        ratios = {name: each[extension] / each["lua"] for name, each in times.items() if extension in each}
        if written:
            mean = f"{statistics.geometric_mean(ratios.values()):.2f}" if len(ratios) == len(written) else "failed"
            cells = [f"{ratios[name]:.2f}" if name in ratios else "failed" if name in written else "" for name in times]
            rows.append([language, mean, *cells])
    rows.append(["Lua 5.4", "", *(f"{each['lua']:.2f} s" if each else "failed" for each in times.values())])
    table("Time, as a ratio to Lua's", ["language", "geometric mean", *times], rows)


def memory(bench: Bench) -> None:
    if not bench.languages("trees"):
        return
    # A child of Python would report Python's own peak if its own were lower. GNU time is small.
    runs = bench.twins("trees", MEMORY_DEPTH, 1, ["time", "-f", "%M"])
    peaks = {extension: int(run.errors.split()[-1]) / 1024 for extension, (run,) in runs.items()}
    against_lua(f"Peak memory of binary trees of depth {MEMORY_DEPTH}", "MiB", peaks)


def appending_time(bench: Bench, extension: str, count: int) -> float | None:
    """The best time, which is infinite past the limit, or none after a fault."""
    seconds = math.inf
    for _ in range(bench.rounds):
        run = execute(bench.command("appends", extension), count, APPENDS_LIMIT)
        if run.seconds == math.inf:
            break
        if not bench.agrees(f"appends.{extension}", run, f"{count}\n"):
            return None
        seconds = min(seconds, run.seconds)
    return seconds


def appends(bench: Bench) -> None:
    if not bench.languages("appends"):
        return
    rows = []
    for extension in ["lua", *bench.languages("appends")]:
        few, many = (appending_time(bench, extension, count) for count in APPENDS)
        cells = [
            "failed" if each is None else f"stopped after {APPENDS_LIMIT} s" if each == math.inf else f"{each:.3f} s"
            for each in (few, many)
        ]
        ratio = f"{many / few:.1f}" if few and many and math.isfinite(few + many) else ""
        rows.append([LANGUAGES.get(extension, "Lua 5.4"), *cells, ratio])
    header = ["language", *(f"{count:,}" for count in APPENDS), "ratio"]
    table("Appends to a string: a ratio up to 10 is linear, and 100 quadratic", header, rows)


def start(bench: Bench) -> None:
    if not bench.languages("hello"):
        return
    count = STARTS_PER_ROUND * bench.rounds
    times = best(bench.twins("hello", 0, count))
    against_lua(f"A one-line program, best of {count}", "ms", {key: 1000 * each for key, each in times.items()})


# Each section prints a table, unless --only leaves it nothing to measure.
SECTIONS: list[Callable[[Bench], None]] = [speed, memory, appends, start, scale.growth, ide.typing, ide.opening, edits.large_edits]


def main() -> int:
    names = sorted({"scale", "ide", "edits", *(path.stem for path in PROGRAMS.iterdir())})
    names += sorted({*LANGUAGES, *map(str.lower, LANGUAGES.values())})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solide", help="the binary, built with --release")
    parser.add_argument("--only", type=str.lower, choices=names, metavar="NAME|LANG", help=", ".join(names))
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="3 by default")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for program in (arguments.solide, LUA, "micro", "time"):
        if not shutil.which(program):
            parser.error(f"{program} is no program that can be run")
    bench = Bench(arguments.solide, arguments.only, arguments.rounds)
    for section in SECTIONS:
        section(bench)
    for fault in bench.faults:
        print(fault, file=sys.stderr)
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
