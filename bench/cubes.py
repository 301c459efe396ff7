#!/usr/bin/env python3
"""Measures what splitting an unsatisfiable formula into cubes costs, and predicts wall times.

The cubes are solved one after another, and every merged proof is checked. A prediction hands the
measured cubes, in order, to whichever worker is free first; it leaves out the scheduler's delays.
"""

import argparse
import heapq
import json
import subprocess
import sys
import tempfile
from pathlib import Path


class Tools:
    def __init__(self, programs: Path, scratch: Path) -> None:
        self.programs = programs
        self.report = scratch / "report.json"

    def run(self, exit_code: int, program: str, *arguments: object) -> dict[str, float]:
        command = [str(self.programs / program), *map(str, arguments)]
        result = subprocess.run([*command, "-q", "--stats-json", str(self.report)],
                                stdout=subprocess.DEVNULL, check=False)
        if result.returncode != exit_code:
            sys.exit(f"{' '.join(command)}: exit code {result.returncode}, not {exit_code}")
        report: dict[str, float] = json.loads(self.report.read_text())
        return report


def makespan(seconds: list[float], workers: int) -> float:
    free_at = [0.0] * workers
    for duration in seconds:
        heapq.heapreplace(free_at, free_at[0] + duration)
    return max(free_at)


def measure(tools: Tools, folder: Path, count: int, options: argparse.Namespace,
            whole: dict[str, float]) -> list[str]:
    split = tools.run(0, "xnf-cubes", "split", options.formula, folder, "--cubes", count,
                      *options.solver_option)
    cubes = [tools.run(0, "xnf-cubes", "solve", folder, number, *options.solver_option)
             for number in range(1, int(split["cubes"]) + 1)]
    merge = tools.run(20, "xnf-cubes", "merge", folder, folder / "proof.trace")
    check = tools.run(0, "xnf-check", options.formula, folder / "proof.trace")
    seconds = [cube["cpu_seconds"] for cube in cubes]
    total = split["cpu_seconds"] + sum(seconds)
    return [
        str(len(cubes)),
        f"{sum(cube['conflicts'] for cube in cubes) / whole['conflicts']:.2f}×",
        f"{total / whole['cpu_seconds']:.2f}×",
        *(f"{step['cpu_seconds']:.2f}" for step in (split, merge, check)),
        *(f"{makespan(seconds, workers):.3f}" for workers in options.workers),
    ]


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formula", type=Path)
    parser.add_argument("--cubes", type=int, nargs="+", default=[2, 4, 16, 64, 256, 1024])
    parser.add_argument("--workers", type=int, nargs="+", default=[16, 64, 256, 1000])
    parser.add_argument("--solver-option", action="append", default=[], metavar="FLAG")
    parser.add_argument("--programs", type=Path, default=Path(__file__).parents[1] / "build/bin")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tools = Tools(options.programs, scratch)
        whole = tools.run(20, "xnf-solve", options.formula, scratch / "whole.trace",
                          *options.solver_option)
        print(f"One run: {whole['conflicts']} conflicts, {whole['cpu_seconds']:.2f} s\n")
        headings = ["Cubes", "Conflicts", "CPU time", "Split (s)", "Merge (s)", "Check (s)",
                    *(f"{workers} workers (s)" for workers in options.workers)]
        print_row(headings)
        print_row(["---:"] * len(headings))
        for index, count in enumerate(options.cubes):
            print_row(measure(tools, scratch / str(index), count, options, whole))


if __name__ == "__main__":
    main()
