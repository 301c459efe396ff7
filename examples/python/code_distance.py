"""Certifies the distance of a quantum CSS code from its two check matrices.

    python3 code_distance.py 72             the [[72,12,6]] bivariate bicycle code
    python3 code_distance.py 90             the [[90,8,10]] one
    python3 code_distance.py HX.txt HZ.txt  any code, as rows of 0s and 1s apart by blanks

The distance is the least weight of an error that no check sees and that is no product of checks.
The solver finds the lightest one, which is tested here with NumPy, and the checker then verifies
that there is none lighter.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import xnfkit

Matrix = NDArray[np.int64]
Monomials = list[tuple[int, int]]

# The orders of x and y, and the polynomials A and B as exponents of x and y.
BICYCLE_CODES: dict[str, tuple[int, int, Monomials, Monomials]] = {
    "72": (6, 6, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]),
    "90": (15, 3, [(9, 0), (0, 1), (0, 2)], [(0, 0), (2, 0), (7, 0)]),
}


def bicycle_code(name: str) -> tuple[Matrix, Matrix]:
    x_order, y_order, *polynomials = BICYCLE_CODES[name]
    a, b = (np.sum([np.kron(np.roll(np.eye(x_order, dtype=np.int64), i, axis=1),
                            np.roll(np.eye(y_order, dtype=np.int64), j, axis=1))
                    for i, j in monomials], axis=0) for monomials in polynomials)
    return np.hstack([a, b]), np.hstack([b.T, a.T])


def as_number(row: Matrix) -> int:
    return sum(1 << int(column) for column in np.flatnonzero(row))


def reduce(vector: int, basis: list[int]) -> int:
    """No vector of `basis` has the highest bit of one before it."""
    for other in basis:
        vector = min(vector, vector ^ other)
    return vector


def extend(basis: list[int], vectors: list[int]) -> list[int]:
    """Appends what the vectors add to the span, and returns that."""
    start = len(basis)
    for vector in vectors:
        if rest := reduce(vector, basis):
            basis.append(rest)
    return basis[start:]


def kernel(matrix: Matrix) -> list[int]:
    """Eliminates on the columns, each with a bit of its own that records the sums."""
    width = matrix.shape[1]
    tagged = [as_number(column) << width | 1 << index for index, column in enumerate(matrix.T)]
    return [vector for vector in extend([], tagged) if vector >> width == 0]


def distance(checks: Matrix, stabilizers: Matrix, folder: Path, name: str) -> int:
    """For errors that `checks` detect, and that are harmless if `stabilizers` span them."""
    qubits = range(1, checks.shape[1] + 1)
    harmless = extend([], [as_number(row) for row in stabilizers])
    # An undetected error does harm if it anticommutes with one of these logical operators.
    logicals = extend(extend([], [as_number(row) for row in checks]), kernel(stabilizers))
    if not logicals:
        sys.exit("the code has no logical qubit, and so no distance")

    solver = xnfkit.Solver(record_proof=True)
    solver.add_equations(checks)
    solver.add_clause([[q for q in qubits if logical >> (q - 1) & 1] for logical in logicals])
    solver.minimize(qubits)
    error = np.array([solver.value(q) for q in qubits], dtype=np.int64)
    if (checks @ error % 2).any() or reduce(as_number(error), harmless) == 0:
        sys.exit("the solver's error is no logical error")
    weight = int(error.sum())
    files = [folder / f"{name}.{ending}" for ending in ["wcnf", "trace", "model"]]
    verdict = solver.write_certificate(*files).check()
    if verdict.lower != weight:
        sys.exit(verdict.message or verdict.line)
    print(f"{name} errors: one of weight {weight}, and none lighter ({verdict.line})", flush=True)
    return weight


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("code", nargs="+", help="72, 90, or the files of two check matrices")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the certificates there")
    arguments = parser.parse_args()
    if len(arguments.code) == 2:
        hx, hz = (np.loadtxt(path, dtype=np.int64, ndmin=2) % 2 for path in arguments.code)
    elif len(arguments.code) == 1 and arguments.code[0] in BICYCLE_CODES:
        hx, hz = bicycle_code(arguments.code[0])
    else:
        parser.error("give 72, 90 or two files")
    if hx.shape[1] != hz.shape[1] or (hx @ hz.T % 2).any():
        parser.error("the two kinds of checks do not commute")

    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        least = min(distance(hx, hz, folder, "Z"), distance(hz, hx, folder, "X"))
    ranks = sum(len(extend([], [as_number(row) for row in matrix])) for matrix in (hx, hz))
    print(f"[[{hx.shape[1]},{hx.shape[1] - ranks},{least}]]")


if __name__ == "__main__":
    main()
