"""Certificates of a distance: true ones, their false twins, and mutants."""

import json
import os
import random
import threading

import harness
from certificates import (Claim, Code, Side, claim_for, formula, from_paulis, from_strings, kernel,
                          matrix_market, ones, times, vector_of)

HAMMING = from_strings(["1010101", "0110011", "0001111"])
CLASSICAL = Code("classical", 7, [HAMMING])
OBSERVED = Code("observed", 6, [from_strings(["110000", "000000", "001100", "000110", "000011"]),
                                from_strings(["000000", "001000"])])
STEANE = Code("css", 7, [HAMMING, HAMMING])
# Shor's code with two blocks of three: its X side has distance 3, and its Z side 2.
SHOR = Code("css", 6, [from_strings(["111111"]),
                       from_strings(["110000", "011000", "000110", "000011"])])
FIVE = Code("stabiliser", 10, [from_paulis(["XZZXI", "IXZZX", "XIXZZ", "ZYYZI"])])
TRUE_DISTANCES = [(CLASSICAL, "", 3), (OBSERVED, "", 4), (STEANE, "", 3), (SHOR, "", 2),
                  (FIVE, "letters", 3), (FIVE, "sums", 3)]


def random_code(rng: random.Random) -> Code:
    kind = rng.choice(["classical", "observed", "css", "stabiliser"])
    n = 2 * rng.randint(4, 6)

    def some_sum(rows: list[int]) -> int:
        total = 0
        for row in rows:
            total ^= row * rng.getrandbits(1)
        return total

    def rows(count: int) -> list[int]:
        return [rng.getrandbits(n) for _ in range(count)]

    if kind == "stabiliser":
        code = Code(kind, n, [[]])
        for _ in range(n // 2 - 1):
            code.matrices[0].append(some_sum(kernel(code.sides()[0].h, n)))
        return code
    if kind == "css":
        hx = rows(n // 2 - 1)
        return Code(kind, n, [hx, [some_sum(kernel(hx, n)) for _ in range(n // 2)]])
    return Code(kind, n, [rows(n - 3)] + [rows(2)] * (kind == "observed"))


class DistanceTest(harness.VerifierTest):
    def setUp(self) -> None:
        super().setUp()
        (self.scratch / "c").mkdir()

    def write_code(self, code: Code) -> None:
        for i, matrix in enumerate(code.matrices):
            self.write(f"m{i}", matrix_market(matrix, code.n))

    def prove(self, side: Side, lower: int, encoding: str = "", to: str = "lrup") -> None:
        self.write("f", formula(side, lower, encoding))
        self.assertEqual(self.run_tool("-q", "f", "trace", tool="xnf-solve").returncode, 20)
        self.run_tool("-q", "f", "trace", f"c/{side.name}.lrup", "--to", to, tool="xnf-trim",
                      check=True)

    def certify(self, code: Code, encoding: str = "", to: str = "lrup") -> dict[str, Claim]:
        self.write_code(code)
        claims = {}
        for side in code.sides():
            witness = side.lightest()
            if side.weight(witness) > 1:
                self.prove(side, side.weight(witness), encoding, to)
            claims[side.name] = claim_for(side, side.weight(witness), witness, encoding)
            self.write(f"c/{side.name}.claim", str(claims[side.name]))
        return claims

    def check(self, code: Code, /, *more: str, **claims: Claim | str) -> harness.Result:
        for name, claim in claims.items():
            self.write(f"c/{name}.claim", str(claim))
        return self.run_tool("-q", "--distance", "c", *code.arguments(), *more)

    def other_opinion(self, code: Code, *more: str) -> harness.Result:
        return self.run_tool("-q", "--distance", "c", *code.arguments(), *more, tool="xnf-check")

    def expect_distance(self, result: harness.Result, distance: int | str) -> None:
        self.expect(result, 0, f"s VERIFIED DISTANCE {distance}\n", "")

    def test_each_kind_of_code_and_a_claim_of_one_more(self) -> None:
        for code, encoding, distance in TRUE_DISTANCES:
            for to in ["lrup", "lrup-binary"]:
                claims = self.certify(code, encoding, to)
                self.expect_distance(self.check(code), distance)
            name, claim = claims.popitem()
            self.expect_rejected(self.check(code, **{name: claim.replaced("lower", distance + 1)}),
                                 f"c/{name}.lrup")

    def test_one_side_or_the_least_of_both(self) -> None:
        for code, names in [(SHOR, "xz"), (Code("css", 6, SHOR.matrices[::-1]), "zx")]:
            self.certify(code)
            self.expect_distance(self.check(code), 2)
            self.expect_distance(self.check(code, "--side", names[1]), 2)
            (self.scratch / f"c/{names[1]}.claim").unlink()
            self.expect_distance(self.check(code, "--side", names[0]), 3)
            self.expect_rejected(self.check(code), f"c/{names[1]}.claim: the certificate lacks")

    def test_bounds_that_differ_and_their_statistics(self) -> None:
        self.certify(SHOR)
        z = SHOR.sides()[1]
        heavy = claim_for(z, 1, vector_of(range(1, 7)))
        self.expect_distance(self.check(SHOR, z=heavy), "BETWEEN 1 3")
        sides = {"x": {"lower": 3, "upper": 3}, "z": {"lower": 1, "upper": 6}}
        for claim, expected in [(heavy, [1, 3, sides, "verified"]),
                                (heavy.replaced("witness", 1), [None, None, {}, "wrong-claim"])]:
            self.check(SHOR, "--stats-json", "c/s.json", z=claim)
            ours = json.loads((self.scratch / "c/s.json").read_text())
            self.assertEqual([ours[key] for key in "lower upper sides outcome".split()], expected)
            theirs = json.loads(self.other_opinion(SHOR, "--stats-json", "-").stdout)
            self.assertEqual(list(ours), list(theirs))

    def test_false_witnesses(self) -> None:
        for code, name, witness, separator, message in [
            (CLASSICAL, "code", [1, 3], None, "the witness fails check 2"),
            (CLASSICAL, "code", [], None, "the witness is zero"),
            (OBSERVED, "code", [1, 2], None, "the witness flips no observable"),
            (SHOR, "z", [1, 2], [1, 2, 3], "the separator meets the witness an even number"),
            (SHOR, "z", [1, 2], [1], "the separator meets a row of G an odd number"),
        ]:
            claim = self.certify(code)[name].replaced("witness", *witness)
            claim = claim.replaced("separator", *separator) if separator else claim
            self.expect_rejected(self.check(code, **{name: claim}), f"c/{name}.claim: {message}")

    def test_a_true_proof_about_too_few_observables(self) -> None:
        """Steane's code beside a bare qubit has distance 1, which one observable misses."""
        code = Code("css", 8, STEANE.matrices)
        self.write_code(code)
        side = code.sides()[0]
        side.observables = [vector_of([1, 2, 3])]
        self.prove(side, 3)
        self.expect_rejected(self.check(code, "--side", "x", x=claim_for(side, 3, 0b111)),
                             "c/x.claim: row 8 of A·H + B·L + Gᵀ·C is not that of the identity")

    def test_a_proof_must_be_whole_and_of_its_own_encoding(self) -> None:
        claim = self.certify(FIVE, "letters")["code"]
        self.expect_rejected(self.check(FIVE, code=claim.replaced("encoding", "sums")),
                             "c/code.lrup")
        self.write("c/code.lrup", "")
        self.expect_rejected(self.check(FIVE, code=claim), "c/code.lrup: no empty clause")

    def test_matrices_that_are_no_code(self) -> None:
        for code, message in [
            (Code("css", 3, [[0b011, 0b001], [0b000, 0b100, 0b011]]),
             "row 3 of m1 does not commute with row 2 of m0"),
            (Code("stabiliser", 4, [from_paulis(["XX", "ZZ", "YI"])]),
             "row 1 of m0 does not commute with row 3 of m0"),
            (Code("stabiliser", 3, [[1]]), "m0: a stabiliser code (SX | SZ) has an even number"),
        ]:
            self.write_code(code)
            self.expect_no_verdict(self.check(code), message)
        self.write("m1", matrix_market([1], 4))
        self.expect_no_verdict(self.check(OBSERVED), "m0 has 3 columns, but m1 has 4")
        self.expect_no_verdict(self.check(SHOR, "--side", "x"), "m1 has 4 columns, but m0 has 3")

    def test_malformed_claims(self) -> None:
        claim = self.certify(STEANE)["x"]
        for text, message in [
            ("", "1:1: the file is cut off: expected a line 'xnfkit-distance'"),
            (claim.replaced("xnfkit-distance", 2), "1:1: expected version 1, found '2'"),
            (claim.replaced("lower", 0), "2:1: expected a number from 1 to 7, found '0'"),
            (claim.replaced("lower", 8), "2:1: expected a number from 1 to 7, found '8'"),
            (claim.replaced("lower", 3, 3), "2:1: expected one value, found 2"),
            (claim.replaced("lower", 1), "3:1: expected a line 'witness', found 'proof'"),
            (claim.replaced("proof", "../f"), "3:1: '../f' is no name of a file in the folder"),
            (claim.replaced("witness", 1, 1), "4:1: the columns must rise, but 1 follows 1"),
            (claim.replaced("L", "e"), "6:1: a row of 7 bits needs 2 digits, not 1"),
            (claim.replaced("L", "E0"), "6:1: a row must be lower-case hexadecimal digits"),
            (claim.replaced("L", "e1"), "6:1: a row of 7 bits must be filled with zeros"),
            (str(claim)[:-1], "23:1: the file is cut off: the line has no end"),
            (f"{claim}C 00\n", "24:1: expected the end of the file, found 'C'"),
        ]:
            self.expect_rejected(self.check(STEANE, x=text), f"c/x.claim:{message}")

    def test_usage_errors(self) -> None:
        self.certify(SHOR)
        self.write("c/record.json", "{}")
        for arguments, message in [
            ("--distance c", "give --distance one of"),
            ("--distance c m0 --side x", "give --distance one of"),
            ("--distance c m0 m1 --symplectic", "give --distance one of"),
            ("--distance c m0 m1 --observables m1", "give --distance one of"),
            ("--distance c m0 m1 --side y", "--side is x or z, not 'y'"),
            ("--distance c m0 --model m1", "--distance takes no --model"),
            ("m0 m1 --side x", "--observables, --symplectic and --side need --distance"),
            ("--distance c - --observables -", "only one input can be standard input"),
            ("--distance c m0 m1 --stats-json m1", "--stats-json would overwrite"),
            ("--distance c m0 m1 --stats-json c/z.lrup", "--stats-json would overwrite"),
            ("--distance c m0 m1 --stats-json c/record.json", "--stats-json would overwrite"),
        ]:
            self.expect_no_verdict(self.run_tool(*arguments.split()), f"xnf-verify: {message}")
        self.expect_no_verdict(self.run_tool("--distance", "m0", "m0"), "m0: Not a directory")

    def test_proofs_may_be_streams(self) -> None:
        self.certify(SHOR, to="lrup-binary")
        x, z = self.scratch / "c/x.lrup", self.scratch / "c/z.lrup"
        x_proof, z_proof = x.read_bytes(), z.read_bytes()
        x.unlink()
        z.unlink()
        os.mkfifo(x)
        z.symlink_to("/dev/stdin")
        threading.Thread(target=x.write_bytes, args=[x_proof], daemon=True).start()
        self.expect_distance(self.run_tool("-q", "--distance", "c", "m0", "m1", input=z_proof), 2)

    def test_rows_of_several_words(self) -> None:
        """The toric code on a torus of 3 by 25."""
        def edge(direction: int, i: int, j: int) -> int:
            return 75 * direction + 25 * (i % 3) + j % 25 + 1

        hx, hz = ([vector_of([edge(d, i, j), edge(d, i, j + step), edge(1 - d, i, j),
                              edge(1 - d, i + step, j)]) for i in range(3) for j in range(25)]
                  for d, step in [(0, 1), (1, -1)])
        code = Code("css", 150, [hx, hz])
        self.write_code(code)
        for direction, side in enumerate(code.sides()):
            self.prove(side, 3)
            loop = vector_of(edge(direction, i, 24) for i in range(3))
            self.write(f"c/{side.name}.claim", str(claim_for(side, 3, loop)))
        self.expect_distance(self.check(code), 3)

    def test_no_mutant_is_verified_with_false_bounds(self) -> None:
        rng = random.Random(1)
        verdicts = {0: 0, 1: 0, 2: 0}
        while sum(verdicts.values()) < int(os.environ.get("XNFKIT_MUTANTS", 200)):
            code = random_code(rng)
            if any(side.lightest() is None for side in code.sides()):
                continue
            encoding = rng.choice(["letters", "sums"]) * (code.kind == "stabiliser")
            claims = self.certify(code, encoding)
            self.expect_distance(self.check(code), self.distance(code))
            for _ in range(10):
                mutant, changed = self.mutate(rng, code, claims)
                self.write_code(mutant)
                result = self.check(mutant, **changed)
                verdicts[result.returncode] += 1
                other = self.other_opinion(mutant)
                self.assertEqual((result.returncode, result.stdout),
                                 (other.returncode, other.stdout), (result.stderr, other.stderr))
                self.assertNotIn(b"exception", result.stderr)
                if result.returncode == 0:
                    bounds = [int(word) for word in result.stdout.split() if word.isdigit()]
                    self.assertTrue(bounds[0] <= self.distance(mutant) <= bounds[-1], mutant)
        self.assertTrue(all(verdicts.values()), verdicts)

    def distance(self, code: Code) -> int:
        for side in code.sides():
            self.assertFalse(any(times(side.h, row) for row in side.g or []), code)
        return min(side.weight(x) for side in code.sides() if (x := side.lightest()))

    @staticmethod
    def mutate(rng: random.Random, code: Code,
               claims: dict[str, Claim]) -> tuple[Code, dict[str, Claim]]:
        """Changes a claim or the code, which may then get new evidence but keeps its proof."""
        matrices = [list(matrix) for matrix in code.matrices]
        mutant, claims = Code(code.kind, code.n, matrices), dict(claims)
        name = rng.choice(sorted(claims))
        values = {line[0]: line[1:] for line in reversed(claims[name].lines)}
        choice = rng.randrange(4)
        if choice == 0:
            claims[name] = claims[name].replaced("lower", rng.randint(2, 5))
        elif choice == 1:
            word = rng.choice(sorted(values.keys() & {"witness", "separator", "L", "A", "B", "C"}))
            changed = (ones(rng.getrandbits(code.n)) if word.islower() else
                       [rng.choice("08") + row[1:] for row in values[word]])
            claims[name] = claims[name].replaced(word, *changed)
        else:
            matrix = rng.choice(matrices)
            i = rng.randrange(len(matrix))
            matrix[i] = rng.choice([0, matrix[i - 1], matrix[i] ^ 1 << rng.randrange(code.n)])
            side = next(side for side in mutant.sides() if side.name == name)
            if choice == 3 and (witness := side.lightest()):
                claims[name] = claim_for(side, int(*values["lower"]), witness,
                                         *values.get("encoding", []))
        return mutant, claims


if __name__ == "__main__":
    harness.main()
