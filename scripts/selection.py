"""Finds the targets and test suites that some changed files touch.

Ninja's graph says what each target is made from, and the compiler which headers each object reads.
"""

import json
import os
import re
import shlex
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

COMPILED_SUFFIXES = {".c", ".cc", ".h", ".inc"}


def output_of(folder: Path, *command: str) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def changed_files(root: Path, base: str | None) -> list[Path]:
    """All that differs from the commit `base`, by default the merge base with main, whether it is
    committed or not. Deleted files are included."""
    commit = base or output_of(root, "git", "merge-base", "main", "HEAD").strip()
    names = output_of(root, "git", "diff", "-z", "--name-only", "--no-renames", commit, "--")
    names += output_of(root, "git", "ls-files", "-z", "--others", "--exclude-standard")
    return sorted({root / name for name in names.split("\0") if name})


def reachable(edges: dict[str, set[str]], starts: Iterable[str]) -> set[str]:
    found = set(starts)
    pending = list(found)
    while pending:
        new = edges.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


class Graph:
    """Ninja's graph. Sources go by absolute paths, and targets by paths in the build folder."""

    def __init__(self, build: Path) -> None:
        self.suites = set((build / "tests/suites.txt").read_text().split())
        text = output_of(build, "ninja", "-t", "graph", "all", "build.ninja", *self.suites)
        # A step with several inputs or outputs is a node too, which keeps its address as its name.
        names = dict(re.findall(r'^"(\w+)" \[label="(.*)"\]$', text, re.MULTILINE))
        self.users: dict[str, set[str]] = defaultdict(set)
        self.inputs: dict[str, set[str]] = defaultdict(set)
        for pair in re.findall(r'^"(\w+)" -> "(\w+)"', text, re.MULTILINE):
            used, user = (names.get(node, node) for node in pair)
            self.users[used].add(user)
            self.inputs[user].add(used)
        self.steps = (self.users.keys() | self.inputs.keys()) - set(names.values())

    def direct_inputs(self, target: str) -> set[str]:
        return {name for node in self.inputs.get(target, ())
                for name in (self.inputs.get(node, ()) if node in self.steps else [node])}

    def default_targets(self, group: str = "all") -> set[str]:
        return {target for name in self.direct_inputs(group)
                for target in (self.default_targets(name) if name.endswith("/all") else [name])}


def recorded_reads(build: Path) -> dict[str, set[str]]:
    """The files that the compiler read when it last made each object."""
    records = output_of(build, "ninja", "-t", "deps").strip().split("\n\n")
    return {lines[0].split(": #deps")[0]: {os.path.normpath(build / line.strip())
                                           for line in lines[1:]}
            for lines in map(str.splitlines, records) if lines}


def scan_reads(build: Path, command: list[str]) -> set[str] | None:
    """The files that a compiler's command would read, or None if it would fail."""
    output = command.index("-o")
    result = subprocess.run(command[:output] + command[output + 2:] + ["-MM"], cwd=build,
                            capture_output=True, text=True)
    if result.returncode != 0:
        return None
    words = shlex.split(result.stdout.replace("\\\n", " "))
    return {os.path.normpath(build / word) for word in words[1:]}


def is_up_to_date(target: Path, reads: set[str], root: Path) -> bool:
    try:
        built = target.stat().st_mtime_ns
        return bool(reads) and all(os.stat(path).st_mtime_ns < built for path in reads
                                   if path.startswith(str(root)))
    except FileNotFoundError:
        return False


def objects_that_read(root: Path, build: Path, files: set[str]) -> set[str]:
    """An object that is missing or out of date may have other includes by now, so it is scanned."""
    recorded = recorded_reads(build)
    readers = set()
    doubtful = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        command = shlex.split(entry["command"])
        target = command[command.index("-o") + 1]
        reads = recorded.get(target, set())
        if reads & files:
            readers.add(target)
        elif not is_up_to_date(build / target, reads, root):
            doubtful[target] = command
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        scans = pool.map(lambda command: scan_reads(build, command), doubtful.values())
        return readers | {target for target, scanned in zip(doubtful, scans)
                          if scanned is None or scanned & files}


def tests_that_name(root: Path, files: list[Path]) -> list[Path]:
    """The build does not know what a test opens, but the test spells its path, or its folder's."""
    spellings = set()
    for path in (file.relative_to(root) for file in files):
        spellings.add(f'{path}"')
        for folder in path.parents[:-1]:
            # A bare "solver" is a word, unless it is given to a function or joined to a path.
            spellings |= {f'"{folder}/"', f'("{folder}")', f'/ "{folder}"'}
    if not spellings:
        return []
    sources = [path for path in sorted((root / "tests").rglob("*"))
               if path.suffix in COMPILED_SUFFIXES | {".py", ".sh"}]
    texts = ((source, source.read_text(errors="replace")) for source in sources)
    return [source for source, text in texts if any(spelling in text for spelling in spellings)]


def configured_by(root: Path, graph: Graph, file: Path) -> set[str]:
    """The targets that a CMake file may change: those of its folder, or else all."""
    prefix = f"{file.parent.relative_to(root)}/"
    targets = {target for target in graph.inputs if target.startswith(prefix)}
    return targets or set(graph.inputs)


@dataclass
class Selection:
    targets: list[str]
    suites: list[str]
    other_suites: list[str]


def select(root: Path, build: Path, changed: list[Path]) -> Selection:
    """`build` is a configured folder. Its file tests/suites.txt names a target for each suite."""
    graph = Graph(build)
    cmake_inputs = graph.direct_inputs("build.ninja") | {str(root / "CMakePresets.json")}
    cmake_files = [file for file in changed if str(file) in cmake_inputs]
    data = [file for file in changed
            if file.suffix not in COMPILED_SUFFIXES and file not in cmake_files]
    files = changed + tests_that_name(root, data)

    # A suite may depend on a whole folder.
    starts = {str(path) for file in files for path in [file, *file.parents]}
    for file in cmake_files:
        starts |= configured_by(root, graph, file)
    if compiled := {str(file) for file in files if file.suffix in COMPILED_SUFFIXES}:
        starts |= objects_that_read(root, build, compiled)
    touched = reachable(graph.users, starts)
    return Selection(targets=sorted(touched & (graph.default_targets() | graph.suites)),
                     suites=sorted(graph.suites & touched),
                     other_suites=sorted(graph.suites - touched))
