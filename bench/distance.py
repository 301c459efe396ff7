#!/usr/bin/env python3
"""Benchmarks of xnf-distance. FOLDER is instances/hard/weight, or for `board` the board's codes.

  known    the [[144,12,12]] code, also under --verified, and the circuits
  large    the [[288,12,18]] code
  sparse   the sparse codes, against Qubitserf's --cc if its `distfind` is on PATH
  dense    the dense codes, against its --bz
  board    how many codes are closed within the limit

Times are CPU seconds of all processes, checking included. A run has one core to itself, and there
is one run on each core. Ours are the median over the seeds.
"""

import argparse
import json
import math
import os
import queue
import re
import shutil
import statistics
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from benchmark.codes import Code, shared_codes
from benchmark.model import Limits
from benchmark.process import Launcher, Measurement
from polynomials import print_row, print_table, run_part, show, stem

Item = TypeVar("Item")
Result = TypeVar("Result")

CLOSED, BOUNDED = 30, 10
# A code with heavier checks counts as dense.
SPARSE_CHECK_WEIGHT = 12
# The lead is taken over the codes for which the peer needs more.
LEAST_PEER_SECONDS = 1


@dataclass(frozen=True)
class Bounds:
    lower: int
    upper: int
    # Infinite unless they met within the limit.
    seconds: float
    memory_bytes: int

    def __str__(self) -> str:
        return str(self.lower) if self.lower == self.upper else f"{self.lower} to {self.upper}"


class DistanceBenchmark:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.launcher = Launcher()
        self.free_cores: queue.Queue[int] = queue.Queue()
        for core in os.sched_getaffinity(0):
            self.free_cores.put(core)

    def on_each_core(self, work: Callable[[Item], Result],
                     items: Iterable[Item]) -> Iterator[Result]:
        pool = ThreadPoolExecutor(self.free_cores.qsize())
        try:
            yield from pool.map(work, items)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def run(self, command: Sequence[str | Path],
            limits: Limits | None = None) -> tuple[Measurement, str]:
        """Also returns the last line of its output."""
        output = self.scratch / f"output-{threading.get_ident()}"
        core = self.free_cores.get()
        try:
            run = self.launcher.run(["taskset", "-c", str(core), *command], limits, output)
        finally:
            self.free_cores.put(core)
        return run, "".join(output.read_text().splitlines()[-1:])

    def certify_once(self, arguments: Sequence[str | Path], seed: int) -> Bounds:
        run, verdict = self.run([self.options.programs / "xnf-distance", *arguments,
                                 f"--time-limit={self.options.limit}", f"--seed={seed}"])
        if run.exit_code not in (CLOSED, BOUNDED):
            sys.exit(f"xnf-distance fails on {arguments[0]}: {run.describe()}")
        bounds = [int(word) for word in verdict.split() if word.isdigit()]
        is_closed = run.exit_code == CLOSED and run.seconds <= self.options.limit
        return Bounds(bounds[0], bounds[-1], run.seconds if is_closed else math.inf,
                      run.memory_bytes)

    def certify(self, arguments: Sequence[str | Path]) -> Bounds:
        runs: list[Bounds] = []
        for seed in self.options.seeds:
            runs.append(self.certify_once(arguments, seed))
            if 2 * sum(run.seconds == math.inf for run in runs) > len(self.options.seeds):
                return runs[-1]
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def tabulate(self, *commands: list[str | Path]) -> None:
        print_table("Input", "Distance", "Seconds", "Most MB of a process")
        for command in commands:
            bounds = self.certify(command)
            flags = [word for word in command if word == "--verified"]
            print_row(" ".join(map(str, [stem(Path(command[0])), *flags])), bounds,
                      show(bounds.seconds), bounds.memory_bytes // 10**6)

    def known(self) -> None:
        code = self.options.folder / "board/144-12-12.json.xz"
        circuits = self.options.folder / "circuit-distance"
        self.tabulate(
            [code], [code, "--verified"],
            *([path] for path in sorted(circuits.glob("*.dem.xz"))),
            *([path, "--observables", path.with_name(path.name.replace("_H.", "_L."))]
              for path in sorted(circuits.glob("*_H.mmx.xz"))))

    def large(self) -> None:
        self.tabulate([self.options.folder / "board/288-12-18.json.xz"])

    def race(self, code: Code, method: str) -> tuple[Bounds, float]:
        files = [self.scratch / f"{code.name}-{index}.txt" for index in (0, 1)]
        # To the peer a classical code is one side of a CSS code whose other checks are empty.
        for path, matrix in zip(files, code.matrices + [[set()]]):
            path.write_text(code.text_of(matrix))
        ours = self.certify(files[:len(code.matrices)])
        if shutil.which("distfind") is None:
            return ours, math.nan
        side = ["--z"] if len(code.matrices) == 1 else []
        run, answer = self.run(
            ["distfind", method, "--cpu", "--threads", "1", *side, "--hx", files[0],
             "--hz", files[1]], Limits(self.options.limit, "cpu"))
        if run.timed_out:
            return ours, math.inf
        if run.exit_code != 0 or not ours.lower <= int(answer) <= ours.upper:
            sys.exit(f"distfind says '{answer}' for {code.name}, and we {ours}: {run.describe()}")
        return ours, run.seconds

    def compare(self, method: str, is_sparse: bool) -> None:
        if shutil.which("distfind") is None:
            print("Skipping Qubitserf, whose distfind is not on PATH.")
        codes = [code for code in shared_codes(self.options.folder)
                 if (code.mean_check_weight() <= SPARSE_CHECK_WEIGHT) == is_sparse
                 and re.search(self.options.only, code.name)]
        print_table("Code", "Distance", "xnf-distance", f"Qubitserf {method}")
        leads = []
        results = self.on_each_core(lambda code: self.race(code, method), codes)
        for code, (ours, peer) in zip(codes, results):
            print_row(code.name, ours, show(ours.seconds), show(peer))
            if peer > LEAST_PEER_SECONDS and min(ours.seconds, peer) < math.inf:
                leads.append(min(peer, self.options.limit) / min(ours.seconds, self.options.limit))
        if leads:
            print(f"\nLead {statistics.geometric_mean(leads):.2f}, over the {len(leads)} codes "
                  f"that one of the two closes and the peer needs over {LEAST_PEER_SECONDS} s "
                  "for. An open code counts as the limit.")

    def sparse(self) -> None:
        self.compare("--cc", is_sparse=True)

    def dense(self) -> None:
        self.compare("--bz", is_sparse=False)

    def board(self) -> None:
        files = [path for path in sorted(self.options.folder.glob("*.json"))
                 if re.search(self.options.only, path.name)]
        print_table("Code", "Listed", "Certified", "Seconds")
        closed = 0
        for path, bounds in zip(files, self.on_each_core(lambda one: self.certify([one]), files)):
            listed = json.loads(path.read_text())["distance"]["d"]
            print_row(path.stem, listed, bounds, show(bounds.seconds))
            closed += bounds.seconds < math.inf
        print(f"\nClosed {closed} of {len(files)}.")


PARTS: dict[str, Callable[[DistanceBenchmark], None]] = {
    "known": DistanceBenchmark.known, "large": DistanceBenchmark.large,
    "sparse": DistanceBenchmark.sparse, "dense": DistanceBenchmark.dense,
    "board": DistanceBenchmark.board,
}


if __name__ == "__main__":
    run_part(__doc__, DistanceBenchmark, PARTS, limit=10)
