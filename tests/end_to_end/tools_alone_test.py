"""Compiles each tool from a copy that has only its own folder, common/ and formats/."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from walls_test import TOOLS, copy_foundation


class ToolsAloneTest(unittest.TestCase):
    def test_each_tool_builds_alone(self):
        for program, folder in TOOLS.items():
            with self.subTest(program), tempfile.TemporaryDirectory() as scratch:
                root = copy_foundation(Path(scratch), [folder])
                build = root / "build"
                # Unoptimised and in large units, which is the quickest way to compile it all.
                subprocess.run(["cmake", "-S", root / folder, "-B", build, "-GNinja",
                                "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_UNITY_BUILD=ON",
                                "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"], check=True)
                subprocess.run(["cmake", "--build", build, "--target", program, "-j1"], check=True)
                version = subprocess.run([build / "bin" / program, "--version"], check=True,
                                         capture_output=True, text=True).stdout
                self.assertRegex(version, r"\d+\.\d+\.\d+")


if __name__ == "__main__":
    unittest.main()
