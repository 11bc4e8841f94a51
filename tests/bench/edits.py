"""Edits that touch much of a large text, each at two sizes, from the key to the frame after it."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import scale
from ide import DOWN, ENTER, F5, LINES, Terminal, terminal
from measure import Bench, table

BRACKETS = 20_000
# In milliseconds.
LATEST_FRAME = 200
SELECT_ALL = b"\x01"
GO_TO_LINE = b"\x07"
COMMENT = b"\x1f"
UNDO = b"\x1a"
ESCAPE = b"\x1b[27u"
START = b"\x1b[1;5H"
F9 = b"\x1b[20~"

# Prepares a screen, and yields each edit's name with its keys.
Edits = Callable[[Terminal, int], Iterator[tuple[str, bytes]]]


def until_answered(screen: Terminal, keys: bytes) -> float:
    """The milliseconds until a prompt is drawn whose key follows the others at once."""
    milliseconds = screen.until(b"Go to line", keys + GO_TO_LINE)
    screen.until(b"commands", ESCAPE)
    screen.drain(0.03)
    return milliseconds


def slowest_frame(screen: Terminal, keys: bytes) -> float:
    """That of the edit, or of a key in the seconds after it, when parsing and checking catch up."""
    return max(until_answered(screen, each) for each in [keys, *[b""] * 50])


def source(lines: int) -> str:
    return scale.program("sol26", lines // 6 + 1)


def commenting(screen: Terminal, lines: int) -> Iterator[tuple[str, bytes]]:
    screen.press(SELECT_ALL)
    yield f"commenting {lines:,} lines", COMMENT
    yield "undoing that", UNDO


def breaking_a_line(screen: Terminal, lines: int) -> Iterator[tuple[str, bytes]]:
    screen.press(GO_TO_LINE, b"%d" % (lines // 2), ENTER, (F9 + DOWN) * 10, SELECT_ALL, b"\t", START)
    yield f"Enter above ten breakpoints, in {lines:,} changed lines", ENTER
    screen.until(b"paused", F5)
    screen.press(ESCAPE, SELECT_ALL, b"\t", START)
    yield "the same, changed again while the program is paused", ENTER


def nested(depth: int) -> str:
    return "(" * depth + "1" + ")" * depth + " printNl\n"


def nested_by_lines(depth: int) -> str:
    return "[\n" * depth + "1\n" + "]\n" * depth


def pasting(text: Callable[[int], str], how: str) -> Edits:
    def edits(screen: Terminal, depth: int) -> Iterator[tuple[str, bytes]]:
        pasted = text(depth).encode()
        yield f"pasting {depth:,} nested brackets in Marvin, {how}", b"\x1b[200~" + pasted + b"\x1b[201~"
        screen.press(GO_TO_LINE, b"%d:%d" % ((depth + 1, 1) if pasted.count(b"\n") > 1 else (1, depth + 1)), ENTER)
        yield "typing a bracket and Enter in the innermost", b"(" + ENTER

    return edits


def measure(bench: Bench, name: str, text: str, edits: Edits, size: int) -> list[tuple[str, float]]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / name
        path.write_text(text)
        with terminal(bench.solide, str(path)) as screen:
            screen.until(b"commands")
            screen.drain(3)
            return [(what, slowest_frame(screen, keys)) for what, keys in edits(screen, size)]


def large_edits(bench: Bench) -> None:
    if bench.only not in (None, "ide", "edits"):
        return
    cases: list[tuple[str, Callable[[int], str], Edits, int]] = [
        ("main.sol26", source, commenting, LINES),
        ("main.sol26", source, breaking_a_line, LINES),
        ("main.marvin", lambda _: "", pasting(nested, "on one line"), BRACKETS),
        ("main.marvin", lambda _: "", pasting(nested_by_lines, "one on a line"), BRACKETS),
    ]
    rows = []
    for name, text, edits, size in cases:
        half, whole = (measure(bench, name, text(each), edits, each) for each in (size // 2, size))
        for (_, at_half), (what, at_whole) in zip(half, whole, strict=True):
            rows.append([what, f"{at_whole:.0f} ms", f"{at_half:.0f} ms"])
            if at_whole > LATEST_FRAME:
                bench.faults.append(f"{what}: a frame came after {at_whole:.0f} ms")
    table("The slowest frame during and after a large edit", ["edit", "slowest frame", "at half the size"], rows)
