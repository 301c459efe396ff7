"""A stand-in for pycryptosat: `from xnfkit.cryptosat import Solver`."""

import operator
from collections.abc import Iterable
from typing import SupportsIndex

from . import _native
from ._arguments import array_view, count, limits

__version__ = VERSION = _native.signature.split()[-1]
__all__ = ["Solver", "VERSION"]


class Solver:
    """The limits hold for each call of solve(). `verbose` is checked, and prints nothing."""

    def __init__(self, verbose: int = 0, time_limit: float | None = None,
                 confl_limit: int | None = None, threads: int = 1) -> None:
        count("verbose", verbose)
        self._limits = limits(time_limit, confl_limit)
        self._solver = _native.Solver()
        self._solver.set_threads(count("threads", threads, least=1))
        # Also counts the variables that cancel in an XOR, and those that max_var declares.
        self._declared = 0
        self._conflict: list[int] = []

    def nb_vars(self) -> int:
        """The largest variable in a clause."""
        return max(self._solver.variable_count(), self._declared)

    def add_clause(self, clause: Iterable[SupportsIndex]) -> None:
        """One of the literals is true."""
        self._solver.add_literals(clause)

    def add_clauses(self, clauses: Iterable[Iterable[SupportsIndex]] | Iterable[SupportsIndex],
                    max_var: int = 0) -> None:
        """Takes an iterable of clauses, or a flat array with a 0 after each. Like pycryptosat,
        it skips the empty clauses of an array."""
        count("max_var", max_var)
        if array_view(clauses) is not None:
            self._solver.add_array(clauses, True)
        else:
            for clause in clauses:
                if not isinstance(clause, Iterable):
                    raise TypeError(f"a clause must be iterable, and {clause!r} is not")
                self._solver.add_literals(clause)
        self._declared = max(self._declared, max_var)

    def add_xor_clause(self, xor_clause: Iterable[SupportsIndex], rhs: bool) -> None:
        """The sum of the variables is `rhs`."""
        if not isinstance(rhs, bool):
            raise TypeError(f"rhs must be True or False, not {rhs!r}")
        variables = [count("a variable of an XOR", each, least=1) for each in xor_clause]
        self._solver.add_xor(variables, rhs)
        self._declared = max([self._declared, *variables])

    def solve(self, assumptions: Iterable[SupportsIndex] | None = None, verbose: int = 0,
              time_limit: float | None = None, confl_limit: int | None = None,
              ) -> tuple[bool | None, tuple[bool | None, ...] | None]:
        """(True, values indexed by variable), (False, None), or after a limit (None, None)."""
        count("verbose", verbose)
        self._solver.set_limits(*limits(self._limits[0] if time_limit is None else time_limit,
                                        self._limits[1] if confl_limit is None else confl_limit))
        literals = [] if assumptions is None else list(map(operator.index, assumptions))
        variable_count = self.nb_vars()
        for literal in literals:
            if abs(literal) > variable_count:
                raise ValueError(f"the assumption {literal} is above the variables of the clauses")
        self._conflict = []
        answer = self._solver.solve(literals)
        if answer is False:
            self._conflict = [-literals[index] for index in self._solver.failed()]
        return answer, self._solver.values(variable_count) if answer else None

    def is_satisfiable(self) -> bool | None:
        """The first part of what solve() returns."""
        return self.solve()[0]

    def get_conflict(self) -> list[int]:
        """The negations of the assumptions that failed in the last call."""
        return list(self._conflict)
