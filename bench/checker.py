#!/usr/bin/env python3
"""Benchmarks of xnf-check. Peers are looked up on PATH, and skipped if they are not there.

  ratio PATH...    checking time against solving time, on unsatisfiable formulas
  lrat [CNF...]    CaDiCaL's LRAT proofs against lrat-trim and cake_lpr (default: two of its own)
  stream           memory on a piped proof of over 4 GiB with few live clauses
  units            one strict step with 100,000 unit hints, in random order
  xors             checking against solving, on as many random XORs of three as variables

Times are CPU seconds, the least of --repeat runs.
"""

import argparse
import itertools
import json
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

VERIFIED = "s VERIFIED"
Command = Sequence[str | Path]


class Bench:
    def __init__(self, programs: Path, scratch: Path, repeat: int) -> None:
        self.solver = programs / "xnf-solve"
        self.checker = programs / "xnf-check"
        self.scratch = scratch
        self.repeat = repeat

    def time(self, command: Command, verdict: str) -> float:
        return min(cpu_seconds(command, verdict) for _ in range(self.repeat))


def cpu_seconds(command: Command, verdict: str) -> float:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    if not any(line.startswith(verdict) for line in output.splitlines()):
        sys.exit(f"no line '{verdict}' from: {' '.join(map(str, command))}")
    return float(usage.ru_utime + usage.ru_stime)


def print_row(name: str, *cells: float | str) -> None:
    texts = (cell if isinstance(cell, str) else f"{cell:.3f}" for cell in cells)
    print(f"{name:<32}" + "".join(f"{text:>12}" for text in texts), flush=True)


def write_formula(path: Path, variables: int, clauses: Sequence[Sequence[int | str]]) -> Path:
    lines = (" ".join(map(str, clause)) + " 0\n" for clause in clauses)
    path.write_text(f"p cnf {variables} {len(clauses)}\n" + "".join(lines))
    return path


def pigeonhole(holes: int) -> list[list[int]]:
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    clashes = itertools.combinations(seats, 2)
    return seats + [[-a, -b] for first, second in clashes for a, b in zip(first, second)]


def random_3cnf(variables: int, clauses: int) -> list[list[int]]:
    rng = random.Random(1)
    return [
        [rng.choice((-v, v)) for v in rng.sample(range(1, variables + 1), 3)]
        for _ in range(clauses)
    ]


def ratio(bench: Bench, paths: list[Path]) -> None:
    formulas = [f for p in paths for f in (sorted(p.glob("*.[xc]nf")) if p.is_dir() else [p])]
    if not formulas:
        sys.exit("ratio needs formulas, or folders of them")
    trace = bench.scratch / "proof.trace"
    print_row("formula", "solve", "check", "ratio")
    ratios = []
    for formula in formulas:
        solving = bench.time([bench.solver, "-q", formula, trace], "s UNSATISFIABLE")
        checking = bench.time([bench.checker, "-q", formula, trace], VERIFIED)
        ratios.append(checking / solving)
        print_row(formula.name, solving, checking, ratios[-1])
    print_row("geometric mean", "", "", math.exp(sum(map(math.log, ratios)) / len(ratios)))
    print_row("worst", "", "", max(ratios))


def lrat(bench: Bench, formulas: list[Path]) -> None:
    if shutil.which("cadical") is None:
        print("skipped: cadical is not on PATH")
        return
    formulas = formulas or [
        write_formula(bench.scratch / "pigeons-9", 90, pigeonhole(9)),
        write_formula(bench.scratch / "random-260", 260, random_3cnf(260, 1150)),
    ]
    proof = bench.scratch / "proof.lrat"
    print_row("proof", "MB", "xnf-check", "lrat-trim", "cake_lpr")
    for formula, binary in itertools.product(formulas, (False, True)):
        # Without factoring there are no RAT steps, which lrat-trim cannot check.
        options = ["-q", "--lrat", "--no-factor", f"--binary={int(binary)}"]
        cpu_seconds(["cadical", *options, formula, proof], "s UNSATISFIABLE")
        checkers: list[Command] = [[bench.checker, "-q"], ["lrat-trim", "-S"], ["cake_lpr"]]
        times: list[float | str] = [
            bench.time([*checker, formula, proof], VERIFIED)
            if shutil.which(str(checker[0]))
            else "skipped"
            for checker in checkers
        ]
        name = f"{formula.name}, {'binary' if binary else 'text'}"
        print_row(name, f"{proof.stat().st_size / 1e6:.0f}", *times)


def long_proof(size: int) -> Iterator[bytes]:
    """Weakens '1 2' again and again under 16-digit ids, deleting each lemma at once."""
    padding = " ".join(f"-{variable}" for variable in range(100_000, 100_020))
    block = "".join(
        f"@{i:04} 1 2 {padding} 0 1 0\n@{i:04} d @{i:04} 0\n" for i in range(10_000)
    ).encode()
    for prefix in itertools.count(10**11):
        chunk = block.replace(b"@", b"%d" % prefix)
        yield chunk
        size -= len(chunk)
        if size < 0:
            break
    yield b"%d 1 0 1 2 0\n%d 0 %d 3 4 0\n" % (10**16, 10**16 + 1, 10**16)


def stream(bench: Bench, _: list[Path]) -> None:
    formula = write_formula(bench.scratch / "four.cnf", 2, [[1, 2], [1, -2], [-1, 2], [-1, -2]])
    report = bench.scratch / "report.json"
    command: Command = [bench.checker, "-q", "--strict", formula, "-", "--stats-json", report]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        assert process.stdin is not None
        size = sum(map(process.stdin.write, long_proof(int(4.1 * 2**30))))
    if process.returncode != 0:
        sys.exit("the long proof was not verified")
    figures = json.loads(report.read_text())
    print(
        f"{size / 2**30:.2f} GiB, {figures['lemmas']} lemmas: {figures['cpu_seconds']:.1f} s,",
        f"{figures['peak_memory_bytes'] / 1e6:.1f} MB",
    )


def units(bench: Bench, _: list[Path]) -> None:
    """The vertex equations of a ring with random chords, whose charges add up to 1."""
    count = 100_000
    rng = random.Random(1)
    chord = {v: i // 2 for i, v in enumerate(rng.sample(range(count), count))}
    equations = [
        [f"{'-' if v else ''}{v + 1}+{(v + 1) % count + 1}+{count + chord[v] + 1}"]
        for v in range(count)
    ]
    formula = write_formula(bench.scratch / "ring.xnf", count * 3 // 2, equations)
    proof = bench.scratch / "ring.lrup"
    hints = " ".join(map(str, rng.sample(range(1, count + 1), count)))
    proof.write_text(f"{count + 1} 0 {hints} 0\n")
    seconds = bench.time([bench.checker, "-q", "--strict", formula, proof], VERIFIED)
    print(f"{count} unit hints: {seconds:.2f} s")


def xors(bench: Bench, _: list[Path]) -> None:
    formulas = []
    for count in 25_000, 50_000, 100_000:
        rng = random.Random(1)
        triples = (rng.sample(range(1, count + 1), 3) for _ in range(count))
        equations = [[f"{rng.choice((a, -a))}+{b}+{c}"] for a, b, c in triples]
        formulas.append(write_formula(bench.scratch / f"xors-{count}.xnf", count, equations))
    ratio(bench, formulas)


def main() -> None:
    benchmarks = {function.__name__: function for function in (ratio, lrat, stream, units, xors)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("benchmark", choices=benchmarks)
    parser.add_argument("paths", nargs="*", type=Path)
    root = Path(__file__).resolve().parents[1]
    parser.add_argument("--programs", type=Path, default=root / "build/bin")
    parser.add_argument("--repeat", type=int, default=3)
    arguments = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.programs, Path(scratch), max(arguments.repeat, 1))
        benchmarks[arguments.benchmark](bench, arguments.paths)


if __name__ == "__main__":
    main()
