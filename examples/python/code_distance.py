"""Certifies the distance of a quantum CSS code from its two check matrices.

    python3 code_distance.py 72             the [[72,12,6]] bivariate bicycle code
    python3 code_distance.py 90             the [[90,8,10]] one
    python3 code_distance.py 144            the [[144,12,12]] one
    python3 code_distance.py HX.txt HZ.txt  any code, in a format that xnf-distance reads
"""

import argparse
import sys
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
    "144": (12, 6, [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]),
}


def bicycle_code(name: str) -> tuple[Matrix, Matrix]:
    x_order, y_order, *polynomials = BICYCLE_CODES[name]
    a, b = (np.sum([np.kron(np.roll(np.eye(x_order, dtype=np.int64), i, axis=1),
                            np.roll(np.eye(y_order, dtype=np.int64), j, axis=1))
                    for i, j in monomials], axis=0) for monomials in polynomials)
    return np.hstack([a, b]), np.hstack([b.T, a.T])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("code", nargs="+", help="72, 90, 144, or the files of two check matrices")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the certificate there")
    arguments = parser.parse_args()
    if len(arguments.code) == 2:
        hx, hz = arguments.code
    elif len(arguments.code) == 1 and arguments.code[0] in BICYCLE_CODES:
        hx, hz = bicycle_code(arguments.code[0])
    else:
        parser.error("give 72, 90, 144 or two files")

    try:
        result = xnfkit.distance(hx, hz, certificate=arguments.keep)
    except xnfkit.Error as error:
        sys.exit(str(error))
    print(f"a logical operator of type {result.side} on the qubits {list(result.witness)}")
    print(f"distance {result.lower}, as the checker has confirmed")


if __name__ == "__main__":
    main()
