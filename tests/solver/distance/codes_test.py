"""Each kind of code, from its files to the verdict."""

import gzip
import json
import os
import random
import unittest

from harness import (BICYCLE, BIN, CHAIN, FIVE_QUBITS, HAMMING, DistanceCase, hard_checks,
                     random_rows)

RANDOM_CODES = int(os.environ.get("XNFKIT_MUTANTS", 4))
SHOR = ["I" * i + "ZZ" + "I" * (7 - i) for i in (0, 1, 3, 4, 6, 7)] + ["XXXXXXIII", "IIIXXXXXX"]


def is_odd(row, vector):
    return (int(row, 2) & vector).bit_count() % 2 == 1


def kernel(rows, width):
    return [x for x in range(1 << width) if not any(is_odd(row, x) for row in rows)]


def span(rows):
    sums = {0}
    for row in rows:
        sums |= {vector ^ int(row, 2) for vector in sums}
    return sums


def swapped(rows):
    return [row[len(row) // 2:] + row[:len(row) // 2] for row in rows]


def witness_of(result):
    return next(line.split()[1:] for line in result.stdout.splitlines() if line.startswith("v "))


class CodesTest(DistanceCase):
    def test_a_css_code_on_both_sides_and_on_one(self):
        self.expect("DISTANCE 6", *BICYCLE)
        letters = witness_of(self.expect("DISTANCE 6", *BICYCLE, "--side", "z", "--threads", "2"))
        self.assertEqual({word[0] for word in letters}, {"Z"})
        for check in BICYCLE[0].read_text().split():
            self.assertEqual(sum(int(check[int(word[1:]) - 1]) for word in letters) % 2, 0)

    def test_the_lighter_side_decides(self):
        files = self.write("hx", ["0000"]), self.write("hz", ["1100", "0110", "0011"])
        self.assertEqual(self.expect("DISTANCE 4", *files, "--side", "x", "-q").stdout,
                         "v X1 X2 X3 X4\ns DISTANCE 4\n")
        self.assertRegex(self.expect("DISTANCE 1", *files).stdout, "\nv Z.\n")

    def test_a_stabiliser_code_in_either_encoding(self):
        for encoding, rows in [("sums", FIVE_QUBITS), ("letters", SHOR)]:
            folder = self.scratch / encoding
            result = self.expect("DISTANCE 3", self.write("s", rows), "--certificate", folder)
            self.assertIn(f"encoding {encoding}\n", (folder / "code.claim").read_text())
            for row in rows:
                clashes = [row[int(word[1:]) - 1] not in ("I", word[0])
                           for word in witness_of(result)]
                self.assertEqual((len(clashes), sum(clashes) % 2), (3, 0))

    def test_a_y_in_the_solvers_model_weighs_one(self):
        # The shortest cycle lies in Shor's code, and there are too many rows for a first decoding.
        pairs = ["YYII", "YIYI", "YIIY", "IYYI", "IYIY", "IIYY"]
        rows = [*SHOR, *("I" * 9 + pair for pair in pairs),
                *("I" * qubit + "Z" for qubit in range(13, 750))]
        result = self.expect("DISTANCE 1", self.write("s", [row.ljust(750, "I") for row in rows]))
        self.assertRegex(result.stdout, "(?s)d <= 3 .*\nv Y1[0-3]\n")

    def test_the_witness_of_a_circuit_names_its_lines(self):
        result = self.expect("DISTANCE 5", self.write("chain.dem", CHAIN))
        self.assertIn("error 1, on line 1: D0 L0\n", result.stdout)
        self.assertIn("error 4, on line 3: D2 D3\n", result.stdout)

    def test_a_pipe_a_compressed_file_and_the_statistics(self):
        text = "\n".join(HAMMING) + "\n"
        self.expect("DISTANCE 3", "-", input=text)
        (self.scratch / "h.gz").write_bytes(gzip.compress(text.encode()))
        report = json.loads(self.run_distance(self.scratch / "h.gz", "--stats-json", "-").stdout)
        self.assertEqual([report[key] for key in ["verdict", "lower", "upper", "kind"]],
                         ["DISTANCE 3", 3, 3, "classical"])

    def test_a_time_limit_leaves_bounds(self):
        checks = self.write("h", hard_checks())
        self.expect(r"DISTANCE BETWEEN \d+ \d+", checks, "--time-limit", "0.2")

    def test_codes_without_a_distance_and_other_mistakes(self):
        first, second = self.write("a", ["1100", "0011"]), self.write("b", ["1111", "1100", "0110"])
        self.expect_error("/a: row 1 of HX and row 3 of HZ .*/b.* do not commute", first, second)
        self.expect_error("rows 1 and 3 do not commute", self.write("s", ["XX", "ZZ", "ZI"]))
        self.expect_error("/h: the widths differ.*/a has 4", first, self.write("h", HAMMING))
        self.expect_error("no logical qubit", first, first)
        self.expect_error("only the zero word", self.write("i", ["10", "11"]))
        self.expect_error("no undetected error", first, "--observables", self.write("l", ["1111"]))
        self.expect_error("/bad:2", self.write("bad", ["101", "11"]))
        self.expect_error("missing: cannot open", self.scratch / "missing")
        self.expect_error("--cluster needs --certificate", first, "--cluster")
        self.expect_error("does not go with --check", first, "--check", "a", "--certificate", "b")

    def test_a_solver_that_lies_or_fails_gives_no_verdict(self):
        hamming = self.write("h", HAMMING)
        for script, message in [
                ("exit 20", "xnf-check did not agree"),
                ("exec yes >$2", "xnf-check did not agree"),
                # A true proof of a smaller bound.
                (f"sed 's/^k 5/k 7/' $1 | {BIN}/xnf-solve - $2", "xnf-check did not agree"),
                ("printf 's SATISFIABLE\\nv 1 2 0\\n'; exit 10", "no logical operator"),
                ("printf 's SATISFIABLE\\nv 1 2 3 0\\n'; exit 10", "no logical operator"),
                ("kill -KILL $$", "ended by signal 9")]:
            with self.subTest(script):
                self.replace_programs(solve=script)
                self.expect_error(message, hamming)

    def test_only_the_checkers_own_line_is_repeated(self):
        self.replace_programs(check="echo s VERIFIED DISTANCE 2")
        self.expect_error("no verdict", self.write("h", HAMMING))

    def test_the_file_may_change_during_the_run(self):
        path = self.write("h", HAMMING)
        self.replace_programs(solve=f'echo 1100000 >{path}; exec {BIN}/xnf-solve "$@"')
        self.expect("DISTANCE 3", path)

    def agree(self, weights, *arguments):
        if weights:
            self.expect(f"DISTANCE {min(weights)}", *arguments)
        else:
            self.expect_error("no distance", *arguments)

    def test_random_codes_against_brute_force(self):
        for seed in range(RANDOM_CODES):
            generator = random.Random(seed)
            checks, observables = (random_rows(generator, count, 12) for count in (8, 2))
            words = kernel(checks, 12)
            path = self.write("h", checks)
            self.agree([x.bit_count() for x in words if x], path)
            self.agree([x.bit_count() for x in words if any(is_odd(row, x) for row in observables)],
                       path, "--observables", self.write("l", observables))

            hx = random_rows(generator, 5, 12)
            hz = [format(x, "012b") for x in generator.choices(kernel(hx, 12), k=6)]
            for side, (h, g) in {"x": (hz, hx), "z": (hx, hz)}.items():
                self.agree([x.bit_count() for x in set(kernel(h, 12)) - span(g)],
                           self.write("hx", hx), self.write("hz", hz), "--side", side)

            rows, commuting = [], range(1 << 12)
            for _ in range(5):
                rows.append(format(generator.choice(commuting), "012b"))
                commuting = [x for x in commuting if not is_odd(swapped(rows)[-1], x)]
            self.agree([(x >> 6 | x & 63).bit_count() for x in set(commuting) - span(rows)],
                       self.write("s", rows), "--symplectic")


if __name__ == "__main__":
    unittest.main()
