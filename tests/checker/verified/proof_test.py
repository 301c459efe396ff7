"""Proofs: the rule's corners, both encodings, and what a rejection says."""

import gzip

import harness
from harness import BINARY_REFUTATION, FOUR, REFUTATION, ROOT

LAST_ID = 2**64 - 1
LAST_ID_BYTES = b"\xff" * 9 + b"\x01"

VALID = {
    "binary": BINARY_REFUTATION,
    "wrapped, with comments": b"\xef\xbb\xbfc a\r\n5\n1 0 1 c b\n2 0 6 0 5 3 4 0",
    "deletions": b"5 1 0 1 2 0\n1 99 0\n0\n5 d 2 0\n6 0 5 3 4 0\n",
    "ids that fall": b"9 1 0 1 2 0\n6 0 9 3 4 0\n",
    "an id that is free again": b"5 1 0 1 2 0\n1 0\n1 0 5 3 4 0\n",
    "the last id": b"%d 1 0 1 2 0\n6 0 %d 3 4 0\n" % (LAST_ID, LAST_ID),
    "the last id in binary": BINARY_REFUTATION.replace(b"\x05", LAST_ID_BYTES),
    "needless hints": b"5 1 0 1 1 2 99 0\n6 0 5 3 4 0\n",
    "a tautology": b"7 1+2 -1 2 -2 0 0\n" + REFUTATION,
    "an empty clause in disguise": b"5 1 0 1 2 0\n6 1+1 0 5 3 4 0\n",
    "a wrong step after the end": REFUTATION + b"7 0 99 0\n",
    "a solver's log": b"c hello\n" + REFUTATION + b"s UNSATISFIABLE\nc bye\n",
    "a solver's log in binary": b"c hello\n" + BINARY_REFUTATION + b"s UNSATISFIABLE\nc\n",
}

CONVERT = "if this is DRAT or binary LRAT, convert it with 'xnf-trim FORMULA PROOF OUTPUT'"

INVALID = [
    (b"", "p: no empty clause: the proof adds nothing\n"),
    (b"5 1 0 1 2 0\n", "p: no empty clause: the proof ends after step 5, valid so far\n"),
    (b"\n 5 0 1 0\n", "p:2:2: wrong step 5: hint 1 (clause 1) is neither unit nor falsified\n"),
    (b"5 1 0 1 0\n", "p:1:1: wrong step 5: the hints end without a conflict\n"),
    (b"2 0\n" + REFUTATION, "p:2:1: wrong step 5: hint 2 (clause 2) is not live"),
    (b"5 0 5 0\n", "p:1:1: wrong step 5: hint 1 (clause 5) is not live"),
    (b"4 1 0 1 2 0\n", "p:1:1: wrong step 4: its id is that of a live clause"),
    (b"5 1 0 %d 2 0\n" % (2**63 + 1), f"p:1:1: wrong step 5: hint 1 (clause {2**63 + 1}) is not"),
    (b"%d 1 0 1 2 0\n%d 0\n6 0 %d 3 4 0\n" % ((LAST_ID,) * 3),
     f"p:3:1: wrong step 6: hint 1 (clause {LAST_ID}) is not live"),
    (b"%d 0 0\n" % 2**64, "p:1:20: a number is above the limit of 2^64 - 1\n"),
    (b"5 -2147483648 0 0\n", "p:1:14: 2147483648 is no variable: they run from 1 to 2147483647\n"),
    (b"5 1+0 0 0\n", "p:1:6: 0 is no variable"),
    (b"0 1 0 0\n", "p:1:1: the id of a step must be positive\n"),
    (b"5 1 0 1 x 0\n", "p:1:9: expected an id or 0, found 'x'\n"),
    (REFUTATION + b"junk\n", "p:3:1: expected the id of a step, found 'junk'\n"),
    (REFUTATION + b"7 1\n", "p:4:1: the proof is cut off: the step that starts on line 3 has no"),
    (b"5 3 0 -1 2 0\n", "p:1:7: a negative id: RAT steps belong to LRAT, which xnf-check and"),
    (b"-1 2 0\n0\n", "p:1:1: this looks like DRAT, which has no ids or hints; convert it with"),
    (b"1 -2 0\n-1 0\n0\n", "p:1:1: this looks like DRAT"),
    (b"1 -2 0\n2 1 0\n0\n", "p:1:1: wrong step 1: its id is that of a live clause; " + CONVERT),
    (b"1 0\n0\n", "p: no empty clause: the proof adds nothing; " + CONVERT),
    (b"o 1 1 2 0\n", "p:1:1: this looks like FRAT"),
    (FOUR, "p:1:1: this is a formula, not a proof; are the arguments swapped?\n"),
    (b"s SATISFIABLE\nv 1 0\n", "p:1:1: this is a solver's output, not a proof; check a model"),
    (gzip.compress(REFUTATION), "p:1:1: this file is compressed with gzip; pipe it through"),
    (b"\x89XNFTRC\n\x01\x00e", "p:1:1: this is a trace; convert it with 'xnf-trim FORMULA TRACE"),
    (BINARY_REFUTATION[:8] + b"a\x06\x00\x05\x00", "p: byte 8: wrong step 6: the hints end"),
    (BINARY_REFUTATION + b"y", "p: byte 15: expected 'a' or 'd', found 0x79\n"),
    (BINARY_REFUTATION + b"a\x07\x04\x01\x00", "p: byte 20: the variables of a lineral must rise"),
    (BINARY_REFUTATION + b"a\x07\x02\x80\x80\x80\x80\x08", "p: byte 23: a variable is above the"),
    (BINARY_REFUTATION + b"d" + b"\xff" * 10, "p: byte 26: a number is above the limit of 2^64"),
]


class ProofTest(harness.VerifierTest):
    def test_valid_proofs(self):
        for name, proof in VALID.items():
            with self.subTest(name):
                self.expect_unsat(self.verify(FOUR, proof))

    def test_a_rejection_has_its_place_and_cause(self):
        for proof, message in INVALID:
            with self.subTest(proof):
                self.expect_rejected(self.verify(FOUR, proof), message)

    def test_no_prefix_is_accepted(self):
        for proof in REFUTATION.rstrip(), BINARY_REFUTATION:
            for length in range(len(proof)):
                self.expect_rejected(self.verify(FOUR, proof[:length]), "p:")

    def test_an_empty_clause_in_the_formula_needs_no_step(self):
        for clause in "0", "x 0", "1+1 0":
            self.expect_unsat(self.verify(f"p cnf 1 2\n1 0\n{clause}\n", ""))
        self.expect_rejected(self.verify("p cnf 1 1\n-1+1 0\n", ""), "p: no empty clause")

    def test_other_formats_get_advice(self):
        self.run_tool(self.write("f", FOUR), "trace", tool="xnf-solve")
        result = self.run_tool("-q", "f", "trace")
        self.expect_rejected(result, "trace:1:1: this file is compressed with zstd")
        self.assertIn(b"if it is a trace, convert it with 'xnf-trim", result.stderr)
        for name in "lrat-binary", "drat-binary", "drat":
            self.run_tool("f", "trace", name, "--to", name, tool="xnf-trim", check=True)
            result = self.run_tool("-q", "f", name)
            self.expect_rejected(result, name + ":")
            self.assertIn(b"convert it with 'xnf-trim", result.stderr)

    def test_stored_proofs(self):
        formulas = sorted((ROOT / "tests/data/proofs").glob("*.[cx]nf"))
        self.assertTrue(formulas)
        for formula in formulas:
            self.expect_unsat(self.run_tool("-q", formula, formula.with_suffix(".lrup")))

    def test_trimmed_proofs_of_the_examples(self):
        for formula in ROOT / "examples/pigeons.xnf", ROOT / "examples/tseitin.cnf":
            self.run_tool(formula, "trace", tool="xnf-solve")
            for name in "lrup", "lrup-binary":
                trimmed = self.run_tool(formula, "trace", "-", "--to", name, tool="xnf-trim")
                self.expect_unsat(self.run_tool("-q", formula, "-", input=trimmed.stdout))


if __name__ == "__main__":
    harness.main()
