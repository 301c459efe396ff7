"""What the proved parser takes, and where and why it refuses the rest."""

import bz2
import gzip
import json
import lzma

import harness
from harness import FOUR, REFUTATION, ROOT

HEADER = b"p cnf 3 1\n"
EXPECTED_HEADER = "expected the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES CLAUSES'"

FORMS = {
    "CRLF": FOUR.replace(b"\n", b"\r\n"),
    "tabs and blank lines": FOUR.replace(b" ", b" \t").replace(b"\n", b" \n\n "),
    "comments": b"c p cnf 1 1\nC\n" + FOUR.replace(b"\n", b" c 1 0\ncomment 0\n"),
    "UTF-8 and Latin-1 in a comment": "c Å ⊕ é\n".encode() + b"c \xa9 \xfe\n" + FOUR,
    "wrapped, with a comment line": FOUR.replace(b"1 -2", b"1\nc 0\n-2"),
    "one line": b"p cnf 2 4\n1 2 0 1 -2 0 -1 2 0 -1 -2 0",
    "byte-order mark": b"\xef\xbb\xbf" + FOUR,
    "upper case": FOUR.upper(),
    "repeated header": b"p cnf 2 4\nc again\n" + FOUR,
    "SATLIB": FOUR + b"%\n0\n\n",
    "Control-Z": FOUR + b"\x1a",
    "leading zeros": FOUR.replace(b"-2", b"-" + b"0" * 30 + b"2"),
    "cancelling literals": FOUR.replace(b"\n1 2 0", b"\n2+1+2 1+1 -1+-1+2 0"),
}

REFUSALS = [
    (b"", "1:1: the file ends before the header"),
    (b"c\n1 0\n", f"2:1: {EXPECTED_HEADER}, found '1'"),
    (b"p dnf 1 1\n", f"1:1: {EXPECTED_HEADER}, found 'p dnf 1 1'"),
    (b"p cnf 1\n1\n", f"1:1: {EXPECTED_HEADER}, found 'p cnf 1'"),
    (b"p cnf 1 1 1 0\n", f"1:1: {EXPECTED_HEADER}, found 'p cnf 1 1 1 0'"),
    (b"p cnf -1 1\n", f"1:1: {EXPECTED_HEADER}"),
    (b"\xef\xbb" + HEADER, f"1:1: {EXPECTED_HEADER}"),
    (b"p cnf 2147483648 1\n", "1:1: a count in the header is too large"),
    (b"p cnf 1 9223372036854775809\n", "1:1: a count in the header is too large"),
    (HEADER + b"p cnf 3 2\n", "2:1: a second header"),
    (HEADER + b"1 0\n" + HEADER, "3:1: a second header"),
    (HEADER + b"1\n" + HEADER + b"0\n", "3:1: a second header"),
    (HEADER + b"1\n2", "3:2: the formula is cut off: the clause that starts on line 2 has no"),
    (HEADER + b"x\n", "3:1: the formula is cut off: the clause that starts on line 2 has no"),
    (HEADER + b"1 2 c why 0\n3 0\n", "2:5: a comment before the closing 0 of a clause"),
    (HEADER + b"1 0\rc\n", "2:4: a CR without LF"),
    (HEADER + b"c x\rx-1 0\n", "2:4: a CR without LF"),
    (HEADER + b"1 0\r", "2:4: a CR without LF"),
    (HEADER + b"1 0\n\x1a-1 0\n", "3:2: text after a Control-Z"),
    (HEADER + b"c \x1a\n1 0\n", "2:4: text after a Control-Z"),
    (HEADER + b"c \0\n1 0\n", "2:3: a NUL byte"),
    (HEADER + b"1 0\n%\n-1 0\n", "4:1: expected nothing after the end mark '%', found '-1'"),
    (HEADER + b"1 0\n%\n0\n0\n", "5:1: expected nothing after the end mark '%', found '0'"),
    (HEADER + b"1 %\n0\n", "2:3: expected a lineral or the closing 0, found '%'"),
    (HEADER + b"x 1+2 0\n", "2:3: expected a literal of the x line or the closing 0, found '1+2'"),
    (HEADER + b"x0\n", "2:2: expected a literal of the x line or the closing 0, found '0'"),
    (HEADER + b"1\nx 2 0\n", "3:1: expected a lineral or the closing 0, found 'x'"),
    (HEADER + b"1\xff 0\n", "2:1: expected a lineral or the closing 0, found '1\\xff'"),
    (HEADER + b"-1 0\nc \x1b[A\x1b[2K\n", "3:3: a control character, which can hide text"),
    (gzip.compress(FOUR), "1:1: this file is compressed with gzip; pipe it through 'gzip -dc'"),
    (lzma.compress(FOUR), "1:1: this file is compressed with xz; pipe it through 'xz -dc'"),
    (bz2.compress(FOUR), "1:1: this file is compressed with bzip2; pipe it through 'bzip2 -dc'"),
    (FOUR.decode().encode("utf-16"), "1:1: this file is in UTF-16; convert it with 'iconv"),
]


class FormulaTest(harness.VerifierTest):
    def test_the_usual_forms_are_read(self):
        for name, formula in FORMS.items():
            with self.subTest(name):
                self.expect_unsat(self.verify(formula, REFUTATION))

    def test_x_lines_in_each_spelling(self):
        formula = b"p cnf 3 0\nx1 2 0\nX -2 -3 0 x\n1\n3 0\n"
        self.expect_unsat(self.verify(formula, "4 0 1 2 3 0"))

    def test_a_refusal_has_its_place_and_cause(self):
        for formula, message in REFUSALS:
            with self.subTest(formula):
                self.expect_no_verdict(self.verify(formula, REFUTATION), "f:" + message)

    def test_a_word_that_is_no_lineral(self):
        for word in ["-0", "00", "+1", "1+", "1++2", "1+0", "--1", "1-2", "-", "1.5", "0c", "1c",
                     "0x1", "1_0", "a", "<=", "−1"]:
            with self.subTest(word):
                self.expect_no_verdict(
                    self.verify(HEADER + f"3 {word} 0\n".encode(), ""),
                    f"f:2:3: expected a lineral or the closing 0, found '{word}'")

    def test_no_number_wraps(self):
        for number in [2**31, 2**32 + 1, 2**62 + 1, 2**63 + 1, 2**64 + 1, 10**40]:
            with self.subTest(number):
                self.expect_no_verdict(
                    self.verify(f"p cnf 1 2\n1 0\n-{number} 0\n", "3 0 1 2 0"),
                    f"f:3:1: '-{number}' has a variable above the limit of 2147483647")

    def test_no_other_line_break_hides_a_clause(self):
        for character in "\v\f\x1c\x1d\x1e\x85\u2028\u2029":
            with self.subTest(character):
                self.expect_no_verdict(
                    self.verify_model(f"p cnf 1 1\n1 0\nc{character}-1 0\n", "1 0"),
                    f"f:3:{1 + len(character.encode())}: a character that some readers take for")

    def test_a_header_that_does_not_fit_draws_a_warning(self):
        self.expect_unsat(self.verify(FOUR.replace(b"2 4", b"2 3"), REFUTATION),
                          "f:1:1: warning: the header declares 3 clauses, but the file has 4\n")
        self.expect_unsat(self.verify(FOUR.replace(b"2 4", b"1 4"), REFUTATION),
                          "f:2:1: warning: variable 2 is above the header's count of 1\n")

    def test_the_shared_cases(self):
        for line in (ROOT / "tests/data/cases.jsonl").read_text().splitlines():
            case = json.loads(line)
            with self.subTest(case["name"]):
                if case["expect"] in ("sat", "unsat"):
                    self.check_solved(case)
                    continue
                result = self.verify(case["formula"], case.get("proof", ""))
                exit_code, message = {"verified": (0, "^$"), "rejected": (1, r"(?m)^p:"),
                                      "error": (2, r"^f:\d+:\d+: ")}[case["expect"]]
                if "DRAT" in case["name"]:
                    exit_code, message = 1, "DRAT.* convert it with 'xnf-trim"
                self.assertEqual(result.returncode, exit_code)
                self.assertRegex(result.stderr.decode(), message)

    def check_solved(self, case):
        solved = self.run_tool(self.write("f", case["formula"]), "p", "--proof-format", "lrup",
                               tool="xnf-solve")
        if case["expect"] == "sat":
            result = self.verify_model(case["formula"], solved.stdout)
        else:
            result = self.run_tool("-q", "f", "p")
        self.assertEqual(result.stdout.decode(), f"s VERIFIED {case['expect'].upper()}\n")


if __name__ == "__main__":
    harness.main()
