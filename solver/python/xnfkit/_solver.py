"""The incremental solver."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, SupportsIndex

from . import _native
from ._arguments import (FilePath, Lineral, array_view, count, limits, native_path, plain, terms,
                         weight_bound, weighted)
from ._checking import Certificate
from ._matrices import is_odd, read_matrix


class Incomplete(_native.Error):
    """A limit or an interruption came before the next solution. The iteration can go on."""


class Progress(NamedTuple):
    """How a call is getting on. The last two are None unless the search can estimate its end."""

    seconds: float
    conflicts: int
    share_done: float | None
    seconds_left: float | None


@dataclass(frozen=True)
class Minimum:
    """What minimize() has shown. True if it has found a model."""

    # As solve() answers. It is True also if a limit came after the first model.
    satisfiable: bool | None
    # No model costs less.
    lower: int
    # The cost of the best model.
    upper: int | None

    @property
    def optimal(self) -> bool:
        return self.lower == self.upper

    def __bool__(self) -> bool:
        return bool(self.satisfiable)


class Solutions(Iterator[list[int]]):
    """Yields each solution as the literals of the projected variables, in their order."""

    def __init__(self, solver: _native.Solver, listing: _native.Listing, limit: int | None,
                 call_limits: tuple[float | None, int | None], files: Certificate | None) -> None:
        self._solver = solver
        self._listing = listing
        self._limit = limit
        self._files = files
        # The seconds that are left for the whole list, and the conflicts for each solution.
        self.time_limit, self.conflict_limit = call_limits
        self.count = 0
        # Whether it is known that there is no further solution.
        self.complete = False

    def __next__(self) -> list[int]:
        if self.complete or self.count == self._limit:
            raise StopIteration
        self._solver.set_limits(*limits(self.time_limit, self.conflict_limit))
        start = time.monotonic()
        found = self._listing.next()
        if self.time_limit is not None:
            self.time_limit = max(0.0, self.time_limit - (time.monotonic() - start))
        if found is None:
            raise Incomplete(f"the list was cut short after {self.count} solutions")
        if not found:
            self.complete = True
            raise StopIteration
        self.count += 1
        return self._listing.literals()

    @property
    def certificate(self) -> Certificate:
        """The files that show that the list is complete."""
        if self._files is None:
            raise _native.Error("solutions() was given no folder for a certificate")
        if not self.complete:
            raise _native.Error("there is no certificate before the list is complete")
        return self._files


class Solver:
    """A literal is a variable from 1 on, or its negative. A lineral is a literal, or an iterable of
    literals of which an odd number are true. Clauses and assumptions are iterables of linerals.

    `options` are those of xnf-solve, such as seed=7 or engine="parity". With `record_proof`,
    write_certificate() copies the steps of the search instead of solving again. With
    extended=True, certificates hold bounds as they are and may have extended steps.
    """

    def __init__(self, *, threads: int = 1, record_proof: bool = False,
                 **options: bool | int | float | str) -> None:
        self._solver = _native.Solver()
        self._assumptions: list[int | tuple[int, ...]] = []
        self._solver.set_threads(count("threads", threads, least=1))
        for name, value in options.items():
            text = str(value).lower() if isinstance(value, bool) else str(value)
            self._solver.set_option(name.replace("_", "-"), text)
        if record_proof:
            self._solver.record_proof()

    @property
    def variable_count(self) -> int:
        """The largest variable so far."""
        return self._solver.variable_count()

    @property
    def variable_names(self) -> list[str]:
        """Those of the polynomial systems, from variable 1 on; "" where there is none."""
        return self._solver.variable_names()

    def add_clause(self, clause: Iterable[Lineral]) -> None:
        """[1, -2] is x1 ∨ ¬x2, and [[1, 2], 3] is (x1 ⊕ x2) ∨ x3."""
        self._solver.add_clause(clause)

    def add_clauses(self, clauses: Iterable[Iterable[Lineral]] | Iterable[SupportsIndex]) -> None:
        """An array of integers is read in bulk: a vector with a 0 after each clause, or a matrix
        with a clause in each row, padded with zeros."""
        if array_view(clauses) is not None:
            self._solver.add_array(clauses, False)
            return
        for clause in clauses:
            if not isinstance(clause, Iterable):
                raise TypeError(f"a clause must be iterable, and {clause!r} is not")
            self._solver.add_clause(clause)

    def add_xor(self, literals: Iterable[SupportsIndex], odd: bool = True) -> None:
        """An odd number of the literals are true, or else an even number."""
        self._solver.add_xor(literals, bool(odd))

    def add_equations(self, matrix: object, parities: Iterable[object] | None = None,
                      variables: Iterable[SupportsIndex] | None = None) -> None:
        """matrix · variables = parities modulo 2, for an array, a SciPy sparse matrix or a list of
        rows. By default the parities are 0 and the variables 1, 2, ..."""
        rows, columns, cells = read_matrix(matrix)
        odd = [False] * rows if parities is None else list(map(is_odd, parities))
        literals = terms(range(1, (columns or 0) + 1) if variables is None else variables)
        if len(odd) != rows or columns not in (None, len(literals)):
            raise ValueError("the matrix needs a row for each parity and a column for each "
                             "variable")
        self._solver.add_equations(cells, odd, literals)

    def add_at_most(self, linerals: Iterable[Lineral], bound: int, *,
                    weights: Iterable[SupportsIndex] | None = None,
                    only_if: Lineral | None = None) -> None:
        """At most `bound` of them are true, or their weights add up to at most that. With `only_if`
        that is asked only where this lineral is true, so a call can assume the bound."""
        listed, numbers = weighted(linerals, weights)
        self._solver.add_bound(listed, True, weight_bound(bound), numbers, only_if)

    def add_at_least(self, linerals: Iterable[Lineral], bound: int, *,
                     weights: Iterable[SupportsIndex] | None = None,
                     only_if: Lineral | None = None) -> None:
        """The same for at least `bound`."""
        listed, numbers = weighted(linerals, weights)
        self._solver.add_bound(listed, False, weight_bound(bound), numbers, only_if)

    def add_file(self, path: FilePath, spelling: str = "auto") -> int:
        """Adds a formula or a polynomial system, and returns its number of variables. Only
        minimize() heeds the soft clauses of WCNF."""
        return self._solver.add_file(native_path(path), spelling)

    def add_polynomials(self, system: str | Iterable[str], spelling: str = "auto") -> int:
        """The same for the text of a system, or for its lines. A name means one variable in all
        systems of a solver."""
        text = system if isinstance(system, str) else "\n".join(system)
        return self._solver.add_polynomials(text + "\n", spelling)

    def set_branching_order(self, variables: Iterable[SupportsIndex]) -> None:
        """Variables to branch on before all others, in this order."""
        self._solver.set_branching_order(variables)

    def prefer(self, literals: Iterable[SupportsIndex]) -> None:
        """The search tries these literals before their negations. It is a hint, and no promise."""
        self._solver.prefer(literals)

    def solve(self, assumptions: Iterable[Lineral] = (), *, time_limit: float | None = None,
              conflict_limit: int | None = None,
              progress: Callable[[Progress], object] | None = None) -> bool | None:
        """Whether there is a model in which the assumptions hold; None after a limit.

        `progress` is called about ten times a second. What it raises ends the call.
        """
        assumed = [each if type(each) is int else plain(each) for each in assumptions]
        self._solver.set_limits(*limits(time_limit, conflict_limit))
        if progress is None:
            answer = self._solver.solve(assumed)
        else:
            with self._calling_back(progress, None):
                answer = self._solver.solve(assumed)
        self._assumptions = assumed
        return answer

    def minimize(self, linerals: Iterable[Lineral] = (), *,
                 weights: Iterable[SupportsIndex] | None = None,
                 assumptions: Iterable[Lineral] = (), time_limit: float | None = None,
                 conflict_limit: int | None = None,
                 progress: Callable[[Progress], object] | None = None,
                 on_model: Callable[[int], object] | None = None) -> Minimum:
        """As solve(), but looks for a model of least cost: the weights of the true linerals, and of
        the files' soft clauses that are false. It adds no constraint, so any call may follow.

        `on_model` gets the cost of each better model, and may call model() and value().
        """
        listed, numbers = weighted(linerals, weights)
        assumed = list(map(plain, assumptions))
        self._solver.set_limits(*limits(time_limit, conflict_limit))
        with self._calling_back(progress, on_model):
            minimum = Minimum(*self._solver.minimize(listed, numbers, assumed))
        self._assumptions = assumed
        return minimum

    @contextmanager
    def _calling_back(self, progress: Callable[[Progress], object] | None,
                      on_model: Callable[[int], object] | None) -> Iterator[None]:
        for name, callback in [("progress", progress), ("on_model", on_model)]:
            if callback is not None and not callable(callback):
                raise TypeError(f"{name} must be callable, and {callback!r} is not")
        if progress is not None:
            report = progress
            self._solver.set_progress_callback(lambda *fields: report(Progress(*fields)))
        self._solver.set_model_callback(on_model)
        try:
            yield
        finally:
            self._solver.set_progress_callback(None)
            self._solver.set_model_callback(None)

    def interrupt(self) -> None:
        """Ends the running call, or else the next one. Any thread may call it."""
        self._solver.interrupt()

    def value(self, lineral: Lineral) -> bool:
        """Its value in the model."""
        return self._solver.value(lineral)

    def model(self, variables: Iterable[SupportsIndex] | None = None) -> list[int]:
        """The true literal of each of these variables, or of all up to variable_count."""
        if variables is not None:
            numbers = [count("a variable", variable, least=1) for variable in variables]
            return [number if self._solver.value(number) else -number for number in numbers]
        ones = self._solver.true_variables()
        literals = list(range(-1, -self.variable_count - 1, -1))
        for variable in ones:
            literals[variable - 1] = variable
        return literals

    def failed_assumptions(self) -> list[int | tuple[int, ...]]:
        """After False: assumptions that cannot all hold, or none if the clauses cannot."""
        return [self._assumptions[index] for index in self._solver.failed()]

    def write_certificate(self, formula: FilePath, proof: FilePath, model: FilePath | None = None,
                          *, time_limit: float | None = None) -> Certificate:
        """After False: writes the clauses and the failed assumptions, and their refutation.

        After minimize() has found a model: writes the problem as WCNF, the proof of the lower
        bound, and that model.
        """
        self._solver.set_limits(*limits(time_limit, None))
        self._solver.write_certificate(native_path(formula), native_path(proof),
                                       native_path(model or ""))
        return Certificate(Path(formula).absolute(), Path(proof).absolute(),
                           model=Path(model).absolute() if model else None)

    def solutions(self, projection: Iterable[SupportsIndex] | None = None, *,
                  assumptions: Iterable[Lineral] = (), limit: int | None = None,
                  certificate: FilePath | None = None, time_limit: float | None = None,
                  conflict_limit: int | None = None) -> Solutions:
        """Lists the models that differ on the projection, and leaves the solver as it is.

        The folder `certificate` gets formula.xnf, proof.trace and solutions.txt once the list is
        complete.
        """
        most = None if limit is None else count("limit", limit)
        call_limits = limits(time_limit, conflict_limit)
        files = None
        paths = [b""] * 3
        if certificate is not None:
            folder = Path(certificate).absolute()
            folder.mkdir(parents=True, exist_ok=True)
            named = [folder / name for name in ["formula.xnf", "proof.trace", "solutions.txt"]]
            files = Certificate(*named)
            paths = [native_path(path) for path in named]
        listing = self._solver.listing(projection, assumptions, *paths)
        return Solutions(self._solver, listing, most, call_limits, files)

    def statistics(self) -> dict[str, int]:
        """The conflicts, decisions and propagations of all calls."""
        return self._solver.statistics()
