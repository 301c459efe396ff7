"""Holds the trusted parts of xnf-check, as they are built, against their list in the manual.

With --lines it prints the size of each row of that list instead.
"""

import os
import re
import subprocess
import sys
import unittest
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[3]
MANUAL = ROOT / "docs/trusted-code.md"
INCLUDE = re.compile(r'^\s*#\s*include\s*["<](.+?)[">]', re.MULTILINE)
CODE = re.compile(r"`([^`]+)`")
# These choose among the kinds of claim, of problem and of step, and so must know of all.
DISPATCHERS = {"checker/check/problem.cc", "checker/check/problem.h", "checker/check/main.cc",
               "checker/check/arguments.cc", "checker/check/arguments.h", "formats/problem.cc",
               "checker/check/refutation/replay.cc"}
SPECIAL_FOLDERS = ("checker/check/cubes/", "checker/check/extended/", "checker/check/lists/",
                   "checker/check/models/", "checker/check/systems/", "formats/systems/",
                   "checker/check/distance/", "formats/codes/")


class Row(NamedTuple):
    section: str
    part: str
    folder: str
    files: set[str]


class Part(NamedTuple):
    sources: set[str]
    objects: list[str]


def table_rows(manual):
    """The section and the cells of each row of a table that starts with code."""
    section = ""
    for line in manual.splitlines():
        if line.startswith("#"):
            section = line.lstrip("# ")
        elif line.startswith("| `"):
            yield section, line.strip("|").split("|")


def files_named(folder, name):
    """A name without a suffix is a header with its source, and * is all files of the folder."""
    if name == "*":
        return [path for path in folder.iterdir() if path.is_file()]
    return [folder / name] if "." in name else [folder / f"{name}.h", folder / f"{name}.cc"]


def listed_rows(manual):
    rows = []
    for section, cells in table_rows(manual):
        if section in ("A plain refutation", "Other claims"):
            (part,), (folder,), names = (CODE.findall(cell) for cell in cells[:3])
            files = {str(path.relative_to(ROOT))
                     for name in names for path in files_named(ROOT / folder, name)}
            rows.append(Row(section, "xnfkit_trusted_" + part, folder, files))
    return rows


def listed_calls(manual):
    return {name for section, cells in table_rows(manual) if section == "What trusted code calls"
            for name in CODE.findall(cells[0])}


def built_parts():
    parts = {}
    for line in Path(os.environ["XNFKIT_TRUSTED_PARTS"]).read_text().splitlines():
        name, folder, sources, objects = line.split("\t")
        paths = {(Path(folder) / source).resolve() for source in sources.split(";")}
        # A unity build adds a source of its own, which only includes the others.
        parts[name] = Part({str(path.relative_to(ROOT)) for path in paths
                            if "CMakeFiles" not in path.parts}, objects.split(";"))
    return parts


def with_includes(files):
    reached, waiting = set(), list(files)
    while waiting:
        file = waiting.pop()
        if file not in reached:
            reached.add(file)
            names = INCLUDE.findall((ROOT / file).read_text())
            paths = [base / name for name in names for base in (ROOT, (ROOT / file).parent)]
            waiting += [str(path.resolve().relative_to(ROOT)) for path in paths if path.is_file()]
    return reached


def differences(rows, parts):
    listed = set().union(*(row.files for row in rows))
    reached = with_includes(set().union(*(part.sources for part in parts.values())))
    found = [f"not listed: {file}" for file in reached - listed]
    found += [f"listed but not reached: {file}" for file in listed - reached]
    found += [f"listed under {row.part}, which does not build it: {file}"
              for row in rows for file in row.files & reached
              if file.endswith(".cc") and file not in parts[row.part].sources]
    return sorted(found)


def symbols(objects, option):
    output = subprocess.run([os.environ["NM"], "--demangle", "--format=posix", option, *objects],
                            check=True, capture_output=True, text=True).stdout
    return set(re.findall(r"^(.*xnfkit::.*?) [A-Za-z](?: [0-9a-f ]*)?$", output, re.MULTILINE))


def calls_out(parts):
    """The names of our functions that trusted objects use and do not define."""
    objects = [path for part in parts.values() for path in part.objects]
    missing = symbols(objects, "--undefined-only") - symbols(objects, "--defined-only")
    # UndefinedBehaviorSanitizer refers to the type information of classes, which is no call.
    names = {re.sub(r"\[abi:\w+\]|\(.*", "", symbol) for symbol in missing
             if not symbol.startswith("typeinfo for ")}
    return {re.sub(r"(?<=^untrusted::).*", "*", re.sub(r"^xnfkit::(check::)?", "", name))
            for name in names}


class TrustedTest(unittest.TestCase):
    def setUp(self):
        self.manual = MANUAL.read_text()
        self.rows = listed_rows(self.manual)
        self.parts = built_parts()

    def test_the_manual_lists_the_sources_and_all_that_they_include_and_no_more(self):
        self.assertEqual({row.part for row in self.rows}, set(self.parts))
        self.assertEqual(differences(self.rows, self.parts), [])

    def test_a_missing_a_needless_and_a_misplaced_file_are_found(self):
        for old, new, expected in [
            ("`hash_map.h`, ", "", ["not listed: common/hash_map.h"]),
            ("`hash_map.h`, ", "`hash_map.h`, `json.h`, ",
             ["listed but not reached: common/json.h"]),
            ("`hash_map.h`, ", "`hash_map.h`, `log.cc`, ",
             ["listed under xnfkit_trusted_input, which does not build it: common/log.cc"]),
        ]:
            rows = listed_rows(self.manual.replace(old, new))
            self.assertEqual(differences(rows, self.parts), expected)

    def test_nothing_in_the_untrusted_folder_is_listed(self):
        self.assertEqual([file for row in self.rows for file in row.files if "/untrusted/" in file],
                         [])

    def test_the_manual_lists_all_that_trusted_code_calls_and_no_more(self):
        self.assertEqual(calls_out(self.parts), listed_calls(self.manual))

    def test_only_the_dispatchers_of_a_plain_refutation_know_of_other_claims(self):
        plain = {file for row in self.rows if row.section == "A plain refutation"
                 for file in row.files}
        self.assertLess(DISPATCHERS, plain)
        self.assertEqual([f"{file}: {other}" for file in sorted(plain - DISPATCHERS)
                          for other in with_includes([file]) if other.startswith(SPECIAL_FOLDERS)],
                         [])

    def test_a_plain_formula_is_read_without_the_readers_of_systems(self):
        def defined_in(part):
            found = symbols(self.parts["xnfkit_trusted_" + part].objects, "--defined-only")
            return {symbol.partition("(")[0] for symbol in found}

        readers = {"xnfkit::ReadProblem", "xnfkit::ReadFormula"}
        self.assertLessEqual(readers, defined_in("formula_reader"))
        callers = [path.name for path in (ROOT / "formats/systems").iterdir()
                   if re.search(r"\b(Stream|Read)Formula\(", path.read_text())]
        self.assertEqual(callers, [])

    def test_only_the_choice_of_an_algebra_knows_of_shortcuts(self):
        rules = {str(path.relative_to(ROOT))
                 for path in files_named(ROOT / "checker/check/kernel", "*")
                 if path.stem != "kernel"}
        self.assertEqual([file for file in with_includes(rules) if "/shortcuts/" in file], [])


def print_lines():
    for row in listed_rows(MANUAL.read_text()):
        lines = sum(len((ROOT / file).read_text().splitlines()) for file in row.files)
        print(f"{lines:6}  {row.section}: {row.part}, {row.folder}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--lines"]:
        print_lines()
    else:
        unittest.main()
