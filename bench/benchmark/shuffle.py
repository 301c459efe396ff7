"""Renumbers a formula's variables and reorders its clauses and literals, always in the same way.

It runs as a program, because no child's peak memory reads lower than that of its parent.
"""

import random
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

NUMBER = re.compile("[0-9]+")


def read_clauses(lines: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
    """Each clause with its prefix, which is "x" for an XOR."""
    prefix = ""
    words: list[str] = []
    for line in lines:
        if line.startswith("x"):
            prefix, line = "x", line[1:]
        for word in line.split():
            if word != "0":
                words.append(word)
                continue
            yield prefix, words
            prefix, words = "", []


def shuffled(text: str) -> str:
    lines = [line.strip() for line in text.partition("\n%")[0].splitlines()]
    header = next(line for line in lines if line.startswith("p"))
    clauses = list(read_clauses(line for line in lines if not line.startswith(("c", "p"))))
    used = (int(found) for _, words in clauses for found in NUMBER.findall(" ".join(words)))
    count = max(int(header.split()[2]), max(used, default=0))
    generator = random.Random(1)
    names = ["", *map(str, generator.sample(range(1, count + 1), count))]
    generator.shuffle(clauses)
    output = [f"p {header.split()[1]} {count} {len(clauses)}"]
    for prefix, words in clauses:
        generator.shuffle(words)
        renamed = NUMBER.sub(lambda found: names[int(found[0])], " ".join(words))
        output.append(f"{prefix}{renamed} 0")
    return "\n".join(output) + "\n"


def main(source: Path, target: Path) -> None:
    unfinished = target.with_name(f"{target.name}.part")
    unfinished.write_text(shuffled(source.read_text(errors="replace")))
    unfinished.rename(target)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
