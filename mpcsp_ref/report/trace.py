"""Column generation, told round by round from the steps that the kernel yields."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import mul

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Stage, Step
from mpcsp_ref.planning.bounds import Standing
from mpcsp_ref.planning.generation import Priced, Prices, Solved, prices_of
from mpcsp_ref.planning.master import Column
from mpcsp_ref.pricing.geometry import Shape
from mpcsp_ref.pricing.trees import Tree, counts, parts
from mpcsp_ref.report.words import counted, fraction, number, printable
from mpcsp_ref.simplex import Optimal

_HEADINGS = {
    "pooled draft": "A draft, with all demand pooled in one period",
    "two-stage draft": "A draft, with two-stage patterns only",
    "relaxation": "Column generation",
    "shortage": "Is an earlier period to blame? The same, without the later periods",
    "whole sheets": "The search for whole sheets",
}


def tracer(instance: Instance, write: Callable[[str], object]) -> Callable[[Step], None]:
    """A watcher that writes each round, and of the search for whole sheets each better plan or bound."""
    whole, rounds, best = False, 0, Standing(0)

    def watch(step: Step) -> None:
        nonlocal whole, rounds, best
        before, best = best, best.after(step)
        lines: Iterable[str] = ()
        match step:
            case Stage(name=name):
                whole, rounds, lines = name == "whole sheets", 0, [f"== {_HEADINGS[name]} ==", ""]
            case Priced() if not whole:
                lines = _round(rounds := rounds + 1, step, step.solved.master.periods != range(instance.periods))
            case Standing() if whole and (best.plan is not before.plan or best.bound != before.bound):
                plan = f"best plan {_short(best.plan.cost)}" if best.plan else "no plan"
                lines = [f"{plan}, {'and none exists' if best.bound is None else f'bound {_short(best.bound)}'}"]
        for line in lines:
            write(f"{printable(line)}\n")

    return watch


def _round(count: int, priced: Priced, partial: bool) -> Iterator[str]:
    solved, master = priced.solved, priced.solved.master
    outcome, instance = solved.outcome, master.instance
    verdict = f"costs {_short(outcome.objective)}" if isinstance(outcome, Optimal) else "is infeasible"
    scope = f" of period {master.periods.start + 1}" if partial and instance.periods > 1 else ""
    yield f"Round {count}: the master{scope}, with {counted(len(master.cuts), 'column')}, {verdict}."
    y, word = (outcome.duals, "duals") if isinstance(outcome, Optimal) else (outcome.ray, "ray")
    uses = outcome.values[master.first_cut :] if isinstance(outcome, Optimal) else ()
    for prices in prices_of(solved):
        t = prices.period
        yield f"  period {t + 1}"
        for cut, sheets in zip(master.cuts, uses, strict=False):
            if sheets and cut.period == t:
                yield f"    cuts     {_short(sheets)} x {_column(instance, cut.column)}"
        names = [of.name for of in instance.items] + [of.name for of in instance.sheets]
        yield f"    {word:9}{_named(names, y[master.item_row(0, t) :])}"
        yield f"    worth    {_named(names, prices.items)}"
        yield f"    to beat  {_named(names[len(instance.items) :], prices.sheets)}"
        yield from _best_offer(instance, priced, prices)
    yield f"  {counted(len(priced.offers), 'new column')}." if priced.offers else _certificate(solved)
    yield ""


def _best_offer(instance: Instance, priced: Priced, prices: Prices) -> Iterator[str]:
    if offers := [offer for offer in priced.offers if offer.cut.period == prices.period]:
        best = min(offers, key=lambda offer: offer.reduced_cost)
        yield f"    found    {_column(instance, best.cut.column)}, reduced cost {_short(best.reduced_cost)}"
        yield from (f"{'':13}{line}" for line in _tree(instance, best.cut.column.tree, prices.items))


def _tree(instance: Instance, tree: Tree, worth: Sequence[Exact]) -> list[str]:
    """A node with its value, and below it its parts. Equal parts in a row are written once."""
    value = _short(sum(map(mul, worth, counts(tree, len(worth)))))
    if tree is None:
        return ["waste"]
    if isinstance(tree, Shape):
        return [f"{instance.items[tree.item].name}{', rotated' * tree.rotated}: {value}"]
    if len(children := [_tree(instance, part, worth) for part in parts(tree, tree[0])]) == 1:
        return children[0]
    lines = [f"side by side along {'xy'[tree[0]]}: {value}"]
    for (first, *below), run in groupby(children):
        times = len(list(run))
        lines += [f"  {f'{times} x ' * (times > 1)}{first}", *(f"  {line}" for line in below)]
    return lines


def _certificate(solved: Solved) -> str:
    if isinstance(solved.outcome, Optimal):
        return f"  No pattern beats its sheet, so the duals prove that {_short(solved.outcome.objective)} is least."
    return "  No pattern beats its sheet, so the ray proves that there is no plan."


def _column(instance: Instance, column: Column) -> str:
    held = [f"{n} {item.name}" for item, n in zip(instance.items, column.counts, strict=True) if n]
    return f"{instance.sheets[column.sheet].name} [{', '.join(held)}]"


def _named(names: Sequence[str], values: Sequence[Exact]) -> str:
    return ", ".join(f"{name} {_short(value)}" for name, value in zip(names, values, strict=False))


def _short(value: Exact) -> str:
    """Exact where that is short enough to read."""
    return text if len(text := fraction(value)) <= 12 else f"~{number(value, 8)}"
