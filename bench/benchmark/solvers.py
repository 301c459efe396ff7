"""Finds the solvers: ours, variants of it, and the peers on PATH."""

import dataclasses
import functools
import hashlib
import os
import shlex
import shutil
from pathlib import Path

from benchmark.model import TWIN, BenchmarkError, Solver

OURS = "xnf-solve"
NO_PROOF = "no-proof"

# Its author's options for parity work. They and the defaults each win tenfold on some families.
CRYPTOMINISAT_FOR_PARITY = tuple(
    "--verb 0 --sls 0 --autodisablegauss 0 --presimp 1 --maxmatrixrows 100000 "
    "--maxmatrixcols 100000 --maxnummatrices 1000 --minmatrixrows 1 --maxxorsize 8".split()
)

# Name: program, options, encoding, and how to give a seed.
PEERS = {
    "kissat": ("kissat", ("-q", "-n"), "cnf", "--seed="),
    "cadical": ("cadical", ("-q", "-n"), "cnf", "--seed="),
    "cryptominisat": ("cryptominisat5", ("--verb", "0"), "cnf-xor", "--random="),
    "cryptominisat-parity": ("cryptominisat5", CRYPTOMINISAT_FOR_PARITY, "cnf-xor", "--random="),
    "minisat": ("minisat", ("-verb=0",), "cnf", "-rnd-seed="),
}
# For some families only. Elimination wins on quadratic systems and loses on elliptic curves.
SPECIALISTS = {
    "wdsat": ("wdsat_solver", ("-i",), TWIN, ""),
    "wdsat-gauss": ("wdsat_solver", ("-x", "-i"), TWIN, ""),
}
ALL_PEERS = {**PEERS, **SPECIALISTS}


def find_tool(folder: Path, name: str) -> Path:
    found = shutil.which(name, path=folder)
    if found is None:
        raise BenchmarkError(f"{folder} has no {name}; run scripts/build, or give --bin")
    return Path(found).absolute()


@functools.cache
def digest(program: Path) -> str:
    return hashlib.sha256(program.read_bytes()).hexdigest()[:12]


def our_solver(folder: Path, options: tuple[str, ...]) -> Solver:
    program = find_tool(folder, OURS)
    return Solver(OURS, program, digest(program), options)


def without_proof(ours: Solver) -> Solver:
    return dataclasses.replace(ours, name=NO_PROOF, writes_proof=False)


def variant(ours: Solver, text: str) -> Solver:
    """From "NAME=[PROGRAM] [OPTION...]"; the options come after those of `ours`."""
    name, equals, command = text.partition("=")
    if not equals or not name or name.startswith("-") or name in (OURS, NO_PROOF, *ALL_PEERS):
        raise BenchmarkError(f"--variant takes NEW_NAME=[PROGRAM] [OPTION...], not '{text}'")
    words = split_words(command)
    program = ours.program
    if words and not words[0].startswith("-"):
        program = Path(words[0]).expanduser().absolute()
        words = words[1:]
    if not program.is_file() or not os.access(program, os.X_OK):
        raise BenchmarkError(f"--variant {name}: {program} is not a program")
    return Solver(name, program, digest(program), ours.options + words)


def peer(name: str) -> Solver | None:
    program_name, options, encoding, seed_option = ALL_PEERS[name]
    found = shutil.which(program_name)
    if found is None:
        return None
    program = Path(found)
    return Solver(
        name, program, digest(program), options, encoding, seed_option,
        is_ours=False, writes_proof=False,
    )


def split_words(text: str) -> tuple[str, ...]:
    try:
        return tuple(shlex.split(text))
    except ValueError as error:
        raise BenchmarkError(f"cannot read '{text}': {error}") from error
