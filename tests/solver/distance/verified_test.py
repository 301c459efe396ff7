"""--verified: the verdict is that of xnf-verify, and the record says what its theorem is about."""

import gzip
import json
import unittest

from harness import BICYCLE, CHAIN, FIVE_QUBITS, HAMMING, DistanceCase


class VerifiedTest(DistanceCase):
    def subject_of(self, verdict, name, *code):
        folder = self.scratch / name
        self.expect(verdict, *code, "--verified", "--certificate", folder)
        sides = json.loads((folder / "record.json").read_text())["sides"].values()
        self.assertEqual({side["checker"] for side in sides}, {"xnf-verify"})
        return " ".join(side["theorem_about"] for side in sides)

    def test_what_the_theorem_is_about(self):
        self.replace_programs(check="exit 99")
        plain = self.matrix_market("h.mtx", HAMMING)
        packed = self.scratch / "h.mtx.gz"
        packed.write_bytes(gzip.compress(plain.read_bytes()))
        self.assertIn("as they were given", self.subject_of("DISTANCE 3", "a", plain, plain))
        self.assertIn("decompressed", self.subject_of("DISTANCE 3", "b", packed))
        self.assertIn("converted", self.subject_of("DISTANCE 5", "c", self.write("dem", CHAIN)))
        self.assertIn("converted", self.subject_of("DISTANCE 3", "d", self.write("s", FIVE_QUBITS)))

    def test_either_checker_reads_the_others_certificate(self):
        for name, made, checked in [("a", [], ["--verified"]), ("b", ["--verified"], [])]:
            folder = self.scratch / name
            self.expect("DISTANCE 6", *BICYCLE, "--certificate", folder, *made)
            self.expect("VERIFIED DISTANCE 6", *BICYCLE, "--check", folder, *checked)
            proof = next(folder.glob("z-6.*"))
            proof.write_bytes(proof.read_bytes()[:-100])
            self.expect("NOT VERIFIED", *BICYCLE, "--check", folder, "--verified")

    def test_a_lying_solver(self):
        self.replace_programs(solve="exit 20")
        self.expect_error("xnf-verify did not agree", self.write("h", HAMMING), "--verified")


if __name__ == "__main__":
    unittest.main()
