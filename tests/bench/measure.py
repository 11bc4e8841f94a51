"""Running a process under a time limit, comparing twins, and printing tables."""

import math
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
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
# In seconds on the clock.
LIMIT = 120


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
