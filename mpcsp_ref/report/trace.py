"""Column generation, told round by round from the steps that the kernel yields."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import mul

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact, exact, quotient
from mpcsp_ref.model.steps import Phase, Step
from mpcsp_ref.pricing.geometry import Shape
from mpcsp_ref.pricing.trees import Tree, counts, parts
from mpcsp_ref.relaxation.generation import Round
from mpcsp_ref.relaxation.master import Layout
from mpcsp_ref.relaxation.prices import Prices, prices_of
from mpcsp_ref.relaxation.standing import Standing
from mpcsp_ref.report.words import counted, fraction, number, printable

_HEADINGS = {
    "period": "Period {period} alone",
    "lot-for-lot": "Lot-for-lot, for a bound",
    "coarse draft": "A draft, with the demand pooled in fewer periods",
    "rolling draft": "A draft, a few periods at a time",
    "relaxation": "Column generation",
    "shortage": "Is an earlier period to blame? The same, without the later periods",
    "whole sheets": "The search for whole sheets",
}


def tracer(instance: Instance, write: Callable[[str], object]) -> Callable[[Step], None]:
    """A watcher that writes each round, and of the search for whole sheets each better plan or bound."""
    whole, rounds, best = False, 0, Standing()

    def watch(step: Step) -> None:
        nonlocal whole, rounds, best
        before, best = best, best.after(step)
        lines: Iterable[str] = ()
        match step:
            case Phase(name=name, period=period):
                whole, rounds = name == "whole sheets", 0
                lines = [f"== {_HEADINGS[name].format(period=period + 1)} ==", ""]
            case Round() if not whole:
                rounds += 1
                lines = _round(instance, rounds, step)
            case Standing() if whole and (best.plan is not before.plan or best.bound != before.bound):
                plan = f"best plan {_short(best.plan.cost)}" if best.plan else "no plan"
                lines = [f"{plan}, {'and none exists' if best.bound is None else f'bound {_short(best.bound)}'}"]
        for line in lines:
            write(f"{printable(line)}\n")

    return watch


def _round(instance: Instance, count: int, last: Round) -> Iterator[str]:
    solved, master = last.solved, last.solved.master
    verdict = "is infeasible" if solved.cost is None else f"costs {_short(solved.cost)}"
    guessed = "" if solved.exact else ", as floats guess"
    yield f"Round {count}: the master, with {counted(len(master.columns), 'column')}, {verdict}{guessed}."
    for prices in prices_of(master, solved.multipliers):
        yield from _period(instance, last, prices)
    yield f"  {_conclusion(last)}"
    yield ""


def _period(instance: Instance, last: Round, prices: Prices) -> Iterator[str]:
    solved, ledger, t = last.solved, last.solved.master.ledger, prices.period
    unit = solved.multipliers.weight * ledger.scale or 1
    items, sheets = [item.name for item in instance.items], [sheet.name for sheet in instance.sheets]
    duals, worth = solved.duals(), [quotient(value, unit) for value in prices.worth]
    yield f"  period {t + 1}"
    for column, uses in solved.point.uses:
        if column.period == t:
            yield f"    cuts     {_short(exact(uses))} x {_layout(instance, column.layout)}"
    word = "ray" if solved.cost is None else "duals"
    yield f"    {word:9}{_named(items + sheets, [duals[row] for row in ledger.rows_of(t)])}"
    yield f"    worth    {_named(items, worth)}"
    yield f"    to beat  {_named(sheets, [quotient(hurdle, unit) for hurdle in prices.hurdles])}"
    offers = [offer for offer in last.quote.offers if offer.column.period == t]
    if offers:
        best = min(offers, key=lambda offer: offer.reduced_cost)
        layout, reduced_cost = best.column.layout, quotient(best.reduced_cost, unit)
        yield f"    found    {_layout(instance, layout)}, reduced cost {_short(reduced_cost)}"
        yield from (f"{'':13}{line}" for line in _tree(instance, layout.tree, worth))


def _tree(instance: Instance, tree: Tree, worth: Sequence[Exact]) -> list[str]:
    """A node with its value, and below it its parts. Equal parts in a row are written once."""
    value = _short(sum(map(mul, worth, counts(tree, len(worth)))))
    if tree is None:
        return ["waste"]
    if isinstance(tree, Shape):
        return [f"{instance.items[tree.item].name}{', rotated' * tree.rotated}: {value}"]
    children = [_tree(instance, part, worth) for part in parts(tree, tree[0])]
    if len(children) == 1:
        return children[0]
    lines = [f"side by side along {'xy'[tree[0]]}: {value}"]
    for (first, *below), run in groupby(children):
        times = len(list(run))
        lines += [f"  {f'{times} x ' * (times > 1)}{first}", *(f"  {line}" for line in below)]
    return lines


def _conclusion(last: Round) -> str:
    if last.quote.offers:
        return f"{counted(len(last.quote.offers), 'new column')}."
    if not last.solved.exact or last.quote.least is None:
        return "No pattern was found that beats its sheet."
    if last.solved.cost is None:
        return "No pattern beats its sheet, so the ray proves that there is no plan."
    return f"No pattern beats its sheet, so the duals prove that {_short(last.solved.cost)} is least."


def _layout(instance: Instance, layout: Layout) -> str:
    held = [f"{n} {item.name}" for item, n in zip(instance.items, layout.counts, strict=True) if n]
    return f"{instance.sheets[layout.sheet].name} [{', '.join(held)}]"


def _named(names: Sequence[str], values: Sequence[Exact]) -> str:
    return ", ".join(f"{name} {_short(value)}" for name, value in zip(names, values, strict=True))


def _short(value: Exact) -> str:
    """Exact where that is short enough to read."""
    text = fraction(value)
    return text if len(text) <= 12 else f"~{number(value, 8)}"
