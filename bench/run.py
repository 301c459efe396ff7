#!/usr/bin/env python3
"""Measures xnf-solve beside its peers. See bench/README.md."""

import argparse
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

from benchmark import analysis
from benchmark.arguments import parse_arguments
from benchmark.measure import Laboratory
from benchmark.model import BenchmarkError, Task
from benchmark.plan import further_repeats, in_shard, plan
from benchmark.process import Launcher
from benchmark.report import write_report
from benchmark.store import Store
from benchmark.suites import SUITES

EXIT_PROBLEM = 1
EXIT_ERROR = 2
EXIT_INTERRUPTED = 130


def execute(
    tasks: list[Task], store: Store, arguments: argparse.Namespace, deadline: float
) -> None:
    launcher = Launcher()
    laboratory = Laboratory(arguments.bin, arguments.out / "formulas", launcher)
    recording = threading.Lock()

    def measure(number: int, task: Task) -> None:
        if time.monotonic() >= deadline:
            return
        result = laboratory.measure(task)
        with recording:
            store.add(task, result)
            print(
                f"[{number}/{len(tasks)}] {task.formula.name} {task.solver.name}: "
                f"{result.status} {result.seconds:.2f} s {result.verdict or ''} {result.message}",
                file=sys.stderr,
            )

    with ThreadPoolExecutor(arguments.jobs) as pool:
        try:
            futures = [pool.submit(measure, *entry) for entry in enumerate(tasks, start=1)]
            for future in as_completed(futures):
                future.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            launcher.stop()


def benchmark(arguments: argparse.Namespace) -> int:
    plans = {name: tasks for name in arguments.suites if (tasks := plan(SUITES[name], arguments))}
    if not plans:
        raise BenchmarkError("no formula and solver are left to run")
    store = Store(arguments.out, arguments.shard)
    plans = {name: in_shard(tasks, arguments.shard) for name, tasks in plans.items()}
    deadline = time.monotonic() + arguments.stop_after
    batch = dict(plans)
    while any(batch.values()):
        fresh = [task for tasks in batch.values() for task in tasks]
        to_do = {task.key: task for task in fresh if arguments.again or not store.has(task)}
        if arguments.list:
            sys.stdout.writelines(f"{key}\n" for key in to_do)
        elif not arguments.report_only:
            execute(list(to_do.values()), store, arguments, deadline)
        for name, tasks in plans.items():
            further = further_repeats(SUITES[name], store.runs(tasks))
            batch[name] = [task for task in further if task not in tasks]
            plans[name] = tasks + batch[name]
    if arguments.list:
        return 0
    # Shards may share the folder, so the report is left to a last command without --shard.
    if arguments.shard == (1, 1):
        for name, tasks in plans.items():
            instances = arguments.shared / "instances"
            by_medians = SUITES[name].satisfiable_repeats > 1
            runs = store.runs(tasks)
            print(write_report(arguments.out / name, name, tasks, runs, instances, by_medians))
            print(f"report and plots: {arguments.out / name}", file=sys.stderr)
    problems = analysis.problems(store.runs(task for tasks in plans.values() for task in tasks))
    sys.stderr.writelines(f"problem: {problem}\n" for problem in problems)
    return EXIT_PROBLEM if problems else 0


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return benchmark(arguments)
    except (BenchmarkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return EXIT_ERROR
    except KeyboardInterrupt:
        print("interrupted; the same command resumes", file=sys.stderr)
        return EXIT_INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
