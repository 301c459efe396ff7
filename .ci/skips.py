#!/usr/bin/env python3
"""Fails if CTest's JUnit report has a test that was skipped although .ci/run provides for it."""

import argparse
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

# What Debian 12 or the machine may lack.
EXCUSES = re.compile("|".join([
    r"\b(kissat|cake_lpr|drat-trim) is not on PATH",
    r"this cadical has no LRAT",
    r"this processor lacks",
    r"the shared instances are not there",
    r"the daemons need root|this machine lets us make no network|; \.ci/run installs it",
]))
# Python's unittest exits with 0 after it has skipped some cases.
SKIPPED_CASES = re.compile(r"^OK \(.*skipped=", re.MULTILINE)


def unexcused(report: Path) -> list[str]:
    found = []
    for case in ElementTree.parse(report).iter("testcase"):
        output = case.findtext("system-out", "")
        skipped = case.get("status") in ("notrun", "disabled") or SKIPPED_CASES.search(output)
        if skipped and not EXCUSES.search(output):
            found.append(f"{case.get('name')} was skipped, wholly or in part:\n{output}")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path)
    complaints = unexcused(parser.parse_args().report)
    for complaint in complaints:
        print(complaint, file=sys.stderr)
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
