#!/usr/bin/env python3
"""Races each benchmark against its OCaml and Haskell twins, and prints a Markdown table.

Needs ocamlopt with Zarith, ghc and GNU time. Progress goes to standard error.
"""

import argparse
import csv
import os
import platform
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
TOOLS = ["ocamlopt", "ghc", "time"]
PACKAGES = "ocaml-nox libzarith-ocaml-dev ghc time"
TIME_LIMIT_SECONDS = 120
# A lower ratio measures work that the optimiser has removed, and would hide the others in a mean.
RATIO_FLOOR = 0.25

# Each peer runs with its default nursery and with one of 32 MiB.
SETTINGS: list[tuple[str, dict[str, str]]] = [
    ("miniagdac", {}),
    ("ocaml", {}),
    ("ocaml", {"OCAMLRUNPARAM": "s=4M"}),
    ("ghc", {}),
    ("ghc", {"GHCRTS": "-A32m"}),
]

HEADER = """\
| program | miniagdac | OCaml | GHC | ratio | MiB: miniagdac, OCaml, GHC | compile: miniagdac, ocamlopt |
|---|--:|--:|--:|--:|--:|--:|"""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    mebibytes: float


@dataclass(frozen=True)
class Result:
    name: str
    runs: dict[str, Cost]
    builds: dict[str, float]

    def faster_peer(self) -> Cost:
        return min(self.runs["ocaml"], self.runs["ghc"])

    def ratio(self) -> float:
        return self.runs["miniagdac"].seconds / self.faster_peer().seconds

    def row(self) -> str:
        cells = [
            self.name,
            *(f"{cost.seconds:.3f} s" for cost in self.runs.values()),
            f"{self.ratio():.2f}",
            ", ".join(f"{cost.mebibytes:.0f}" for cost in self.runs.values()),
            ", ".join(f"{1000 * self.builds[who]:.0f} ms" for who in ("miniagdac", "ocaml")),
        ]
        return f"| {' | '.join(cells)} |"


def summary(results: list[Result]) -> list[str]:
    """The table's last rows."""
    ratios = {result.name: result.ratio() for result in results}
    mean = statistics.geometric_mean(max(ratio, RATIO_FLOOR) for ratio in ratios.values())
    worst = max(ratios, key=ratios.__getitem__)
    rows = {
        f"geometric mean, with a floor of {RATIO_FLOOR}": mean,
        "median": statistics.median(ratios.values()),
        f"worst: {worst}": ratios[worst],
    }
    return [f"| {label} | | | | **{ratio:.2f}** | | |" for label, ratio in rows.items()]


def execute(command: list[str], folder: Path, variables: dict[str, str]) -> tuple[str, Cost]:
    """GNU time starts the command, since a child of this process would inherit its peak memory."""
    inherited = {k: v for k, v in os.environ.items() if k not in ("OCAMLRUNPARAM", "GHCRTS")}
    start = time.perf_counter()
    done = subprocess.run(
        ["time", "--format=%M", *command],
        cwd=folder, env=inherited | variables, capture_output=True, text=True, check=False,
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return done.stdout.strip(), Cost(seconds, int(done.stderr.split()[-1]) / 1024)


def build(name: str, compiler: Path, folder: Path, repeats: int) -> dict[str, float]:
    """Leaves the three executables in the folder, and gives the median time that each took."""
    for ending in ("ma", "ml", "hs"):
        shutil.copy(BENCH / f"{name}.{ending}", folder)
    execute(["ghc", "-O2", "-rtsopts", "-outputdir", "objects", "-o", "ghc", f"{name}.hs"], folder, {})
    uses_zarith = re.search(r"\bZ\.", (BENCH / f"{name}.ml").read_text())
    libraries = ["-I", "+zarith", "zarith.cmxa"] if uses_zarith else []
    timed = {
        "miniagdac": [str(compiler), "-o", "miniagdac", f"{name}.ma"],
        "ocaml": ["ocamlopt", "-unsafe", "-inline", "200", *libraries, "-o", "ocaml", f"{name}.ml"],
    }
    rounds = [{who: execute(timed[who], folder, {})[1] for who in timed} for _ in range(repeats)]
    return {who: statistics.median(costs[who].seconds for costs in rounds) for who in timed}


def race(case: dict[str, str], size: str, folder: Path, repeats: int) -> dict[str, Cost]:
    """Takes turns, so that a disturbance hits all alike. Each language keeps its best setting."""
    costs: list[list[Cost]] = [[] for _ in SETTINGS]
    for _ in range(repeats):
        for (who, variables), own in zip(SETTINGS, costs):
            output, cost = execute([f"./{who}", case[size]], folder, variables)
            if output != case[f"{size}_result"]:
                sys.exit(f"{case['name']}: {who} printed {output}, not {case[f'{size}_result']}")
            own.append(cost)
    best: dict[str, Cost] = {}
    for (who, _), own in zip(SETTINGS, costs):
        median = statistics.median_low(own)
        best[who] = min(median, best.get(who, median))
    return best


def describe_machine() -> str:
    def version(*command: str) -> str:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores; "
        f"OCaml {version('ocamlopt', '-version')}, GHC {version('ghc', '--numeric-version')}"
    )


def set_limits() -> None:
    """OCaml 4 recurses on the system stack. The time limit applies to each process by itself."""
    largest_stack = resource.getrlimit(resource.RLIMIT_STACK)[1]
    resource.setrlimit(resource.RLIMIT_STACK, (largest_stack, largest_stack))
    resource.setrlimit(resource.RLIMIT_CPU, (TIME_LIMIT_SECONDS, TIME_LIMIT_SECONDS))


def release_compiler() -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "miniagdac"


def main() -> None:
    with (BENCH / "cases.tsv").open() as lines:
        cases = {case["name"]: case for case in csv.DictReader(lines, delimiter="\t")}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {' '.join(cases)}")
    parser.add_argument("--compiler", type=Path, help="use this one instead of building it")
    parser.add_argument("--runs", type=int, default=5, help="runs of each program (default 5)")
    parser.add_argument("--small", action="store_true", help="use tiny inputs, to check results")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in cases]:
        parser.error(f"there is no benchmark {unknown[0]}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        sys.exit(f"{missing[0]} is missing. On Debian: apt-get install {PACKAGES}")

    compiler = options.compiler.resolve() if options.compiler else release_compiler()
    set_limits()
    results = []
    for name in options.names or cases:
        with tempfile.TemporaryDirectory() as scratch:
            builds = build(name, compiler, Path(scratch), options.runs)
            size = "small" if options.small else "large"
            results.append(Result(name, race(cases[name], size, Path(scratch), options.runs), builds))
        print(f"{name}: {results[-1].ratio():.2f}", file=sys.stderr)

    print(HEADER, *(result.row() for result in results), *summary(results), sep="\n")
    print(f"\nMedians of {options.runs} runs. {describe_machine()}.")


if __name__ == "__main__":
    main()
