#!/usr/bin/env python3
"""Measures solide against Lua 5.4 on the twins in programs/, and prints tables in Markdown.

Twins run in turns, as whole processes, and must print the same. Each reads its size from
standard input. A time is processor time, user plus system, and the best of the rounds.
It needs lua5.4, and GNU time for the memory. The status is 1 if a program fails or disagrees.
"""

import argparse
import math
import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parent / "programs"
LUA = "lua5.4"
# The languages' names by their extensions.
LANGUAGES = {
    "sol25": "SOL25",
    "sol26": "SOL26",
    "marvin": "Marvin",
    "mplus": "Mplus",
    "cs": "MiniC#",
    "bio": "BIO",
}
# Lua takes about 0.4 s for each. At another size, BIO's single floats may round n-body differently.
SIZES = {"richards": 150_000, "deltablue": 100, "nbody": 130_000, "sieve": 800, "trees": 14}
# Deep enough that the trees outweigh the process.
MEMORY_DEPTH = 16
APPENDS = (100_000, 1_000_000)
STARTS_PER_ROUND = 40
# In seconds on the clock.
LIMIT = 120
APPENDS_LIMIT = 10


@dataclass(frozen=True)
class Run:
    """What one process did. Its time is infinite if it was stopped at the limit."""

    seconds: float
    status: int
    output: str
    errors: str


def execute(command: Sequence[str], size: int, limit: float) -> Run:
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        given.write(b"%d\n" % size)
        given.seek(0)
        process = subprocess.Popen(command, stdin=given, stdout=out, stderr=err, start_new_session=True)
        expired = threading.Event()

        def stop() -> None:
            expired.set()
            os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, stop)
        timer.start()
        try:
            # Until it is reaped, the process keeps its id, so the timer cannot hit another.
            os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        except KeyboardInterrupt:
            stop()
            raise
        finally:
            timer.cancel()
            timer.join()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        return Run(
            math.inf if expired.is_set() else usage.ru_utime + usage.ru_stime,
            process.returncode,
            out.read().decode(errors="replace"),
            err.read().decode(errors="replace"),
        )


@dataclass
class Bench:
    """What the command line asks for, and the faults met so far."""

    solide: str
    only: str | None
    rounds: int
    faults: list[str] = field(default_factory=list)

    def languages(self, name: str) -> list[str]:
        """The extensions in which a program exists and is wanted."""
        return [
            extension
            for extension, language in LANGUAGES.items()
            if (PROGRAMS / f"{name}.{extension}").exists() and self.only in (None, name, extension, language.lower())
        ]

    def command(self, name: str, extension: str) -> list[str]:
        path = str(PROGRAMS / f"{name}.{extension}")
        return [LUA, path] if extension == "lua" else [self.solide, "run", path]

    def agrees(self, file: str, run: Run, expected: str) -> bool:
        if run.seconds == math.inf:
            self.faults.append(f"{file} did not end in time")
        elif run.status != 0:
            self.faults.append(f"{file} ended with status {run.status}:\n{run.errors}")
        elif run.output != expected:
            self.faults.append(f"{file} printed {run.output!r}, not {expected!r}")
        else:
            return True
        return False

    def twins(self, name: str, size: int, rounds: int, wrapper: Sequence[str] = ()) -> dict[str, list[Run]]:
        """Runs Lua and each wanted twin in turns. One that fails is left out; if Lua does, all are."""
        runs: dict[str, list[Run]] = {extension: [] for extension in ["lua", *self.languages(name)]}
        for _ in range(rounds):
            for extension in list(runs):
                run = execute([*wrapper, *self.command(name, extension)], size, LIMIT)
                runs[extension].append(run)
                if not self.agrees(f"{name}.{extension}", run, runs["lua"][0].output):
                    if extension == "lua":
                        return {}
                    del runs[extension]
        return runs


def best(runs: dict[str, list[Run]]) -> dict[str, float]:
    return {extension: min(run.seconds for run in each) for extension, each in runs.items()}


def table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(f"## {title}\n")
    print(f"| {' | '.join(header)} |")
    print("|---" * len(header) + "|")
    for row in rows:
        print(f"| {' | '.join(row)} |")
    print(flush=True)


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
SECTIONS: list[Callable[[Bench], None]] = [speed, memory, appends, start]


def main() -> int:
    names = sorted({path.stem for path in PROGRAMS.iterdir()})
    names += sorted({*LANGUAGES, *map(str.lower, LANGUAGES.values())})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solide", help="the binary, built with --release")
    parser.add_argument("--only", type=str.lower, choices=names, metavar="NAME|LANG", help=", ".join(names))
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="3 by default")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for program in (arguments.solide, LUA, "time"):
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
