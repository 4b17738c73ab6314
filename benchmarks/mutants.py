"""The score of the last `mutmut run`, by file. It fails if the tests notice less than 95% of the changes."""

import json
import sys
from pathlib import Path

from common import heading, row

TARGET = 0.95
UNNOTICED = (None, 0, 5, 33, 35)
"""Mutmut's exit codes for a mutant that was not run, that passed its tests, or that no test reaches."""


def main() -> int:
    print(heading("File", "Mutants", "Survived"))
    total = survived = 0
    for path in sorted(Path("mutants").rglob("*.py.meta")):
        codes = list(json.loads(path.read_text(encoding="utf-8"))["exit_code_by_key"].values())
        unnoticed = sum(code in UNNOTICED for code in codes)
        total, survived = total + len(codes), survived + unnoticed
        if codes:
            print(row(f"{path.parent.name}/{path.stem}", len(codes), unnoticed))
    killed = 1 - survived / total if total else 0
    print(f"\nOf {total} mutants, {killed:.1%} were killed. `mutmut results` lists the rest; `mutmut show` shows one.")
    return 0 if killed >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
