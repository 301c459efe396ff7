"""The tables of a report, in Markdown."""

import csv
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmark import analysis
from benchmark.analysis import by_family, by_solver, mean_par2
from benchmark.model import UNSAT, Run
from benchmark.solvers import NO_PROOF, OURS

XORCLE_INSTRUCTIONS_PER_SECOND = 1e10


def table(title: str, note: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    if not rows:
        return ""
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    lines = [
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |"
        for row in (header, ["-" * width for width in widths], *rows)
    ]
    return "\n".join([f"## {title}", "", note, "", *lines, "", ""])


def number(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}" if value >= 0.1 else f"{value:.3f}"


def megabytes(value: float | None) -> str:
    return number(None if value is None else value / 1e6)


def total(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def quotient(top: float | None, bottom: float | None) -> float | None:
    return top / bottom if top is not None and bottom else None


def summary(runs: Sequence[Run]) -> str:
    rows = [
        [
            family, solver, f"{sum(run.solved for run in own)}/{len(own)}", number(mean_par2(own)),
            megabytes(max(run.result.memory_bytes for run in own)),
            megabytes(total(run.result.proof_bytes for run in own)),
            number(total(run.result.check_seconds for run in own)),
        ]
        for family, members in by_family(runs).items()
        for solver, own in by_solver(members).items()
    ]
    return table(
        "Summary",
        "PAR-2 is the mean time in seconds, an unsolved run counting twice the limit. Memory is "
        "the largest peak. Proof size and checking time are sums over the refutations.",
        ["Family", "Solver", "Solved", "PAR-2", "Memory MB", "Proof MB", "Checking s"], rows,
    )


def against_peers(runs: Sequence[Run]) -> str:
    rows = []
    for family, members in by_family(runs).items():
        solvers = by_solver(members)
        peers = {
            name: own for name, own in solvers.items()
            if not own[0].task.solver.is_ours and len(own) == len(solvers.get(OURS, []))
        }
        if OURS in solvers and peers:
            best = min(peers, key=lambda name: mean_par2(peers[name]))
            ours, theirs = mean_par2(solvers[OURS]), mean_par2(peers[best])
            speedup = quotient(theirs, ours)
            rows.append([family, number(ours), best, number(theirs), number(speedup)])
    return table(
        "Against the best peer", "A speed-up below 1 is a loss.",
        ["Family", "Our PAR-2", "Best peer", "Its PAR-2", "Speed-up"], rows,
    )


def proof_costs(runs: Sequence[Run]) -> str:
    unlogged = {
        (run.task.formula, run.task.repeat): run.result.seconds
        for run in runs
        if run.task.solver.name == NO_PROOF and run.solved
    }
    proved = [run for run in by_solver(runs).get(OURS, []) if run.result.proof_bytes is not None]
    rows = []
    for family, members in by_family(proved).items():
        results = [run.result for run in members]
        pairs = [
            (run.result.seconds, unlogged[key])
            for run in members
            if (key := (run.task.formula, run.task.repeat)) in unlogged
        ]
        logging = quotient(total(pair[0] for pair in pairs), total(pair[1] for pair in pairs))
        proof_bytes = total(result.proof_bytes for result in results)
        checking = total(result.check_seconds for result in results)
        rows.append([
            family, str(len(members)), "–" if logging is None else f"{logging - 1:+.1%}",
            number(quotient(proof_bytes, total(result.lemmas for result in results))),
            number(quotient(checking, total(result.seconds for result in results))),
            megabytes(max(result.check_memory_bytes or 0 for result in results)),
        ])
    return table(
        "The cost of proofs",
        f"Ratios of sums over the refutations of {OURS}. Logging is the time added to that of "
        f"the solver `{NO_PROOF}`.",
        ["Family", "Proofs", "Logging", "Bytes a lemma", "Checking/solving", "Checker MB"], rows,
    )


def leads(runs: Sequence[Run]) -> str:
    rows = []
    for folder, members in analysis.group(runs, lambda run: run.task.formula.folder).items():
        peers = [run for run in members if not run.task.solver.is_ours]
        if not folder or not peers:
            continue
        for solver, own in by_solver(members).items():
            ratio = analysis.lead(own, peers) if own[0].task.solver.is_ours else None
            solved = f"{sum(run.solved for run in own)}/{len(own)}"
            rows.append([folder, solver, solved, number(ratio)])
    return table(
        "Lead over the best peer for each file",
        f"By geometric mean, with {analysis.LEAD_OFFSET_SECONDS} s added to each time. Repeats "
        "count by their median, and an unsolved run as twice the limit. Above 1, we are ahead.",
        ["Folder", "Solver", "Solved", "Lead"], rows,
    )


def xorcle_estimate(runs: Sequence[Run], figures: Path) -> str:
    if not figures.exists():
        return ""
    with figures.open(newline="") as file:
        credited = {
            Path(row["file"]).stem: int(row["instructions"]) / XORCLE_INSTRUCTIONS_PER_SECOND
            for row in csv.DictReader(file)
        }

    def xorcle_seconds(run: Run) -> float | None:
        formula = run.task.formula
        stem = f"{formula.family.replace('-', '_')}_n{formula.size}_"
        alike = [seconds for name, seconds in credited.items() if name.startswith(stem)]
        if formula.name in credited or not alike:
            return credited.get(formula.name)
        return statistics.geometric_mean(alike) if run.result.verdict == UNSAT else None

    rows = []
    for solver, own in by_solver(run for run in runs if run.task.solver.writes_proof).items():
        for family, members in by_family(run for run in own if xorcle_seconds(run)).items():
            theirs = statistics.geometric_mean(xorcle_seconds(run) or 0 for run in members)
            ours = statistics.geometric_mean(map(analysis.comparable_seconds, members))
            solved = f"{sum(run.solved for run in members)}/{len(members)}"
            rows.append([family, solver, solved, *map(number, (ours, theirs, theirs / ours))])
    return table(
        "Estimate against Xorcle 0.2",
        "Geometric means. Xorcle was not run: it is credited with 10^10 instructions a second for "
        "its published instruction counts. Refuted fresh formulas are set against its files of "
        "the same size, which is rougher still.",
        ["Family", "Solver", "Solved", "Seconds", "Xorcle, estimated", "Speed-up"], rows,
    )


def comparison(runs: Sequence[Run]) -> str:
    rows = []
    for family, members in by_family(runs).items():
        solvers = by_solver(run for run in members if run.task.solver.writes_proof)
        for solver, own in solvers.items():
            if solver == OURS or OURS not in solvers:
                continue
            ratio = analysis.time_ratio(own, solvers[OURS])
            interval, reading = "–", "too few runs"
            if ratio.margin is not None:
                low, high = ratio.value / ratio.margin, ratio.value * ratio.margin
                interval = f"{number(low)} to {number(high)}"
                reading = "faster" if high < 1 else "slower" if low > 1 else "within noise"
            noise = analysis.noise(own)
            rows.append([
                family, solver, number(ratio.value), interval,
                "–" if noise is None else f"±{noise:.0%}", reading,
            ])
    return table(
        f"Variants against {OURS}",
        "The geometric mean of the variant's time over the baseline's, with a 95 % interval. "
        "Noise is the spread of one run among the repeats, which use different solver seeds.",
        ["Family", "Variant", "Time ratio", "Interval", "Noise", "Reading"], rows,
    )
