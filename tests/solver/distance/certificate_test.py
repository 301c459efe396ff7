"""The folder of --certificate and --check: going on from it, and what may not happen to it."""

import hashlib
import json
import os
import re
import resource
import signal
import subprocess
import time
import unittest

from harness import BICYCLE, BIN, HAMMING, DistanceCase, content_of, detour, hard_checks

NO_SOLVER = "exit 99"


class CertificateTest(DistanceCase):
    def certify(self, *arguments):
        self.expect("DISTANCE 6", *BICYCLE, "--certificate", self.folder, *arguments)

    def expect_refusal(self, message, *code):
        before = content_of(self.folder)
        self.expect_error(message, *code, "--certificate", self.folder)
        self.assertEqual(content_of(self.folder), before)

    def start_until_it_has_a_proof(self, code):
        process = self.enterContext(subprocess.Popen(
            [self.program, code, "--certificate", self.folder], stdout=subprocess.PIPE, text=True))
        self.addCleanup(process.kill)
        claim = self.folder / "code.claim"
        while not (claim.exists() and "\nproof " in claim.read_text()):
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        return process

    def test_it_is_checked_and_resumed_without_a_solver(self):
        self.certify()
        before = content_of(self.folder)
        self.assertCountEqual(before,
                              ["record.json", "x.claim", "x-6.trace", "z.claim", "z-6.trace"])
        record = json.loads(before["record.json"])
        self.assertEqual([(file["name"], file["sha256"]) for file in record["files"]],
                         [(str(path), hashlib.sha256(path.read_bytes()).hexdigest())
                          for path in BICYCLE])
        self.assertEqual(record["sides"]["z"]["checker"], "xnf-check")
        subprocess.run([BIN / "xnf-check", "-q", "--distance", self.folder, *BICYCLE], check=True,
                       stdout=subprocess.DEVNULL)
        self.replace_programs(solve=NO_SOLVER)
        self.expect("VERIFIED DISTANCE 6", *BICYCLE, "--check", self.folder)
        self.expect_error("write it elsewhere", *BICYCLE, "--check", self.folder, "--stats-json",
                          self.folder / "x.claim")
        self.assertEqual(content_of(self.folder), before)
        self.certify()

    def test_one_side_after_the_other(self):
        self.certify("--side", "x")
        self.expect("NOT VERIFIED", *BICYCLE, "--check", self.folder)
        self.certify("--side", "z")
        self.expect("VERIFIED DISTANCE 6", *BICYCLE, "--check", self.folder)
        self.assertCountEqual(json.loads((self.folder / "record.json").read_text())["sides"], "xz")

    def test_a_model_of_a_rung_is_a_witness(self):
        model = self.write("long.dem", detour(30))
        result = self.expect("DISTANCE 3", model, "--certificate", self.folder)
        self.assertIn("d <= 30", result.stdout)
        self.expect("VERIFIED DISTANCE 3", model, "--check", self.folder)

    def test_tampering_is_found_and_left_as_it_is(self):
        self.certify()
        original = content_of(self.folder)
        claim = original["z.claim"]
        for name, content in [("z.claim", claim.replace(b"lower 6", b"lower 7")),
                              ("z.claim", claim.replace(b"z-6.trace", b"gone")),
                              ("z.claim", re.sub(rb"witness \d+", b"witness", claim)),
                              ("z.claim", claim[:-30]),
                              ("z-6.trace", original["x-6.trace"]),
                              ("z-6.trace", original["z-6.trace"][:-40])]:
            (self.folder / name).write_bytes(content)
            self.expect("NOT VERIFIED", *BICYCLE, "--check", self.folder)
            self.expect_refusal("left as it is", *BICYCLE)
            (self.folder / name).write_bytes(original[name])

    def test_a_damaged_proof_is_named(self):
        self.certify()
        proof = self.folder / "z-6.trace"
        proof.write_bytes(proof.read_bytes()[:-40])
        result = self.expect("NOT VERIFIED", *BICYCLE, "--check", self.folder)
        self.assertIn(f"{proof}:", result.stderr)

    def test_what_is_not_ours_is_kept(self):
        hamming = self.write("h", HAMMING)
        self.folder.mkdir()
        for name in ["record.json", "x.claim"]:
            (self.folder / name).write_text("{}")
            self.expect_refusal("left as it is", *BICYCLE)
            (self.folder / name).unlink()
        (self.folder / "x-6.trace").write_text("mine")
        self.certify()
        self.assertEqual((self.folder / "x-6.trace").read_text(), "mine")
        self.expect_refusal("another kind of code", hamming)
        self.expect_refusal("left as it is", hamming, hamming)
        self.expect_refusal("left as it is", *reversed(BICYCLE))

    def test_without_a_proof_the_claim_has_no_lower_bound(self):
        self.certify("--no-proof")
        self.assertCountEqual(os.listdir(self.folder), ["record.json", "x.claim", "z.claim"])
        self.expect("VERIFIED DISTANCE BETWEEN 1 6", *BICYCLE, "--check", self.folder)
        side = json.loads((self.folder / "record.json").read_text())["sides"]["x"]
        self.assertEqual((side["lower"], side["reached"]), (1, 6))
        self.replace_programs(solve=NO_SOLVER)
        self.expect_error("no answer", *BICYCLE, "--certificate", self.folder)
        self.program = BIN / "xnf-distance"
        self.certify()
        self.certify("--no-proof")
        self.expect("VERIFIED DISTANCE 6", *BICYCLE, "--check", self.folder)

    def test_ctrl_c_gives_the_stored_bounds_and_a_second_run_stays_out(self):
        code = self.write("h", hard_checks())
        process = self.start_until_it_has_a_proof(code)
        self.expect_error("another xnf-distance", code, "--certificate", self.folder)
        process.send_signal(signal.SIGINT)
        verdict = process.communicate()[0].splitlines()[-1]
        self.assertEqual(process.returncode, 10)
        self.expect(verdict.replace("s ", "VERIFIED ", 1), code, "--check", self.folder)
        self.assertEqual(len(os.listdir(self.folder)), 3)

    def test_a_kill_leaves_a_certificate_to_go_on_from(self):
        code = self.write("h", hard_checks())
        process = self.start_until_it_has_a_proof(code)
        process.kill()
        process.wait()
        self.expect(r"VERIFIED DISTANCE BETWEEN (?!1 )\d+ \d+", code, "--check", self.folder)
        result = self.expect(r"DISTANCE BETWEEN \d+ \d+", code, "--certificate", self.folder,
                             "--time-limit", "0.1")
        self.assertIn("checking the stored", result.stdout)
        self.assertEqual(list(self.folder.glob(".xnf-distance*")), [])

    def test_a_full_disk_leaves_a_certificate(self):
        self.certify("--no-proof")
        limit = [2 * max(path.stat().st_size for path in [*BICYCLE, *self.folder.iterdir()])] * 2
        self.expect_error("the proof in .* cannot write", *BICYCLE, "--certificate", self.folder,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
        self.expect("VERIFIED DISTANCE BETWEEN 1 6", *BICYCLE, "--check", self.folder)


if __name__ == "__main__":
    unittest.main()
