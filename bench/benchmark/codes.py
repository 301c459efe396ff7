"""The shared codes as rows of 0 and 1, which both xnf-distance and its peer read."""

import json
import lzma
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Rows = list[set[int]]


@dataclass(frozen=True)
class Code:
    name: str
    length: int
    # One matrix for a classical code, and two for a CSS code.
    matrices: list[Rows]

    def mean_check_weight(self) -> float:
        rows = [row for matrix in self.matrices for row in matrix]
        return sum(map(len, rows)) / len(rows)

    def text_of(self, matrix: Rows) -> str:
        return "".join(" ".join("01"[column in row] for column in range(self.length)) + "\n"
                       for row in matrix)


def lines_of(path: Path, comment: str) -> list[str]:
    lines = lzma.decompress(path.read_bytes()).decode().splitlines()
    return [line for line in lines if line.strip() and not line.startswith(comment)]


def rows_of(lines: list[str]) -> tuple[int, Rows]:
    words = ["".join(line.split()) for line in lines]
    return len(words[0]), [{at for at, bit in enumerate(word) if bit == "1"} for word in words]


def read_matrix(path: Path) -> tuple[int, Rows]:
    if ".mtx" not in path.suffixes:
        return rows_of(lines_of(path, "#"))
    (height, width, _), *entries = (map(int, line.split()) for line in lines_of(path, "%"))
    rows: Rows = [set() for _ in range(height)]
    for row, column, value in entries:
        rows[row - 1] ^= {column - 1} if value % 2 else set()
    return width, rows


def read_challenge(path: Path) -> Code:
    """After its length and seed come the columns of the checks, without the identity."""
    height, columns = rows_of(lines_of(path, "#")[2:])
    rows = [{row} | {height + at for at, column in enumerate(columns) if row in column}
            for row in range(height)]
    return Code(path.stem, height + len(columns), [rows])


def shared_codes(folder: Path) -> Iterator[Code]:
    for path in sorted(folder.glob("*/*.json.xz")):
        code = json.loads(lzma.decompress(path.read_bytes()))
        checks = [[set(check) for check in code["checks"][kind]] for kind in "XZ"]
        yield Code(path.name.partition(".")[0], code["n"], checks)
    for x_mark, z_mark in ("QX", "QZ"), ("HX", "HZ"), ("Hx", "Hz"):
        for path in sorted(folder.glob(f"*/*{x_mark}*.xz")):
            length, x_checks = read_matrix(path)
            z_checks = read_matrix(path.with_name(path.name.replace(x_mark, z_mark)))[1]
            yield Code(path.name.partition(".")[0], length, [x_checks, z_checks])
    yield from map(read_challenge, sorted(folder.glob("low-weight-codeword/LW_*_0.xz")))
