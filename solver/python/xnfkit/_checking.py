"""Checking certificates. The package's own xnf-check does it, as a process that shares no memory
with the solver."""

import os
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ._arguments import FilePath, Lineral, terms
from ._native import Error

_CHECKER = Path(__file__).resolve().with_name("xnf-check")


@dataclass(frozen=True)
class Verdict:
    """True if the certificate is verified."""

    verified: bool
    # The checker's verdict line, such as "s VERIFIED UNSAT".
    line: str
    # Why it is not verified, and any warnings.
    message: str
    # For a verified list, its length.
    solutions: int | None = None
    # For a verified proof with a model: no model costs less than `lower`, and this one `upper`.
    # For the certificate of a code, the bounds on its distance.
    lower: int | None = None
    upper: int | None = None

    def __bool__(self) -> bool:
        return self.verified


@dataclass(frozen=True)
class Certificate:
    """The files of a refutation, of a complete list of solutions, or of bounds on a minimum."""

    formula: Path
    proof: Path
    solutions: Path | None = None
    model: Path | None = None

    def check(self) -> Verdict:
        return check(self.formula, self.proof, model=self.model, solutions=self.solutions)


def _spelled(lineral: Lineral) -> str:
    return "+".join(map(str, terms(lineral))) or "1+1"


def check(formula: FilePath, proof: FilePath | None = None, *, model: FilePath | None = None,
          solutions: FilePath | None = None, assumptions: Iterable[Lineral] = (),
          strict: bool = False, spelling: str = "auto") -> Verdict:
    """Checks a refutation, a model, or a proof that a list of solutions is complete. For WCNF,
    a proof and a model together give bounds on the least cost.

    The formula may be a polynomial system. Raises Error if there is no verdict, as for a file that
    cannot be read.
    """
    if proof is None and model is None:
        raise ValueError("give a proof or a model")
    command = [str(_CHECKER), "-q", f"--spelling={spelling}", os.path.abspath(formula)]
    if proof is not None:
        command.append(os.path.abspath(proof))
    for flag, path in [("--model", model), ("--solutions", solutions)]:
        if path is not None:
            command += [flag, os.path.abspath(path)]
    if assumed := " ".join(map(_spelled, assumptions)):
        command.append(f"--assume={assumed}")
    if strict:
        command.append("--strict")
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                            errors="replace", check=False)
    lines = [line for line in result.stdout.splitlines() if line.startswith("s ")]
    if result.returncode not in (0, 1) or len(lines) != 1:
        raise Error(result.stderr.strip() or f"xnf-check ended with status {result.returncode}")
    verified = result.returncode == 0 and lines[0].startswith("s VERIFIED ")
    count = int(lines[0].split()[2]) if verified and solutions is not None else None
    words = lines[0].split()
    has_costs = verified and words[2] in ("OPTIMUM", "BOUNDS")
    lower, upper = (int(words[3]), int(words[-1])) if has_costs else (None, None)
    return Verdict(verified, lines[0], result.stderr.strip(), count, lower, upper)
