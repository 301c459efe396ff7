"""The helpers of .ci/run."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / ".ci"))

import skips  # noqa: E402
import tidy  # noqa: E402


class SkipsTest(unittest.TestCase):
    def test_only_a_skip_for_what_debian_lacks_is_excused(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        scripts = {
            "passes": "true",
            "lacks_kissat": "echo kissat is not on PATH; exit 77",
            "lacks_cadical": "echo cadical is not on PATH; exit 77",
            "is_silent": "exit 77",
            "skips_a_case": "echo 'OK (skipped=1)'",
        }
        (folder / "CTestTestfile.cmake").write_text("".join(
            f'add_test({name} sh -c [[{script}]])\n'
            f"set_tests_properties({name} PROPERTIES SKIP_RETURN_CODE 77)\n"
            for name, script in scripts.items()))
        subprocess.run(["ctest", "--output-junit", "report.xml"], cwd=folder, check=True,
                       capture_output=True)
        self.assertEqual([text.split()[0] for text in skips.unexcused(folder / "report.xml")],
                         ["lacks_cadical", "is_silent", "skips_a_case"])


class TidyTest(unittest.TestCase):
    def test_a_header_is_linted_through_one_source_that_includes_it(self):
        flags = {source: [] for source in (ROOT / "common").glob("*.cc")}
        for header in "log.h", "log.cc":
            self.assertEqual(tidy.sources_for(ROOT / "common" / header, flags),
                             [ROOT / "common/log.cc"])
        [source] = tidy.sources_for(ROOT / "common/text.h", flags)
        self.assertIn('#include "common/text.h"', source.read_text())
        self.assertCountEqual(tidy.sources_for(ROOT / "common", flags), flags)


if __name__ == "__main__":
    unittest.main()
