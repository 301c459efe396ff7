"""Writes a suite's report: tables, plots, and every run as CSV."""

import csv
import dataclasses
import os
import platform
import re
from collections.abc import Sequence
from pathlib import Path

from benchmark import analysis, plots, tables
from benchmark.model import FAILED, Result, Run, Task


def machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", cpu_info.read_text() if cpu_info.exists() else "")
    return f"{found[1] if found else platform.machine()}, {os.cpu_count()} cores"


def comparable(tasks: Sequence[Task], runs: Sequence[Run]) -> list[Run]:
    """The runs on formulas that all solvers have been through, so that totals compare."""
    measured = {run.task for run in runs}
    unfinished = {task.formula for task in tasks if task not in measured}
    return [run for run in runs if run.task.formula not in unfinished]


def write_csv(path: Path, runs: Sequence[Run]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        measured = [field.name for field in dataclasses.fields(Result)]
        writer.writerow(["family", "origin", "formula", "size", "solver", "repeat", *measured])
        for run in runs:
            formula = run.task.formula
            writer.writerow([
                formula.family, formula.origin, formula.name, formula.size, run.task.solver.name,
                run.task.repeat, *dataclasses.astuple(run.result),
            ])


def write_plots(folder: Path, suite: str, runs: Sequence[Run]) -> str:
    drawings = {"cactus": plots.cactus(suite, runs)}
    for family, members in analysis.group(runs, lambda run: run.task.formula.family).items():
        if drawing := plots.scaling(family, members):
            drawings[f"scaling-{family}"] = drawing
    for name, drawing in drawings.items():
        (folder / f"{name}.svg").write_text(drawing, encoding="utf-8")
    return "## Plots\n\n" + "".join(f"![{name}]({name}.svg)\n" for name in drawings)


def heading(suite: str, tasks: Sequence[Task], runs: Sequence[Run]) -> str:
    limits = tasks[0].limits
    lines = [f"# Suite `{suite}`", ""]
    lines += [f"{limits.seconds:g} s of {limits.clock} time a run. Reported on {machine()}.", ""]
    lines += [
        f"- {solver.name}: `{' '.join([solver.program.name, *solver.options])}`, "
        f"build {solver.build}, reading {solver.encoding}"
        for solver in dict.fromkeys(task.solver for task in tasks)
    ]
    if len(runs) < len(tasks):
        missing = len(tasks) - len(runs)
        lines.append(f"- **Incomplete**: {missing} runs are missing, and their formulas left out.")
    lines += [f"- **Problem**: {problem}" for problem in analysis.problems(runs)]
    lines += [
        f"- {run.task.solver.name} failed on {run.task.formula.name}: {run.result.message}"
        for run in runs
        if run.result.status == FAILED and not run.task.solver.is_ours
    ]
    return "\n".join(lines) + "\n\n"


def write_report(
    folder: Path, suite: str, tasks: Sequence[Task], runs: Sequence[Run], instances: Path,
    by_medians: bool,
) -> str:
    """Returns the report without its plots."""
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(folder / "runs.csv", runs)
    complete = comparable(tasks, runs)
    if by_medians:
        complete = analysis.medians(complete)
    text = "".join([
        heading(suite, tasks, runs),
        tables.summary(complete),
        tables.against_peers(complete),
        tables.leads(complete),
        tables.xorcle_estimate(complete, instances / "random" / "xorcle-0.2.csv"),
        tables.proof_costs(complete),
        tables.comparison(complete),
    ])
    (folder / "report.md").write_text(text + write_plots(folder, suite, complete), encoding="utf-8")
    return text
