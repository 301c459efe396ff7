"""Matrices over GF(2), as NumPy, SciPy or plain lists hold them."""

import operator
from array import array
from collections.abc import Iterable
from typing import Any, NamedTuple, SupportsIndex


class Matrix(NamedTuple):
    rows: int
    # None for a list without rows.
    columns: int | None
    # The row and the column of each odd entry. A cell that is listed twice is even.
    cells: "array[int]"


def is_odd(number: Any) -> bool:
    """For integers, booleans, and floating-point numbers that are exactly whole."""
    if number in (0, 1):
        return bool(number)
    if isinstance(number, SupportsIndex):
        return operator.index(number) % 2 == 1
    if not hasattr(number, "as_integer_ratio"):
        raise TypeError(f"expected an integer or a boolean, not {number!r}")
    # So large a float has lost its last digits.
    if number % 1 != 0 or number + type(number)(1) - number != 1:
        raise ValueError(f"{number!r} is neither even nor odd")
    return bool(number % 2)


def read_matrix(matrix: Any) -> Matrix:
    if not hasattr(matrix, "nonzero") and not isinstance(matrix, (list, tuple, memoryview)):
        try:
            matrix = memoryview(matrix)
        except TypeError:
            raise TypeError("the matrix must be an array, a sparse matrix or a list") from None
    if len(getattr(matrix, "shape", (0, 0))) != 2:
        raise TypeError("the matrix must have two dimensions")
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        # Booleans that share a cell add up to True.
        entries.sum_duplicates()
        return _from_entries(matrix.shape, entries.row, entries.col, entries.data)
    if hasattr(matrix, "nonzero"):
        dense = matrix.__array__()
        rows, columns = (dense != 0).nonzero()
        return _from_entries(dense.shape, rows, columns, dense[rows, columns])
    return _from_rows(matrix.tolist() if isinstance(matrix, memoryview) else matrix)


def _from_entries(shape: tuple[int, int], rows: Any, columns: Any, values: Any) -> Matrix:
    odd = values % 2 != 0 if values.dtype.kind in "biu" else list(map(is_odd, values))
    cells = array("q", rows[odd].repeat(2).tolist())
    cells[1::2] = array("q", columns[odd].tolist())
    return Matrix(*shape, cells)


def _from_rows(rows: Iterable[Iterable[object]]) -> Matrix:
    parities = [list(map(is_odd, row)) for row in rows]
    if len(set(map(len, parities))) > 1:
        raise ValueError("the rows of the matrix differ in length")
    cells = array("q", (number for row, odd in enumerate(parities)
                        for column in range(len(odd)) if odd[column] for number in (row, column)))
    return Matrix(len(parities), len(parities[0]) if parities else None, cells)
