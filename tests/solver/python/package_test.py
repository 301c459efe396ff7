"""Installs the Python package with pip, and runs its tests and the examples outside the checkout.

The compiled parts come from XNFKIT_BUILD; wheel_test.py compiles them as a user does.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
OFFLINE = ["--quiet", "--no-index", "--no-build-isolation", "--no-cache-dir"]


def copy_checkout(target):
    return shutil.copytree(
        ROOT, target,
        ignore=lambda folder, names: [
            name for name in names
            if name.endswith(".egg-info")
            or (Path(folder) == ROOT and name.startswith(("build", ".")))
        ])


class PackageTest(unittest.TestCase):
    @classmethod
    def run_in_scratch(cls, *command, **environment):
        return subprocess.run(command, check=True, cwd=cls.scratch, stdout=subprocess.PIPE,
                              text=True, env={**os.environ, **environment}).stdout

    @classmethod
    def pip(cls, verb, *arguments):
        cls.run_in_scratch(sys.executable, "-m", "pip", verb, *OFFLINE, *arguments,
                           PIP_ROOT_USER_ACTION="ignore",
                           XNFKIT_PREBUILT=os.environ["XNFKIT_BUILD"])

    @classmethod
    def python(cls, *arguments, site="site"):
        return cls.run_in_scratch(sys.executable, "-B", *arguments,
                                  PYTHONPATH=str(cls.scratch / site))

    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.source = copy_checkout(cls.scratch / "source")
        git = ["git", "-C", cls.source, "-c", "user.name=test", "-c", "user.email=test@invalid"]
        for command in [["init", "-q"], ["add", "."], ["commit", "-q", "-m", "Test"]]:
            cls.run_in_scratch(*git, *command)
        cls.pip("wheel", "--wheel-dir", "wheels", cls.source)
        cls.pip("install", "--target", "site", *(cls.scratch / "wheels").glob("*.whl"))

    def test_it_installs_from_a_git_url(self):
        self.pip("install", "--target", "other", f"git+{self.source.as_uri()}")
        program = "import xnfkit; print(xnfkit.__file__, xnfkit.Solver().solve([1, -1]))"
        self.assertEqual(self.python("-c", program, site="other"),
                         f"{self.scratch}/other/xnfkit/__init__.py False\n")

    def test_it_has_its_types(self):
        self.assertLessEqual({"py.typed", "_native.pyi"},
                             set(os.listdir(self.scratch / "site/xnfkit")))

    def test_its_interface(self):
        self.python(ROOT / "tests/solver/python/interface_cases.py")

    def test_its_distances(self):
        self.python(ROOT / "tests/solver/python/distance_cases.py")

    def test_the_distance_of_a_code(self):
        example = ROOT / "examples/python/code_distance.py"
        hamming = self.scratch / "hamming.txt"
        hamming.write_text("1 0 1 0 1 0 1\n0 1 1 0 0 1 1\n0 0 0 1 1 1 1\n")
        self.assertIn("distance 3,", self.python(example, hamming, hamming))
        self.assertIn("distance 6,", self.python(example, "72"))

    def test_a_unique_key(self):
        self.assertIn("no other fits (s VERIFIED 1 SOLUTIONS)",
                      self.python(ROOT / "examples/python/unique_key.py"))


if __name__ == "__main__":
    unittest.main()
