"""Models: the forms in which solvers print them, partial ones, and wrong ones."""

import harness

FORMULA = "p xnf 3 2\n1+2 0\nc\n-1 3 0\n"
STRAY = "warning: passing over lines that are no part of a model\n"

VALID = [
    ("c hello\ns SATISFIABLE\nv 1 -2\nv 3 0\nc bye\n", ""),
    ("SAT\r\n1 -2 3 0\r\n", ""),
    ("1 -2 1\n3 0", ""),
    ("v -1 2 0\n", ""),
    ("solving...\n12 conflicts\n7\ns SATISFIABLE\nv 1 -2 3 0\ndone\n", "m:1:1: " + STRAY),
    ("sat\n1 -2 3\n", "m: warning: the model does not end with 0, but sets every variable"),
]

INVALID = [
    ("v 1 -2 -3 0\n", "f:4:1: the model falsifies clause 2\n"),
    ("v 1 2 -3 0\n", "f:2:1: the model falsifies clause 1\n"),
    ("v 1 -2 0\n", "f:4:1: the model is partial and does not satisfy clause 2: variable 3 has no"),
    ("v 1 -2 3 -1 0\n", "m: the model is contradictory: it lists both -1 and 1\n"),
    ("v -1 2\n", "m: cut off: the model does not end with 0, and variable 3 has no value\n"),
    ("s SATISFIABLE\n", "m: no model: it lists no literals\n"),
    ("s UNSATISFIABLE\n", "m:1:1: no model: the solver's verdict is UNSATISFIABLE\n"),
    ("s MAYBE\n", "m:1:1: expected SATISFIABLE, UNSATISFIABLE or UNKNOWN\n"),
    ("v 1 -2 3 0\nv 1 0\n", "m:2:3: a literal after the closing 0"),
    ("1 -2 3 0\n1 0\n", "m:2:1: a literal after the closing 0"),
    ("v 1 two 0\n", "m:1:5: expected a literal, found 'two'\n"),
    ("v 4294967297 -2 3 0\n", "m:1:13: 4294967297 is no variable"),
    (FORMULA, "m:1:1: this is a formula, not a model\n"),
]


class ModelTest(harness.VerifierTest):
    def test_valid_models(self):
        for model, warning in VALID:
            with self.subTest(model):
                self.expect_sat(self.verify_model(FORMULA, model), warning)

    def test_a_rejection_has_its_place_and_cause(self):
        for model, message in INVALID:
            with self.subTest(model):
                self.expect_rejected(self.verify_model(FORMULA, model), message)

    def test_a_clause_that_always_holds_needs_no_values(self):
        self.expect_sat(self.verify_model("p xnf 3 1\n1+2 2+3 -1+3 0\n", "v 0\n"))

    def test_the_largest_variable(self):
        formula = "p cnf 2147483647 1\nx 2147483647 62 61 0\n"
        self.expect_sat(self.verify_model(formula, "v 61 62 2147483647 0\n"))
        self.expect_rejected(self.verify_model(formula, "v 61 62 -2147483647 0\n"),
                             "f:2:1: the model falsifies clause 1\n")


if __name__ == "__main__":
    harness.main()
