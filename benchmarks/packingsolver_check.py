"""Let PackingSolver plan some cutting, and judge its plans with `mpcsp-ref check`.

PackingSolver needs Python 3.12 or later, so this script runs in an environment of its own and calls our command:

    python3.12 -m venv .venv-packingsolver && .venv-packingsolver/bin/pip install packingsolver
    .venv-packingsolver/bin/python benchmarks/packingsolver_check.py --oracle .venv/bin/mpcsp-ref

With no files it draws seeded orders under each cutting rule that both solvers know. Otherwise name PackingSolver's own
items files, each with its bins file and perhaps its parameters file beside it. The exit code is 1 if a plan fails.
"""

import argparse
import itertools
import json
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import packingsolver.rectangleguillotine as guillotine


def drawn_orders(folder, seed):
    """One order for each combination of stages, cut type, first cut, and kerf with trim."""
    chance = random.Random(seed)
    staged = itertools.product((2, 3), ("exact", "non-exact"), ("vertical", "horizontal"))
    for (stages, cut_type, first), kerf in itertools.product([*staged, ("unlimited", "exact", "any")], (0, 3)):
        rows = [(*chance.sample(range(60, 260), 2), chance.randint(2, 12), chance.randint(0, 1)) for _ in range(6)]
        rules = {"number_of_stages": stages, "cut_type": cut_type, "first_stage_orientation": first}
        tables = {
            "items": [("WIDTH", "HEIGHT", "COPIES", "ORIENTED"), *rows],
            "bins": [
                ("WIDTH", "HEIGHT", "COPIES", "LEFT_TRIM", "RIGHT_TRIM", "BOTTOM_TRIM", "TOP_TRIM"),
                (600, 400, 100, *[2 * kerf] * 4),
            ],
            "parameters": [("NAME", "VALUE"), ("objective", "bin-packing"), ("cut_thickness", kerf), *rules.items()],
        }
        prefix = f"{stages}-{cut_type}-{first}-kerf{kerf}"
        for kind, table in tables.items():
            (folder / f"{prefix}_{kind}.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in table))
        yield folder / f"{prefix}_items.csv"


def plan(items, certificate, seconds, unlimited):
    """Write PackingSolver's solution file, and return the number of sheets in it."""
    bins, parameters = (Path(str(items).removesuffix("items.csv") + f"{kind}.csv") for kind in ("bins", "parameters"))
    builder = guillotine.InstanceBuilder()
    builder.set_objective(guillotine.Objective.VariableSizedBinPacking)
    builder.read_item_types(str(items))
    builder.read_bin_types(str(bins))
    if parameters.exists():
        builder.read_parameters(str(parameters))
    if unlimited:
        builder.set_bin_types_infinite_copies()
    settings = guillotine.OptimizeParameters()
    settings.time_limit, settings.verbosity_level = seconds, 0
    solution = guillotine.optimize(builder.build(), settings).solution
    solution.write(str(certificate))
    return solution.number_of_bins()


def ask(oracle, *arguments):
    done = subprocess.run([oracle, *map(str, arguments), "--json"], capture_output=True, text=True)
    if not done.stdout:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("items", nargs="*", type=Path)
    parser.add_argument("--oracle", default="mpcsp-ref", help="our command")
    parser.add_argument("--seconds", type=float, default=1, help="PackingSolver's time for each order")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--unlimited-sheets", action="store_true", help="for bins files with no COPIES")
    options = parser.parse_args()
    flags, failed = ["--unlimited-sheets"] * options.unlimited_sheets, False
    print(f"{'order':42}{'sheets':>7}{'LP bound on cost':>18}  verdict")
    with tempfile.TemporaryDirectory() as scratch:
        certificate = Path(scratch) / "solution.csv"
        for items in options.items or drawn_orders(Path(scratch), options.seed):
            sheets = plan(items, certificate, options.seconds, options.unlimited_sheets)
            verdict = ask(options.oracle, "check", items, certificate, *flags)
            bound = ask(options.oracle, "solve", items, *flags)["objective"]
            faults = [f"{found['kind']}: {found['message']}" for found in verdict["violations"]]
            valid = verdict["ok"] and sheets > 0
            shown = "infeasible" if bound is None else f"{float(Fraction(bound)):.2f}"
            print(
                f"{items.name:42}{sheets:7}{shown:>18}  {'valid' if valid else (faults or ['no plan'])[0]}", flush=True
            )
            failed |= not valid
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
