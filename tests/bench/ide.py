"""The IDE and the editor micro in a pseudo-terminal, from a key to the frame that shows it."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import tempfile
import termios
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import scale
from measure import Bench, table

ESCAPES = re.compile(rb"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(\x07|\x1b\\)|[()].|.)")
# No text on the screen has these, so one of them in the output is the echo of a key.
LETTERS = b"QZJK"
KEYS_PER_ROUND = 100
LINES = 100_000
FILES = 5_000
PATIENCE = 20.0
F5, DOWN, RIGHT, ENTER = b"\x1b[15~", b"\x1b[B", b"\x1b[C", b"\r"


class Terminal:
    """A program on a screen of 120×40, with a home of its own."""

    def __init__(self, command: Sequence[str], home: str) -> None:
        settings = {"TERM": "xterm-256color", "LANG": "C.UTF-8", "HOME": home, "PATH": os.environ["PATH"]}
        self.started = time.perf_counter()
        self.pid, self.fd = pty.fork()
        if self.pid == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 120, 0, 0))
            os.execvpe(command[0], list(command), settings)

    def read(self, seconds: float) -> bytes:
        return os.read(self.fd, 1 << 16) if select.select([self.fd], [], [], max(seconds, 0))[0] else b""

    def drain(self, seconds: float) -> int:
        """Reads for a time, and answers how many bytes came."""
        deadline, count = time.perf_counter() + seconds, 0
        while time.perf_counter() < deadline:
            count += len(self.read(deadline - time.perf_counter()))
        return count

    def until(self, text: bytes, keys: bytes = b"") -> float:
        """Sends keys, and answers the milliseconds until a text is drawn."""
        started, seen = time.perf_counter(), b""
        os.write(self.fd, keys)
        while text not in ESCAPES.sub(b"", seen):
            if time.perf_counter() - started > PATIENCE:
                raise TimeoutError(f"{text!r} was never drawn")
            seen += self.read(0.1)
        return 1000 * (time.perf_counter() - started)

    def press(self, *keys: bytes) -> None:
        for key in keys:
            os.write(self.fd, key)
            self.drain(0.3)

    def wakings(self) -> int:
        """How often its threads have been scheduled."""
        return sum(int(path.read_text().split()[2]) for path in Path(f"/proc/{self.pid}/task").glob("*/schedstat"))


@contextmanager
def terminal(*command: str) -> Iterator[Terminal]:
    with tempfile.TemporaryDirectory() as home:
        screen = Terminal(command, home)
        try:
            yield screen
        finally:
            os.kill(screen.pid, signal.SIGKILL)
            os.waitpid(screen.pid, 0)
            os.close(screen.fd)


def latencies(screen: Terminal, count: int) -> list[str]:
    """Types in bursts, with pauses that are long enough for a check to start."""
    times = []
    for index in range(count):
        letter = LETTERS[index % len(LETTERS) :][:1]
        times.append(screen.until(letter, letter))
        screen.drain(0.2 if index % 10 == 9 else 0.03)
        if index % 20 == 19:
            screen.press(ENTER)
    times.sort()
    return [f"{times[(count - 1) * percent // 100]:.1f} ms" for percent in (50, 99)]


def idleness(screen: Terminal) -> str:
    before = screen.wakings()
    return f"{screen.drain(2)} bytes, {screen.wakings() - before} wakings"


def typing(bench: Bench) -> None:
    if bench.only not in (None, "ide"):
        return
    rows, count, middle = [], KEYS_PER_ROUND * bench.rounds, b"%d" % (LINES // 2)
    endless = {"sol26": ("_ := 'done' print.", "_ := [| r := true. ] whileTrue: [| _ := 'a line\\n' print. ]."), "cs": ('Console.Write("done");', 'while (true) Console.WriteLine("a line");')}
    with tempfile.TemporaryDirectory() as folder:
        for extension, (end, loop) in endless.items():
            path = Path(folder) / extension / f"main.{extension}"
            path.parent.mkdir()
            path.write_text(scale.program(extension, LINES // 6 + 1).replace(end, loop))
            for prints in (False, True):
                with terminal(bench.solide, str(path)) as screen:
                    screen.until(b"class")
                    screen.drain(4)
                    idle = idleness(screen)
                    if prints:
                        screen.until(b"line", b"\x12")
                        screen.press(b"\x1b")
                    screen.press(b"\x07", middle, ENTER, b"\x1b[F")
                    rows.append(["solide", path.name + (", printing" if prints else ""), *latencies(screen, count), "" if prints else idle])
        with terminal("micro", str(path), f"+{LINES // 2}") as screen:
            screen.until(b"class")
            screen.drain(4)
            idle = idleness(screen)
            screen.press(b"\x1b[F")
            rows.append(["micro", path.name, *latencies(screen, count), idle])
    table(f"From key to frame in {LINES:,} lines, over {count} keys", ["editor", "file", "median", "99th percentile", "in two idle seconds"], rows)


def until_shown(bench: Bench, text: bytes, *command: str) -> str:
    times = []
    for _ in range(3 * bench.rounds):
        with terminal(*command) as screen:
            screen.until(text)
            times.append(1000 * (time.perf_counter() - screen.started))
    return f"{min(times):.0f} ms"


def opening(bench: Bench) -> None:
    if bench.only not in (None, "ide"):
        return
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder) / "project"
        for number in range(FILES):
            path = project / f"part{number // 100}" / f"c{number}.sol26"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"class C{number} : Object {{\n  twice: [:x | r := x plus: x. ]\n}}\n")
        (project / "main.sol26").write_text("class Main : Object { run [|] }\n")
        rows = [[f"solide's first frame in {FILES:,} files", until_shown(bench, b"part0", bench.solide, str(project))]]
        rows.append(["the same, until the entry is found and shown", until_shown(bench, b"class", bench.solide, str(project))])
        rows.append(["micro's first frame, of the entry file", until_shown(bench, b"class", "micro", str(project / "main.sol26"))])

        deep = Path(folder) / "deep" / "deep.cs"
        deep.parent.mkdir()
        deep.write_text("class P {\nstatic int Down(int[] all, int n) { return n == 0 ? 1 / n : Down(all, n - 1); }\nstatic void Main() { Down(new int[1000000], 1000000); } }\n")
        with terminal(bench.solide, str(deep)) as screen:
            screen.until(b"class")
            screen.drain(1)
            rows.append(["running to an error a million frames deep, and showing the stack", f"{screen.until(b'P.Down', F5):.0f} ms"])
            screen.press(DOWN)
            rows.append(["opening an array of a million elements", f"{screen.until(b'[1]', RIGHT):.1f} ms"])
    table("Opening", ["what", "time"], rows)
