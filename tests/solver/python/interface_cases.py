"""The installed package, as package_test.py runs it."""

import array
import importlib.util
import itertools
import math
import os
import random
import signal
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np

import xnfkit
from xnfkit import cryptosat


def hard_clauses():
    generator = np.random.default_rng(1)
    return generator.integers(1, 1501, (7500, 3)) * generator.choice([-1, 1], (7500, 3))


def hard_solver():
    solver = xnfkit.Solver()
    solver.add_clauses(hard_clauses())
    return solver


def models(solver, *arguments, **keywords):
    return sorted(solver.solutions(*arguments, **keywords))


class InterfaceTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_linerals_models_and_failed_assumptions(self):
        solver = xnfkit.Solver(seed=3, boolean_walk=False)
        solver.add_clause([[1, 2], 3])
        solver.add_xor([2, 4], odd=False)
        self.assertIs(solver.solve([-3, 1]), True)
        self.assertEqual(solver.model(), [1, -2, -3, -4])
        self.assertEqual(solver.model([4, 1]), [-4, 1])
        self.assertTrue(solver.value([1, 4]))
        self.assertIs(solver.solve(iter([9, -3, iter([-1, 4])])), False)
        self.assertEqual(solver.failed_assumptions(), [-3, (-1, 4)])
        self.assertRaises(xnfkit.Error, solver.model)

    def test_bad_arguments_add_nothing(self):
        solver = xnfkit.Solver()
        for clause in [[1, 0], [1, 2**31], [1, [2, -2**70]]]:
            self.assertRaises(ValueError, solver.add_clause, clause)
        for clause in ["12", b"12", 1, [1.0], [1, None], [1, "2"], [[[1]]]]:
            self.assertRaises(TypeError, solver.add_clause, clause)
        for numbers in [[1, 0, 2], [1.0, 0], [1, 0, 2**40, 0], [[[1]]]]:
            self.assertRaises(ValueError, solver.add_clauses, np.array(numbers))
        self.assertRaises(ValueError, solver.add_clauses, np.array([1, 0], dtype=">i4"))
        self.assertRaises(ValueError, solver.add_equations, np.eye(2, dtype=int), [1])
        self.assertRaises(ValueError, solver.add_at_most, [1], -1)
        self.assertRaises(ValueError, solver.solve, time_limit=math.nan)
        self.assertRaises(xnfkit.Error, solver.add_file, self.folder / "missing")
        self.assertRaises(xnfkit.Error, xnfkit.Solver, no_such_option=1)
        self.assertEqual(models(solver), [[]])

    def test_arrays_mean_what_lists_do(self):
        clauses = [[1, -2, 3], [2, 4], [-1, -4]]
        padded = np.array([clause + [0] * (3 - len(clause)) for clause in clauses])
        flat = [literal for clause in clauses for literal in clause + [0]]
        lists = []
        for form in [clauses, padded, np.asfortranarray(padded, np.int8), padded[::-1],
                     np.array(flat, np.int16), np.repeat(flat, 2)[::2], array.array("i", flat),
                     [np.array(clause) for clause in clauses]]:
            solver = xnfkit.Solver()
            solver.add_clauses(form)
            lists.append(models(solver))
        self.assertEqual(len(lists[0]), 6)
        self.assertEqual(lists, [lists[0]] * len(lists))

    def test_equations_from_a_matrix(self):
        solver = xnfkit.Solver()
        solver.add_equations(np.array([[1, 1, 0], [0, 1, 1]], bool), np.array([True, False]),
                             [5, 6, 7])
        self.assertEqual(models(solver, [5, 6, 7]), [[-5, 6, 7], [5, -6, -7]])

    def test_equations_from_floats_and_lists(self):
        rows = [[1, 3, 0], [2, 1, -1]]
        for matrix in [rows, np.array(rows, float), np.array(rows, np.float32), np.matrix(rows),
                       memoryview(np.array(rows)), np.array(rows, object)]:
            solver = xnfkit.Solver()
            solver.add_equations(matrix, np.array([3.0, 0.0]))
            self.assertEqual(models(solver), [[-1, 2, 3], [1, -2, -3]])
        solver = xnfkit.Solver()
        for matrix in [np.eye(2) / 2, [[math.nan]], [[math.inf]], [[2.0**60]], [[1], [1, 0]],
                       np.array([[2**24 + 1]], np.float32)]:
            self.assertRaises(ValueError, solver.add_equations, matrix)
        for matrix in ["11", [1, 1], [["1"]], np.ones(2), np.array([[None]]), None]:
            self.assertRaises(TypeError, solver.add_equations, matrix)
        solver.add_equations(np.eye(3), [1, 0, 1])
        self.assertEqual(models(solver), [[1, -2, 3]])

    @unittest.skipUnless(importlib.util.find_spec("scipy"), "SciPy is not installed")
    def test_equations_from_a_sparse_matrix(self):
        sparse = importlib.import_module("scipy.sparse")
        repeated = sparse.coo_matrix(([1, 1, 1, 1, 1, 1], ([0, 0, 0, 0, 1, 1], [0, 1, 2, 2, 1, 2])))
        for matrix in [repeated, repeated.tocsr(), repeated.tocsc().astype(float), repeated.tolil(),
                       sparse.csr_array(repeated.toarray() % 2 == 1)]:
            solver = xnfkit.Solver()
            solver.add_equations(matrix, [1, 0])
            self.assertEqual(models(solver), [[-1, 2, 3], [1, -2, -3]])

    def test_bounds_count_right(self):
        for size, bound in itertools.product(range(8), range(9)):
            most, least = xnfkit.Solver(), xnfkit.Solver()
            variables = range(1, size + 1)
            most.add_at_most(variables, bound)
            least.add_at_least(variables, bound)
            counts = [math.comb(size, ones) for ones in range(size + 1)]
            self.assertEqual(len(models(most, variables)), sum(counts[:bound + 1]))
            self.assertEqual(len(models(least, variables)), sum(counts[bound:]))

    def test_weighted_and_assumed_bounds(self):
        solver = xnfkit.Solver()
        solver.add_at_least([1, 2, [3, 4]], 4, weights=np.array([1, 2, 3]))
        solver.add_at_most(iter([1, 2]), 2, weights=iter([3, 2]), only_if=5)
        solver.add_at_least([1], 2**70, weights=[2**62], only_if=[5, 6])
        self.assertEqual(models(solver, [1, 2]), [[-1, 2], [1, -2], [1, 2]])
        self.assertEqual(models(solver, [1, 2, 6], assumptions=[5]), [[-1, 2, 6]])
        self.assertIs(solver.solve([7, 5, 1]), False)
        self.assertEqual(solver.failed_assumptions(), [5, 1])
        self.assertTrue(solver.write_certificate(self.folder / "f", self.folder / "p").check())
        for weights in [[], [1], [1, -1], [2**62, 2**62], [1, 2**64]]:
            self.assertRaises(ValueError, solver.add_at_most, [1, 2], 1, weights=weights)
            self.assertRaises(ValueError, solver.minimize, [1, 2], weights=weights)
        self.assertRaises(TypeError, solver.add_at_least, [1], 1, weights=[0.5])
        self.assertRaises(TypeError, solver.add_at_most, b"12", 1)

    def test_a_minimum_is_reported_and_certified(self):
        paths = [self.folder / name for name in ["f.wcnf", "p.trace", "model"]]
        for record_proof in [False, True]:
            solver = xnfkit.Solver(record_proof=record_proof)
            solver.add_clauses([[1, 2], [2, 3], [3, 4]])
            solver.prefer([1, 2, 3, 4])
            found = []
            minimum = solver.minimize(
                [1, 2, 3, 4], weights=[1, 5, 3, 1],
                on_model=lambda cost, s=solver, found=found: found.append((cost, s.model())))
            self.assertEqual((minimum, minimum.optimal), (xnfkit.Minimum(True, 4, 4), True))
            self.assertEqual(found[-1], (4, [1, -2, 3, -4]))
            self.assertEqual(solver.model(), [1, -2, 3, -4])
            self.assertRaises(xnfkit.Error, solver.write_certificate, *paths[:2])
            verdict = solver.write_certificate(*paths).check()
            self.assertEqual((verdict.line, verdict.lower, verdict.upper),
                             ("s VERIFIED OPTIMUM 4", 4, 4))
            paths[2].write_text("v -1 2 -3 4 0\n")
            verdict = xnfkit.check(paths[0], paths[1], model=paths[2])
            self.assertEqual((verdict.lower, verdict.upper), (4, 6))
            paths[2].write_text("v -1 -2 -3 4 0\n")
            verdict = xnfkit.check(paths[0], paths[1], model=paths[2])
            self.assertEqual((verdict.verified, verdict.lower), (False, None))

            self.assertIs(solver.minimize([1], assumptions=[5, -2, -3]).satisfiable, False)
            self.assertEqual(solver.failed_assumptions(), [-2, -3])
            self.assertTrue(solver.solve([1, 2, 3, 4]))

    def test_the_callback_of_minimize_may_only_look_at_the_model(self):
        solver = xnfkit.Solver()
        source = self.folder / "soft.wcnf"
        source.write_text("h 1 2 0\n2 -1 0\n3 -2 0\n")
        solver.add_file(source)
        with self.assertRaisesRegex(xnfkit.Error, "in a call"):
            solver.minimize(on_model=lambda cost: solver.add_clause([-1]))
        self.assertRaises(ZeroDivisionError, solver.minimize, on_model=lambda cost: cost // 0)
        self.assertRaises(TypeError, solver.minimize, on_model=1)
        self.assertEqual(solver.minimize().upper, 2)
        stopped = hard_solver().minimize([1], conflict_limit=10)
        self.assertEqual((stopped, bool(stopped)), (xnfkit.Minimum(None, 0, None), False))

    def test_polynomials(self):
        solver = xnfkit.Solver()
        self.assertEqual(solver.add_polynomials(["x0*x1 + x2", "x0*x2*x3 + 1"]), 4)
        self.assertEqual(solver.variable_names, ["x0", "x1", "x2", "x3"])
        solver.add_clause([-5, -1])
        self.assertEqual(models(solver), [[1, 2, 3, 4, -5]])
        self.assertIs(solver.solve([5]), False)
        self.assertTrue(solver.write_certificate(self.folder / "f", self.folder / "p").check())
        with self.assertRaisesRegex(xnfkit.Error, "^<polynomials>:2"):
            solver.add_polynomials("x0*x1 + x2\nx0 + + *")

    def test_a_name_means_one_variable(self):
        solver = xnfkit.Solver()
        solver.add_polynomials("[a*b + c, a]")
        solver.add_polynomials("[b + 1]")
        self.assertEqual(models(solver), [[-1, 2, -3]])
        self.assertEqual(solver.variable_names, ["a", "b", "c"])
        self.assertEqual(solver.add_polynomials("b"), 1)
        self.assertIs(solver.solve(), False)

    def test_an_ambiguous_system_is_checked_in_the_spelling_that_is_named(self):
        system, model = self.folder / "system", self.folder / "model"
        system.write_text("a\na + 1\n")
        model.write_text("s SATISFIABLE\nv 1 0\n")
        self.assertRaisesRegex(xnfkit.Error, "ambiguous", xnfkit.check, system, model=model)
        self.assertTrue(xnfkit.check(system, model=model, spelling="anf"))
        self.assertFalse(xnfkit.check(system, model=model, spelling="sage"))

    def test_a_certificate_is_checked_and_a_wrong_one_refused(self):
        for record_proof in [False, True]:
            solver = xnfkit.Solver(record_proof=record_proof)
            solver.add_at_most(range(1, 9), 3)
            self.assertTrue(solver.solve([1, 2]))
            solver.add_clauses([[3, 4], [5, 6]])
            self.assertIs(solver.solve([1, 2]), False)
            certificate = solver.write_certificate(self.folder / "f.xnf", self.folder / "p.trace")
            self.assertEqual(certificate.check().line, "s VERIFIED UNSAT")
        other = self.folder / "other.cnf"
        other.write_text("p cnf 1 1\n1 0\n")
        verdict = xnfkit.check(other, certificate.proof)
        self.assertFalse(verdict)
        self.assertIn("p.trace", verdict.message)
        (self.folder / "model").write_text("s SATISFIABLE\nv 1 0\n")
        self.assertTrue(xnfkit.check(other, model=self.folder / "model"))
        self.assertFalse(xnfkit.check(other, model=self.folder / "model", assumptions=[-1]))
        self.assertRaises(xnfkit.Error, xnfkit.check, self.folder / "missing", certificate.proof)

    def test_a_list_is_certified_only_when_complete(self):
        solver = xnfkit.Solver()
        solver.add_clauses([[1, 2, 3], [[3, 4], 5]])
        cut = solver.solutions([1, 2, 3], limit=2, certificate=self.folder)
        self.assertEqual((len(list(cut)), cut.complete), (2, False))
        self.assertRaises(xnfkit.Error, lambda: cut.certificate)
        solutions = solver.solutions([1, 2, 3], assumptions=[-1], certificate=self.folder)
        self.assertEqual(len(list(solutions)), 3)
        self.assertEqual(solutions.certificate.check().solutions, 3)
        listed = solutions.certificate.solutions
        listed.write_text("".join(listed.read_text().splitlines(keepends=True)[:-1]))
        self.assertFalse(solutions.certificate.check())

    def test_limits(self):
        solver = hard_solver()
        self.assertIsNone(solver.solve(conflict_limit=10))
        self.assertIsNone(solver.solve(time_limit=0.01))
        self.assertRaises(xnfkit.Incomplete, list, solver.solutions(conflict_limit=10))
        self.assertIs(solver.solve([1, -1]), False)

    def test_progress_is_reported_and_can_end_the_call(self):
        reports = []

        def note(progress):
            reports.append(progress)
            if len(reports) == 3:
                raise LookupError

        solver = hard_solver()
        self.assertRaises(LookupError, solver.solve, progress=note)
        self.assertEqual(reports, sorted(reports, key=lambda each: each.seconds))
        self.assertGreater(reports[-1].conflicts, 0)
        self.assertIsInstance(reports[0], xnfkit.Progress)
        self.assertIsNone(solver.solve(time_limit=0.3))
        self.assertEqual(len(reports), 3)
        self.assertRaises(TypeError, solver.solve, progress=1)

    def test_another_thread_runs_meanwhile_and_can_only_interrupt(self):
        solver = hard_solver()
        answers = []
        thread = threading.Thread(target=lambda: answers.append(solver.solve()))
        thread.start()
        with self.assertRaisesRegex(xnfkit.Error, "in a call"):
            while thread.is_alive():
                solver.statistics()
        solver.interrupt()
        thread.join()
        self.assertEqual(answers, [None])

    def test_ctrl_c_ends_a_call_and_leaves_the_solver_usable(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        solver = hard_solver()
        for call in [solver.solve, lambda: list(solver.solutions())]:
            with self.assertRaises(KeyboardInterrupt):
                threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
                call()
        self.assertIs(solver.solve([1, -1]), False)


class StandInTest(unittest.TestCase):
    def test_it_counts_as_a_caller_of_pycryptosat_would(self):
        generator = random.Random(1)
        xors = [(generator.sample(range(1, 9), 3), generator.random() < 0.5) for _ in range(3)]
        solver = cryptosat.Solver(threads=2)
        solver.add_clauses(array.array("i", [1, 2, 0, -3, 8, 0]))
        for variables, rhs in xors:
            solver.add_xor_clause(variables, rhs)
        found = set()
        while (answer := solver.solve())[0]:
            found.add(answer[1])
            solver.add_clause([-v if answer[1][v] else v for v in range(1, 9)])
        everything = [(None, *bits) for bits in itertools.product([False, True], repeat=8)]
        self.assertEqual(found, {x for x in everything if (x[1] or x[2]) and (not x[3] or x[8])
                                 and all(sum(x[v] for v in vs) % 2 == rhs for vs, rhs in xors)})
        self.assertEqual(answer, (False, None))

    def test_the_empty_clauses_of_an_array_are_skipped(self):
        for numbers in [[1, 2, 0, 0, -1, 0], [0, 0, 1, 2, 0, -1, 0, 0]]:
            solver = cryptosat.Solver()
            solver.add_clauses(array.array("i", numbers))
            self.assertEqual(solver.solve(), (True, (None, False, True)))
        solver.add_clauses([[]])
        self.assertEqual(solver.solve(), (False, None))
        own = xnfkit.Solver()
        own.add_clauses(array.array("i", [1, 2, 0, 0]))
        self.assertIs(own.solve(), False)

    def test_conflicts_limits_and_refusals(self):
        solver = cryptosat.Solver()
        solver.add_clause([1, 2, -3])
        solver.add_xor_clause([4, 4], False)
        self.assertEqual(solver.nb_vars(), 4)
        self.assertEqual(solver.solve([-1, 4, -2, 3]), (False, None))
        self.assertEqual(solver.get_conflict(), [1, 2, -3])
        self.assertRaises(ValueError, solver.solve, [5])
        self.assertRaises(TypeError, solver.add_clause, [[1, 2]])
        self.assertRaises(TypeError, solver.add_xor_clause, [1], 1)
        limited = cryptosat.Solver(confl_limit=10)
        limited.add_clauses(hard_clauses())
        self.assertEqual(limited.solve(), (None, None))


if __name__ == "__main__":
    unittest.main()
