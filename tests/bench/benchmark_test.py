"""Tests of bench/run.py. XNFKIT_BIN names the folder of the built programs."""

import csv
import lzma
import os
import subprocess
import sys
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("XNFKIT_BIN", ROOT / "build" / "bin"))
sys.path.insert(0, str(ROOT / "bench"))

from benchmark import analysis, model, tables  # noqa: E402


def made_up_runs(solver, seconds_by_formula):
    return [
        model.Run(
            model.Task(
                model.Formula("dense-k2", name, 26, path=Path(name)),
                model.Solver(solver, Path(solver), "build"), model.Limits(10, "cpu"), repeat,
            ),
            model.Result(
                model.SOLVED if seconds else model.TIMEOUT, model.UNSAT, seconds or 10, 1
            ),
        )
        for name, repeats in seconds_by_formula.items()
        for repeat, seconds in enumerate(repeats)
    ]


def cells(table):
    return [cell.strip() for cell in table.strip().splitlines()[-1].strip("|").split("|")]


class ArithmeticTest(unittest.TestCase):
    def test_an_unsolved_run_counts_twice_the_limit(self):
        self.assertEqual(analysis.mean_par2(made_up_runs("s", {"a": [4], "b": [None]})), 12)

    def test_a_steady_gain_is_told_from_noise(self):
        baseline = made_up_runs("xnf-solve", {"a": [1], "b": [4], "c": [8]})
        steady = made_up_runs("steady", {"a": [0.5], "b": [2.1], "c": [3.8]})
        erratic = made_up_runs("erratic", {"a": [0.1], "b": [8], "c": [5]})
        self.assertAlmostEqual(analysis.time_ratio(erratic, baseline).value, 0.5)
        self.assertEqual(cells(tables.comparison(baseline + steady))[-1], "faster")
        self.assertEqual(cells(tables.comparison(baseline + erratic))[-1], "within noise")

    def test_a_lead_is_over_the_best_rival_for_each_file_by_medians(self):
        ours = made_up_runs("xnf-solve", {"a": [0.9, 9, 0.1], "b": [0.9]})
        rivals = made_up_runs("one", {"a": [1.9], "b": [None]})
        rivals += made_up_runs("two", {"a": [5], "b": [7.9]})
        self.assertAlmostEqual(analysis.lead(ours, rivals), 4)

    def test_noise_is_the_spread_among_repeats(self):
        self.assertAlmostEqual(analysis.noise(made_up_runs("s", {"a": [1, 2, 4]})), 1)
        self.assertIsNone(analysis.noise(made_up_runs("s", {"a": [1], "b": [2]})))

    def test_the_estimate_is_a_ratio_of_geometric_means(self):
        with tempfile.NamedTemporaryFile("w") as figures:
            figures.write("file,instructions\na.xnf,20000000000\nb.xnf,80000000000\n")
            figures.flush()
            runs = made_up_runs("xnf-solve", {"a": [0.1], "b": [0.4]})
            table = tables.xorcle_estimate(runs, Path(figures.name))
        self.assertEqual(cells(table)[-3:], ["0.200", "4.00", "20.0"])


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.out = Path(folder.name)

    def bench(self, *arguments, exit_code=0):
        result = subprocess.run(
            [sys.executable, "-B", ROOT / "bench" / "run.py", "--bin", BIN, "--out", self.out,
             *arguments],
            capture_output=True, text=True,
        )
        self.assertEqual(result.returncode, exit_code, result.stderr)
        return result

    def rows(self):
        with (self.out / "smoke" / "runs.csv").open() as file:
            return list(csv.DictReader(file))

    def bench_script(self, script, *arguments, exit_code=0):
        path = self.out / "script"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return self.bench(
            "smoke", "--family", "tseitin*", "--solver", "xnf-solve", "--variant", f"fake={path}",
            *arguments, exit_code=exit_code,
        )

    def test_public_files_are_unpacked_and_verified(self):
        family = self.out / "shared/instances/public/parity/birds"
        family.mkdir(parents=True)
        packed = lzma.compress((ROOT / "examples/pigeons.xnf").read_bytes())
        (family / "pigeons.xnf.xz").write_bytes(packed)
        report = self.bench("public", "--shared", self.out / "shared", "--solver", "xnf-solve")
        self.assertRegex(report.stdout, r"parity/birds \(shared\) +\| xnf-solve +\| 1/1")

    def public_runs(self, *arguments):
        shared = self.out / "shared"
        self.bench("public", "--shared", shared, "--solver", "xnf-solve", *arguments)
        with (self.out / "public" / "runs.csv").open() as file:
            return sorted((row["formula"], row["solver"], row["verdict"])
                          for row in csv.DictReader(file))

    def add_public_file(self, name, text):
        path = self.out / "shared/instances/public" / f"{name}.xz"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(lzma.compress(text.encode()))

    def test_only_satisfiable_public_files_get_three_seeds_also_when_shuffled(self):
        self.add_public_file("parity/f/no.xcnf", "c 7\np cnf 3 3\nx1 2 3 0\nx-1 2\n 3 0\n1 2 0\n")
        self.add_public_file("parity/f/yes.xnf", "p xnf 9 2\n1+-9 2 0\n-2 0\n")
        for prefix, arguments in ("", []), ("shuffled-", ["--shuffle"]):
            self.assertEqual(
                self.public_runs(*arguments),
                [(f"{prefix}no.xcnf", "xnf-solve", "UNSATISFIABLE")]
                + 3 * [(f"{prefix}yes.xnf", "xnf-solve", "SATISFIABLE")])
        self.assertNotIn("1+-9", (self.out / "formulas/shuffled-yes.xnf.dimacs").read_text())

    def test_wdsat_runs_where_a_file_has_a_twin(self):
        for name in "alone", "paired":
            self.add_public_file(f"parity/f/{name}.xcnf", "p cnf 1 2\nx1 0\nx-1 0\n")
        self.add_public_file("polynomials/f/paired.anf", "p cnf 1 2\nx 1 0\nx T 1 0\n")
        stand_in = self.out / "wdsat_solver"
        stand_in.write_text('#!/bin/sh\ngrep -q T "$2" && printf "UNSAT\\n10\\n"\n')
        stand_in.chmod(0o755)
        with mock.patch.dict(os.environ, PATH=f"{self.out}:{os.environ['PATH']}"):
            runs = self.public_runs("--solver", "wdsat")
        self.assertEqual([run for run in runs if run[1] == "wdsat"],
                         [("paired.xcnf", "wdsat", "UNSATISFIABLE")])

    def test_solves_verifies_plots_and_resumes(self):
        print(*(line for line in self.bench("smoke").stderr.splitlines() if "skipping" in line))
        self.assertEqual({row["status"] for row in self.rows()}, {"solved"})
        ours = [row for row in self.rows() if row["solver"] == "xnf-solve"]
        self.assertEqual(len(ours), 4)
        self.assertGreater(int(ours[-1]["lemmas"]), 0)
        for plot in ("cactus", "scaling-dense-k3"):
            drawing = ElementTree.parse(self.out / "smoke" / f"{plot}.svg")
            self.assertEqual(len(drawing.findall("{*}polyline")), len(self.rows()) // 4)

        results = self.out / "results.jsonl"
        whole = results.read_text()
        results.write_text(whole[:-20])
        self.assertIn("[1/1]", self.bench("smoke").stderr)
        self.assertEqual(self.bench("smoke", "--list").stdout, "")

    def test_shards_add_up_to_the_whole(self):
        selection = ("smoke", "--solver", "xnf-solve")
        self.bench(*selection, "--shard", "1/2", "--jobs", "2")
        self.assertIn("2 runs are missing", self.bench(*selection, "--report-only").stdout)
        self.bench(*selection, "--shard", "2/2")
        self.assertIn("4/4", self.bench(*selection, "--report-only").stdout)

    def test_an_answer_without_a_valid_proof_is_a_problem(self):
        self.assertIn("fake on tseitin", self.bench_script("exit 20", exit_code=1).stderr)
        self.assertEqual([row["status"] for row in self.rows()], ["solved", "unverified"])

    def test_both_clocks_stop_a_solver(self):
        for clock, script in (("wall", "sleep 100"), ("cpu", "while :; do :; done")):
            self.bench_script(script, "--clock", clock, "--time-limit", "1")
            self.assertEqual(self.rows()[-1]["status"], "timeout")

    def test_refuses_bad_arguments(self):
        for arguments, message in (
            (["nothing"], "no suite is called"),
            (["smoke", "--solver", "nobody"], "no solver is called"),
            (["smoke", "--shard", "0/2"], "I from 1 to N"),
            (["smoke", "--family", "none"], "no formula"),
            (["smoke", "--variant", "a=/no/such/program"], "is not a program"),
        ):
            self.assertIn(message, self.bench(*arguments, exit_code=2).stderr)


if __name__ == "__main__":
    unittest.main()
