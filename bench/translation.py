#!/usr/bin/env python3
"""Measures xnf-trim: the size and time of LRAT output, and the cost of naming level-0 units."""

import argparse
import json
import math
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmark.model import BenchmarkError
from benchmark.process import Launcher, Measurement
from benchmark.tables import megabytes, number, table

ROOT = Path(__file__).resolve().parent.parent
STORED_PROOFS = ["tseitin_n30_k4.cnf", "matching_n31_k4.cnf", "dense_k3_n12.xnf"]
XOR_COUNTS = [1_000, 10_000, 100_000]
SOLVED = [
    "tseitin --vertices 10000",
    "matching --vertices 5001",
    "pigeonhole --holes 50",
    "pebbling --height 150 --lift 8",
    "dense --variables 17 --clauses 110",
    "bivium --known 62 --wrong-bit",
]
WITH_UNITS = [
    "bivium --known 52 --wrong-bit",
    "simon --known 36 --wrong-bit",
    "restricted --variables 36 --clauses 115",
    "restricted --variables 40 --clauses 125",
]
LRAT_HEADER = ["Proof", "Lemmas", "LRAT lines", "MB", "Translating s", "Memory MB", "cake_lpr s"]


class Bench:
    def __init__(self, arguments: argparse.Namespace, folder: Path) -> None:
        self.arguments = arguments
        self.launcher = Launcher()
        self.folder = folder
        self.formula = folder / "formula"
        self.proof = folder / "proof"
        self.output = folder / "output"
        self.cnf = folder / "cnf"
        self.log = folder / "log"

    def run(self, tool: str, *arguments: str | Path, exit_code: int = 0) -> Measurement:
        result = self.launcher.run([self.arguments.bin / tool, *arguments])
        if result.exit_code != exit_code:
            raise BenchmarkError(f"{tool}: {result.describe()}")
        return result

    def generate(self, recipe: str) -> None:
        self.run("xnf-fuzz", "generate", *recipe.split(), self.formula)

    def solve(self, recipe: str) -> None:
        self.generate(recipe)
        self.run("xnf-solve", "--force", self.formula, self.proof, exit_code=20)

    def trim(self, proof_format: str) -> tuple[Measurement, Any]:
        statistics = self.folder / "statistics"
        result = self.run("xnf-trim", self.formula, self.proof, self.output, "--to", proof_format,
                          "--cnf", self.cnf, "--stats-json", statistics)
        return result, json.loads(statistics.read_text())

    def judge(self, lines: int) -> float | None:
        if lines > self.arguments.judge_up_to:
            return None
        result = self.launcher.run(["cake_lpr", self.cnf, self.output], output=self.log)
        if "s VERIFIED UNSAT" not in self.log.read_text():
            raise BenchmarkError(f"cake_lpr refused a proof: {result.errors}")
        return result.seconds

    def translate(self, name: str) -> tuple[list[str], int]:
        """Returns a row under LRAT_HEADER, and the number of lines."""
        result, statistics = self.trim(self.arguments.to)
        lines, size = statistics["written"]["lines"], statistics["written"]["bytes"]
        return [
            name, f"{statistics['read']['lemmas']:,}", f"{lines:,}", megabytes(size),
            number(result.seconds), megabytes(statistics["peak_memory_bytes"]),
            number(self.judge(lines)),
        ], lines


def stored(bench: Bench) -> str:
    rows = []
    for name in STORED_PROOFS:
        formula = ROOT / "tests/data/proofs" / name
        shutil.copy(formula, bench.formula)
        shutil.copy(formula.with_suffix(".lrup"), bench.proof)
        rows.append(bench.translate(formula.stem)[0])
    return table("Stored proofs", "From tests/data/proofs.", LRAT_HEADER, rows)


def growth(bench: Bench) -> str:
    rows = []
    for count in XOR_COUNTS:
        bench.generate(f"tseitin --keep-xors --vertices {count}")
        hints = " ".join(map(str, range(1, count + 1)))
        bench.proof.write_text(f"{count + 1} 0 {hints} 0\n")
        row, lines = bench.translate(f"{count:,} XORs")
        rows.append([*row, number(lines / (count * math.log2(count)))])
    return table("Growth", "One step sums n XORs on a random 3-regular graph.",
                 [*LRAT_HEADER, "Lines / n log2 n"], rows)


def solved(bench: Bench) -> str:
    rows = []
    for recipe in SOLVED:
        bench.solve(recipe)
        rows.append(bench.translate(recipe)[0])
    return table("Traces", "Of xnf-solve, on formulas of xnf-fuzz generate.", LRAT_HEADER, rows)


def units(bench: Bench) -> str:
    rows = []
    for recipe in WITH_UNITS:
        bench.solve(recipe)
        lines = [line.split() for line in bench.formula.read_text().splitlines()]
        unit_count = sum(len(words) == 2 and words[0] != "c" for words in lines)
        trace = bench.trim("trace")[1]["written"]
        standard = bench.trim("lrup")[1]
        bench.run("xnf-check", "--strict", bench.formula, bench.output)
        hints = standard["written"]["hints"]
        rows.append([
            recipe, f"{unit_count:,}", f"{trace['hints']:,}", f"{hints:,}",
            f"{standard['added']['hints']:,}", number(hints / trace["hints"]),
            number(1 + unit_count * trace["lemmas"] / trace["hints"]),
        ])
    return table(
        "Level-0 units",
        "Hints. The last column is the ratio if every step named every input unit.",
        ["Formula", "Input units", "Trimmed trace", "LRUP(⊕)", "Of these, in helpers", "Ratio",
         "Naming all"], rows,
    )


PARTS: dict[str, Callable[[Bench], str]] = {
    "stored": stored, "growth": growth, "solved": solved, "units": units,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=PARTS, action="append", help="default: all")
    parser.add_argument("--bin", type=Path, default=ROOT / "build/bin", help="where the tools are")
    parser.add_argument("--to", choices=["lrat", "lrat-binary"], default="lrat-binary")
    parser.add_argument("--judge-up-to", type=int, default=sys.maxsize, metavar="LINES",
                        help="spare cake_lpr the longer proofs")
    arguments = parser.parse_args()
    if shutil.which("cake_lpr") is None:
        print("skipping cake_lpr: it is not on PATH", file=sys.stderr)
        arguments.judge_up_to = 0
    os.environ.setdefault("CML_HEAP_SIZE", "4096")
    os.environ.setdefault("CML_STACK_SIZE", "1024")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments, Path(folder))
        try:
            for part in arguments.part or PARTS:
                print(PARTS[part](bench), end="", flush=True)
        except (BenchmarkError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
        finally:
            bench.launcher.stop()
    return 0


if __name__ == "__main__":
    sys.exit(main())
