"""The command line, statistics, pipes and signals."""

import json
import os
import signal
import subprocess

import harness
from harness import BIN, BINARY_REFUTATION, FOUR, REFUTATION


class ProgramTest(harness.VerifierTest):
    def setUp(self):
        super().setUp()
        self.write("f", FOUR)
        self.write("p", REFUTATION)

    def test_help_and_version(self):
        self.assertIn(b"\nExamples:\n  xnf-verify ", self.run_tool("--help", check=True).stdout)
        self.assertEqual(self.run_tool("--version", check=True).stdout,
                         self.run_tool("--version", tool="xnf-check").stdout
                         .replace(b"xnf-check", b"xnf-verify"))

    def test_usage_errors(self):
        needed = "give a FORMULA and exactly one of PROOF and --model FILE, or for an optimum both"
        for arguments, message in [
            ([], needed),
            (["f", "p", "p"], needed),
            (["f", "-", "--model", "-"], "only one input can be standard input"),
            (["f", "p", "--strict"], "unknown option '--strict'"),
            (["f", "--model"], "option '--model' needs an argument"),
            (["f", "--model", "p", "--model=p"], "--model is given twice"),
            (["-", "-"], "only one input can be standard input"),
            (["f", "p", "--stats-json", "./p"], "--stats-json would overwrite the input ./p"),
        ]:
            self.expect_no_verdict(self.run_tool(*arguments),
                                   f"xnf-verify: {message}; see --help\n")
        self.assertEqual((self.scratch / "p").read_bytes(), REFUTATION)

    def test_unreadable_files(self):
        self.expect_no_verdict(self.run_tool("f", "none"), "none: No such file or directory\n")
        self.expect_no_verdict(self.run_tool(".", "p"), ".: cannot read: Is a directory\n")

    def test_a_name_cannot_forge_a_verdict(self):
        name = self.write("é\ns VERIFIED UNSAT", "")
        self.expect_rejected(self.run_tool("-q", "f", name), "é\\x0as VERIFIED UNSAT: no empty")

    def test_logs_are_comments(self):
        normal = self.run_tool("f", "p").stdout.decode()
        verbose = self.run_tool("f", "p", "-v").stdout.decode()
        self.assertRegex(normal, r"\Ac formula: 2 variables, 4 clauses\n"
                         r"c proof \(lrup\): 2 lemmas, 5 hints, 0 deletions, at most 5 clauses live"
                         r"\nc .* MB\ns VERIFIED UNSAT\n\Z")
        self.assertRegex(verbose, rf"\Ac read {len(FOUR)} bytes of the formula")

    def test_statistics_have_the_keys_and_values_of_xnf_check(self):
        self.write("p", b"d\x63\x00" + BINARY_REFUTATION)
        ours, theirs = (json.loads(self.run_tool("f", "p", "--stats-json", "-", tool=tool).stdout)
                        for tool in ("xnf-verify", "xnf-check"))
        for key in "seconds", "cpu_seconds", "peak_memory_bytes":
            self.assertGreaterEqual(ours.pop(key), 0)
            del theirs[key]
        ours["peak_live_clauses"] += 1  # xnf-check stores the empty clause too.
        self.assertEqual(ours, theirs)

    def test_comments_that_cryptominisat_reads_otherwise_draw_a_warning(self):
        self.expect_sat(self.verify_model("p cnf 1 1\n1 0\nc red -1 0\n", "v 1 0\n"),
                        "f:3:1: warning: 'c red' is a comment here, but a clause to CryptoMiniSat")
        self.expect_unsat(self.verify(FOUR.replace(b"\n", b"\nc \xff\n", 1), REFUTATION),
                          "f:2:3: warning: the byte 0xFF is part of a comment here")
        self.expect_unsat(self.verify(b"c red and blue\nc not red 1 0\n" + FOUR, REFUTATION))

    def test_statistics_of_a_rejection(self):
        name = self.write(os.fsdecode(b'"\\\xff'), "5 0 0\n")
        self.run_tool("f", name, "--stats-json", "out")
        report = json.loads((self.scratch / "out").read_text())
        self.assertEqual((report["verdict"], report["outcome"]), ("NOT VERIFIED", "wrong-step"))
        self.assertRegex(report["message"], r'^"\\\\xff:1:1: wrong step 5')

    def test_either_input_may_be_a_pipe(self):
        self.expect_unsat(self.run_tool("-q", "-", "p", input=FOUR))
        self.expect_unsat(self.run_tool("-q", "f", "-", input=BINARY_REFUTATION))
        self.expect_unsat(self.run_tool("-q", "--", "f", self.write("-p", REFUTATION)))

    def test_output_that_cannot_be_written_is_no_success(self):
        with open("/dev/full", "wb") as full:
            result = self.run_tool("-q", "f", "p", stdout=full)
        self.assertEqual((result.returncode, result.stderr),
                         (2, b"xnf-verify: cannot write: No space left on device\n"))
        self.expect_no_verdict(self.run_tool("-q", "f", "p", "--stats-json", "none/out"),
                               "xnf-verify: cannot write the statistics: none/out: No such file")

    def test_a_signal_gives_no_verdict(self):
        for number in signal.SIGINT, signal.SIGTERM:
            with subprocess.Popen([BIN / "xnf-verify", "-v", "f", "-"], cwd=self.scratch,
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
                process.stdout.readline()
                process.send_signal(number)
                self.assertRegex(process.stdout.read(), b"(?s)stopped by a signal.*\ns UNKNOWN\n$")
                self.assertEqual(process.wait(), 2)


if __name__ == "__main__":
    harness.main()
