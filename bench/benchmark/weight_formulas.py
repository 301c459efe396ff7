"""Problems of least weight, written as WCNF or as KNF, and KNF written as CNF."""

import itertools
import json
import lzma
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


def line_of(literals: list[int]) -> str:
    return " ".join(map(str, [*literals, 0]))


@dataclass(frozen=True)
class WeightProblem:
    """As few as possible of the `counted` variables are to be true."""

    variables: int
    clauses: list[list[int]]
    # An odd number of the literals of each is true.
    parities: list[list[int]]
    counted: list[int]

    def as_wcnf(self) -> str:
        lines = [f"h {line_of(clause)}" for clause in self.clauses]
        lines += [f"x h {line_of(parity)}" for parity in self.parities]
        return "\n".join(lines + [f"1 {-variable} 0" for variable in self.counted]) + "\n"

    def as_knf(self, most: int) -> str:
        lines = [line_of(clause) for clause in self.clauses]
        lines += [f"x{line_of(parity)}" for parity in self.parities]
        negations = [-variable for variable in self.counted]
        lines.append(f"k {len(self.counted) - most} {line_of(negations)}")
        return "\n".join([f"p knf {self.variables} {len(lines)}", *lines]) + "\n"


def insert(basis: dict[int, int], row: int, width: int) -> int:
    """Reduces the row's first `width` bits, and keeps it unless they vanish. Returns it."""
    while (lead := (row & ((1 << width) - 1)).bit_length()) in basis:
        row ^= basis[lead]
    if lead > 0:
        basis[lead] = row
    return row


def code_distance(board_file: Path) -> WeightProblem:
    """A word that the Z checks accept, and that some logical Z operator sees."""
    code = json.loads(lzma.decompress(board_file.read_bytes()))
    length, x_checks, z_checks = code["n"], code["checks"]["X"], code["checks"]["Z"]
    columns: dict[int, int] = {}
    commuting = []
    for qubit in range(length):
        syndrome = sum(1 << index for index, check in enumerate(x_checks) if qubit in check)
        rest = insert(columns, syndrome | 1 << (len(x_checks) + qubit), len(x_checks))
        if rest % (1 << len(x_checks)) == 0:
            commuting.append(rest >> len(x_checks))
    stabilizers: dict[int, int] = {}
    for check in z_checks:
        insert(stabilizers, sum(1 << qubit for qubit in check), length)
    logicals = [word for word in commuting if insert(stabilizers, word, length) != 0]
    selectors = list(range(length + 1, length + len(logicals) + 1))
    parities = [[-(check[0] + 1), *(qubit + 1 for qubit in check[1:])] for check in z_checks]
    for selector, word in zip(selectors, logicals):
        parities.append([-selector, *(qubit + 1 for qubit in range(length) if word >> qubit & 1)])
    return WeightProblem(selectors[-1], [selectors], parities, list(range(1, length + 1)))


def speck_trail(rounds: int) -> WeightProblem:
    """A differential trail of Speck32, weighed by Lipmaa and Moriai's rule for additions."""
    numbers = itertools.count(1)
    clauses: list[list[int]] = []
    counted: list[int] = []

    def word() -> list[int]:
        return list(itertools.islice(numbers, 16))

    def even(variables: list[int], unless: list[int]) -> None:
        for signs in itertools.product((1, -1), repeat=len(variables)):
            if signs.count(-1) % 2 == 1:
                clauses.append(unless + [sign * one for sign, one in zip(signs, variables)])

    left, right = word(), word()
    clauses.append(left + right)
    for _ in range(rounds):
        total, mixed = word(), word()
        bits = list(zip(left[7:] + left[:7], right, total))
        even(list(bits[0]), [])
        for (a, b, c), above in zip(bits, bits[1:]):
            differs = next(numbers)
            counted.append(differs)
            clauses += [[-a, b, differs], [-b, c, differs], [-c, a, differs]]
            clauses += [[a, b, c, -differs], [-a, -b, -c, -differs]]
            even(list(above), [a, b, c])
            even([-above[0], *above[1:]], [-a, -b, -c])
        for trio in zip(right[-2:] + right[:-2], total, mixed):
            even(list(trio), [])
        left, right = total, mixed
    return WeightProblem(next(numbers) - 1, clauses, [], counted)


def sequential_counter(literals: list[int], most: int, last: int) -> Iterator[list[int]]:
    """Sinz's clauses for at most `most` true literals, with the variables after `last`."""
    for index, literal in enumerate(literals):
        before, now = last + (index - 1) * most + 1, last + index * most + 1
        yield [-literal, now] if most > 0 else [-literal]
        for count in range(most if index > 0 else 0):
            yield [-(before + count), now + count]
            yield [-literal, -(before + count)] + ([now + count + 1] if count + 1 < most else [])


def with_sequential_counters(knf: str, most_clauses: int) -> str | None:
    """For KNF over literals with one clause to a line. Nothing if the CNF would be too large."""
    lines = [line.split() for line in knf.splitlines() if line.strip() and line[0] != "c"]
    last = int(lines[0][2])
    clauses = [" ".join(words) for words in lines[1:] if words[0] != "k"]
    for words in (words for words in lines if words[0] == "k"):
        negations = [-int(word) for word in words[2:-1]]
        most = len(negations) - int(words[1])
        if len(clauses) + 2 * len(negations) * most > most_clauses:
            return None
        clauses += map(line_of, sequential_counter(negations, most, last))
        last += len(negations) * most
    return "\n".join([f"p cnf {last} {len(clauses)}", *clauses]) + "\n"
