"""Groups runs, and compares times with a measure of their uncertainty."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from benchmark.model import FAILED, UNVERIFIED, Run

Key = TypeVar("Key")

# Starting a process takes about this long, so shorter times say nothing about a solver.
SHORTEST_SECONDS = 0.005

# Added to each time of a lead, so that formulas which every solver finds easy decide nothing.
LEAD_OFFSET_SECONDS = 0.1

# Student's t for a two-sided 95 % interval, from so many degrees of freedom on.
STUDENT_T = {1: 12.71, 2: 4.30, 3: 3.18, 4: 2.78, 5: 2.57, 7: 2.36, 10: 2.23, 15: 2.13, 30: 2.04}


def group(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups: dict[Key, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def by_solver(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return group(runs, lambda run: run.task.solver.name)


def by_formula(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return group(runs, lambda run: run.task.formula.name)


def by_family(runs: Iterable[Run]) -> dict[str, list[Run]]:
    """Shared and fresh formulas apart, each followed by its total if it has several families."""
    groups: dict[str, list[Run]] = {}
    for origin, members in group(runs, lambda run: run.task.formula.origin).items():
        families = group(members, lambda run: run.task.formula.family)
        groups |= {f"{family} ({origin})": part for family, part in families.items()}
        if len(families) > 1:
            groups[f"**all {origin}**"] = members
    return groups


def medians(runs: Iterable[Run]) -> list[Run]:
    """The median run of each solver on each formula; of two in the middle, the slower."""
    groups = group(runs, lambda run: (run.task.formula, run.task.solver))
    return [sorted(own, key=lambda run: run.par2)[len(own) // 2] for own in groups.values()]


def mean_par2(runs: Iterable[Run]) -> float:
    return statistics.fmean(run.par2 for run in runs)


def comparable_seconds(run: Run) -> float:
    return max(run.par2, SHORTEST_SECONDS)


def log_seconds(run: Run) -> float:
    return math.log(comparable_seconds(run))


@dataclass(frozen=True)
class Ratio:
    """A geometric mean, whose 95 % interval runs from value / margin to value * margin."""

    value: float
    margin: float | None


def time_ratio(runs: Sequence[Run], baseline: Sequence[Run]) -> Ratio:
    """Pairs the runs by formula. The interval is over formulas, or over repeats if there is one."""
    before = by_formula(baseline)
    differences = [
        [log_seconds(new) - log_seconds(old) for new, old in zip(repeats, before[name])]
        for name, repeats in by_formula(runs).items()
    ]
    samples = differences[0] if len(differences) == 1 else list(map(statistics.fmean, differences))
    value = math.exp(statistics.fmean(samples))
    if len(samples) < 2:
        return Ratio(value, None)
    t = STUDENT_T[max(degrees for degrees in STUDENT_T if degrees < len(samples))]
    return Ratio(value, math.exp(t * statistics.stdev(samples) / math.sqrt(len(samples))))


def lead(runs: Sequence[Run], rivals: Sequence[Run]) -> float:
    """The geometric mean over formulas of the best rival's median time over that of `runs`."""

    def seconds(repeats: Sequence[Run]) -> float:
        return statistics.median(run.par2 for run in repeats) + LEAD_OFFSET_SECONDS

    theirs = by_formula(rivals)
    return statistics.geometric_mean(
        min(map(seconds, by_solver(theirs[name]).values())) / seconds(repeats)
        for name, repeats in by_formula(runs).items()
        if name in theirs
    )


def noise(runs: Sequence[Run]) -> float | None:
    """The typical relative deviation of one run from the other repeats on its formula."""
    variances = [
        statistics.variance(map(log_seconds, repeats))
        for repeats in by_formula(runs).values()
        if len(repeats) > 1
    ]
    return math.expm1(math.sqrt(statistics.fmean(variances))) if variances else None


def problems(runs: Sequence[Run]) -> list[str]:
    """Our failures, our unverified answers, and formulas on which solvers contradict each other."""
    found = [
        f"{run.task.solver.name} on {run.task.formula.name}: {run.result.status}, "
        f"{run.result.message}"
        for run in runs
        if run.task.solver.is_ours and run.result.status in (FAILED, UNVERIFIED)
    ]
    for name, members in by_formula(run for run in runs if run.solved).items():
        if len({run.result.verdict for run in members}) > 1:
            answers = sorted({f"{run.task.solver.name} {run.result.verdict}" for run in members})
            found.append(f"the answers to {name} disagree: {', '.join(answers)}")
    return found
