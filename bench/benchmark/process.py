"""Runs programs under a time limit and measures them."""

import contextlib
import math
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmark.model import Limits

# Under a CPU limit, the wall clock only catches a process that sleeps for ever.
WALL_SLACK_FACTOR = 20
WALL_SLACK_SECONDS = 300


class Interrupted(Exception):
    """The benchmark is being stopped, so the measurement means nothing."""


@dataclass(frozen=True)
class Measurement:
    # Negative for a signal.
    exit_code: int
    seconds: float
    memory_bytes: int
    timed_out: bool
    errors: str

    def describe(self) -> str:
        ending = "exit code" if self.exit_code >= 0 else "signal"
        return f"{ending} {abs(self.exit_code)} {self.errors}".strip()


class Launcher:
    """Starts each program in a process group of its own, and leaves none behind."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        # Holds only unreaped children, whose ids cannot have passed to other processes.
        self._running: set[int] = set()
        self._stopped = False

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            running = list(self._running)
        for child in running:
            self._kill(child)

    def _kill(self, child: int) -> None:
        with self._lock, contextlib.suppress(ProcessLookupError):
            if child in self._running:
                os.killpg(child, signal.SIGKILL)

    def run(
        self, command: Sequence[str | Path], limits: Limits | None = None,
        output: Path = Path(os.devnull),
    ) -> Measurement:
        with output.open("wb") as stdout, tempfile.TemporaryFile() as stderr:
            with self._lock:
                if self._stopped:
                    raise Interrupted
                start = time.monotonic()
                child = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr,
                    start_new_session=True,
                )
                self._running.add(child.pid)
            self._await_exit(child.pid, limits)
            wall_seconds = time.monotonic() - start
            self._kill(child.pid)
            with self._lock:
                self._running.remove(child.pid)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            stderr.seek(0)
            errors = " ".join(stderr.read(400).decode(errors="replace").split())
        if self._stopped:
            raise Interrupted
        by_wall = limits is not None and limits.clock == "wall"
        seconds = wall_seconds if by_wall else usage.ru_utime + usage.ru_stime
        # The kernel's count of CPU time, by which it signals, runs ahead of this one, the more so
        # under load. A solver that catches the signal ends without a verdict just before the limit.
        slack = 1 if child.returncode in (10, 20) else 0.95
        timed_out = limits is not None and (
            child.returncode == -signal.SIGXCPU or seconds >= slack * limits.seconds
        )
        return Measurement(child.returncode, seconds, usage.ru_maxrss * 1024, timed_out, errors)

    def _await_exit(self, child: int, limits: Limits | None) -> None:
        wall_limit = threading.TIMEOUT_MAX
        if limits is not None and limits.clock == "wall":
            wall_limit = limits.seconds
        elif limits is not None:
            wall_limit = WALL_SLACK_FACTOR * limits.seconds + WALL_SLACK_SECONDS
            with contextlib.suppress(ProcessLookupError):
                whole_seconds = math.ceil(limits.seconds)
                resource.prlimit(child, resource.RLIMIT_CORE, (0, 0))
                resource.prlimit(child, resource.RLIMIT_CPU, (whole_seconds, whole_seconds + 1))
        timer = threading.Timer(wall_limit, self._kill, [child])
        timer.start()
        os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
        timer.cancel()
