"""The textbook method from outside: what it accepts, and its outcome as a solution."""

from collections.abc import Sequence
from itertools import islice
from math import isqrt

from mpcsp_ref.model.errors import InvalidInput, LimitExceeded
from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Duals, Pattern, Piece, Solution
from mpcsp_ref.simplex import Infeasible
from mpcsp_ref.textbook.generation import generate
from mpcsp_ref.textbook.master import rows
from mpcsp_ref.textbook.patterns import discretisation

MOST_ROWS = 400
"""Some three times those of the paper's largest master. Beyond that, a solve takes hours. No answer depends on it."""
ADVICE = "use the default method, fast"


def solve_as_printed(instance: Instance, policy: Policy, limits: Limits) -> Solution:
    """The LP's optimum with its duals, or a ray. What the paper lacks is refused."""
    refuse_unless_fit(instance, policy, limits)
    columns, outcome = generate(instance, policy)
    if isinstance(outcome, Infeasible):
        return Solution("infeasible", policy, duals=_duals(instance, outcome.ray), reason=_shortage(instance))

    periods = range(instance.periods)
    uses: dict[tuple[str, tuple[Piece, ...]], list[Exact]] = {}
    for column, value in zip(columns, outcome.values, strict=True):
        letter, sheet, t = column.name
        if letter == "x" and value:
            by_period = uses.setdefault((sheet, column.pieces), [0] * instance.periods)
            by_period[t] += value
    stock = dict(zip((column.name for column in columns), outcome.values, strict=True))
    return Solution(
        "optimal",
        policy,
        objective=outcome.objective,
        bound=outcome.objective,
        patterns=[Pattern(sheet, by_period, pieces) for (sheet, pieces), by_period in uses.items()],
        item_stock={item.name: [stock["r", item.name, t] for t in periods] for item in instance.items},
        sheet_stock={sheet.name: [stock.get(("s", sheet.name, t), 0) for t in periods] for sheet in instance.sheets},
        duals=_duals(instance, outcome.duals),
    )


def _duals(instance: Instance, by_row: Sequence[Exact]) -> Duals:
    dual, periods = dict(zip(rows(instance), by_row, strict=True)), range(instance.periods)
    return Duals(
        {item.name: [dual["demand", item.name, t] for t in periods] for item in instance.items},
        {sheet.name: [dual["supply", sheet.name, t] for t in periods] for sheet in instance.sheets},
    )


def _shortage(instance: Instance) -> str:
    for item in instance.items:
        if any(item.demand) and all(item.length > s.length or item.width > s.width for s in instance.sheets):
            return f"item {item.name!r} is ordered, but fits no sheet"
    return "the sheets supplied are too few for the demand, within the limits on stock"


def refuse_unless_fit(instance: Instance, policy: Policy, limits: Limits) -> None:
    """Raise an error that names any rule which the paper lacks, or any size which is too large."""
    asked = {
        "kerf": instance.cutting.kerf,
        "trim": instance.cutting.trim,
        "limit on stages": instance.cutting.stages,
        "rotation (rotate)": any(item.rotate for item in instance.items),
        "period-by-period policy": policy == "period-by-period",
    }
    lacking = [name for name, given in asked.items() if given]
    if lacking:
        raise InvalidInput(f"the textbook method has no {' and no '.join(lacking)}; {ADVICE}")

    length, width = max(s.length for s in instance.sheets), max(s.width for s in instance.sheets)
    pieces = max((length // item.length) * (width // item.width) for item in instance.items)
    sizes = {
        "cuts to try in one search": (cuts_to_try(instance, limits), limits.max_states),
        "pieces on one sheet": (pieces, limits.max_pieces),
        "rows": (len(rows(instance)), MOST_ROWS),
    }
    for what, (amount, most) in sizes.items():
        if amount > most:
            raise LimitExceeded(f"this is too large for the textbook method, with more than {most:,} {what}; {ADVICE}")


def cuts_to_try(instance: Instance, limits: Limits) -> int:
    """Each rectangle tries about a quarter of the points along each side. Counting stops once it is over the limit."""
    length, width = max(s.length for s in instance.sheets), max(s.width for s in instance.sheets)
    enough = 2 + isqrt(4 * min(limits.max_states, 10**12))
    lengths = len(list(islice(discretisation([item.length for item in instance.items], length), enough)))
    widths = len(list(islice(discretisation([item.width for item in instance.items], width), enough)))
    return lengths * widths * (lengths + widths) // 4
