"""Runs xnf-verify for the tests. CTest sets XNFKIT_BIN only if it was built."""

import os
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BIN = Path(os.environ.get("XNFKIT_BIN", ""))
SKIPPED = 77
Result = subprocess.CompletedProcess[bytes]

FOUR = b"p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"
REFUTATION = b"5 1 0 1 2 0\n6 0 5 3 4 0\n"
BINARY_REFUTATION = b"a\x05\x02\x01\x00\x01\x02\x00a\x06\x00\x05\x03\x04\x00"


def extended(step_id: int, rule: str, linerals: str, ids: str, numbers: Sequence[int]) -> str:
    return f"{step_id} {rule} {linerals} 0 {ids} 0 {len(numbers)} {' '.join(map(str, numbers))}\n"


def main():
    if "XNFKIT_BIN" not in os.environ:
        print("skipped: xnf-verify is not built; scripts/build --verified builds it")
        sys.exit(SKIPPED)
    unittest.main()


class VerifierTest(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        (self.scratch / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_tool(self, *arguments, tool="xnf-verify", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        return subprocess.run([BIN / tool, *arguments], cwd=self.scratch, timeout=120, **options)

    def verify(self, formula, proof, **options):
        return self.run_tool("-q", self.write("f", formula), self.write("p", proof), **options)

    def verify_model(self, formula, model, **options):
        return self.run_tool("-q", self.write("f", formula), "--model", self.write("m", model),
                             **options)

    def expect(self, result, exit_code, output, message):
        """Standard error starts with `message`, and is empty if that is."""
        errors = result.stderr.decode()
        self.assertEqual((result.returncode, result.stdout.decode(), errors[:len(message) or None]),
                         (exit_code, output, message), errors)

    def expect_unsat(self, result, warning=""):
        self.expect(result, 0, "s VERIFIED UNSAT\n", warning)

    def expect_sat(self, result, warning=""):
        self.expect(result, 0, "s VERIFIED SAT\n", warning)

    def expect_rejected(self, result, message):
        self.expect(result, 1, "s NOT VERIFIED\n", message)

    def expect_no_verdict(self, result, message):
        self.expect(result, 2, "", message)
