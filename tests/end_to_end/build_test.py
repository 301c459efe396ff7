"""What the build promises on other people's systems. XNFKIT_BUILD is a configured build folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["XNFKIT_BUILD"])


class BuildTest(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_no_source_may_fuse_floating_point_operations(self):
        commands = json.loads((BUILD / "compile_commands.json").read_text())
        self.assertGreater(len([entry for entry in commands if "/solver/" in entry["file"]]), 5)
        self.assertEqual([entry["file"] for entry in commands
                          if "-ffp-contract=off" not in entry["command"]], [])

    def test_the_solver_calls_no_function_that_libraries_round_differently(self):
        archives = list(BUILD.glob("solver/**/*.a"))
        symbols = subprocess.run(["nm", "--undefined-only", "-j", *archives], check=True,
                                 capture_output=True, text=True).stdout.split()
        self.assertIn("frexp", symbols)
        inexact = {name + suffix for name in ("log", "log2", "log10", "exp", "exp2", "pow")
                   for suffix in ("", "f")}
        self.assertEqual(set(symbols) & inexact, set())

    def test_zstd_is_found_without_its_cmake_package(self):
        result = subprocess.run(["cmake", "-S", ROOT / "checker/trim", "-B", self.scratch,
                                 "-GNinja", "-DCMAKE_DISABLE_FIND_PACKAGE_zstd=ON"],
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_a_help_without_a_usage_label_still_gives_a_manual_page(self):
        program = self.scratch / "tool"
        program.write_text("#!/bin/sh\nprintf 'Does things\\ntool [OPTIONS]\\n  --flag\\n'\n")
        program.chmod(0o755)
        page = self.scratch / "tool.1"
        subprocess.run(["cmake", f"-DPROGRAM={program}", "-DVERSION=1", f"-DPAGE={page}", "-P",
                        ROOT / "cmake/ManualPage.cmake"], check=True)
        self.assertIn("tool \\- Does things", page.read_text())
        self.assertIn("\\-\\-flag", page.read_text())


if __name__ == "__main__":
    unittest.main()
