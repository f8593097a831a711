#!/usr/bin/env python3
"""Races the examples that read text against their OCaml and Haskell twins, and prints a Markdown table."""

import argparse
import hashlib
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import inputs

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))
from run import ROOT, SETTINGS, Cost, describe_machine, execute, release_compiler, set_limits  # noqa: E402

# Each program's input, and how the shell hands it over.
CASES = {"wc": (inputs.prose, "<"), "json": (inputs.records, "<"), "frequency": (inputs.prose, "")}

HEADER = """\
| program | miniagdac | OCaml | GHC | over OCaml | over GHC | MiB: miniagdac, OCaml, GHC |
|---|--:|--:|--:|--:|--:|--:|"""


def build(name: str, compiler: Path, folder: Path) -> None:
    for ending in ("ml", "hs"):
        shutil.copy(HERE / f"{name}.{ending}", folder)
    execute([str(compiler), "-o", "miniagdac", str(ROOT / "examples" / f"{name}.ma")], folder, {})
    execute(["ocamlopt", "-unsafe", "-inline", "200", "-o", "ocaml", f"{name}.ml"], folder, {})
    execute(["ghc", "-O2", "-rtsopts", "-outputdir", "objects", "-o", "ghc", f"{name}.hs"], folder, {})


def race(name: str, folder: Path, repeats: int) -> dict[str, Cost]:
    """Takes turns. Each language keeps its best setting, and all must print the same."""
    costs: list[list[Cost]] = [[] for _ in SETTINGS]
    outputs = set()
    for _ in range(repeats):
        for (who, variables), own in zip(SETTINGS, costs):
            script = f"exec ./{who} {CASES[name][1]}input >output"
            own.append(execute(["sh", "-c", script], folder, variables | {"LC_ALL": "C.UTF-8"})[1])
            outputs.add(hashlib.sha256((folder / "output").read_bytes()).digest())
            (folder / "output").unlink()
    if len(outputs) > 1:
        sys.exit(f"{name}: the programs print different things")
    medians = sorted((statistics.median_low(own), who) for (who, _), own in zip(SETTINGS, costs))
    return {who: next(cost for cost, other in medians if other == who) for who, _ in SETTINGS}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {' '.join(CASES)}")
    parser.add_argument("--compiler", type=Path, help="use this one instead of building it")
    parser.add_argument("--runs", type=int, default=5, help="runs of each program (default 5)")
    parser.add_argument("--bytes", type=int, default=20_000_000, help="the size of each input")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in CASES]:
        parser.error(f"there is no benchmark {unknown[0]}")
    compiler = options.compiler.resolve() if options.compiler else release_compiler()
    set_limits()
    print(HEADER)
    for name in options.names or CASES:
        with tempfile.TemporaryDirectory() as scratch:
            (Path(scratch) / "input").write_text(CASES[name][0](options.bytes), encoding="utf-8")
            build(name, compiler, Path(scratch))
            costs = race(name, Path(scratch), max(options.runs, 1))
        times = [f"{cost.seconds:.3f} s" for cost in costs.values()]
        ratios = [f"{costs['miniagdac'].seconds / costs[peer].seconds:.2f}" for peer in ("ocaml", "ghc")]
        memory = ", ".join(f"{cost.mebibytes:.0f}" for cost in costs.values())
        print(f"| {' | '.join([name, *times, *ratios, memory])} |", flush=True)
    print(f"\nMedians of {options.runs} runs on {options.bytes:,} bytes. {describe_machine()}.")


if __name__ == "__main__":
    main()
