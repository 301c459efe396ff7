"""bench/verified.py on small inputs."""

import lzma
import shutil
import subprocess
import sys

import harness
from harness import BIN, FOUR, ROOT


class BenchmarkTest(harness.VerifierTest):
    def bench(self, *arguments, programs=BIN):
        command = [sys.executable, "-B", ROOT / "bench/verified.py", "--programs", programs]
        return subprocess.run([*command, *arguments], capture_output=True, text=True)

    def test_ratios_are_of_the_unsatisfiable_files(self):
        (self.scratch / "deep").mkdir()
        self.write("deep/four.cnf.xz", lzma.compress(FOUR))
        shutil.copy(ROOT / "examples/colouring.xnf", self.scratch)
        for name in "satisfiable.cnf", "hard.cnf":
            self.write(name, "never read")
        self.write("index.tsv", "file\tverdict\txnfkit_0.1\nsatisfiable.cnf\tsat\t1\n"
                   "hard.cnf\t-\t\ndeep/four.cnf.xz\tunsat\t-\n")
        result = self.bench("ratio", self.scratch)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stdout, r"\nfour\.cnf\.xz( +\d+\.\d+){5}\n")
        self.assertIn("1 verified, 0 failed, 1 satisfiable, 0 unsolved, 2 skipped by index.tsv",
                      result.stdout)

    def test_a_proof_that_is_not_verified_fails_the_run(self):
        for tool in "xnf-solve", "xnf-trim":
            (self.scratch / tool).symlink_to(BIN / tool)
        (self.scratch / self.write("xnf-verify", "#!/bin/sh\nexit 1\n")).chmod(0o755)
        result = self.bench("ratio", ROOT / "examples/tseitin.cnf", programs=self.scratch)
        self.assertEqual(result.returncode, 1)
        self.assertIn("FAILED: xnf-verify exited with 1", result.stdout)

    def test_stream(self):
        result = self.bench("stream", "--gigabytes", "0.002", "--live", "1000")
        self.assertRegex(result.stdout,
                         r"^0\.00 GB, \d+ lemmas, at most 2004 clauses live: .* MB\n$")


if __name__ == "__main__":
    harness.main()
