"""Branch and bound: split on a fractional variable, v <= floor or v >= ceiling, which loses no whole plan.

Invariant: every whole plan that beats the best one known lies in some open node, or in a node that was set aside. So
the least of their LP optima is a bound, and if there is no such node, the best plan is optimal or there is no plan.
The node of least bound goes first, since the bound can rise no other way.

Why it ends. Each split narrows a bounded range of whole numbers. Supply bounds every variable, and so for an unlimited
sheet does the number of pieces ordered: a sheet that holds none of them need not be cut.
"""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from itertools import count
from math import ceil, floor

from attrs import evolve, field, frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.planning.bounds import Standing, improved
from mpcsp_ref.planning.diving import Dive, dive
from mpcsp_ref.planning.generation import Solved
from mpcsp_ref.planning.master import Master, with_cuts, with_program
from mpcsp_ref.planning.rounding import rounded_up
from mpcsp_ref.simplex import Basis, Optimal, Variable


@frozen
class Search:
    solve: Callable[[Master], Steps[Solved]]
    """A node's LP, over every pattern that could matter."""
    groups: Sequence[Sequence[int]]
    """The variables to split on. A group waits until those before it are whole."""
    dive: Dive
    """Where all of them are whole and some other variable is not, the node gets this dive and is set aside."""


@frozen(order=True)
class Node:
    bound: Exact
    age: int
    """Counts down, so that of equal bounds the newest goes first."""
    narrowed: tuple[tuple[int, Variable], ...] = field(order=False)
    basis: Basis = field(order=False)


def branch(master: Master, search: Search, best: Standing) -> Steps[None]:
    """Yields a `Standing` for each better plan or bound."""
    master, ages = _bounded(master), count(0, -1)
    nodes, aside = [Node(0, next(ages), (), master.basis)], list[Exact]()
    while nodes and not best.settled and not best.beats(nodes[0].bound):
        node = heappop(nodes)
        solved = yield from search.solve(_narrowed(master, node))
        master = with_cuts(master, solved.master.cuts[len(master.cuts) :])
        if isinstance(outcome := solved.outcome, Optimal):
            best = best.after(Standing(0, rounded_up(solved.master, outcome.values)))
            if not best.beats(bound := search.dive.steps.round_up(outcome.objective)):
                sides = _sides(solved.master, outcome.values, search.groups)
                for side in sides:
                    heappush(nodes, Node(bound, next(ages), (*node.narrowed, side), outcome.basis))
                if not sides:
                    aside.append(bound)
                    best = yield from improved(best, dive(solved.master, search.dive, best))
        left = [*aside, *(it.bound for it in nodes[:1]), *([best.plan.cost] if best.plan else [])]
        yield (best := best.after(Standing(0, bound=min(left, default=None))))


def _bounded(master: Master) -> Master:
    ordered = sum(item.demand[t] for item in master.instance.items for t in master.periods)
    variables = [evolve(it, lower=-ordered) if it.lower is None else it for it in master.program.variables]
    return with_program(master, variables=variables)


def _narrowed(master: Master, node: Node) -> Master:
    variables = list(master.program.variables)
    for j, variable in node.narrowed:
        variables[j] = variable
    return evolve(with_program(master, variables=variables), basis=node.basis)


def _sides(master: Master, values: Sequence[Exact], groups: Sequence[Sequence[int]]) -> list[tuple[int, Variable]]:
    """The split of the variable that is furthest from whole, with the nearer side last."""
    for group in groups:
        if fractional := [j for j in group if values[j] % 1]:
            j = max(fractional, key=lambda j: min(values[j] % 1, -values[j] % 1))
            variable, value = master.program.variables[j], values[j]
            sides = [(j, evolve(variable, upper=floor(value))), (j, evolve(variable, lower=ceil(value)))]
            return sides if 2 * (value % 1) >= 1 else sides[::-1]
    return []
