#!/usr/bin/env python3
"""Builds each program here with and without --no-erase, and prints a Markdown table.

Needs `size` from binutils.
"""

import argparse
import re
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ARGUMENTS = {"vectors": "20000", "sort": "10000", "stream": "56"}
RUNS = 5


@dataclass
class Measurement:
    output: str
    seconds: float
    allocated: int
    code: int


def run(*command: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True)


def processor_seconds(*command: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def figure(label: str, text: str) -> float:
    return sum(map(float, re.findall(rf"^{label}:? +([\d.]+)", text, re.MULTILINE)))


def measure(compiler: Path, name: str, flags: list[str], folder: Path) -> Measurement:
    source, executable, code = HERE / f"{name}.ma", folder / name, folder / f"{name}.o"
    run(compiler, *flags, source, "-o", executable)
    run(compiler, *flags, source, "--emit", "obj", "-o", code)
    reported = run(executable, "--stats", ARGUMENTS[name])
    return Measurement(
        output=reported.stdout,
        seconds=min(processor_seconds(executable, ARGUMENTS[name]) for _ in range(RUNS)),
        allocated=int(figure("allocated", reported.stderr)),
        code=int(figure(r"\.text\S*", run("size", "-A", code).stdout)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", type=Path, default=HERE.parent.parent / "target/release/miniagdac")
    compiler = parser.parse_args().compiler
    print("| program | build | time, ms | bytes allocated | bytes of code |\n|---|---|--:|--:|--:|")
    for name, argument in ARGUMENTS.items():
        with tempfile.TemporaryDirectory() as folder:
            erased, kept = (measure(compiler, name, flags, Path(folder)) for flags in ([], ["--no-erase"]))
        if erased.output != kept.output:
            raise SystemExit(f"{name}: the two builds print different results")
        for title, build, it in ((f"`{name} {argument}`", "erased", erased), ("", "`--no-erase`", kept)):
            print(f"| {title} | {build} | {it.seconds * 1000:.0f} | {it.allocated:,} | {it.code:,} |")


if __name__ == "__main__":
    main()
