"""How the time of checking and running, and the memory, grow with the size of a program."""

import tempfile
from pathlib import Path

from measure import LANGUAGES, LIMIT, Bench, execute, table

SIZES = (2_000, 20_000)
# For each language: a definition, its use, and the program around both. N stands for a number.
TEMPLATES = {
    "sol26": (
        "class CN : Object {\n  twice: [:x |\n    r := x plus: x.\n  ]\n}\n",
        "    _ := (CN new) twice: N.\n",
        "DEFINITIONSclass Main : Object {\n  run [|\nUSES    _ := 'done' print.\n  ]\n}\n",
    ),
    "marvin": (
        "lobby AddReadSlot: #cN value: (|\n    twice: x = (\n        ^x + x ).\n|).\n",
        "cN twice: N.\n",
        "DEFINITIONSUSESTranscript show: 'done'\n",
    ),
    "mplus": (
        'Object CN := Object.clone();\nCN.method("twice", [| Number, "x" |]) {\n    return(x + x);\n};\n',
        "CN.twice(N);\n",
        'DEFINITIONSUSES"done".print();\n',
    ),
    "cs": (
        "class CN {\n    public int Twice(int x) {\n        return x + x;\n    }\n}\n",
        "        new CN().Twice(N);\n",
        'DEFINITIONSclass P {\n    static void Main() {\nUSES        Console.Write("done");\n    }\n}\n',
    ),
    "bio": (
        "def twiceN(x)\n  RET({ x + x })\nend\n",
        "  twiceN(N)\n",
        'DEFINITIONSdef onSTART()\nUSES  PRINT("done")\nend\n',
    ),
}


def program(extension: str, count: int) -> str:
    """One with so many classes or functions, each used once."""
    definition, use, whole = TEMPLATES[extension]

    def numbered(text: str) -> str:
        pattern = text.replace("Number", "\0")
        return "".join(pattern.replace("N", str(number)) for number in range(count)).replace("\0", "Number")

    return whole.replace("DEFINITIONS", numbered(definition)).replace("USES", numbered(use))


def figures(bench: Bench, path: Path) -> list[float] | None:
    """The seconds of checking and of running, and the MiB of running."""
    checks = [execute([bench.solide, "check", str(path)], 0, LIMIT) for _ in range(bench.rounds)]
    runs = [execute(["time", "-f", "%M", bench.solide, "run", str(path)], 0, LIMIT) for _ in range(bench.rounds)]
    if not (bench.agrees(path.name, checks[0], "") and bench.agrees(path.name, runs[0], "done")):
        return None
    return [min(run.seconds for run in checks), min(run.seconds for run in runs), int(runs[0].errors.split()[-1]) / 1024]


def growth(bench: Bench) -> None:
    if bench.only not in (None, "scale"):
        return
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for extension in TEMPLATES:
            measured = []
            for count in SIZES:
                path = Path(folder) / f"size{count}.{extension}"
                path.write_text(program(extension, count))
                measured.append(figures(bench, path))
            small, large = measured
            if small and large:
                cells = [f"{b:.{places}f} {unit} (×{b / a:.1f})" for a, b, places, unit in zip(small, large, (2, 2, 0), ("s", "s", "MiB"))]
                rows.append([LANGUAGES[extension], *cells])
    table(f"A program of {SIZES[1]:,} classes, against one of {SIZES[0]:,}", ["language", "check", "run", "memory"], rows)
