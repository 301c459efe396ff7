"""Makes the source distribution, compiles the wheel from it, and uses that."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from package_test import OFFLINE, ROOT, copy_checkout


class WheelTest(unittest.TestCase):
    def test_the_wheel_compiles_from_the_source_distribution(self):
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        environment = {**os.environ, "PYTHONPATH": str(scratch / "site"),
                       "PIP_ROOT_USER_ACTION": "ignore", "CMAKE_BUILD_PARALLEL_LEVEL": "1"}
        environment.pop("XNFKIT_PREBUILT", None)

        def python(*arguments):
            result = subprocess.run([sys.executable, "-B", *arguments], cwd=scratch, text=True,
                                    env=environment, capture_output=True)
            self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
            return result.stdout

        log = python("-m", "build", "--no-isolation", "--outdir", "dist",
                     copy_checkout(scratch / "source"))
        self.assertIn("Building wheel from sdist", log)
        self.assertIn("Linking CXX shared module", log)
        python("-m", "pip", "install", *OFFLINE, "--target", "site", *scratch.glob("dist/*.whl"))
        self.assertIn("no other fits (s VERIFIED 1 SOLUTIONS)",
                      python(ROOT / "examples/python/unique_key.py"))
        self.assertIn("distance 10,", python(ROOT / "examples/python/code_distance.py", "90"))


if __name__ == "__main__":
    unittest.main()
