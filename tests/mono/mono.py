"""Compiles and runs a program with Mono (Debian's mono-mcs)."""

import os
import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Finding(NamedTuple):
    """An error or a warning. One about the whole program is on the first line of main.cs."""

    file: str
    line: int
    code: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line} {self.code}"


@dataclass
class Result:
    errors: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    output: str = ""
    exception: str | None = None
    status: int = 1


def run(files: dict[str, str], arguments: list[str], input_text: str) -> Result:
    """A program that does not end gets the status 124."""
    result = Result()
    with tempfile.TemporaryDirectory() as folder:

        def execute(*command: str) -> subprocess.CompletedProcess[bytes]:
            return subprocess.run(
                command,
                cwd=folder,
                input=input_text.encode(),
                env={**os.environ, "LC_ALL": "C.UTF-8"},
                capture_output=True,
                check=False,
            )

        for name, text in files.items():
            # On the first line, so that the lines keep their numbers.
            Path(folder, name).write_text("using System; " + text, encoding="utf-8")
        compiled = execute("mcs", "-langversion:ISO-1", "-codepage:utf8", "-out:a.exe", *files)
        pattern = r"^(?:(\S+)\((\d+),\d+\+?\): )?(error|warning) (CS\d+)"
        for file, line, kind, code in re.findall(pattern, compiled.stderr.decode(), re.MULTILINE):
            findings = result.errors if kind == "error" else result.warnings
            findings.append(Finding(file or "main.cs", int(line or 1), code))
        if compiled.returncode != 0:
            if not result.errors:
                raise RuntimeError(f"mcs failed: {compiled.stderr.decode()}")
            return result
        ran = execute("timeout", "20", "mono", "a.exe", *arguments)
    result.output, result.status = ran.stdout.decode(), ran.returncode
    if thrown := re.search(r"System\.(\w+Exception)", ran.stderr.decode()):
        result.exception = thrown[1]
    return result
