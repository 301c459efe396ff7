"""Prepares a formula, runs one solver on it, and has our answers verified."""

import json
import lzma
import re
import sys
import tempfile
import threading
from pathlib import Path

from benchmark import model
from benchmark.model import BenchmarkError, Formula, Limits, Result, Task
from benchmark.process import Launcher
from benchmark.solvers import find_tool

VERDICTS = {10: model.SAT, 20: model.UNSAT}
XOR_CUT = 5
# CryptoMiniSat takes these for directives, and refuses the file.
ODD_COMMENT = re.compile(rb"c\s+p\s+=")
# The checker may take this many times the solver's limit.
CHECK_LIMIT_FACTOR = 10


def is_plain_cnf(path: Path) -> bool:
    # In blocks, because a child's peak memory never reads lower than that of this process.
    with path.open("rb") as file:
        if b"p cnf" not in file.peek():
            return False
        file.readline()
        while block := file.read(1 << 16):
            if b"x" in block or b"+" in block:
                return False
    return True


def read_wdsat_verdict(path: Path) -> str | None:
    """It exits with 0, after a line with UNSAT or with the bits of a model."""
    found = re.search("^(UNSAT|[01]{2,}$)", path.read_text(errors="replace"), re.MULTILINE)
    if found is None:
        return None
    return model.UNSAT if found[1] == "UNSAT" else model.SAT


def read_count(path: Path, key: str) -> int | None:
    try:
        return int(json.loads(path.read_text())[key])
    except (OSError, ValueError, KeyError):
        return None


class Laboratory:
    def __init__(self, tools: Path, folder: Path, launcher: Launcher) -> None:
        self._generator = find_tool(tools, "xnf-fuzz")
        self._trimmer = find_tool(tools, "xnf-trim")
        self._checker = find_tool(tools, "xnf-check")
        self._folder = folder.absolute()
        self._launcher = launcher
        self._preparing = threading.Lock()
        self._folder.mkdir(parents=True, exist_ok=True)

    def measure(self, task: Task) -> Result:
        solver = task.solver
        with self._preparing:
            formula = self._prepare(task.formula, solver.encoding)
        with tempfile.TemporaryDirectory(prefix="xnf-bench-") as name:
            scratch = Path(name)
            command: list[str | Path] = [solver.program, *solver.options]
            if task.repeat > 0 and solver.seed_option:
                command.append(f"{solver.seed_option}{task.repeat}")
            if solver.is_ours:
                command += ["-q", "--stats-json", scratch / "solve.json"]
            command += [formula, scratch / "proof"] if solver.writes_proof else [formula]
            solving = self._launcher.run(command, task.limits, scratch / "output")
            verdict = VERDICTS.get(solving.exit_code)
            if solver.encoding == model.TWIN:
                verdict = read_wdsat_verdict(scratch / "output")
            result = Result(model.SOLVED, verdict, solving.seconds, solving.memory_bytes)
            if solving.timed_out:
                result.status, result.verdict = model.TIMEOUT, None
            elif verdict is None:
                result.status, result.message = model.FAILED, solving.describe()
            elif solver.is_ours:
                result.conflicts = read_count(scratch / "solve.json", "conflicts")
                if verdict == model.SAT or solver.writes_proof:
                    self._verify(task, formula, scratch, result)
            return result

    def _verify(self, task: Task, formula: Path, scratch: Path, result: Result) -> None:
        proof = scratch / "proof"
        evidence: list[str | Path] = [proof]
        if result.verdict == model.SAT:
            evidence = ["--model", scratch / "output"]
        checking = self._launcher.run(
            [self._checker, "-q", "--stats-json", scratch / "check.json", formula, *evidence],
            Limits(CHECK_LIMIT_FACTOR * task.limits.seconds, task.limits.clock),
        )
        if checking.exit_code != 0:
            result.status = model.UNVERIFIED
            result.message = "checking took too long" if checking.timed_out else checking.describe()
        elif result.verdict == model.UNSAT:
            result.proof_bytes = proof.stat().st_size
            result.lemmas = read_count(scratch / "check.json", "lemmas")
            result.check_seconds = checking.seconds
            result.check_memory_bytes = checking.memory_bytes

    def _prepare(self, formula: Formula, encoding: str) -> Path:
        if encoding == model.TWIN and formula.twin is not None:
            return self._unpack(formula.twin)
        source = formula.path
        if source is None:
            source = self._make(
                f"{formula.name}.xnf", [self._generator, "generate", *formula.recipe]
            )
        elif source.suffix == ".xz":
            source = self._unpack(source)
        if formula.is_shuffled:
            shuffler = Path(__file__).with_name("shuffle.py")
            source = self._make(f"{formula.name}.dimacs", [sys.executable, shuffler, source])
        if encoding == "xnf" or is_plain_cnf(source):
            return source
        cut = ["--cut", str(XOR_CUT)] if encoding == "cnf" else []
        return self._make(
            f"{formula.name}.{encoding}.cnf", [self._trimmer, "--encode", encoding, *cut, source]
        )

    def _unpack(self, source: Path) -> Path:
        """So that no solver's time includes decompression."""
        path = self._folder / source.stem
        if not path.exists():
            with tempfile.NamedTemporaryFile(dir=self._folder, delete=False) as copy:
                with lzma.open(source) as content:
                    copy.writelines(line for line in content if not ODD_COMMENT.match(line))
            Path(copy.name).rename(path)
        return path

    def _make(self, name: str, command: list[str | Path]) -> Path:
        """The tools write atomically, so a file that exists is whole."""
        path = self._folder / name
        if not path.exists():
            making = self._launcher.run([*command, path])
            if making.exit_code != 0:
                raise BenchmarkError(f"cannot make {path}: {making.describe()}")
        return path
