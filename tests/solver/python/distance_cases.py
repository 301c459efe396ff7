"""xnfkit.distance in the installed package, as package_test.py runs it."""

import contextlib
import importlib.util
import math
import os
import signal
import tempfile
import threading
import time
import unittest
from pathlib import Path

import numpy as np

import xnfkit

HAMMING = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
# X checks and Z checks of the [[9,1,3]] code, whose witnesses tell the sides apart.
SHOR = ([[1] * 6 + [0] * 3, [0] * 3 + [1] * 6],
        [[int(column in (first, first + 1)) for column in range(9)]
         for first in (0, 1, 3, 4, 6, 7)])


def hard_checks():
    return np.random.default_rng(1).integers(0, 2, (150, 300))


def children_of(process):
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            if f"\nPPid:\t{process}\n".encode() in status.read_bytes():
                children.append(int(status.parent.name))
    return children


class DistanceTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_lists_arrays_and_paths(self):
        path = self.folder / "hamming.txt"
        np.savetxt(path, HAMMING, fmt="%d")
        for matrix in [HAMMING, np.array(HAMMING, bool), 3.0 * np.array(HAMMING), path, str(path)]:
            result = xnfkit.distance(matrix)
            self.assertEqual((result.lower, result.upper, result.side), (3, 3, None))
            self.assertFalse((np.array(HAMMING)[:, result.witness].sum(axis=1) % 2).any())

    @unittest.skipUnless(importlib.util.find_spec("scipy"), "SciPy is not installed")
    def test_repeated_sparse_entries_cancel(self):
        coo_matrix = importlib.import_module("scipy.sparse").coo_matrix
        rows, columns = [0, 0, 1, 1], [0, 1, 1, 2]
        self.assertEqual(xnfkit.distance(coo_matrix(([1] * 4, (rows, columns)))).upper, 3)
        repeated = coo_matrix(([1] * 5, (rows + [1], columns + [2])))
        self.assertEqual(xnfkit.distance(repeated).witness, (2,))

    def test_each_kind_of_code(self):
        x, z = (xnfkit.distance(*SHOR, side=side, threads=2) for side in "xz")
        self.assertEqual((x.side, x.lower, len({column // 3 for column in x.witness})), ("x", 3, 1))
        self.assertEqual((z.side, z.lower, len({column // 3 for column in z.witness})), ("z", 3, 3))
        self.assertEqual(xnfkit.distance([], [[1, 1, 0], [0, 1, 1]], side="x").lower, 3)
        self.assertEqual(xnfkit.distance([[1, 1, 0]], observables=[[1, 0, 0]]).witness, (0, 1))
        five = [np.concatenate([np.roll([1, 0, 0, 1, 0], i), np.roll([0, 1, 1, 0, 0], i)])
                for i in range(4)]
        self.assertEqual(xnfkit.distance(five, symplectic=True).lower, 3)

    def test_a_doubtful_file_warns_under_its_own_name(self):
        path = self.folder / "halves.txt"
        path.write_text("10010|01100\n01001|00110\n10100|00011\n01010|10001\n")
        with self.assertWarnsRegex(UserWarning, "halves.txt.*--symplectic"):
            xnfkit.distance(path)

    def test_bad_arguments(self):
        for matrix in [[[0.5, 1]], np.array([[math.nan, 1]]), [[1, 1], [1]], []]:
            self.assertRaises(ValueError, xnfkit.distance, matrix)
        self.assertRaisesRegex(ValueError, "widths differ", xnfkit.distance, HAMMING, [[1, 1]])
        self.assertRaises(ValueError, xnfkit.distance, HAMMING, HAMMING, side="y")
        self.assertRaises(ValueError, xnfkit.distance, HAMMING, time_limit=-1)
        self.assertRaises(TypeError, xnfkit.distance, None)
        self.assertRaisesRegex(xnfkit.Error, "do not commute", xnfkit.distance, [[1, 0]], [[1, 1]],
                               certificate=self.folder)
        self.assertEqual(os.listdir(self.folder), [])

    def test_a_certificate_keeps_its_matrices(self):
        self.assertTrue(xnfkit.distance(*SHOR, certificate=self.folder).exact)
        for code in [SHOR, (self.folder / "HX.mtx", self.folder / "HZ.mtx")]:
            verdict = xnfkit.check_distance(self.folder, *code)
            self.assertEqual((verdict.line, verdict.lower), ("s VERIFIED DISTANCE 3", 3))
        self.assertFalse(xnfkit.check_distance(self.folder, HAMMING, HAMMING))
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for other in [(HAMMING, HAMMING), (HAMMING,)]:
            self.assertRaisesRegex(xnfkit.Error, "another folder", xnfkit.distance, *other,
                                   certificate=self.folder)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_a_time_limit_gives_bounds(self):
        result = xnfkit.distance(hard_checks(), time_limit=0)
        self.assertLess(result.lower, result.upper)
        self.assertEqual(len(result.witness), result.upper)

    def test_ctrl_c_leaves_no_process(self):
        seen = []

        def interrupt():
            while len(seen) < 3:
                time.sleep(0.01)
                seen[:] = [one for child in children_of(os.getpid())
                           for one in [child, *children_of(child)]]
            os.kill(os.getpid(), signal.SIGINT)

        checks = hard_checks()
        threading.Thread(target=interrupt, daemon=True).start()
        self.assertRaises(KeyboardInterrupt, xnfkit.distance, checks, certificate=self.folder)
        self.assertEqual([one for one in seen if Path(f"/proc/{one}").exists()], [])
        self.assertTrue(xnfkit.check_distance(self.folder, checks))


if __name__ == "__main__":
    unittest.main()
