#!/usr/bin/env python3
"""Times `--check` on generated modules, and on classic twins that write every argument and size."""

import argparse
import re
import resource
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
RUNS = 5
KEYWORDS = "data|sized|codata|fun|cofun|let|in|case|if|then|else|infixl|infixr|Set|Size|Bool|true|false"

Twins = tuple[str, str]


def library() -> Twins:
    return (HERE / "module.ma").read_text(), (HERE / "classic.ma").read_text()


def with_library(module: str, classic: str) -> Twins:
    return library()[0] + module, library()[1] + classic


def lines(count: int) -> Twins:
    """Renamed copies of the library."""
    own_name = re.compile(rf"\b(?!(?:{KEYWORDS})\b)[A-Za-z]\w*")
    parts = [text.partition("-- copied from here\n") for text in library()]
    copies = range(count // parts[0][2].count("\n"))
    module, classic = (head + "".join(own_name.sub(rf"\g<0>_{n}", body) for n in copies) for head, _, body in parts)
    return module, classic


def mutual(count: int) -> Twins:
    calls = [(n, (n + 1) % count, (7 * n + 3) % count) for n in range(count)]
    module = (f"fun f{n} : List Nat -> List Nat {{ f{n} [] = []; f{n} (cons x xs) = cons x (f{a} (f{b} xs)) }}\n" for n, a, b in calls)
    classic = (
        f"fun f{n} : [i, k : Size] -> List (Nat k) i -> List (Nat k) i {{ f{n} i k (nil (i > j)) = nil j"
        f"; f{n} i k (cons (i > j) x xs) = cons j x (f{a} j k (f{b} j k xs)) }}\n"
        for n, a, b in calls
    )
    return with_library("mutual {\n" + "".join(module) + "}", "mutual {\n" + "".join(classic) + "}")


def statements(count: int) -> Twins:
    module = "".join(f"x{n + 1} <- just (add x{n} x0); " for n in range(count))
    classic = "".join(f"andThen (Nat #) (Nat #) (just (add # x{n} x0)) (\\ x{n + 1} -> " for n in range(count))
    return with_library(
        f"infixl 1 >>= = andThen infixl 1 >>= = each let f (x0 : Nat) : Maybe Nat = do {{ {module} just x{count} }}",
        f"let f (x0 : Nat #) : Maybe (Nat #) = {classic} just x{count}" + ")" * count,
    )


def operators(count: int) -> Twins:
    """The result does not tell the meaning, so each choice waits for its operands."""
    return with_library(
        "infixl 6 + = add infixl 6 + = append let f (x : Nat) = x" + " + x" * count,
        "let f (x : Nat #) : Nat # = " + "(add # " * count + "x" + " x)" * count,
    )


SHAPES: list[tuple[str, Callable[[int], Twins], int]] = [
    ("lines", lines, 3700),
    ("functions in a mutual block", mutual, 100),
    ("statements in a `do` block", statements, 1000),
    ("overloaded operators in a chain", operators, 1000),
]


def milliseconds(compiler: str, path: Path) -> float:
    """The least CPU time of several runs."""
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    times = []
    for _ in range(RUNS):
        before = spent()
        subprocess.run([compiler, "--check", "--safe", path], check=True)
        times.append(spent() - before)
    return 1000 * min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", default="target/release/miniagdac")
    compiler = parser.parse_args().compiler
    print("| program | module, ms | classic twin, ms | ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "program.ma"
        for label, shape, count in SHAPES:
            for size in (count, 10 * count):
                times = []
                for text in shape(size):
                    path.write_text(text)
                    times.append(milliseconds(compiler, path))
                print(f"| {size:,} {label} | {times[0]:.1f} | {times[1]:.1f} | {times[0] / times[1]:.1f} |", flush=True)


if __name__ == "__main__":
    main()
