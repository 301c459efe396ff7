#!/usr/bin/env python3
"""xnf-check against drat-trim, on the default DRAT proofs of Kissat and CaDiCaL.

Each solver gets --limit CPU seconds for each formula, and its proofs are kept in --cache. Both
checkers then read the same plain files, in turns. Times are CPU seconds, the least of --repeat
runs, and memory is the largest peak. Last, cake_lpr checks xnf-trim's LRAT of each proof.
Peers are looked up on PATH, and skipped if they are not there. The exit code is 1 if a proof is
not verified.
"""

import argparse
import csv
import hashlib
import lzma
import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmark.model import Limits
from benchmark.process import Launcher

ROOT = Path(__file__).resolve().parents[1]
SOLVERS = ("kissat", "cadical")
SATISFIABLE = 10
UNSATISFIABLE = 20
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


class Failure(Exception):
    """A program did not give the answer that it should."""


class Bench:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.programs: Path = arguments.programs
        self.cache: Path = arguments.cache
        self.limit: float = arguments.limit
        self.repeat: int = max(arguments.repeat, 1)
        self.scratch = scratch
        self.launcher = Launcher()

    def unpack(self, source: Path) -> Path:
        """drat-trim and cake_lpr read only plain files."""
        with source.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()[:8]
        formula = self.cache / f"{source.name.split('.cnf')[0]}-{digest}.cnf"
        if not formula.exists():
            partial = formula.with_suffix(".partial")
            opened = lzma.open(source) if source.suffix == ".xz" else source.open("rb")
            with opened as content, partial.open("wb") as copy:
                shutil.copyfileobj(content, copy)
            partial.rename(formula)
        return formula

    def prove(self, solver: str, formula: Path) -> Path | None:
        """None if the solver finds a model or runs out of time, which the cache notes too."""
        proof = formula.with_suffix(f".{solver}.{self.limit:g}s.drat")
        unproved = proof.with_suffix(".none")
        if not proof.exists() and not unproved.exists():
            partial = proof.with_suffix(".partial")
            run = self.launcher.run([solver, "-q", formula, partial], Limits(self.limit, "cpu"))
            if run.exit_code == UNSATISFIABLE and not run.timed_out:
                partial.rename(proof)
            elif run.exit_code == SATISFIABLE or run.timed_out:
                partial.unlink(missing_ok=True)
                unproved.touch()
            else:
                raise Failure(f"{solver}: {run.describe()}")
        return proof if proof.exists() else None

    def expect(self, command: Command, verdict: str | None) -> Cost:
        output = self.scratch / "output"
        run = self.launcher.run(command, output=output)
        lines = output.read_text(errors="replace").splitlines()
        if run.exit_code != 0 or (verdict is not None and verdict not in lines):
            raise Failure(f"{Path(command[0]).name} does not accept it: {run.describe()}")
        return Cost(run.seconds, run.memory_bytes / 2**20)

    def check(self, formula: Path, proof: Path, with_drat_trim: bool) -> list[Cost]:
        """The cost of xnf-check, and that of drat-trim."""
        checkers: list[tuple[Command, str]] = [
            ([self.programs / "xnf-check", "-q", formula, proof], "s VERIFIED UNSAT")
        ]
        if with_drat_trim:
            checkers.append((["drat-trim", formula, proof, "-i", "-w"], "s VERIFIED"))
        rounds = [[self.expect(*checker) for checker in checkers] for _ in range(self.repeat)]
        return [
            Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
            for costs in zip(*rounds)
        ]

    def check_with_cake_lpr(self, formula: Path, proof: Path) -> None:
        lrat = self.scratch / "proof.lrat"
        trim: Command = [self.programs / "xnf-trim", "-q", formula, proof, lrat]
        self.expect([*trim, "--to", "lrat-binary"], None)
        self.expect(["cake_lpr", formula, lrat], "s VERIFIED UNSAT")


def shared_formulas(shared: Path) -> list[Path]:
    """The industrial files that are not known to be satisfiable."""
    public = shared / "instances/public"
    if not (public / "index.tsv").exists():
        print(f"skipped: no formulas were named, and there are none in {public}")
        return []
    with (public / "index.tsv").open(newline="") as index:
        return [
            public / row["file"]
            for row in csv.DictReader(index, delimiter="\t")
            if row["file"].startswith("industrial/") and row["verdict"] != "sat"
        ]


def print_row(name: str, *cells: str) -> None:
    print(f"{name:<44}" + "".join(f"{cell:>11}" for cell in cells), flush=True)


def cells_of(costs: list[Cost]) -> list[str]:
    cells = [text for cost in costs for text in (f"{cost.seconds:.2f}", f"{cost.megabytes:.0f}")]
    if len(costs) == 1:
        return cells + ["skipped", "", ""]
    return cells + [f"{costs[1].seconds / costs[0].seconds:.2f}"]


def print_summary(pairs: list[list[Cost]]) -> None:
    speedups = [theirs.seconds / ours.seconds for ours, theirs in pairs]
    memory = [ours.megabytes / theirs.megabytes for ours, theirs in pairs]
    print(
        f"{len(pairs)} proofs: {statistics.geometric_mean(speedups):.2f} times as fast as",
        f"drat-trim by geometric mean ({min(speedups):.2f} to {max(speedups):.2f}),",
        f"in {min(memory):.0%} to {max(memory):.0%} of its memory",
    )


def run_all(bench: Bench, sources: list[Path], peers: set[str]) -> bool:
    print_row("proof", "MB", "xnf-check", "MB", "drat-trim", "MB", "speed-up", "cake_lpr")
    pairs = []
    passed = True
    for formula in map(bench.unpack, sources):
        for solver in (solver for solver in SOLVERS if solver in peers):
            name = f"{formula.stem.rpartition('-')[0]}, {solver}"
            try:
                proof = bench.prove(solver, formula)
                if proof is None:
                    continue
                costs = bench.check(formula, proof, "drat-trim" in peers)
                pairs += [costs] if len(costs) == 2 else []
                if "cake_lpr" in peers:
                    bench.check_with_cake_lpr(formula, proof)
                print_row(
                    name, f"{proof.stat().st_size / 2**20:.1f}", *cells_of(costs),
                    "accepts" if "cake_lpr" in peers else "skipped",
                )
            except Failure as failure:
                print(f"{name}: FAILED: {failure}", flush=True)
                passed = False
    if pairs:
        print_summary(pairs)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "formulas", nargs="*", type=Path,
        help="CNF files, plain or .xz (default: the industrial ones in --shared)",
    )
    parser.add_argument(
        "--shared", type=Path, default=os.environ.get("XNFKIT_SHARED", ROOT.parent / "shared")
    )
    parser.add_argument("--programs", type=Path, default=ROOT / "build/bin")
    parser.add_argument("--cache", type=Path, default=ROOT / "build/benchmark/drat")
    parser.add_argument("--limit", type=float, default=10)
    parser.add_argument("--repeat", type=int, default=1)
    parser.add_argument("--no-cake-lpr", action="store_true", help="only time the checkers")
    arguments = parser.parse_intermixed_args()
    # cake_lpr reserves its memory at the start.
    os.environ.setdefault("CML_HEAP_SIZE", "2048")
    os.environ.setdefault("CML_STACK_SIZE", "512")
    wanted = [*SOLVERS, "drat-trim"] + ([] if arguments.no_cake_lpr else ["cake_lpr"])
    peers = {peer for peer in wanted if shutil.which(peer)}
    for peer in wanted:
        if peer not in peers:
            print(f"skipped: {peer} is not on PATH")
    sources = arguments.formulas or shared_formulas(arguments.shared)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch))
        try:
            arguments.cache.mkdir(parents=True, exist_ok=True)
            return 0 if run_all(bench, sources, peers) else 1
        except (OSError, lzma.LZMAError) as error:
            sys.exit(str(error))
        finally:
            bench.launcher.stop()


if __name__ == "__main__":
    sys.exit(main())
