#!/usr/bin/env python3
"""Runs clang-tidy, with Clang's own warnings, on the C++ files that a build folder compiles.

Nearly all of clang-tidy's time goes into library headers, so the files of a folder are included
into one unit. Those whose private names clash with the rest go into a further unit.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BASE_FLAGS = ["-std=c++20", "-Wall", "-Wextra"]

Flags = dict[Path, list[str]]


def read_flags(build: Path) -> Flags:
    """The definitions and include paths of each source file."""
    flags: Flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        if source.suffix == ".cc" and not source.is_relative_to(build):
            flags[source] = [
                word for word in words
                if word.startswith(("-D", "-I", "-isystem")) and word != "-DNDEBUG"
            ]
    return flags


def group(sources: list[Path]) -> list[list[Path]]:
    groups: dict[Path, list[Path]] = defaultdict(list)
    for source in sources:
        # Highway includes such a file again for each instruction set.
        alone = "HWY_TARGET_INCLUDE" in source.read_text()
        groups[source if alone else source.parent].append(source)
    return sorted(groups.values(), key=len, reverse=True)


def run_on_unit(command: list[str], sources: list[Path], flags: Flags) -> tuple[bool, str]:
    """Runs `command`, with "{}" standing for one file that includes all of `sources`."""
    merged = list(dict.fromkeys(flag for source in sources for flag in flags[source]))
    with tempfile.NamedTemporaryFile("w", suffix=".cc") as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        path = unit.name if len(sources) > 1 else str(sources[0])
        result = subprocess.run(
            [path if word == "{}" else word for word in command] + BASE_FLAGS + merged,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    return result.returncode == 0, result.stdout


def find_clashing(sources: list[Path], flags: Flags) -> list[Path]:
    """Some files, never all, to take out of a unit that does not compile; otherwise none."""
    if len(sources) == 1:
        return []
    command = ["clang++", "-fsyntax-only", "-w", "-ferror-limit=0", "{}"]
    compiles, output = run_on_unit(command, sources, flags)
    if compiles:
        return []
    blamed = set(re.findall(r"^(.+?):\d+:\d+: error:", output, re.MULTILINE))
    return [source for source in sources[1:] if str(source) in blamed] or sources[-1:]


def report(clean: bool, output: str) -> bool:
    if not clean:
        print(output, end="", flush=True)
    return clean


def lint(sources: list[Path], flags: Flags) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "{}", "--"]
    # The presets compile a target as one unit, so outside the tests a clash is rare, and looking
    # for one first would cost a compilation.
    if not sources[0].is_relative_to(ROOT / "tests"):
        clean, output = run_on_unit(command, sources, flags)
        if clean or "[clang-diagnostic-error]" not in output:
            return report(clean, output)
    put_off: list[Path] = []
    while clashing := find_clashing(sources, flags):
        put_off += clashing
        sources = [source for source in sources if source not in clashing]
    clean = report(*run_on_unit(command, sources, flags))
    return (not put_off or lint(put_off, flags)) and clean


def sources_for(path: Path, flags: Flags) -> list[Path]:
    """The sources in a folder; for a file, the nearest source that is it or includes it."""
    if path.is_dir():
        return [source for source in flags if source.is_relative_to(path)]
    headers = [file for folder in {source.parent for source in flags}
               for file in folder.glob("*.h")]
    level = [path]
    seen = {path}
    while level:
        if sources := [file for file in level if file in flags]:
            return [min(sources, key=lambda source: (source.stem != path.stem, source))]
        # An installed header is included from its own include folder.
        names = [str(file.relative_to(ROOT)).split("/include/")[-1] for file in level]
        include = re.compile(f'["<]({"|".join(map(re.escape, names))})[">]')
        level = [file for file in [*flags, *headers]
                 if file not in seen and include.search(file.read_text())]
        seen.update(level)
    return []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured build folder")
    parser.add_argument("only", type=Path, nargs="*", help="files or folders (default: all)")
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    flags = read_flags(arguments.build.resolve())
    chosen = [path.resolve() for path in arguments.only] or [ROOT]
    sources = sorted({source for path in chosen for source in sources_for(path, flags)})
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda files: lint(files, flags), group(sources)))
    print(f"clang-tidy: {len(sources)} files, {results.count(False)} groups with findings")
    return 0 if flags and all(map(Path.exists, chosen)) and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
