#!/usr/bin/env python3
"""Benchmarks of xnf-verify, which scripts/build --verified builds.

  ratio PATH...    solves, trims and verifies each unsatisfiable formula under these paths
  stream           memory on a long piped proof

The ratio is (trimming + verifying) / solving, in CPU seconds with 0.1 s added to each of the three
times. Files that an index.tsv in or above their folder calls satisfiable or unsolved are skipped.
"""

import argparse
import bz2
import csv
import functools
import gzip
import itertools
import json
import lzma
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

Command = Sequence[str | Path]

# Keeps the ratio of two tiny times from deciding anything.
ADDED_SECONDS = 0.1
FORMULA_NAME = re.compile(r"\.(cnf|xnf|xcnf)(\.(xz|gz|bz2))?$")
DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}
UNKNOWN, SATISFIABLE, UNSATISFIABLE = 0, 10, 20


class Failure(Exception):
    pass


def run(command: Command, exit_codes: Sequence[int] = (0,)) -> tuple[int, float]:
    """Returns the exit code and the CPU seconds."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    exit_code = os.waitstatus_to_exitcode(status)
    if exit_code not in exit_codes:
        raise Failure(f"{Path(command[0]).name} exited with {exit_code}")
    return exit_code, usage.ru_utime + usage.ru_stime


@functools.cache
def verdicts_in(folder: Path) -> dict[Path, str]:
    if not (folder / "index.tsv").is_file():
        return {}
    with open(folder / "index.tsv", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {folder / row["file"]: row["verdict"] for row in rows}


def may_be_unsatisfiable(formula: Path) -> bool:
    return all(verdicts_in(folder).get(formula, "unsat") == "unsat" for folder in formula.parents)


def find_formulas(paths: list[Path]) -> Iterator[Path]:
    for path in (path.resolve() for path in paths):
        if path.is_dir():
            yield from sorted(file for file in path.rglob("*") if FORMULA_NAME.search(file.name))
        else:
            yield path


def print_row(name: str, *cells: float | str) -> None:
    texts = (cell if isinstance(cell, str) else f"{cell:.2f}" for cell in cells)
    print(f"{name:<44}" + "".join(f"{text:>9}" for text in texts), flush=True)


def measure(formula: Path, programs: Path, time_limit: float, scratch: Path) -> float | str:
    """Returns the ratio, or why there is none."""
    plain, trace, proof = scratch / "formula", scratch / "trace", scratch / "proof"
    plain.write_bytes(DECOMPRESSORS.get(formula.suffix, bytes)(formula.read_bytes()))
    verdict, solving = run(
        [programs / "xnf-solve", "-q", "-n", "--time-limit", str(time_limit), plain, trace],
        (UNKNOWN, SATISFIABLE, UNSATISFIABLE),
    )
    if verdict != UNSATISFIABLE:
        return "satisfiable" if verdict == SATISFIABLE else "unsolved"
    _, trimming = run([programs / "xnf-trim", "-q", plain, trace, proof, "--to", "lrup-binary"])
    _, verifying = run([programs / "xnf-verify", "-q", plain, proof])
    result = (trimming + verifying + 2 * ADDED_SECONDS) / (solving + ADDED_SECONDS)
    print_row(formula.name, proof.stat().st_size / 1e6, solving, trimming, verifying, result)
    return result


def ratio(arguments: argparse.Namespace, scratch: Path) -> bool:
    print_row("formula", "proof MB", "solve", "trim", "verify", "ratio")
    ratios = []
    others: Counter[str] = Counter()
    for formula in find_formulas(arguments.paths):
        result: float | str = "skipped"
        try:
            if arguments.ignore_index or may_be_unsatisfiable(formula):
                result = measure(formula, arguments.programs, arguments.time_limit, scratch)
        except (Failure, OSError) as failure:
            print(f"{formula.name:<44}FAILED: {failure}", flush=True)
            result = "failed"
        if isinstance(result, str):
            others[result] += 1
        else:
            ratios.append(result)
    if ratios:
        print_row("geometric mean", "", "", "", "", statistics.geometric_mean(ratios))
        print_row("worst", "", "", "", "", max(ratios))
    print(
        f"{len(ratios)} verified, {others['failed']} failed, {others['satisfiable']} satisfiable,",
        f"{others['unsolved']} unsolved, {others['skipped']} skipped by index.tsv",
    )
    return bool(ratios) and not others["failed"]


def long_proof(size: float, batch: int) -> Iterator[bytes]:
    """Batches of weakenings of '1 2'. Each lemma cites one of the last batch, which then goes."""
    padding = " ".join(f"-{v}+{7 * v}" for v in range(100_000, 106_000, 1000))
    lemmas = "".join(f"@{i:07} 1 2 {padding} 0 #{i:07} 0\n" for i in range(batch))
    deletion = " ".join(f"#{i:07}" for i in range(batch))
    yield re.sub(r"#\d+", "1", lemmas).replace("@", "1").encode()
    template = f"{lemmas}{deletion} 0\n".encode()
    for serial in itertools.count(1):
        chunk = template.replace(b"#", b"%d" % serial).replace(b"@", b"%d" % (serial + 1))
        yield chunk
        size -= len(chunk)
        if size < 0:
            break
    yield b"5 1 0 1 2 0\n6 0 5 3 4 0\n"


def stream(arguments: argparse.Namespace, scratch: Path) -> bool:
    formula, report = scratch / "four.cnf", scratch / "report.json"
    formula.write_text("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
    command: Command = [arguments.programs / "xnf-verify", formula, "-", "--stats-json", report]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        assert process.stdin is not None
        size = sum(map(process.stdin.write, long_proof(arguments.gigabytes * 1e9, arguments.live)))
    if process.returncode != 0:
        print("FAILED: the long proof was not verified")
        return False
    figures = json.loads(report.read_text())
    print(
        f"{size / 1e9:.2f} GB, {figures['lemmas']} lemmas,",
        f"at most {figures['peak_live_clauses']} clauses live: {figures['cpu_seconds']:.1f} s,",
        f"{figures['peak_memory_bytes'] / 1e6:.1f} MB",
    )
    return True


def main() -> None:
    benchmarks = {benchmark.__name__: benchmark for benchmark in (ratio, stream)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("benchmark", choices=benchmarks)
    parser.add_argument("paths", nargs="*", type=Path)
    root = Path(__file__).resolve().parents[1]
    parser.add_argument("--programs", type=Path, default=root / "build/bin")
    parser.add_argument("--time-limit", type=float, default=10, help="for solving (default: 10 s)")
    parser.add_argument("--ignore-index", action="store_true", help="try every formula")
    parser.add_argument("--gigabytes", type=float, default=1.1, help="of the piped proof")
    parser.add_argument("--live", type=int, default=50_000, help="its fewest live lemmas")
    arguments = parser.parse_intermixed_args()
    if arguments.benchmark == "ratio" and not arguments.paths:
        parser.error("ratio needs formulas, or folders of them")
    if not 0 < arguments.live <= 10**7:
        parser.error("--live runs from 1 to 10000000")
    if not (arguments.programs / "xnf-verify").exists():
        sys.exit(f"no xnf-verify in {arguments.programs}; scripts/build --verified builds it")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if benchmarks[arguments.benchmark](arguments, Path(scratch)) else 1)


if __name__ == "__main__":
    main()
