"""Long inputs of every shape, with a stack that any recursion over their length would overflow."""

import json
import os
import random
import resource

import harness
from harness import FOUR, REFUTATION, extended

LENGTH = int(os.environ.get("XNFKIT_LENGTH", 20_000))
STACK_BYTES = 128 << 10
TOP = 2**31 - 1


def small_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, STACK_BYTES))


def words(items, separator=" "):
    return separator.join(map(str, items))


def formula(clauses):
    return f"p xnf {TOP} {len(clauses)}\n" + "".join(f"{clause} 0\n" for clause in clauses)


def number(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)


class ScaleTest(harness.VerifierTest):
    def setUp(self):
        super().setUp()
        self.random = random.Random(1)
        self.variables = self.random.sample(range(1, TOP), LENGTH)

    def run_tool(self, *arguments, **options):
        return super().run_tool(*arguments, preexec_fn=small_stack, **options)

    def test_many_clauses_hints_and_deletions(self):
        chain = self.variables
        clauses = [chain[0], *(f"-{a} {b}" for a, b in zip(chain, chain[1:])), -chain[-1]]
        ids = words(range(1, len(clauses)))
        proof = f"{TOP} {chain[-1]} 0 {ids} 0\n{ids} 0\n1 0 {TOP} {len(clauses)} 0\n"
        self.expect_unsat(self.verify(formula(clauses), proof))
        self.expect_sat(self.verify_model(formula(clauses[:-1]), f"v {words(chain)} 0"))
        self.expect_rejected(self.verify_model(formula(clauses), f"v {words(chain)} 0"),
                             f"f:{LENGTH + 2}:1: the model falsifies clause {LENGTH + 1}\n")

    def test_a_long_clause(self):
        clause = words(self.variables)
        proof = f"{TOP} {clause} 0 1 0\n1 0\n1 0 {words(range(2, LENGTH + 2))} {TOP} 0\n"
        self.expect_unsat(self.verify(formula([clause, *(-v for v in self.variables)]), proof))

    def test_long_rows_in_any_order(self):
        rising = sorted(self.variables)
        clauses = [words(rising, "+"), "x -" + words(self.variables)]
        falling = words(reversed(rising), "+")
        self.expect_unsat(self.verify(formula(clauses), f"3 {falling} 0 1 0\n4 0 3 2 0\n"))
        gaps = b"".join(number(b - a) for a, b in zip([0, *rising], rising))
        lemma = b"a\x03" + number(2 * LENGTH) + gaps + b"\x00\x01\x00"
        self.expect_unsat(self.verify(formula(clauses), lemma + b"a\x04\x00\x03\x02\x00"))

    def test_one_variable_in_a_long_row_counts(self):
        clauses = [words(self.variables, "+"), "x -" + words(self.variables[:-1])]
        self.expect_rejected(self.verify(formula(clauses), "3 0 1 2 0\n"),
                             "p:1:1: wrong step 3: the hints end without a conflict\n")

    def test_one_step_that_sums_a_random_graph(self):
        count = LENGTH // 3 * 2
        ring, chords = self.variables[:count], self.variables[count:][:count // 2] * 2
        self.random.shuffle(chords)
        equations = [f"-{ring[v - 1]}+{ring[v]}+{chords[v]}" for v in range(count)]
        proof = f"{TOP} 0 {words(self.random.sample(range(1, count + 1), count))} 0\n"
        self.expect_rejected(self.verify(formula(equations), proof), f"p:1:1: wrong step {TOP}")
        self.expect_unsat(self.verify(formula([equations[0][1:], *equations[1:]]), proof))

    def test_one_sum_of_many_premises_and_a_long_bound(self) -> None:
        lines = [f"k {LENGTH} {words(f'3*{v}' for v in self.variables)}",
                 *(-v for v in self.variables)]
        pairs = [n for i in range(1, LENGTH + 1) for n in (i, 3)]
        numbers = [0, *[0] * (LENGTH + 1), 2 * (LENGTH + 1), 0, 1, *pairs]
        proof = f"{TOP} k 0 0 1 1\n" + extended(
            TOP + 1, "t", "", words([TOP, *range(1, LENGTH + 1)]), numbers)
        self.expect_unsat(self.verify(formula(lines).replace("xnf", "knf"), proof))

    def test_a_deep_tree_over_a_long_definition(self) -> None:
        # All are true if the defined variable is: one level for each, and a sum that closes it.
        table = words(self.variables)
        nodes = [*(4 * i + 1 for i in range(2, LENGTH + 1)), *[2, 0, 1] * LENGTH]
        proof = (extended(5, "f", f"{TOP} {table}", "", [LENGTH, *[1] * LENGTH])
                 + extended(6, "t", f"-{TOP} {table}", "5", [2, 0, *nodes]))
        self.expect_unsat(self.verify(FOUR, proof + "5 6 0\n" + REFUTATION.decode()))

    def test_many_soft_clauses_and_relaxations(self) -> None:
        count = LENGTH // 2
        wcnf = f"h {words(range(1, LENGTH), '+')} 0\n" + "2 0\n" * count
        ids = range(2, count + 2)
        proof = "".join(extended(i, "r", str(LENGTH + i), "", [i - 1]) for i in ids)
        proof += extended(TOP, "l", "", words(ids), [2 * count])
        pairs = [n for i in range(1, count + 1) for n in (i, 2)]
        proof += extended(TOP + 1, "t", "", words([TOP, *ids]),
                          [0, *[0] * (count + 1), 2 * (count + 1), 0, 1, *pairs])
        result = self.run_tool("-q", self.write("f", wcnf), self.write("p", proof),
                               "--model", self.write("m", "v 1" + "0" * (LENGTH - 2)))
        self.expect(result, 0, f"s VERIFIED OPTIMUM {2 * count}\n", "")

    def test_long_lines_of_weighted_files_are_refused_in_words(self) -> None:
        many = words(self.variables)
        for text in f"p knf {many}", f"h {many}", f"h 1 0\n{'9' * LENGTH} 1 0", f"{many} 0":
            self.expect_no_verdict(self.verify(text, ""), "f:")

    def test_long_comments_and_blank_runs(self):
        filler = f"c {words(self.variables)}\nc{'-' * 10 * LENGTH}\n".encode() + b" \n" * LENGTH
        header, clauses = FOUR.split(b"\n", 1)
        self.expect_unsat(self.verify(header + b" " + filler + clauses, filler + REFUTATION))
        self.expect_no_verdict(self.verify(f"p cnf {words(self.variables)}", ""), "f:1:1: expected")
        self.expect_no_verdict(self.verify(formula([words(self.variables, "+") + "+"]), ""),
                               "f:2:1: expected a lineral")

    def test_memory_follows_the_live_clauses(self):
        def peak(count):
            steps = (f"{i << 40} 1 2 {i}+{TOP} 0 1 0\n{i << 40} 0\n" for i in range(1, count))
            result = self.run_tool(self.write("f", FOUR), "-", "--stats-json", "-",
                                   input="".join(steps).encode() + REFUTATION, check=True)
            return json.loads(result.stdout)["peak_memory_bytes"]

        # The shorter proof fills the minor heap. Kept, the further lemmas would take 30 MB.
        self.assertLess(peak(200_000), peak(20_000) + (4 << 20))


if __name__ == "__main__":
    harness.main()
