"""The five extended rules: what each needs, and what is said if it lacks that."""

import harness
from harness import extended

KNF = "p knf 3 3\nx1 2 0\nx2 3 0\nk 3 1 2 3 0\n"
TAKE = "3 k 0 0 1 1\n"
WCNF = "h -1 0\nh -2 0\n4 1 2 0\n1 3 0\n"


def tree(*numbers: int, ids: str = "3 1") -> str:
    return TAKE + extended(4, "t", "1 2", ids, numbers)


WRONG_STEPS = [
    (KNF, "3 k 0 0 1 2", "the formula has no such bound"),
    (KNF, f"3 k 0 0 1 {2**63 + 1}", "the formula has no such bound"),
    (KNF, "3 k 1 0 0 1 1", "it must have one number and nothing else"),
    (KNF, "2 k 0 0 1 1", "its id is that of a live clause"),
    (KNF, TAKE + "3 1+2 0 1 0", "its id is that of a live clause"),
    (KNF, TAKE + "4 0 3 0", "hint 1 (clause 3) is not live"),
    (KNF, "3 f 3 1 0 0 2 1 1", "variable 3 is not fresh"),
    ("p knf 99 1\nk 1 99 0\n", "3 f 70 1 0 0 2 1 1", "variable 70 is not fresh"),
    (KNF, "3 f 4 1+4 0 0 2 1 1", "variable 4 is not fresh"),
    (KNF, "3 f 4 500 0 0 2 1 1\n3 0\n4 f 500 0 0 1 0", "variable 500 is not fresh"),
    (KNF, "3 f -4 1 0 0 2 1 1", "its first lineral must be one variable without a minus"),
    (KNF, "3 f 4+5 1 0 0 2 1 1", "its first lineral must be one variable without a minus"),
    (KNF, "3 f 4 1 0 0 1 1", "it must have a variable, as many numbers as linerals, and no id"),
    (KNF, "3 l 0 0 1 0", "the formula has no objective"),
    (WCNF, "3 r 3 0 0 1 1", "variable 3 is not fresh"),
    (WCNF, "3 r 4 0 0 1 3", "the formula has no such soft clause"),
    (WCNF, "3 r 4 0 0 1 1\n3 0\n4 l 0 3 0 1 1", "id 3 is no live relaxation"),
    (WCNF, "3 r 4 0 0 1 1\n4 r 5 0 0 1 1\n5 l 0 3 4 0 1 1", "id 4 relaxes the same soft clause"),
    (KNF, tree(3), "its first number must be the length of its lemma"),
    (KNF, tree(0, 0, 0, ids="3 9"), "id 9 is not live"),
    (KNF, tree(0, 0), "its numbers end inside the readings"),
    (KNF, tree(0, 1, 0), "id 3 does not fit its reading"),
    ("p knf 3 3\n1+2 3+3 0\n3 0\nk 0 0\n", tree(0, 0, 4, 1, 3), "id 1 does not fit its reading"),
    (KNF, tree(0, 0, 3, 1), "the literals that id 1 is read with do not add up to its lineral"),
    (KNF, tree(0, 0, 0, 9), "it names a literal that is not in its table"),
    (KNF, tree(0, 0, 0, 1, 3), "node 2 is a case whose literal has a value"),
    (KNF, tree(0, 0, 0, 2, 2, 1), "node 1 names the missing premise 2"),
    (KNF, tree(0, 0, 4, 0, 3, 2, 1, 0), "node 1 adds premise 1, a parity that is not violated"),
    (KNF, tree(0, 0, 0, 2, 0, 1), "node 1 is a sum that is not contradictory"),
    (KNF, tree(0, 0, 0, 3, 2, 0, 1), "the nodes end before the lemma is proved"),
    (KNF, tree(1, 0, 0, 2, 0, 1, 0), "node 2 follows the sum that proves the lemma"),
]


class ExtendedTest(harness.VerifierTest):
    def test_the_example_of_the_manual_in_text_and_binary(self) -> None:
        self.expect_unsat(self.verify(KNF, TAKE + "4 t 1 2 0 3 1 0 10  0  0 4 1 3  4 0 1 1 1\n"))
        self.expect_unsat(self.verify(KNF, b"xk" + bytes([3, 0, 0, 1, 1]) + b"xt" + bytes(
            [4, 2, 2, 1, 2, 2, 2, 3, 1, 10, 0, 0, 4, 1, 3, 4, 0, 1, 1, 1])))

    def test_a_wrong_step_has_its_cause(self) -> None:
        for formula, proof, cause in WRONG_STEPS:
            with self.subTest(proof):
                last = proof.splitlines()[-1].split()[0]
                self.expect_rejected(self.verify(formula, proof),
                                     f"p:{len(proof.splitlines())}:1: wrong step {last}: {cause}")

    def test_a_tautology_needs_live_ids_but_no_readings(self) -> None:
        self.expect_rejected(self.verify(KNF, extended(3, "t", "1+2 -2+1", "1", [2, 77])),
                             "p: no empty clause: the proof ends after step 3, valid so far\n")
        self.expect_rejected(self.verify(KNF, extended(3, "t", "1+2 -2+1", "9", [2, 77])),
                             "p:1:1: wrong step 3")

    def test_a_variable_of_an_earlier_lemma_can_be_defined(self) -> None:
        proof = ("7 1+2 4 0 1 0\n8 f 4 1 0 0 2 1 1\n"
                 + extended(9, "t", "-4 1", "8", [2, 0, 2, 0, 1])
                 + extended(10, "t", "4 -1", "8", [2, 1, 2, 0, 1]))
        self.expect_unsat(self.verify(KNF, proof + tree(0, 0, 4, 1, 3, 4, 0, 1, 1, 1)))

    def test_a_relaxation_prices_a_long_soft_clause(self) -> None:
        proof = ("3 r 4 0 0 1 1\n4 l 0 3 0 1 4\n5 4 0 1 2 3 0\n"
                 + extended(6, "t", "", "4 5", [0, 0, 0, 4, 0, 1, 1, 4]))
        result = self.run_tool("-q", self.write("f", WCNF), self.write("p", proof),
                               "--model", self.write("m", "v 001"))
        self.expect(result, 0, "s VERIFIED OPTIMUM 4\n", "")

    def test_an_unknown_does_not_depend_on_how_it_is_spelled(self) -> None:
        long = "+".join(map(str, range(100, 40_000, 100)))
        backwards = "+".join(reversed(long.split("+")))
        proof = extended(3, "t", "", "1 2", [0, 0, 0, 4, 0, 1, 1, 1])
        for first, second in [("1", "-900+1+900"), ("1", f"-{long}+1+{backwards}"),
                              (long, "-" + backwards), ("1+900", "-900+-1+-5+5")]:
            with self.subTest(second[:20]):
                self.expect_unsat(self.verify(f"p xnf 40000 2\n{first} 0\n{second} 0\n", proof))
        self.expect_rejected(self.verify(f"p xnf 40000 2\n{long} 0\n-1+{long} 0\n", proof), "p:1:1")

    def test_no_product_wraps(self) -> None:
        def sum_with(multiplier: int) -> str:
            return "2 k 0 0 1 1\n" + extended(3, "t", "", "2 1", [0, 0, 0, 4, 0, multiplier, 1, 1])

        # The bound always holds, and so does any multiple of it.
        holds = f"p knf 1 2\nk {2**62 - 1} {2**62 - 1}*1 {2**62}*-1 0\n1 0\n"
        fails = f"p knf 1 2\nk {2**63 - 1} {2**62 - 1}*1 {2**62}*-1 0\n1 0\n"
        for multiplier in 1, 2, 2**62, 2**63, 2**64 - 1:
            self.expect_rejected(self.verify(holds, sum_with(multiplier)), "p:2:1: wrong step 3")
            self.expect_unsat(self.verify(fails, sum_with(multiplier)))

    def test_a_damaged_file(self) -> None:
        for proof, message in [
            ("3 k 0 0 2 1", "p:1:12: the file is cut off: expected a number"),
            (f"3 k 0 0 1 {2**64}", "p:1:30: a number is above the limit of 2^64 - 1"),
            (b"xq\x03", "p: byte 0: expected the letter of a rule after 'x', found 0x71"),
            (b"xk\x03\x00\x00" + b"\xff" * 9 + b"\x01", "p: byte 15: the proof is cut off"),
        ]:
            with self.subTest(proof):
                self.expect_rejected(self.verify(KNF, proof), message)


if __name__ == "__main__":
    harness.main()
