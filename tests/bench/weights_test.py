"""Tests of bench/weights.py's formulas. XNFKIT_BIN names the folder of the built programs."""

import json
import lzma
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("XNFKIT_BIN", ROOT / "build" / "bin"))
sys.path.insert(0, str(ROOT / "bench"))

from benchmark import weight_formulas  # noqa: E402


def solve(text):
    return subprocess.run([BIN / "xnf-solve", "-q", "-n"], input=text, text=True,
                          capture_output=True).stdout.splitlines()


class WeightFormulasTest(unittest.TestCase):
    def expect_least_weight(self, problem, weight):
        self.assertEqual(solve(problem.as_wcnf())[-2:], [f"o {weight}", "s OPTIMUM FOUND"])
        self.assertEqual(solve(problem.as_knf(weight)), ["s SATISFIABLE"])
        self.assertEqual(solve(problem.as_knf(weight - 1)), ["s UNSATISFIABLE"])

    def test_speck_has_its_known_trails(self):
        for rounds, weight in (2, 1), (3, 3), (4, 5):
            self.expect_least_weight(weight_formulas.speck_trail(rounds), weight)

    def test_shors_code_has_distance_three_despite_its_light_checks(self):
        pairs = [[first, first + 1] for first in (0, 1, 3, 4, 6, 7)]
        checks = {"X": pairs, "Z": [list(range(6)), list(range(3, 9))]}
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "code.json.xz"
            path.write_bytes(lzma.compress(json.dumps({"n": 9, "checks": checks}).encode()))
            self.expect_least_weight(weight_formulas.code_distance(path), 3)

    def test_sequential_counters_keep_the_verdict(self):
        for most, verdict in (2, "s UNSATISFIABLE"), (3, "s SATISFIABLE"):
            knf = weight_formulas.speck_trail(3).as_knf(most)
            self.assertEqual(solve(weight_formulas.with_sequential_counters(knf, 10**6)), [verdict])
            self.assertIsNone(weight_formulas.with_sequential_counters(knf, 100))


if __name__ == "__main__":
    unittest.main()
