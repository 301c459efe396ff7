#!/usr/bin/env python3
"""Times many calls through IPASIR against CaDiCaL, and listing against CryptoMiniSat.

Figures are CPU seconds. A part whose peer or formulas are missing says so.
"""

import argparse
import lzma
import os
import random
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORKLOADS = [("unroll", 32, 280), ("guard", 200, 2000), ("list", 60, 7000)]
# The counts of models for the table that shows whether a list slows down.
LENGTHS = [5_000, 50_000, 500_000]


def timed(command: Sequence[str | Path], timeout: float) -> tuple[float, int] | None:
    """The CPU seconds and the number of models printed, or None after the timeout."""
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = used()
    with tempfile.TemporaryFile() as output:
        try:
            code = subprocess.run(command, stdout=output, timeout=timeout, check=False).returncode
        except subprocess.TimeoutExpired:
            return None
        if code not in (0, 10, 20):
            sys.exit(f"{command[0]} ended with status {code}")
        output.seek(0)
        models = sum(line.startswith(b"v") and line.split()[-1] == b"0" for line in output)
    return used() - start, models


def best(command: Sequence[str | Path], timeout: float) -> tuple[float, int] | None:
    """The quickest of five runs, or of as many as take two seconds."""
    results: list[tuple[float, int]] = []
    while len(results) < 5 and sum(seconds for seconds, _ in results) < 2:
        result = timed(command, timeout)
        if result is None:
            return None
        results.append(result)
    return min(results)


def row(name: str, ours: float | None, theirs: float | None, note: str = "") -> None:
    cells = ["timeout" if value is None else f"{value:.3f}" for value in (ours, theirs)]
    ratio = f"{ours / theirs:.2f}" if ours is not None and theirs else "-"
    print(f"{name:44} {cells[0]:>9} {cells[1]:>14} {ratio:>7}  {note}".rstrip(), flush=True)


def heading(title: str, peer: str) -> None:
    print(f"\n{title:44} {'xnfkit':>9} {peer:>14} {'ratio':>7}")


def find_cadical_library() -> Path | None:
    program = shutil.which("cadical")
    if program is None:
        return None
    folder = Path(program).resolve().parent
    found = [*folder.glob("libcadical.a"), *folder.parent.glob("lib*/**/libcadical.a")]
    return found[0] if found else None


def compare_calls(arguments: argparse.Namespace, scratch: Path) -> None:
    cadical = arguments.cadical_library or find_cadical_library()
    if cadical is None:
        print("Skipped the calls: libcadical.a is not beside a cadical on PATH; see --help.")
        return
    library = arguments.build.resolve() / "lib"
    links = {"ours": [f"-L{library}", f"-Wl,-rpath,{library}", "-lxnfkit"], "peer": [str(cadical)]}
    for name, flags in links.items():
        subprocess.run([os.environ.get("CXX", "c++"), "-O2", ROOT / "bench/incremental_calls.cc",
                        "-o", scratch / name, *flags], check=True)

    heading("Calls", "CaDiCaL")
    for factor in (1, 10):
        for mode, size, calls in WORKLOADS:
            workload = [mode, str(size), str(factor * calls)]
            ours, theirs = (best([scratch / name, *workload], arguments.timeout) for name in links)
            row(" ".join(workload), ours[0] if ours else None, theirs[0] if theirs else None)


def without_last_xors(source: Path, count: int) -> str:
    lines = lzma.decompress(source.read_bytes()).decode().splitlines()
    dropped = set([index for index, line in enumerate(lines) if line.startswith("x")][-count:])
    body = [line for index, line in enumerate(lines) if index not in dropped and line[:1] != "p"]
    variables = next(line for line in lines if line.startswith("p")).split()[2]
    clauses = sum(line[:1] not in ("c", "") for line in body)
    return "\n".join([f"p cnf {variables} {clauses}", *body, ""])


def compare_cells(arguments: argparse.Namespace, scratch: Path) -> None:
    sources = sorted(arguments.hashed.glob("*.xz")) if arguments.hashed else []
    peer = shutil.which("cryptominisat5")
    if not sources or peer is None:
        print("\nSkipped the cells: they need --hashed, and cryptominisat5 on PATH.")
        return
    heading(f"Cells, up to {arguments.models} models", "CryptoMiniSat")
    formula = scratch / "cell.cnf"
    for source in sources:
        for count in arguments.fewer:
            formula.write_text(without_last_xors(source, count))
            most = str(arguments.models)
            ours = best([arguments.build / "bin/xnf-solve", "-q", "--solutions", most, formula],
                        arguments.timeout)
            theirs = best([peer, "--verb", "0", "--maxsol", most, formula], arguments.timeout)
            if ours and theirs and ours[1] != theirs[1]:
                sys.exit(f"{source.name}: {ours[1]} models against {theirs[1]}")
            known = ours or theirs
            row(f"{source.name.removesuffix('.xcnf.xz')} less {count}", ours[0] if ours else None,
                theirs[0] if theirs else None, f"{known[1]} models" if known else "")


def show_long_lists(arguments: argparse.Namespace, scratch: Path) -> None:
    formula = scratch / "loose.cnf"
    generator = random.Random(1)
    clauses = [" ".join(str(generator.choice([-1, 1]) * variable)
                        for variable in generator.sample(range(1, 61), 3)) for _ in range(120)]
    formula.write_text("p cnf 60 120\n" + "".join(f"{clause} 0\n" for clause in clauses))
    print("\nA long list of random 3-SAT, 60 variables and 120 clauses")
    for length in LENGTHS:
        result = timed([arguments.build / "bin/xnf-solve", "-q", "--solutions", str(length),
                        formula], arguments.timeout)
        cost = "timeout" if result is None else f"{1e6 * result[0] / length:.1f} µs a model"
        print(f"{length:>9} models: {cost}", flush=True)


def main() -> None:
    parts = {"calls": compare_calls, "cells": compare_cells, "lists": show_long_lists}
    shared = os.environ.get("XNFKIT_SHARED")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="run one part")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--cadical-library", type=Path, metavar="libcadical.a")
    parser.add_argument("--hashed", type=Path, metavar="FOLDER",
                        default=Path(shared, "instances/public/parity/hashed") if shared else None,
                        help="formulas with x lines, compressed with xz")
    parser.add_argument("--fewer", type=int, nargs="+", default=[4, 8], metavar="N",
                        help="how many of the x lines to leave out")
    parser.add_argument("--models", type=int, default=100, help="the most to list of a cell")
    parser.add_argument("--timeout", type=float, default=60, metavar="SECONDS")
    arguments = parser.parse_args()
    if min(arguments.fewer) < 1:
        parser.error("--fewer takes positive numbers")
    with tempfile.TemporaryDirectory() as scratch:
        for name, part in parts.items():
            if arguments.only in (None, name):
                part(arguments, Path(scratch))


if __name__ == "__main__":
    main()
