#!/usr/bin/env python3
"""Benchmarks of bounds and least weight. FOLDER is instances/hard/weight.

  codes      solving and checking the distance queries, as counters and as WCNF
  verified   the [[144,12,12]] code at weight 11, as KNF, through xnf-verify
  decoding   the McEliece challenges
  knf        KNF, against Kissat on sequential counters if it is on PATH
  descent    descending to an optimum, against the last refutation alone

Times are CPU seconds, the median over the seeds, with the proof being written.
"""

import argparse
import lzma
import math
import re
import shutil
import statistics
import sys
from collections.abc import Callable
from pathlib import Path

from benchmark import weight_formulas
from benchmark.model import Limits
from benchmark.process import Launcher, Measurement
from polynomials import print_row, print_table, run_part, show

CODE_FOLDERS = ("qldpc-bicycle", "qldpc-high-rate", "hyperbolic", "classical-ldpc",
                "circuit-distance")
SATISFIABLE, UNSATISFIABLE = 10, 20
# A larger CNF takes gigabytes.
MOST_CLAUSES = 20_000_000
# Keeps the ratio of two tiny times from deciding anything.
ADDED_SECONDS = 0.1


class WeightBenchmark:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.launcher = Launcher()
        self.proof = scratch / "proof"
        self.output = scratch / "output"

    def files(self, *patterns: str) -> list[Path]:
        found = [path for pattern in patterns for path in sorted(self.options.folder.glob(pattern))]
        return [path for path in found if re.search(self.options.only, path.name)]

    def write(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def confirm(self, program: str, *arguments: str | Path) -> Measurement:
        run = self.launcher.run([self.options.programs / program, *arguments])
        if run.exit_code != 0:
            sys.exit(f"{program} fails on {arguments[0]}: {run.describe()}")
        return run

    def solve(self, formula: Path, seed: int) -> Measurement:
        command = [self.options.programs / "xnf-solve", formula, self.proof, "--extended",
                   f"--seed={seed}"]
        return self.launcher.run(command, Limits(self.options.limit, "cpu"), self.output)

    def solve_and_check(self, formula: Path) -> tuple[float, float]:
        times = []
        for seed in self.options.seeds:
            run = self.solve(formula, seed)
            if run.timed_out:
                times.append((math.inf, math.inf))
                continue
            evidence: list[str | Path] = [] if run.exit_code == SATISFIABLE else [self.proof]
            evidence += [] if run.exit_code == UNSATISFIABLE else ["--model", self.output]
            times.append((run.seconds, self.confirm("xnf-check", formula, *evidence).seconds))
        solving, checking = zip(*times)
        return statistics.median(solving), statistics.median(checking)

    def tabulate(self, *patterns: str) -> None:
        print_table("File", "Solving", "Checking")
        for formula in self.files(*patterns):
            print_row(formula.stem, *map(show, self.solve_and_check(formula)))

    def codes(self) -> None:
        self.tabulate(*(f"{folder}/*.[xw]cnf.xz" for folder in CODE_FOLDERS))

    def decoding(self) -> None:
        self.tabulate("mceliece/*.xcnf.xz")

    def verified(self) -> None:
        code = weight_formulas.code_distance(self.options.folder / "board/144-12-12.json.xz")
        formula, trimmed = self.write("code.knf", code.as_knf(11)), self.scratch / "trimmed"
        print_table("Seed", "Solving", "Trimming", "Verifying", "Most MB")
        for seed in self.options.seeds:
            runs = [self.solve(formula, seed),
                    self.confirm("xnf-trim", formula, self.proof, trimmed, "--to", "lrup-binary"),
                    self.confirm("xnf-verify", formula, trimmed)]
            print_row(seed, *(show(run.seconds) for run in runs),
                      max(run.memory_bytes for run in runs) // 10**6)

    def kissat_seconds(self, cnf: Path) -> float:
        runs = [self.launcher.run(["kissat", "-q", "-n", f"--seed={seed}", cnf],
                                  Limits(self.options.limit, "cpu")) for seed in self.options.seeds]
        return statistics.median(math.inf if run.timed_out else run.seconds for run in runs)

    def knf(self) -> None:
        has_kissat = shutil.which("kissat") is not None
        if not has_kissat:
            print("Skipping kissat, which is not on PATH.")
        print_table("File", "Solving", "Checking", "Kissat")
        for formula in self.files("knf/*.knf.xz"):
            text = lzma.decompress(formula.read_bytes()).decode()
            cnf = weight_formulas.with_sequential_counters(text, MOST_CLAUSES)
            peer = "too large" if cnf is None else "skipped"
            if cnf is not None and has_kissat:
                peer = show(self.kissat_seconds(self.write("counters.cnf", cnf)))
            print_row(formula.stem, *map(show, self.solve_and_check(formula)), peer)

    def descent(self) -> None:
        code = weight_formulas.code_distance(self.options.folder / "board/90-8-10.json.xz")
        problems = {"[[90,8,10]]": code}
        for rounds in 5, 6, 7:
            problems[f"Speck32, {rounds} rounds"] = weight_formulas.speck_trail(rounds)
        print_table("Problem", "Optimum", "Descent", "Last refutation", "Ratio")
        for name, problem in problems.items():
            if not re.search(self.options.only, name):
                continue
            whole = self.solve_and_check(self.write("costs.wcnf", problem.as_wcnf()))[0]
            if "s OPTIMUM FOUND" not in self.output.read_text():
                print_row(name, "", show(math.inf), "", "")
                continue
            optimum = int(re.findall(r"^o (\d+)$", self.output.read_text(), re.MULTILINE)[-1])
            last = self.solve_and_check(self.write("last.knf", problem.as_knf(optimum - 1)))[0]
            ratio = (whole + ADDED_SECONDS) / (last + ADDED_SECONDS)
            print_row(name, optimum, show(whole), show(last), f"{ratio:.2f}")


PARTS: dict[str, Callable[[WeightBenchmark], None]] = {
    "codes": WeightBenchmark.codes, "verified": WeightBenchmark.verified,
    "decoding": WeightBenchmark.decoding, "knf": WeightBenchmark.knf,
    "descent": WeightBenchmark.descent,
}


if __name__ == "__main__":
    run_part(__doc__, WeightBenchmark, PARTS, limit=30)
