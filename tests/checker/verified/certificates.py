"""Codes and their certificates, written from docs/distance-certificates.md alone.

A vector is an integer, whose bit j - 1 is entry j, and a matrix is a list of them.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import xor

Matrix = list[int]


def ones(vector: int) -> list[int]:
    return [j for j, bit in enumerate(reversed(f"{vector:b}"), 1) if bit == "1"]


def vector_of(places: Iterable[int]) -> int:
    return reduce(xor, (1 << j - 1 for j in places), 0)


def times(matrix: Matrix, vector: int) -> int:
    return vector_of(i for i, row in enumerate(matrix, 1) if (row & vector).bit_count() % 2)


def transposed(matrix: Matrix, width: int) -> Matrix:
    columns = [0] * width
    for i, row in enumerate(matrix):
        for j in ones(row):
            columns[j - 1] |= 1 << i
    return columns


class Span:
    """The sums of some rows. It remembers which rows make up each."""

    def __init__(self, rows: Iterable[int] = ()) -> None:
        self.pivots: dict[int, tuple[int, int]] = {}
        self.dependencies: Matrix = []
        for row in rows:
            self.add(row)

    def split(self, vector: int) -> tuple[int, int]:
        """What is left of the vector, and the rows that were taken away."""
        used = 0
        while pivot := self.pivots.get(vector.bit_length()):
            vector, used = vector ^ pivot[0], used ^ pivot[1]
        return vector, used

    def add(self, row: int) -> bool:
        rest, used = self.split(row)
        used |= 1 << len(self.pivots) + len(self.dependencies)
        if rest:
            self.pivots[rest.bit_length()] = rest, used
        else:
            self.dependencies.append(used)
        return rest != 0


def kernel(matrix: Matrix, width: int) -> Matrix:
    return Span(transposed(matrix, width)).dependencies


def matrix_market(matrix: Matrix, width: int) -> str:
    entries = [f"{i} {j} 1\n" for i, row in enumerate(matrix, 1) for j in ones(row)]
    return ("%%MatrixMarket matrix coordinate integer general\n"
            f"{len(matrix)} {width} {len(entries)}\n{''.join(entries)}")


@dataclass
class Side:
    name: str
    n: int
    h: Matrix
    observables: Matrix
    g: Matrix | None = None
    qubits: int = 0

    def weight(self, x: int) -> int:
        return ((x | x >> self.qubits) % (1 << self.qubits) if self.qubits else x).bit_count()

    def lightest(self) -> int | None:
        """A logical operator of least weight, by trying all. With a G it uses no observable."""
        passing = [0]
        for vector in kernel(self.h, self.n):
            passing += [x ^ vector for x in passing]
        span = Span(self.g or [])
        logical = (x for x in passing
                   if (times(self.observables, x) if self.g is None else span.split(x)[0]))
        return min(logical, key=self.weight, default=None)


def side_outside(name: str, n: int, h: Matrix, g: Matrix, qubits: int = 0) -> Side:
    span = Span(h)
    return Side(name, n, h, [u for u in kernel(g, n) if span.add(u)], g, qubits)


@dataclass
class Code:
    """`kind` is classical, observed, css or stabiliser."""

    kind: str
    n: int
    matrices: list[Matrix]

    def arguments(self) -> list[str]:
        return {"classical": ["m0"], "observed": ["m0", "--observables", "m1"],
                "css": ["m0", "m1"], "stabiliser": ["m0", "--symplectic"]}[self.kind]

    def sides(self) -> list[Side]:
        n, first, last = self.n, self.matrices[0], self.matrices[-1]
        if self.kind == "classical":
            return [Side("code", n, first, [1 << j for j in range(n)])]
        if self.kind == "observed":
            return [Side("code", n, first, last)]
        if self.kind == "css":
            return [side_outside("x", n, last, first), side_outside("z", n, first, last)]
        q = n // 2
        return [side_outside("code", n, [r >> q | r % (1 << q) << q for r in first], first, q)]


def formula(side: Side, lower: int, encoding: str) -> str:
    q, variables = side.qubits, 3 * side.qubits if encoding == "letters" else side.n

    def lineral(row: int) -> str:
        if encoding == "letters":
            row |= (row ^ row >> q) % (1 << q) << 2 * q
        return "+".join(map(str, ones(row)))

    lines = ["-" + lineral(row) for row in side.h if row]
    lines.append(" ".join(lineral(row) for row in side.observables if row))
    terms = [f"-{j}" for j in range(1, variables + 1)]
    if encoding == "letters":
        lines += [f"-{a * q + j} -{b * q + j}"
                  for j in range(1, q + 1) for a, b in [(0, 1), (0, 2), (1, 2)]]
    if encoding == "sums":
        terms += [f"-{j}+{q + j}" for j in range(1, q + 1)]
    lines.append(f"k {len(terms) - (2 if encoding == 'sums' else 1) * (lower - 1)} "
                 + " ".join(terms))
    return f"p knf {variables} {len(lines)}\n" + "".join(f"{line} 0\n" for line in lines)


def hexadecimal(row: int, width: int) -> list[str]:
    digits = (width + 3) // 4
    return [f"{int(f'{row:0{4 * digits}b}'[::-1], 2):0{digits}x}"] if width else []


def cover(side: Side) -> list[list[str]]:
    """The lines L, A, B and C. The rows of C choose independent rows of G."""
    n, h, observables, g = side.n, side.h, side.observables, side.g or []
    seen = Span()
    independent = [i for i, row in enumerate(g) if seen.add(row)]
    columns = Span(transposed([g[i] for i in independent], n))
    c = [0] * len(g)
    for k, i in enumerate(independent):
        c[i] = columns.split(1 << k)[1]
    both = Span(h + observables)
    ab = [both.split(reduce(xor, (c[i - 1] for i in ones(column)), 1 << j))[1]
          for j, column in enumerate(transposed(g, n))]
    return [[word, *hexadecimal(row, width)] for word, rows, width in [
        ("L", observables, n), ("A", [row % (1 << len(h)) for row in ab], len(h)),
        ("B", [row >> len(h) for row in ab], len(observables)), ("C", c, n)] for row in rows]


@dataclass
class Claim:
    lines: list[list[str]] = field(default_factory=list)

    def add(self, word: str, *values: object) -> None:
        self.lines.append([word, *map(str, values)])

    def replaced(self, word: str, *values: object) -> "Claim":
        """With other values in the first line that starts with `word`."""
        at = [line[0] for line in self.lines].index(word)
        return Claim([*self.lines[:at], [word, *map(str, values)], *self.lines[at + 1:]])

    def __str__(self) -> str:
        return "".join(" ".join(line) + "\n" for line in self.lines)


def claim_for(side: Side, lower: int, witness: int, encoding: str = "") -> Claim:
    claim = Claim()
    claim.add("xnfkit-distance", 1)
    claim.add("lower", lower)
    if lower > 1:
        claim.add("proof", f"{side.name}.lrup")
    if encoding:
        claim.add("encoding", encoding)
    claim.add("witness", *ones(witness))
    if side.g is not None:
        meeting = (u for u in side.observables if (u & witness).bit_count() % 2)
        claim.add("separator", *ones(next(meeting, 0)))
        claim.lines += cover(side)
    return claim


def from_strings(rows: Sequence[str]) -> Matrix:
    return [int(row[::-1], 2) for row in rows]


def from_paulis(rows: Sequence[str]) -> Matrix:
    return from_strings(["".join(str(int(p in letters)) for letters in ["XY", "YZ"] for p in row)
                         for row in rows])
