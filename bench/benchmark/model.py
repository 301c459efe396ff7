"""The records that the parts of the benchmark hand one another."""

from dataclasses import dataclass
from pathlib import Path

SAT = "SATISFIABLE"
UNSAT = "UNSATISFIABLE"

SOLVED = "solved"
TIMEOUT = "timeout"
# A crash, an error exit or a missing verdict.
FAILED = "failed"
# The checker did not accept the answer.
UNVERIFIED = "unverified"

TWIN = "twin"


class BenchmarkError(Exception):
    """Something the user must put right; the message says what."""


@dataclass(frozen=True)
class Formula:
    """Either made by `xnf-fuzz generate RECIPE` or read from `path`."""

    family: str
    name: str
    # Where it stands on the family's scaling plot, and what that number counts.
    size: int = 0
    parameter: str = ""
    recipe: tuple[str, ...] = ()
    path: Path | None = None
    is_shuffled: bool = False
    # The same problem as a polynomial system in WDSat's spelling.
    twin: Path | None = None

    @property
    def origin(self) -> str:
        return "fresh" if self.path is None else "shared"

    @property
    def folder(self) -> str:
        """Of a public family, such as parity; otherwise empty."""
        return self.family.rpartition("/")[0]


@dataclass(frozen=True)
class Solver:
    name: str
    program: Path
    # A digest of the program, so that a rebuilt solver is measured again.
    build: str
    options: tuple[str, ...] = ()
    # What it reads: "xnf", a form that `xnf-trim --encode` writes, or TWIN.
    encoding: str = "xnf"
    # Empty if it takes no seed.
    seed_option: str = "--seed="
    is_ours: bool = True
    writes_proof: bool = True


@dataclass(frozen=True)
class Limits:
    seconds: float
    # "cpu" or "wall".
    clock: str


@dataclass(frozen=True)
class Task:
    formula: Formula
    solver: Solver
    limits: Limits
    # Repeat r > 0 gives the solver the seed r.
    repeat: int

    @property
    def key(self) -> str:
        """Everything that a stored result depends on."""
        solver = self.solver
        return (
            f"{self.formula.origin}/{self.formula.name} {solver.name}@{solver.build} "
            f"[{' '.join(solver.options)}] {self.limits.seconds:g}s-{self.limits.clock} "
            f"#{self.repeat}"
        )


@dataclass
class Result:
    status: str
    verdict: str | None
    # By the clock of the task.
    seconds: float
    memory_bytes: int
    conflicts: int | None = None
    proof_bytes: int | None = None
    lemmas: int | None = None
    check_seconds: float | None = None
    check_memory_bytes: int | None = None
    message: str = ""


@dataclass(frozen=True)
class Run:
    task: Task
    result: Result

    @property
    def solved(self) -> bool:
        return self.result.status == SOLVED

    @property
    def par2(self) -> float:
        return self.result.seconds if self.solved else 2 * self.task.limits.seconds
