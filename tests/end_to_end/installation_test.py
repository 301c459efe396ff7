"""Installs the build in XNFKIT_BUILD under a temporary prefix, and uses it from outside."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAMS = ["xnf-certify", "xnf-check", "xnf-cubes", "xnf-distance", "xnf-fuzz", "xnf-solve",
            "xnf-trim"]
if "XNFKIT_VERIFIED:BOOL=ON" in (Path(os.environ["XNFKIT_BUILD"]) / "CMakeCache.txt").read_text():
    PROGRAMS.append("xnf-verify")


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class InstallationTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cmake", "--install", os.environ["XNFKIT_BUILD"], "--prefix", cls.scratch / "first")
        cls.prefix = (cls.scratch / "first").rename(cls.scratch / "moved here")
        cls.examples = cls.prefix / "share/doc/xnfkit/examples"

    def test_only_the_public_programs_and_headers_are_installed(self):
        self.assertCountEqual(os.listdir(self.prefix / "bin"), PROGRAMS + ["xnf-cluster"])
        self.assertEqual(sorted(os.listdir(self.prefix / "include/xnfkit")),
                         ["ipasir.h", "solver.h"])

    def test_the_library_exports_only_its_interface(self):
        library = next(self.prefix.glob("lib*/**/libxnfkit.so"))
        symbols = run("nm", "--dynamic", "--defined-only", "--demangle", "-j", library).splitlines()
        public = re.compile(r"ipasir_|xnfkit::Solver::(?!Impl)|.* for xnfkit::Error$")
        self.assertIn("ipasir_solve", symbols)
        self.assertEqual([symbol for symbol in symbols if not public.match(symbol)], [])

    def test_the_tools_certify_the_examples(self):
        for name, code in [("pigeons.xnf", 20), ("colouring.xnf", 10)]:
            result = subprocess.run([self.prefix / "bin/xnf-certify", self.examples / name],
                                    stdout=subprocess.DEVNULL, env={})
            self.assertEqual(result.returncode, code)

    def test_each_manual_page_has_every_option(self):
        for program in PROGRAMS:
            page = (self.prefix / f"share/man/man1/{program}.1").read_text().replace("\\-", "-")
            help_text = run(self.prefix / "bin" / program, "--help")
            self.assertIn(f".SH NAME\n{program} - ", page)
            for option in re.findall(r"^  (-\S+)", help_text, re.MULTILINE):
                self.assertIn(f".TP\n\\fB{option}", page)

    def test_an_outside_project_links_the_library(self):
        source = shutil.copytree(self.examples / "library", self.scratch / "outside")
        build = source / "build"
        run("cmake", "-S", source, "-B", build, "-GNinja", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run("cmake", "--build", build)
        self.assertTrue(run(build / "pigeons").endswith("\n5 pigeons do not fit\n"))
        self.assertEqual(run(build / "with_ipasir"),
                         "satisfiable with 2\nthe assumption -2 fails\n")


if __name__ == "__main__":
    unittest.main()
