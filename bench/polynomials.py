#!/usr/bin/env python3
"""Benchmarks on polynomial systems. FOLDER holds the systems in polynomials/, and in parity/ the
formulas that others made of the same problems.

  read FOLDER      reads and encodes every system
  trails FOLDER    xnf-certify on polynomials/trails
  twins FOLDER     xnf-solve, writing a trace, on each system against its fastest twin in parity/
  scale FOLDER     reads and encodes the largest system, and ten copies of it in fresh variables

Times are CPU seconds, the median over the seeds. A dash is over the limit.
"""

import argparse
import json
import lzma
import math
import re
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeVar

from benchmark.model import Limits
from benchmark.process import Launcher, Measurement

COPIES = 10
# Reading takes milliseconds, so it is repeated and the quickest run counts.
REPEATS = 3


def print_table(*headings: str) -> None:
    print_row(*headings)
    print_row("---", *["---:"] * (len(headings) - 1))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def show(seconds: float) -> str:
    return f"{seconds:.3f}" if math.isfinite(seconds) else "–"


def stem(path: Path) -> str:
    return path.name.partition(".")[0]


def content(path: Path) -> bytes:
    return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()


class Benchmark:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.launcher = Launcher()

    def systems(self, pattern: str = "*/*") -> list[Path]:
        found = sorted(path for path in (self.options.folder / "polynomials").glob(pattern)
                       if re.search(self.options.only, path.name))
        return found or sys.exit(f"no system under {self.options.folder / 'polynomials'}")

    def run(self, exit_codes: set[int], program: str, *arguments: object) -> Measurement:
        command = [str(self.options.programs / program), "-q", *map(str, arguments)]
        # A process inherits the peak memory of its parent, so a small shell stands in between.
        shell = ["sh", "-c", '"$@"; exit', "sh"] if "--stats-json" in command else []
        result = self.launcher.run(shell + command, Limits(self.options.limit, "cpu"))
        if result.exit_code not in exit_codes and not result.timed_out:
            sys.exit(f"{' '.join(command)}: {result.describe()}")
        return result

    def over_seeds(self, program: str, *arguments: object) -> list[float]:
        """Leaves out the remaining seeds once the median is over the limit."""
        times: list[float] = []
        for seed in self.options.seeds:
            if 2 * times.count(math.inf) <= len(self.options.seeds):
                result = self.run({10, 20}, program, *arguments, "--seed", seed)
                times.append(math.inf if result.timed_out else result.seconds)
        return times

    def encode(self, system: Path) -> Measurement:
        return min((self.run({0}, "xnf-solve", "--encode-only", system, self.scratch / "trace",
                             "--stats-json", self.scratch / "report") for _ in range(REPEATS)),
                   key=lambda result: result.seconds)

    def read(self) -> None:
        print_table("System", "Variables and products", "Clauses", "Seconds")
        for system in self.systems():
            seconds = self.encode(system).seconds
            report = json.loads((self.scratch / "report").read_text())
            print_row(system.name, report["variables"], report["clauses"], show(seconds))

    def trails(self) -> None:
        print_table("Trail", "Solved and certified", "By seed")
        for system in self.systems("trails/*"):
            times = self.over_seeds("xnf-certify", system)
            print_row(stem(system), show(statistics.median(times)), ", ".join(map(show, times)))

    def solve(self, path: Path) -> float:
        return statistics.median(self.over_seeds("xnf-solve", "-n", path, self.scratch / "trace"))

    def twins(self) -> None:
        print_table("System", "Seconds", "Fastest twin", "Its seconds", "Ratio")
        for system in self.systems():
            twins = sorted((self.options.folder / "parity").glob(f"*/{stem(system)}.*"))
            if twins:
                own = self.solve(system)
                best, twin = min((self.solve(twin), twin) for twin in twins)
                ratio = f"{own / best:.2f}" if math.isfinite(own + best) else ""
                print_row(system.name, show(own), twin.name, show(best), ratio)

    def scale(self) -> None:
        text = max(map(content, self.systems()), key=len).decode()
        index = re.compile(r"(?<=x\()\d+|(?<=x)\d+")
        count = 1 + max(map(int, index.findall(text)))
        print_table("Copies", "MB of text", "Seconds", "MB of memory")
        for copies in 1, COPIES:
            system = self.scratch / "copies.anf"
            with system.open("w") as output:
                for copy in range(copies):
                    output.write(index.sub(lambda found: str(int(found[0]) + copy * count), text))
            seconds = self.encode(system).seconds
            memory = json.loads((self.scratch / "report").read_text())["peak_memory_bytes"]
            print_row(copies, f"{system.stat().st_size / 1e6:.1f}", show(seconds),
                      f"{memory / 1e6:.1f}")


PARTS: dict[str, Callable[[Benchmark], None]] = {
    "read": Benchmark.read, "trails": Benchmark.trails, "twins": Benchmark.twins,
    "scale": Benchmark.scale,
}


class Launching(Protocol):
    launcher: Launcher


Parts = TypeVar("Parts", bound=Launching)


def run_part(description: str | None, make: Callable[[argparse.Namespace, Path], Parts],
             parts: dict[str, Callable[[Parts], None]], limit: float) -> None:
    """Runs the part that the command line names."""
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", metavar="REGEX", help="problems with such names")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--limit", type=float, default=limit, metavar="SECONDS")
    parser.add_argument("--programs", type=Path, default=Path(__file__).parents[1] / "build/bin")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = make(options, Path(scratch))
        try:
            parts[options.part](benchmark)
        finally:
            benchmark.launcher.stop()


if __name__ == "__main__":
    run_part(__doc__, Benchmark, PARTS, limit=10)
