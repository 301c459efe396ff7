"""KNF and WCNF: what is read, what a model costs, and the verdicts on an optimum."""

import json

import harness

MOST = 2**63 - 1
# Exactly one of 1 and 2 is true. The first costs 3, and the second 5.
DIALECTS = {
    "with TOP": "p wcnf 2 3 9\nx9 1 2 0\n3 -1 0\nx 5 -2 0\n",
    "with the largest TOP": f"p wcnf 2 3 {2**64 - 1}\nx {2**64 - 1} 1 2 0\n3 -1 0\n5 -2 0\n",
    "without a header": "c why\n3 -1 0\n\nx h 1 2 0 c here\r\n5 -2 0",
}
WCNF = DIALECTS["with TOP"]


def proof_of(limit: int) -> str:
    return f"2 l 0 0 1 {limit}\n3 t 1 2 0 2 1 0 10 0 0 4 0 2 4 0 1 1 3\n"


REFUSALS = [
    ("p knf 2\n", "1:1: expected the header 'p knf VARIABLES CLAUSES', found 'p knf 2'"),
    ("p wcnf 1 1 1 1\n", "1:1: expected the header 'p wcnf VARIABLES CLAUSES TOP'"),
    ("p knf 2147483648 1\n", "1:1: a count in the header is too large"),
    (f"p wcnf 1 1 {2**64}\n", f"1:1: '{2**64}' is above the limit of 2^64 - 1"),
    ("p knf 1 1\n1 0\np cnf 1 1\n", "3:1: a second header"),
    ("h 1 0\np wcnf 1 1\n", "2:1: a second header"),
    ("p cnf 1 1\nk 1 1 0\n", "2:1: expected a lineral or the closing 0, found 'k'"),
    ("k 1 1 0\n", "1:1: expected the header"),
    ("c\n3 1 0\n", "2:1: expected the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES "
     "CLAUSES', found '3'; only WCNF with an h line may lack it\n"),
    ("p knf 2 1\n1\n2 0\n", "2:2: the line does not end with 0; in KNF and WCNF each clause"),
    ("p knf 2 2\n1 0 2 0\n", "2:1: a 0 inside the line"),
    ("p knf 2 1\nk 1 1 c why 0\n", "2:14: the line does not end with 0"),
    ("p knf 1 1\nk -1 1 0\n", "2:1: expected a number from 0 to 2^63 - 1 after 'k', found '-1'"),
    (f"p knf 1 1\nk {MOST + 1} 1 0\n", "2:1: expected a number from 0 to 2^63 - 1 after 'k'"),
    (f"p knf 1 1\nk 1 {MOST}*1 1 0\n", "2:1: the weights of this k line add up to more than"),
    (f"h 1 0\n{MOST} 1 0\nh 1 0\n1 1 0\n", "4:1: the soft weights add up to more than 2^63 - 1"),
    (f"p wcnf 1 1 2\n{2**64} 1 0\n", f"2:1: '{2**64}' is above the limit of 2^64 - 1"),
    ("p wcnf 1 1 2\nh 1 0\n", "2:1: expected a weight, or 'h' in a file without a header"),
    ("p wcnf 1 1\n-3 1 0\n", "2:1: expected a weight"),
    ("p wcnf 1 1\n0\n", "2:1: expected a weight"),
    ("p wcnf 1 1\n3 x1 0\n", "2:1: expected a lineral"),
    ("h 1 0\nx 3 1+2 0\n", "2:1: expected a lineral, or in an x line a literal,"),
    *((f"p knf 2 1\nk 1 {term} 0\n", "2:1: expected LINERAL or WEIGHT*LINERAL")
      for term in ["-2*1", "*1", "2*", "2*2*1", "1+2*1", "2*0", f"{MOST + 1}*1"]),
]


class WeightsTest(harness.VerifierTest):
    def optimum(self, formula: str, proof: str, model: str, *flags: str) -> harness.Result:
        return self.run_tool("-q", self.write("f", formula), self.write("p", proof),
                             "--model", self.write("m", model), *flags)

    def expect_cost(self, formula: str, model: str, cost: int) -> None:
        result = self.run_tool(self.write("f", formula), "--model", self.write("m", model))
        self.assertRegex(result.stdout.decode(),
                         rf"(?s)\Ac the model costs {cost}\n.*\ns VERIFIED SAT\n\Z", result.stderr)

    def test_a_refusal_has_its_line_and_cause(self) -> None:
        for formula, message in REFUSALS:
            with self.subTest(formula):
                self.expect_no_verdict(self.verify(formula, ""), "f:" + message)

    def test_the_header_counts_every_kind_of_line(self) -> None:
        self.expect_sat(self.verify_model("p wcnf 1 3 2\n2 1 0\n1 1 0\nk 1 1 0\n", "v 1 0"))
        self.expect_sat(self.verify_model("p knf 1 1\n1 0\nk 1 1 2 0\n", "v 1 0"),
                        "f:3:1: warning: variable 2 is above the header's count of 1\n"
                        "f:1:1: warning: the header declares 1 clauses, but the file has 2\n")

    def test_a_model_must_reach_each_bound(self) -> None:
        formula = "p knf 5 2\nk 0 0\nk 4 3*1 2*-2 4+5 0\n"
        for model in "v 1 -2 0", "v 1 2 4 -5 0":
            self.expect_sat(self.verify_model(formula, model))
        self.expect_rejected(self.verify_model(formula, "v 1 2 4 5 0"),
                             "f:3:1: the model falsifies bound 2\n")
        self.expect_rejected(self.verify_model(formula, "v 1 2 4 0"),
                             "f:3:1: the model is partial and does not satisfy bound 2: variable 5")

    def test_the_forms_of_a_model(self) -> None:
        for model in ["v -1 2 0", "o 9\no 5\ns OPTIMUM FOUND\nv 01\n", "v -1\nv 2\n", "v 2 -1"]:
            with self.subTest(model):
                self.expect_cost(WCNF, model, 5)
        self.expect_cost(WCNF, "v 10", 3)
        self.expect_cost(WCNF, "v 1 -2", 3)
        self.expect_rejected(self.verify_model(WCNF, "v 01\nv 10\n"), "m:2:3: a literal after")
        self.expect_rejected(self.verify_model(WCNF, "o 5\no 3\nv 01\n"),
                             "m: the model costs 5, but the last 'o' line says 3\n")

    def test_a_partial_model_costs_what_its_worst_completion_may(self) -> None:
        self.expect_cost("p wcnf 2 5\n1 1 2 0\n2 -1 2 0\n4 -2 0\n8 2 -2 0\n16 0\n", "v 1 0", 22)

    def test_each_dialect_has_its_optimum(self) -> None:
        for name, formula in DIALECTS.items():
            with self.subTest(name):
                self.expect(self.optimum(formula, proof_of(3), "o 3\nv 1 -2 0"),
                            0, "s VERIFIED OPTIMUM 3\n", "")

    def test_a_gap_gives_bounds(self) -> None:
        self.expect(self.optimum(WCNF, proof_of(2), "v 01"), 0, "s VERIFIED BOUNDS 2 5\n", "")
        self.expect_rejected(self.optimum(WCNF, proof_of(4), "v 01"),
                             "p:2:1: wrong step 3: node 1 is a sum that is not contradictory\n")

    def test_only_limits_before_the_empty_clause_count_and_deleted_ones_too(self) -> None:
        self.expect(self.optimum(WCNF, proof_of(3) + "9 l 0 0 1 0\n", "v 10"),
                    0, "s VERIFIED OPTIMUM 3\n", "")
        self.expect(self.optimum(WCNF, "9 l 0 0 1 1\n9 0\n" + proof_of(3), "v 10"),
                    0, "s VERIFIED BOUNDS 1 3\n", "")

    def test_the_largest_cost(self) -> None:
        formula = f"h 1 0\n{MOST} -1 0\n"
        proof = f"2 l 0 0 1 {MOST}\n3 t 0 2 1 0 8 0 0 0 4 0 2 1 {2**64 - 2}\n"
        result = self.optimum(formula, proof, f"o {MOST}\nv 1", "--stats-json", "out")
        self.expect(result, 0, f"s VERIFIED OPTIMUM {MOST}\n", "")
        report = json.loads((self.scratch / "out").read_text())
        keys = "lower_bound", "upper_bound", "soft_clauses", "extended_steps", "tree_nodes"
        self.assertEqual([report[key] for key in keys], [MOST, MOST, 1, 2, 1])

    def test_a_proof_with_a_limit_is_no_refutation(self) -> None:
        self.expect_rejected(self.verify(WCNF, proof_of(3)),
                             "p: the proof has a limit, so it shows only that no model costs less "
                             "than 3; add --model")
        self.expect_rejected(self.verify("h 0\n", "2 l 0 0 1 3\n"), "p: the proof has a limit")
        self.expect_unsat(self.verify("h 1 0\n7 1 0\nh -1 0\n", "3 0 1 2 0\n"))

    def test_an_optimum_needs_a_whole_proof_and_a_model(self) -> None:
        self.expect_rejected(self.optimum(WCNF, "2 l 0 0 1 3\n", "v 10"), "p: no empty clause")
        self.expect_rejected(self.optimum(WCNF, proof_of(3), "v 00"),
                             "f:2:1: the model falsifies clause 1\n")
        self.expect_no_verdict(self.optimum("p knf 1 0\n", "", "v 1 0"),
                               "xnf-verify: PROOF and --model together show an optimum, but f")


if __name__ == "__main__":
    harness.main()
