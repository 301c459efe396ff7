"""Tests of bench/distance.py. XNFKIT_BIN names the folder of the built programs."""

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
HAMMING = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]
STEANE = json.dumps({"n": 7, "checks": {"X": HAMMING, "Z": HAMMING}, "distance": {"d": 4}})


class DistanceBenchmarkTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write_compressed(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(lzma.compress(text.encode()))

    def run_part(self, part, peer_answer=3):
        peer = self.folder / "distfind"
        peer.write_text(f"#!/bin/sh\necho {peer_answer}\n")
        peer.chmod(0o755)
        return subprocess.run(
            [sys.executable, ROOT / "bench/distance.py", part, self.folder, "--programs", BIN,
             "--seeds", "1", "--limit", "600"], capture_output=True, text=True,
            env={**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"})

    def test_the_board_shows_what_is_certified_beside_what_is_listed(self):
        (self.folder / "steane.json").write_text(STEANE)
        self.assertRegex(self.run_part("board").stdout, r"steane \| 4 \| 3 .*\n\nClosed 1 of 1")

    def test_each_layout_is_read_and_a_peer_that_differs_stops_the_run(self):
        self.write_compressed("board/steane.json.xz", STEANE)
        entries = "".join(f"{row + 1} {column + 1} 1\n"
                          for row, check in enumerate(HAMMING) for column in check)
        for name in "HX", "HZ":
            self.write_compressed(f"pairs/{name}.mtx.xz", f"%%MatrixMarket\n3 7 12\n{entries}")
        self.write_compressed("low-weight-codeword/LW_7_0.xz", "# n\n7\n0\n110\n101\n011\n111\n")
        output = self.run_part("sparse").stdout
        for name in "steane", "HX", "LW_7_0":
            self.assertIn(f"| {name} | 3 |", output)
        self.assertIn("distfind says '2'", self.run_part("sparse", peer_answer=2).stderr)


if __name__ == "__main__":
    unittest.main()
