"""Turns a suite and the command line into a list of tasks."""

import argparse
import dataclasses
import fnmatch
import sys
from collections.abc import Sequence

from benchmark import analysis, solvers
from benchmark.model import SAT, TWIN, BenchmarkError, Formula, Limits, Run, Solver, Task
from benchmark.suites import Catalogue, Suite


def choose_formulas(suite: Suite, arguments: argparse.Namespace) -> list[Formula]:
    instances = arguments.shared / "instances"
    seeds = range(arguments.seed, arguments.seed + (arguments.seeds or suite.seeds))
    catalogue = Catalogue(seeds, instances.absolute())
    formulas = suite.formulas(catalogue)
    if arguments.shuffle:
        formulas = [
            dataclasses.replace(each, name=f"shuffled-{each.name}", is_shuffled=True, twin=None)
            for each in formulas
        ]
    if catalogue.missed_shared_files and arguments.origin != "fresh":
        print(f"skipping shared formulas that are not in {instances}", file=sys.stderr)
    return [
        formula
        for formula in formulas
        if arguments.origin in (None, formula.origin)
        and any(
            fnmatch.fnmatchcase(name, pattern)
            for pattern in arguments.family or ["*"]
            for name in (formula.family, formula.name.removeprefix("shuffled-"))
        )
    ]


def choose_solvers(suite: Suite, arguments: argparse.Namespace) -> list[Solver]:
    ours = solvers.our_solver(arguments.bin, suite.options + solvers.split_words(arguments.options))
    built_in = [solvers.variant(ours, text) for text in suite.variants]
    known = {solver.name: solver for solver in (ours, solvers.without_proof(ours), *built_in)}
    names = arguments.solver or [ours.name, *(solver.name for solver in built_in), *suite.rivals]
    chosen = {}
    for name in names:
        if name not in known and name not in solvers.ALL_PEERS:
            choices = " ".join([*known, *solvers.ALL_PEERS])
            raise BenchmarkError(f"no solver is called '{name}'; there are: {choices}")
        if solver := known.get(name) or solvers.peer(name):
            chosen[name] = solver
        else:
            print(f"skipping {name}, which is not on PATH", file=sys.stderr)
    for text in arguments.variant:
        solver = solvers.variant(ours, text)
        if chosen.setdefault(solver.name, solver) is not solver:
            raise BenchmarkError(f"two variants are called '{solver.name}'")
    return list(chosen.values())


def plan(suite: Suite, arguments: argparse.Namespace) -> list[Task]:
    """Solvers take turns, so that a change in the machine's load falls on all alike."""
    limits = Limits(arguments.time_limit or suite.time_limit, arguments.clock or suite.clock)
    chosen = choose_solvers(suite, arguments)
    return [
        Task(formula, solver, limits, repeat)
        for formula in choose_formulas(suite, arguments)
        for repeat in range(arguments.repeats)
        for solver in chosen
        if solver.encoding != TWIN or formula.twin is not None
    ]


def further_repeats(suite: Suite, runs: Sequence[Run]) -> list[Task]:
    """One more run of each solver whose median on a satisfiable formula is still open."""
    tasks = []
    for members in analysis.by_formula(runs).values():
        if all(run.result.verdict != SAT for run in members):
            continue
        for own in analysis.by_solver(members).values():
            is_settled = 2 * sum(not run.solved for run in own) > suite.satisfiable_repeats
            if len(own) < suite.satisfiable_repeats and own[0].task.solver.seed_option:
                tasks += [] if is_settled else [dataclasses.replace(own[0].task, repeat=len(own))]
    return tasks


def in_shard(tasks: list[Task], shard: tuple[int, int]) -> list[Task]:
    """All runs on a formula stay on one machine."""
    formulas = list(dict.fromkeys(task.formula for task in tasks))
    own = set(formulas[shard[0] - 1::shard[1]])
    return [task for task in tasks if task.formula in own]
