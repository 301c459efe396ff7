"""Asks Coq what the built theorems state, and what they assume."""

import os
import re
import subprocess
from pathlib import Path

import harness

# Machine integers, and the axioms by which Coq's standard library specifies them.
OPERATIONS = "add div land leb lor lsl lsr ltb lxor mod mul sub".split()
ASSUMPTIONS = sorted(
    ["PrimInt63.int", "PrimInt63.eqb", "Uint63.eqb_correct", "Uint63.eqb_refl", "Uint63.of_to_Z"]
    + [f"PrimInt63.{name}" for name in OPERATIONS] + [f"Uint63.{name}_spec" for name in OPERATIONS])

QUESTIONS = """
From Xnf Require WeightStatement Models Checker DistanceStatement DistanceChecker.
Definition all_promises :
  WeightStatement.sound_for_proofs Checker.accepts_proof /\\
  WeightStatement.sound_for_limits Checker.accepts_limit /\\
  WeightStatement.sound_for_models Models.literals Checker.accepts_model /\\
  DistanceStatement.sound_for_distances DistanceChecker.accepts_distance :=
  conj Checker.proofs_are_sound (conj Checker.limits_are_sound
    (conj Checker.models_are_sound DistanceChecker.distances_are_sound)).
Print Assumptions all_promises.
"""


class TheoremsTest(harness.VerifierTest):
    def coq(self, source):
        result = subprocess.run(
            [os.environ["XNFKIT_COQC"], "-q", "-Q", os.environ["XNFKIT_THEORIES"], "Xnf",
             self.write("Test.v", source)], cwd=self.scratch, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_the_theorems_assume_only_machine_integers(self):
        heading, *names = re.findall(r"^\S+", self.coq(QUESTIONS), re.MULTILINE)
        self.assertEqual((heading, sorted(names)), ("Axioms:", ASSUMPTIONS))

    def test_the_statement_reads_examples_as_the_manual_does(self):
        for name in ["Examples.v", "CodeExamples.v"]:
            self.assertEqual(self.coq(Path(__file__).with_name(name).read_text()), "")

    def test_the_extracted_code_is_typed_and_complete(self):
        code = (Path(os.environ["XNFKIT_THEORIES"]) / "proved.ml").read_text()
        self.assertIn("let accepts_proof", code)
        self.assertNotRegex(code, r"Obj\.|failwith|assert false")


if __name__ == "__main__":
    harness.main()
