"""The kinds of arguments that the package takes."""

import operator
import os
from collections.abc import Iterable
from typing import SupportsIndex

# A literal, or several of which an odd number are true.
Lineral = SupportsIndex | Iterable[SupportsIndex]
FilePath = str | os.PathLike[str]

_MOST = 2**63 - 1


def plain(lineral: Lineral) -> int | tuple[int, ...]:
    if isinstance(lineral, Iterable):
        return tuple(map(operator.index, lineral))
    return operator.index(lineral)


def terms(lineral: Lineral) -> tuple[int, ...]:
    copy = plain(lineral)
    return copy if isinstance(copy, tuple) else (copy,)


def count(name: str, value: SupportsIndex, least: int = 0, most: int = _MOST) -> int:
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return min(number, most)


def weight_bound(bound: SupportsIndex) -> int:
    """Any larger bound means the same as one that is just above every sum of weights."""
    return count("a bound", bound, most=_MOST + 1)


def weighted(linerals: Iterable[Lineral],
             weights: Iterable[SupportsIndex] | None) -> tuple[list[Lineral], list[int]]:
    """Without weights, the second list is empty."""
    if isinstance(linerals, (str, bytes)):
        raise TypeError("expected integers, not a string")
    listed = list(linerals)
    if weights is None:
        return listed, []
    numbers = [count("a weight", weight, most=_MOST + 1) for weight in weights]
    if len(numbers) != len(listed):
        raise ValueError(f"there are {len(numbers)} weights for {len(listed)} linerals")
    if sum(numbers) > _MOST:
        raise ValueError("the weights add up to more than 2^63 - 1")
    return listed, numbers


def limits(seconds: float | None, conflicts: int | None) -> tuple[float | None, int | None]:
    if seconds is not None and not seconds >= 0:
        raise ValueError(f"a time limit must be at least 0, not {seconds}")
    return seconds, None if conflicts is None else count("a conflict limit", conflicts)


def array_view(candidate: object) -> memoryview | None:
    """The view of a NumPy array, or of anything else that has a buffer of numbers."""
    if isinstance(candidate, (bytes, bytearray)):
        raise TypeError("expected integers, not a string")
    try:
        view = memoryview(candidate)  # type: ignore[arg-type]
    except TypeError:
        return None
    return None if view.format == "O" else view


def native_path(path: FilePath) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("a path cannot hold a null byte")
    return encoded
