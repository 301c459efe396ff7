"""The command line of bench/run.py."""

import argparse
import math
import os
import re
from pathlib import Path

from benchmark.solvers import ALL_PEERS, NO_PROOF, OURS
from benchmark.suites import SUITES

ROOT = Path(__file__).resolve().parents[2]

EXAMPLES = """
examples:
  bench/run.py ciphers --jobs 2
  bench/run.py random --family 'dense-*' --origin shared
  bench/run.py all --solver xnf-solve --variant old=/tmp/old/xnf-solve --repeats 3

exit code: 0 done; 1 an answer of ours failed or solvers disagree; 2 usage or I/O error
"""


def positive_integer(text: str) -> int:
    if not re.fullmatch("[0-9]+", text) or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, not '{text}'")
    return int(text)


def seconds(text: str) -> float:
    value = float(text)
    if not math.isfinite(value) or not 0 < value <= 1e6:
        raise argparse.ArgumentTypeError(f"expected seconds, up to a million, not '{text}'")
    return value


def shard(text: str) -> tuple[int, int]:
    found = re.fullmatch("([0-9]+)/([0-9]+)", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise argparse.ArgumentTypeError(f"expected I/N with I from 1 to N, not '{text}'")
    return int(found[1]), int(found[2])


def add_selection(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what to measure").add_argument
    add("suites", metavar="SUITE", nargs="*", default=["all"], help="default: all")
    add("--family", metavar="PATTERN", action="append", default=[],
        help="only families or formulas whose name matches; may be repeated")
    add("--origin", choices=["shared", "fresh"], help="only shared files, or only generated ones")
    add("--seed", metavar="N", type=positive_integer, default=1, help="first seed of the formulas")
    add("--seeds", metavar="N", type=positive_integer, help="generated formulas of each size")
    add("--shuffle", action="store_true", help="renumber variables, reorder clauses and literals")
    add("--solver", metavar="NAME", action="append", default=[],
        help=f"{', '.join([OURS, NO_PROOF, *ALL_PEERS])} or a suite's variant, in place of the "
        "suite's solvers; may be repeated")
    add("--options", metavar="TEXT", default="", help=f"for {OURS}, as in --options='--plain'")
    add("--variant", metavar="NAME=TEXT", action="append", default=[],
        help=f"another build of {OURS}, further options, or both, to compare with it")
    add("--repeats", metavar="N", type=positive_integer, default=1,
        help="runs of each solver on each formula, with different solver seeds")


def add_execution(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("how to run").add_argument
    add("--time-limit", metavar="SECONDS", type=seconds, help="for each run")
    add("--clock", choices=["cpu", "wall"], help="the time that is limited and reported")
    add("--jobs", metavar="N", type=positive_integer, default=1, help="runs at once")
    add("--shard", metavar="I/N", type=shard, default=(1, 1), help="run only part I of N")
    add("--stop-after", metavar="SECONDS", type=seconds, default=math.inf,
        help="start no run after this time; the same command resumes")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--again", action="store_true", help="measure again what is already stored")
    mode("--report-only", action="store_true", help="run nothing, and report what is stored")
    mode("--list", action="store_true", help="list the runs that are still to do")


def parse_arguments() -> argparse.Namespace:
    suites = "".join(f"  {name:11}{suite.summary}\n" for name, suite in SUITES.items())
    parser = argparse.ArgumentParser(
        description=f"Measures {OURS} and the peers on PATH, and verifies its answers.",
        epilog=f"suites:\n{suites}{EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add_selection(parser)
    add_execution(parser)
    add = parser.add_argument_group("folders").add_argument
    add("--bin", metavar="DIR", type=Path, default=ROOT / "build" / "bin", help="our programs")
    add("--out", metavar="DIR", type=Path, default=ROOT / "build" / "benchmark",
        help="formulas, results and reports (default: build/benchmark)")
    add("--shared", metavar="DIR", type=Path,
        default=Path(os.environ.get("XNFKIT_SHARED", ROOT.parent / "shared")),
        help="holds instances/ (default: $XNFKIT_SHARED, or ../shared)")
    arguments = parser.parse_args()
    for name in arguments.suites:
        if name not in SUITES:
            parser.error(f"no suite is called '{name}'; there are: {' '.join(SUITES)}")
    return arguments
