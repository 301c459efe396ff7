"""Small codes, and runs of xnf-distance on them. A matrix is a list of strings of 0 and 1."""

import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

BIN = Path(os.environ["XNFKIT_BIN"])
EXAMPLES = Path(__file__).resolve().parents[3] / "examples/codes"
BICYCLE = [EXAMPLES / "bicycle72-HX.txt", EXAMPLES / "bicycle72-HZ.txt"]
HAMMING = ["1010101", "0110011", "0001111"]
FIVE_QUBITS = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
# A repetition code of five bits.
CHAIN = """error(0.1) D0 L0
repeat 3 {
    error(0.1) D0 D1
    shift_detectors 1
}
error(0.1) D0
"""


def random_rows(generator, count, width):
    return [format(generator.getrandbits(width), f"0{width}b") for _ in range(count)]


def hard_checks():
    """Of a classical code whose distance no test waits for."""
    return random_rows(random.Random(1), 150, 300)


def detour(length):
    """A circuit of distance 3 whose first witness has that length: its graph has no shorter cycle,
    and the first look cannot afford to eliminate so many detectors."""
    chain = [f"error(0.1) D{i} D{i + 1}" for i in range(length - 2)]
    idle = [f"error(0.1) D{i}" for i in range(length, 1500)]
    return ["error(0.1) D0 L0", *chain, f"error(0.1) D{length - 2}", "error(0.1) D0 D1 D2", *idle]


def content_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class DistanceCase(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder = self.scratch / "certificate"
        self.program = BIN / "xnf-distance"
        # A run that is killed leaves a temporary folder.
        self.enterContext(mock.patch.dict(os.environ, TMPDIR=str(self.scratch)))

    def write(self, name, content):
        path = self.scratch / name
        path.write_text(content if isinstance(content, str) else "\n".join(content) + "\n")
        return path

    def matrix_market(self, name, rows):
        cells = [f"{i + 1} {j + 1} 1" for i, row in enumerate(rows)
                 for j, bit in enumerate(row) if bit == "1"]
        return self.write(name, ["%%MatrixMarket matrix coordinate integer general",
                                 f"{len(rows)} {len(rows[0])} {len(cells)}", *cells])

    def replace_programs(self, **scripts):
        """From now on xnf-distance finds these shell scripts, as in solve="exit 1"."""
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        self.program = Path(shutil.copy(BIN / "xnf-distance", folder))
        for name, script in scripts.items():
            (folder / f"xnf-{name}").write_text(f"#!/bin/sh\n{script}\n")
            (folder / f"xnf-{name}").chmod(0o755)
        for program in BIN.glob("xnf-*"):
            if not (folder / program.name).exists():
                (folder / program.name).symlink_to(program)

    def run_distance(self, *arguments, **keywords):
        return subprocess.run([self.program, *arguments], capture_output=True, text=True,
                              **{"input": "", **keywords})

    def expect(self, verdict, *arguments, **keywords):
        result = self.run_distance(*arguments, **keywords)
        self.assertRegex(result.stdout, f"(^|\n)s {verdict}\n$", result.stderr)
        code = (1 if "NOT" in verdict else 0 if "VERIFIED" in verdict else
                10 if "BETWEEN" in verdict else 30)
        self.assertEqual(result.returncode, code)
        return result

    def expect_error(self, message, *arguments, **keywords):
        result = self.run_distance(*arguments, **keywords)
        self.assertRegex(result.stderr, message)
        self.assertEqual(result.returncode, 1)
        self.assertNotRegex(result.stdout, "(^|\n)[sv] ")
