#!/usr/bin/env python3
"""Measures what cubes and threads cost on unsatisfiable formulas. Every refutation is checked.

  bench/cubes.py cluster      xnf-cluster against one run, on a formula of about a minute
  bench/cubes.py threads      two threads against one, on the public parity files
"""

import argparse
import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("XNFKIT_SHARED", REPOSITORY.parent / "shared"))
CHECKING = {"pieces": "--check=pieces", "merged": "--check=merged", "verified": "--verified"}
UNSATISFIABLE = 20
# Random 3-XNF has its threshold near 5.2 clauses for each variable. Above it, it has no model.
CLAUSES_PER_VARIABLE = 5.5

Report = dict[str, float]


class Tools:
    def __init__(self, programs: Path, scratch: Path) -> None:
        self.programs = programs
        self.scratch = scratch

    def run(self, exit_codes: set[int], program: str, *arguments: object) -> Report:
        """Returns the program's JSON report, with the counters that it logs and its exit code."""
        path = self.scratch / "report.json"
        command = [str(self.programs / program), "--stats-json", str(path), *map(str, arguments)]
        result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        if result.returncode not in exit_codes:
            sys.exit(f"{' '.join(command)}: exit code {result.returncode}")
        counters = re.findall(r"^c (\w+) +(\d+) ", result.stdout, re.MULTILINE)
        report: Report = {name: float(value) for name, value in counters}
        report.update(json.loads(path.read_text()), exit_code=result.returncode)
        return report

    def generate(self, variables: int) -> Path:
        path = self.scratch / f"dense_k3_n{variables}.xnf"
        subprocess.run([str(self.programs / "xnf-fuzz"), "generate", "dense", "-q", "--width=3",
                        f"--variables={variables}",
                        f"--clauses={round(variables * CLAUSES_PER_VARIABLE)}", path], check=True)
        return path


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_headings(headings: list[str]) -> None:
    print_row(headings)
    print_row(["---", *["---:"] * (len(headings) - 1)])


def stored_bytes(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def measure_cluster(tools: Tools, options: argparse.Namespace) -> None:
    formula = options.formula or tools.generate(options.variables)
    trace = tools.scratch / "whole.trace"
    whole = tools.run({UNSATISFIABLE}, "xnf-solve", formula, trace)
    trace.unlink()
    print(f"One unchecked run on {formula.name}: {whole['cpu_seconds']:.2f} s of CPU, "
          f"{whole['proof_bytes'] / 1e6:.0f} MB of trace\n")
    print_headings(["Check", "Cubes", "Jobs", "CPU (s)", "Against one run", "Split (s)",
                    "Final check (s)", "On one core", "Stored (MB)"])
    folder = tools.scratch / "job"
    for checking in options.check:
        for cubes in options.cubes:
            run = tools.run({UNSATISFIABLE}, "xnf-cluster", "-q", CHECKING[checking],
                            f"--cubes={cubes}", formula, folder, "--", f"--jobs={options.slots}")
            # All that is not done under the scheduler: splitting, surveys, merging, the last check.
            serial = run["cpu_seconds"] - run["scheduler_cpu_seconds"]
            print_row([
                checking, f"{run['cubes']}", f"{run['jobs']}", f"{run['cpu_seconds']:.2f}",
                f"{run['cpu_seconds'] / whole['cpu_seconds']:.2f}×",
                f"{run['split_cpu_seconds']:.2f}",
                f"{run.get('merge_cpu_seconds', 0) + run['check_cpu_seconds']:.2f}",
                f"{100 * serial / run['cpu_seconds']:.2f} %", f"{stored_bytes(folder) / 1e6:.1f}",
            ])
            shutil.rmtree(folder)


def public_parity_files() -> list[Path]:
    public = SHARED / "instances/public"
    if not public.is_dir():
        sys.exit(f"{public} is missing; set XNFKIT_SHARED, or name some formulas")
    with open(public / "index.tsv", encoding="utf-8") as index:
        return [public / row["file"] for row in csv.DictReader(index, delimiter="\t")
                if row["file"].startswith("parity/") and row["verdict"] == "unsat"]


def measure_threads(tools: Tools, options: argparse.Namespace) -> None:
    trace = tools.scratch / "proof.trace"
    print_headings(["Formula", "1 thread (s)", f"{options.threads} threads (s)", "Speed-up",
                    "CPU time", "Under the lock", "Writing"])
    speed_ups = []
    for formula in options.formulas or public_parity_files():
        one = tools.run({0, UNSATISFIABLE}, "xnf-solve", "-q", f"--time-limit={options.time_limit}",
                        formula, trace)
        if one["exit_code"] != UNSATISFIABLE:
            print(f"{formula.name} is left out: over {options.time_limit} s", file=sys.stderr)
            continue
        if one["cpu_seconds"] < options.least_seconds:
            continue
        runs = []
        for _ in range(options.repeats):
            runs.append(tools.run({UNSATISFIABLE}, "xnf-solve", "-v",
                                  f"--threads={options.threads}", formula, trace))
            tools.run({0}, "xnf-check", "-q", formula, trace)
        many = sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]
        speed_ups.append(one["seconds"] / many["seconds"])
        shares = [many.get(f"proof_{part}_microseconds", 0) / 1e4 / many["cpu_seconds"]
                  for part in ("lock", "write")]
        print_row([formula.name.removesuffix(".xz"), f"{one['seconds']:.2f}",
                   f"{many['seconds']:.2f}", f"{speed_ups[-1]:.2f}×",
                   f"{many['cpu_seconds'] / one['cpu_seconds']:.2f}×",
                   *(f"{share:.2f} %" for share in shares)])
    if speed_ups:
        print(f"\nSpeed-up: geometric mean {statistics.geometric_mean(speed_ups):.2f}×, "
              f"least {min(speed_ups):.2f}×")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--programs", type=Path, default=REPOSITORY / "build/bin")
    commands = parser.add_subparsers(required=True)

    cluster = commands.add_parser("cluster")
    cluster.set_defaults(measure=measure_cluster)
    cluster.add_argument("formula", type=Path, nargs="?")
    cluster.add_argument("--variables", type=int, default=32,
                         help="of the random formula that is used when none is given")
    cluster.add_argument("--cubes", type=int, nargs="+", default=[256])
    cluster.add_argument("--check", choices=CHECKING, nargs="+", default=["pieces"])
    cluster.add_argument("--slots", type=int, default=os.cpu_count())

    threads = commands.add_parser("threads")
    threads.set_defaults(measure=measure_threads)
    threads.add_argument("formulas", type=Path, nargs="*")
    threads.add_argument("--threads", type=int, default=2)
    threads.add_argument("--repeats", type=int, default=1, help="the median run is shown")
    threads.add_argument("--least-seconds", type=float, default=1)
    threads.add_argument("--time-limit", type=float, default=20, help="for one thread")
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    with tempfile.TemporaryDirectory() as scratch:
        options.measure(Tools(options.programs, Path(scratch)), options)


if __name__ == "__main__":
    main()
