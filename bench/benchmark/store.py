"""Results on disk, a line of JSON each, so that a stop loses only the running tasks."""

import dataclasses
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from benchmark.model import Result, Run, Task


class Store:
    """Reads the files of all shards in the folder, and appends to that of its own."""

    def __init__(self, folder: Path, shard: tuple[int, int]) -> None:
        suffix = "" if shard[1] == 1 else f"-{shard[0]}-of-{shard[1]}"
        self._path = folder / f"results{suffix}.jsonl"
        self._results: dict[str, Result] = {}
        for path in sorted(folder.glob("results*.jsonl"), key=lambda path: path.stat().st_mtime):
            self._read(path)

    def _read(self, path: Path) -> None:
        for number, line in enumerate(path.read_text(errors="replace").splitlines(), start=1):
            try:
                entry = json.loads(line)
                self._results[entry["task"]] = Result(**entry["result"])
            except (ValueError, KeyError, TypeError):
                print(f"{path}:{number}: passing over a damaged result", file=sys.stderr)

    def has(self, task: Task) -> bool:
        return task.key in self._results

    def add(self, task: Task, result: Result) -> None:
        self._results[task.key] = result
        line = json.dumps({"task": task.key, "result": dataclasses.asdict(result)})
        with self._path.open("a+b") as file:
            file.seek(max(file.tell() - 1, 0))
            if file.read() not in (b"", b"\n"):
                line = "\n" + line
            file.write(line.encode() + b"\n")

    def runs(self, tasks: Iterable[Task]) -> list[Run]:
        return [Run(task, self._results[task.key]) for task in tasks if self.has(task)]
