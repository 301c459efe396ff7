"""The MatrixMarket files that xnf-verify reads, and those that it refuses."""

import gzip
import resource

import harness
from certificates import Code, claim_for, from_paulis, ones

BANNER = "%%MatrixMarket matrix coordinate integer general\n"
REAL = BANNER.replace("integer", "real")


class MatrixTest(harness.VerifierTest):
    def check(self, matrix: str | bytes, witness: list[int], **options: object) -> harness.Result:
        self.write("code.claim",
                   f"xnfkit-distance 1\nlower 1\nwitness {' '.join(map(str, witness))}\n")
        return self.run_tool("-q", "--distance", ".", self.write("m", matrix), **options)

    def test_spellings_of_one_matrix(self) -> None:
        """Its rows are 110 and 011, so only 111 passes."""
        for text in [
            BANNER + "2 3 4\n1 1 1\n1 2 1\n2 2 1\n2 3 1",
            BANNER + "%% é\n% Field: GF(2)\n\n 2\t3 4 \r\n2 3 1\r\n\n%\n2 2 1\n1 2 1\n01 1 1\n\n",
            BANNER + "2 3 8\n1 1 3\n1 2 -1\n1 3 1\n2 1 2\n2 2 1\n2 3 1\n1 3 1\n2 3 0\n",
            BANNER.replace("integer", "pattern").upper() + "2 3 4\n1 1\n1 2\n2 2\n2 3\n",
            REAL + "2 3 5\n1 1 1\n1 2 1.0\n2 2 1.000000000000000e+00\n2 3 -3.E+00\n1 3 2.0\n",
            BANNER.replace("coordinate", "array") + "2 3\n1\n0\n1\n1\n0\n1\n",
        ]:
            for x in range(1, 7):
                self.expect_rejected(self.check(text, ones(x)), "./code.claim: the witness fails")
            for tool in ["xnf-verify", "xnf-check"]:
                self.expect(self.check(text, [1, 2, 3], tool=tool), 0,
                            "s VERIFIED DISTANCE BETWEEN 1 3\n", "")

    def test_a_complex_matrix_is_a_stabiliser_code(self) -> None:
        side, = Code("stabiliser", 6, [from_paulis(["XYZ", "ZZI"])]).sides()
        self.write("m", BANNER.replace("integer", "complex")
                   + "2 3 5\n1 1 1 0\n1 2 1 1\n1 3 0 1\n2 1 0 1\n2 2 2 1\n")
        self.write("code.claim", str(claim_for(side, 1, side.lightest(), "sums")))
        for tool, *flags in [["xnf-verify"], ["xnf-verify", "--symplectic"], ["xnf-check"]]:
            self.expect(self.run_tool("-q", "--distance", ".", "m", *flags, tool=tool), 0,
                        "s VERIFIED DISTANCE 1\n", "")
        self.expect_no_verdict(self.run_tool("--distance", ".", "m", "m"),
                               "m: a complex matrix is a stabiliser code")

    def test_refusals(self) -> None:
        banner, entry = "1:1: expected '%%MatrixMarket matrix'", "3:1: expected a row from 1 to 2,"
        for text, message in [
            ("", banner),
            ("110\n011\n", banner),
            ("\n" + BANNER + "2 3 0\n", banner),
            (BANNER.replace("general", "symmetric") + "2 2 0\n", banner),
            ("%%MatrixMarket matrix array pattern general\n0 0\n", banner),
            (gzip.compress(BANNER.encode()), "1:1: this file is compressed with gzip"),
            (BANNER + "% Field: GF(5)\n2 3 0\n", "2:1: the comment declares a field"),
            (BANNER + "2 3 0\n%%field : gf(2^2)\n", "3:1: the comment declares a field"),
            (BANNER + "% n=3, field = GF(3)\n2 3 0\n", "2:1: the comment declares a field"),
            (BANNER + "% Ring: Z(4)\n2 3 0\n", "2:1: the comment declares a field or ring"),
            (BANNER + "%\r2 3 0\n2 3 0\n", "2:1: a CR without LF"),
            (BANNER + "%\x0c2 3 0\n", "2:2: a character that some readers take for a line end"),
            (BANNER + "%\u20282 3 0\n", "2:4: a character that some readers take for a line end"),
            (BANNER + "%\x1b\n", "2:2: a control character"),
            (BANNER + "%" * 8193, "2:1: a line of more than 8192 bytes"),
            (BANNER + "%\n", "3:1: the file ends before the numbers of rows and columns"),
            (BANNER + "2 3\n", "2:1: expected the numbers of rows, columns and entries"),
            (BANNER + "2 4194305 0\n", "2:1: a matrix may have at most 4194304 rows"),
            (BANNER + "2 3 2\n1 1 1\n", "4:1: the file ends after 1 of 2 entries"),
            (BANNER + "2 3 1\n1 1 1\n1 2 1\n", "4:1: more entries than the 1 that are declared"),
            *((f"{BANNER}2 3 1\n{line}\n", entry) for line in [
                "0 1 1", "3 1 1", "1 0 1", "1 4 1", "1 1", "1 1 1 1", "1 1 1 % why", "1 1 1.0",
                "1 1 2147483649", "-1 1 1"]),
            *((f"{REAL}2 3 1\n1 1 {value}\n", entry) for value in [
                "0.5", "1.01", "1.0e+01", "1.0e-01", "1e1", ".0", "nan", "1.0.0", "1.0e+00e+00"]),
        ]:
            self.expect_no_verdict(self.check(text, [1]), f"m:{message}")

    def test_a_large_matrix_needs_little_stack(self) -> None:
        def limit_stack() -> None:
            resource.setrlimit(resource.RLIMIT_STACK, (1 << 18, 1 << 18))

        n = 20000
        chain = "".join(f"{i} {j} 1\n" for i in range(1, n) for j in [i, i + 1])
        result = self.check(f"{BANNER}{n - 1} {n} {2 * n - 2}\n{chain}", list(range(1, n + 1)),
                            preexec_fn=limit_stack)
        self.expect(result, 0, f"s VERIFIED DISTANCE BETWEEN 1 {n}\n", "")


if __name__ == "__main__":
    harness.main()
