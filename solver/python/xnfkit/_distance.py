"""The distance of a code. The package's own xnf-distance finds it, and a checker confirms it."""

import json
import math
import os
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ._arguments import FilePath, count, limits
from ._checking import Verdict
from ._matrices import Matrix, read_matrix
from ._native import Error

_PROGRAM = Path(__file__).resolve().with_name("xnf-distance")
# The program takes a time limit of 0 for none.
_SHORTEST_SECONDS = 1e-6

Side = Literal["x", "z"]


@dataclass(frozen=True)
class Distance:
    """Bounds that a checker has confirmed."""

    lower: int
    upper: int
    # The columns, counted from 0, in which a logical operator of weight `upper` is 1.
    witness: tuple[int, ...]
    # For a CSS code, the type of that operator.
    side: Side | None

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


def distance(code: Any, hz: Any = None, *, side: Side | None = None, observables: Any = None,
             symplectic: bool = False, time_limit: float | None = None, threads: int = 1,
             certificate: FilePath | None = None, verified: bool = False) -> Distance:
    """Of a CSS code (HX, HZ), a classical one (H), checks with observables, a stabiliser code
    (SX | SZ), or a file that holds a code or a detector error model.

    A matrix is a NumPy array, a SciPy sparse matrix, a list of rows or a path. The folder
    `certificate` gets the evidence, with a MatrixMarket file for each matrix that is no path, and
    the same call goes on from it.
    """
    flags = [*_flags(side, symplectic, verified), f"--threads={count('threads', threads, least=1)}"]
    seconds, _ = limits(time_limit, None)
    if seconds is not None and math.isfinite(seconds):
        flags.append(f"--time-limit={max(float(seconds), _SHORTEST_SECONDS)}")
    folder = None if certificate is None else Path(certificate).absolute()
    if folder is not None:
        flags.append(f"--certificate={folder}")
    with _code_files(code, hz, observables, folder) as files:
        status, report, message = _run(files + flags)
        if status not in (10, 30):
            raise Error(message)
    _pass_on_warnings(message)
    return Distance(report["lower"], report["upper"],
                    tuple(column - 1 for column in report["witness"]),
                    None if report["side"] == "code" else report["side"])


def check_distance(certificate: FilePath, code: Any, hz: Any = None, *, side: Side | None = None,
                   observables: Any = None, symplectic: bool = False,
                   verified: bool = False) -> Verdict:
    """Checks the folder against the code, which is given as to `distance`, and runs no solver."""
    flags = [*_flags(side, symplectic, verified), f"--check={Path(certificate).absolute()}"]
    with _code_files(code, hz, observables, None) as files:
        status, report, message = _run(files + flags)
    if status == 0:
        _pass_on_warnings(message)
    return Verdict(status == 0, "s " + report["verdict"], message,
                   lower=report.get("lower"), upper=report.get("upper"))


def _pass_on_warnings(message: str) -> None:
    """A reader warns where a file may mean another code than the one that was certified."""
    for line in message.splitlines():
        warnings.warn(line, stacklevel=3)


def _flags(side: Side | None, symplectic: bool, verified: bool) -> list[str]:
    if side not in (None, "x", "z"):
        raise ValueError(f"side must be 'x', 'z' or None, not {side!r}")
    wanted = {f"--side={side}": side, "--symplectic": symplectic, "--verified": verified}
    return [flag for flag, is_wanted in wanted.items() if is_wanted]


def _run(arguments: list[str]) -> tuple[int, dict[str, Any], str]:
    """The exit code, the statistics and any complaints. Raises Error if there is no verdict."""
    with subprocess.Popen([str(_PROGRAM), "-q", "--stats-json=-", *arguments],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True, errors="replace") as process:
        try:
            output, errors = process.communicate()
        except BaseException:
            # It ends its own children, and leaves the certificate in order.
            process.terminate()
            process.communicate()
            raise
    message = "\n".join(line for line in errors.splitlines() if not line.startswith(("s ", "v ")))
    if not output:
        raise Error(message or f"xnf-distance ended with status {process.returncode}")
    return process.returncode, json.loads(output), message


def _matrix_market(matrix: Matrix, width: int) -> str:
    cells = sorted(zip(matrix.cells[::2], matrix.cells[1::2]))
    return "".join(["%%MatrixMarket matrix coordinate integer general\n",
                    f"{matrix.rows} {width} {len(cells)}\n",
                    *(f"{row + 1} {column + 1} 1\n" for row, column in cells)])


def _texts(arrays: dict[str, Any]) -> dict[str, str]:
    """A list without rows is as wide as the other matrix."""
    matrices = {name: read_matrix(array) for name, array in arrays.items()}
    widths = {name: m.columns for name, m in matrices.items() if m.columns is not None}
    if len(set(widths.values())) > 1:
        raise ValueError("the widths differ: " + " and ".join(
            f"{name} has {width} columns" for name, width in widths.items()))
    if matrices and not widths:
        raise ValueError("a list without rows has no width; give an array of shape (0, n)")
    return {name: _matrix_market(matrix, max(widths.values())) for name, matrix in matrices.items()}


def _is_certified(path: Path) -> bool:
    """Whether the record beside the file names it."""
    try:
        record = json.loads(path.with_name("record.json").read_bytes())
        return any(Path(file["name"]).name == path.name for file in record["files"])
    except (OSError, ValueError, LookupError, TypeError):
        return False


@contextmanager
def _code_files(code: Any, hz: Any, observables: Any, folder: Path | None) -> Iterator[list[str]]:
    """The arguments that name the code. The files of arrays stay only beside a certificate."""
    if hz is not None and observables is not None:
        raise ValueError("give either HZ or observables")
    given = {"H" if hz is None else "HX": code}
    given |= {name: one for name, one in [("HZ", hz), ("L", observables)] if one is not None}
    paths = {name: Path(one).absolute() for name, one in given.items()
             if isinstance(one, (str, os.PathLike))}
    texts = _texts({name: one for name, one in given.items() if name not in paths})
    created = []
    with tempfile.TemporaryDirectory() as scratch:
        try:
            for name, text in texts.items():
                path = paths[name] = (folder or Path(scratch)) / f"{name}.mtx"
                path.parent.mkdir(parents=True, exist_ok=True)
                if not path.exists():
                    with path.open("x") as file:
                        created.append(path)
                        file.write(text)
                elif path.read_bytes() != text.encode():
                    raise Error(f"{path}: this holds another matrix; choose another folder")
            yield [f"--observables={paths[name]}" if name == "L" else str(paths[name])
                   for name in given]
        finally:
            for path in created:
                if not _is_certified(path):
                    path.unlink()
