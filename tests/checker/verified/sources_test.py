"""What the sources of xnf-verify must not contain. This needs no Coq."""

import re
import unittest

from harness import ROOT

FOLDER = ROOT / "checker/verified"
COQ_ESCAPES = re.compile(
    r"\b(Admitted|admit|give_up|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Primitive|Declare ML"
    r"|Extract|Extraction\s+[A-Z]\w*|Unset|bypass_check|native_compute|Load)\b")
OCAML_ESCAPES = re.compile(r"\b(Obj\b|Marshal\b|input_value\b|external\b|unsafe_)")


def uses(pattern, files):
    return [f"{file.name}: {match[0]}" for file in files
            for match in pattern.finditer(file.read_text())]


class SourcesTest(unittest.TestCase):
    def setUp(self):
        self.theories = sorted(FOLDER.glob("coq/*.v"))
        self.glue = sorted(FOLDER.glob("ocaml/*.ml"))
        self.assertTrue(self.theories and self.glue)

    def test_nothing_is_admitted_assumed_or_extracted_by_hand(self):
        self.assertEqual(uses(COQ_ESCAPES, self.theories), [])

    def test_the_patterns_find_what_they_are_for(self):
        for line in ["Admitted.", "Axiom x : False.", 'Extract Inlined Constant f => "g".',
                     "Extraction Implicit f [1].", "Unset Guard Checking."]:
            self.assertRegex(line, COQ_ESCAPES)
        for line in ["Obj.magic x", "Bytes.unsafe_get b 0", 'external f : t = "%identity"']:
            self.assertRegex(line, OCAML_ESCAPES)

    def test_only_these_standard_directives_are_loaded(self):
        self.assertEqual(uses(re.compile(r"\bExtr(?!action)[A-Z]\w+"), self.theories),
                         ["Extract.v: ExtrOcamlBasic", "Extract.v: ExtrOcamlChar",
                          "Extract.v: ExtrOCamlInt63"])

    def test_the_statement_stands_alone(self):
        standard = "From Coq Require Import Bool List ZArith Strings.Byte."
        for name, ours in [("Statement.v", ""), ("WeightStatement.v", "Statement"),
                           ("MatrixStatement.v", "Statement"),
                           ("DistanceStatement.v", "Statement MatrixStatement")]:
            lines = [standard] + [f"From Xnf Require Import {ours}."] * bool(ours)
            self.assertEqual(uses(re.compile(r".*Require.*"), [FOLDER / "coq" / name]),
                             [f"{name}: {line}" for line in lines])

    def test_the_glue_stays_within_the_type_system(self):
        self.assertEqual(uses(OCAML_ESCAPES, self.glue), [])
        self.assertNotIn("-unsafe", (FOLDER / "CMakeLists.txt").read_text())

    def test_only_the_trusted_glue_can_word_a_verdict(self):
        self.assertEqual(uses(re.compile(r'"(s )?VERIFIED'), self.glue), ['main.ml: "VERIFIED'] * 6)


if __name__ == "__main__":
    unittest.main()
