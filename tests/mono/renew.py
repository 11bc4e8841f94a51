#!/usr/bin/env python3
"""Asks Mono what the programs in cases/ do, and stores its answers beside them.

main.rs describes the files, and holds solide to the answers.
"""

import argparse
import difflib
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import expressions
import mono

HEADER = "MiniC# cases, version 1\n"
CASES = Path(__file__).parent / "cases"
ANSWER = "--- mono\n"
# The warnings that solide has.
WARNINGS = {"CS0108", "CS0114", "CS0162", "CS0168", "CS0219"}


def answered(case: str) -> str:
    """A case, with a fresh answer in place of any that it has."""
    question = case.split(ANSWER)[0]
    _, source, *rest = re.split(r"^(?:===|---) (.*)\n", question, flags=re.MULTILINE)[1:]
    sections = {"main.cs": source, **dict(zip(rest[::2], rest[1::2]))}
    result = mono.run(
        {name: text for name, text in sections.items() if name.endswith(".cs")},
        sections.get("arguments", "").splitlines(),
        sections.get("input", ""),
    )
    lines = [f"error {error}" for error in result.errors]
    if not lines:
        lines += [f"warning {w}" for w in sorted(result.warnings) if w.code in WARNINGS]
        printed = re.findall(r".*\n|.+", result.output)
        lines += [json.dumps(line, ensure_ascii=False) for line in printed]
        lines += [f"exception {result.exception}"] if result.exception else []
    return question + ANSWER + "\n".join([*lines, f"status {result.status}"]) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="all of cases/ by default")
    parser.add_argument("--check", action="store_true", help="compare, and write nothing")
    parser.add_argument("--new", action="store_true", help="only cases without an answer")
    parser.add_argument("--seed", type=int, default=expressions.SEED, help="of the expressions")
    options = parser.parse_args()
    differs = False
    for path in options.files or sorted(CASES.glob("*.cases")):
        old = path.read_text(encoding="utf-8")
        header, *cases = re.split(r"^(?==== )", old, flags=re.MULTILINE)
        if header != HEADER:
            sys.exit(f"{path} does not start with {HEADER!r}")
        if path.stem == "expressions" and not options.new:
            cases = expressions.cases(options.seed)
        with ThreadPoolExecutor(2) as pool:
            renewed = pool.map(lambda c: c if options.new and ANSWER in c else answered(c), cases)
            new = HEADER + "".join(renewed)
        if options.check:
            differs |= new != old
            before = old.splitlines(keepends=True)
            after = new.splitlines(keepends=True)
            sys.stdout.writelines(difflib.unified_diff(before, after, str(path), "Mono"))
        else:
            path.write_text(new, encoding="utf-8")
    return int(differs)


if __name__ == "__main__":
    sys.exit(main())
