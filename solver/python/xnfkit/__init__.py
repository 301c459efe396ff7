"""A SAT solver for disjunctions of parity equations, whose answers can be checked."""

from ._arguments import Lineral
from ._checking import Certificate, Verdict, check
from ._distance import Distance, check_distance, distance
from ._native import Error, signature as _signature
from ._solver import Incomplete, Minimum, Progress, Solutions, Solver

__version__ = _signature.split()[-1]
__all__ = ["Certificate", "Distance", "Error", "Incomplete", "Lineral", "Minimum", "Progress",
           "Solutions", "Solver", "Verdict", "check", "check_distance", "distance"]
