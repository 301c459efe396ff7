"""Recovers the key of Simon32/64 with few rounds from known plaintexts, and proves that no other
key fits them.

    python3 unique_key.py --rounds 6 --pairs 6
"""

import argparse
import itertools
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import xnfkit

WORD = 16
KEY_WORDS = 4
CONSTANTS = "11111010001001010110000111001101111101000100101011000011100110"

# A bit is a sum over GF(2): bit v of the number stands for variable v, and bit 0 for the constant
# 1. So one implementation of the cipher serves both to encrypt and to write the formula.
Word = list[int]
Multiply = Callable[[int, int], int]


def word(number: int) -> Word:
    return [number >> bit & 1 for bit in range(WORD)]


def left(bits: Word, distance: int) -> Word:
    return [bits[(bit - distance) % WORD] for bit in range(WORD)]


def add(*words: Word) -> Word:
    total = word(0)
    for each in words:
        total = [a ^ b for a, b in zip(total, each)]
    return total


def round_keys(key: list[Word], rounds: int) -> list[Word]:
    keys = list(key)
    for index in range(rounds - KEY_WORDS):
        mixed = add(left(keys[-1], -3), keys[-3])
        keys.append(add(keys[-4], mixed, left(mixed, -1), word(0xFFFC ^ int(CONSTANTS[index]))))
    return keys[:rounds]


def encrypt(block: int, keys: list[Word], multiply: Multiply = int.__and__) -> Word:
    x, y = word(block >> WORD), word(block)
    for key in keys:
        product = [multiply(a, b) for a, b in zip(left(x, 1), left(x, 8))]
        x, y = add(y, product, left(x, 2), key), x
    return y + x


def key_words(key: int) -> list[Word]:
    return [word(key >> WORD * index) for index in range(KEY_WORDS)]


def lineral(bit: int) -> list[int]:
    variables = [variable for variable in range(1, bit.bit_length()) if bit >> variable & 1]
    return variables + [1, -1] if bit & 1 else variables


class Circuit:
    def __init__(self, solver: xnfkit.Solver, fresh: Iterator[int]) -> None:
        self.solver = solver
        self.fresh = fresh

    def multiply(self, a: int, b: int) -> int:
        if a < 2 or b < 2:
            return a * b
        product = 1 << next(self.fresh)
        self.solver.add_clause([lineral(a), lineral(product ^ 1)])
        self.solver.add_clause([lineral(a ^ 1), lineral(b ^ product ^ 1)])
        return product


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=6, choices=range(KEY_WORDS, 33), metavar="N")
    parser.add_argument("--pairs", type=int, default=6, help="known plaintexts")
    parser.add_argument("--seed", type=int, default=1, help="draws the key and the plaintexts")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the certificate there")
    arguments = parser.parse_args()
    # The designers' test vector.
    full = encrypt(0x65656877, round_keys(key_words(0x1918111009080100), 32))
    assert full == word(0xE9BB) + word(0xC69B)

    generator = random.Random(arguments.seed)
    secret = generator.getrandbits(WORD * KEY_WORDS)
    key_variables = range(1, WORD * KEY_WORDS + 1)
    unknown = [[1 << (1 + WORD * index + bit) for bit in range(WORD)] for index in range(KEY_WORDS)]
    solver = xnfkit.Solver()
    circuit = Circuit(solver, itertools.count(key_variables.stop))
    for _ in range(arguments.pairs):
        plaintext = generator.getrandbits(2 * WORD)
        known = encrypt(plaintext, round_keys(key_words(secret), arguments.rounds))
        computed = encrypt(plaintext, round_keys(unknown, arguments.rounds), circuit.multiply)
        for bit, value in zip(computed, known):
            solver.add_xor(lineral(bit), odd=value == 1)

    with tempfile.TemporaryDirectory() as scratch:
        solutions = solver.solutions(key_variables, limit=2, certificate=arguments.keep or scratch)
        keys = [sum(1 << (literal - 1) for literal in each if literal > 0) for each in solutions]
        if len(keys) > 1:
            sys.exit(f"both {keys[0]:016x} and {keys[1]:016x} fit; try more pairs")
        verdict = solutions.certificate.check()
    if not verdict or keys != [secret]:
        sys.exit(verdict.message or "the secret key was not found")
    print(f"the key is {keys[0]:016x}, and no other fits ({verdict.line})")


if __name__ == "__main__":
    main()
