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
from mpcsp_ref.planning.bounds import CostSteps, Standing, improved
from mpcsp_ref.planning.generation import Solved
from mpcsp_ref.planning.master import Master, with_cuts, with_program
from mpcsp_ref.planning.rounding import rounded_up
from mpcsp_ref.simplex import Basis, Optimal, Variable
import os
V=os.environ.get("V","")

@frozen
class Search:
    steps: CostSteps
    solve: Callable[[Master], Steps[Solved]]
    """A node's LP, over every pattern that could matter."""
    groups: Sequence[Sequence[int]]
    """The variables to split on. A group waits until those before it are whole."""
    set_aside: Callable[[Master, Standing], Steps[None]]
    """A look for plans in a node where all of them are whole, but some other variable is not."""


@frozen(order=True)
class Node:
    bound: Exact
    age: int
    narrowed: tuple[tuple[int, Variable], ...] = field(order=False)
    basis: Basis = field(order=False)
    origin: tuple = field(order=False, default=None)


def branch(master: Master, search: Search, best: Standing) -> Steps[None]:
    """Yields a `Standing` for each better plan or bound."""
    master, ages = _bounded(master), count(0, -1)
    nodes, aside = [Node(0, next(ages), (), master.basis)], list[Exact]()
    gains = {}
    while nodes and not best.settled and not best.beats(nodes[0].bound):
        node = heappop(nodes)
        solved = yield from search.solve(_narrowed(master, node))
        master = with_cuts(master, solved.master.cuts[len(master.cuts) :])
        if node.origin:
            key, before, dist = node.origin
            if isinstance(solved.outcome, Optimal):
                g=float(solved.outcome.objective-before)/dist
                t,n=gains.get(key,(0,0)); gains[key]=(t+g,n+1)
        if isinstance(outcome := solved.outcome, Optimal):
            best = best.after(Standing(0, rounded_up(solved.master, outcome.values)))
            if not best.beats(bound := search.steps.round_up(outcome.objective)):
                if sides := _sides(solved.master, outcome.values, search.groups, gains):
                    for side in sides:
                        j,v=side; up=v.lower is not None and v.lower>outcome.values[j]
                        heappush(nodes, Node(bound, next(ages), (*node.narrowed, side), outcome.basis, ((j,up),outcome.objective,float(1-outcome.values[j]%1 if up else outcome.values[j]%1))))
                else:
                    aside.append(bound)
                    best = yield from improved(best, search.set_aside(solved.master, best))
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


def _sides(master: Master, values: Sequence[Exact], groups: Sequence[Sequence[int]], gains) -> list[tuple[int, Variable]]:
    """The two sides, the nearer one last."""
    if "1" in V: groups=[[j for g in groups for j in g]]
    if "2" in V: groups=[groups[0],[j for g in groups[1:] for j in g]]
    for group in groups:
        if fractional := [j for j in group if values[j] % 1]:
            def score(j):
                f=float(values[j]%1)
                def g(up):
                    t,n=gains.get((j,up),(1e9,1)); return t/n
                return max(g(False)*f,1e-6)*max(g(True)*(1-f),1e-6)
            j = max(fractional,key=score) if "p" in V else min(fractional, key=lambda j: abs(2 * (values[j] % 1) - 1))
            variable, value = master.program.variables[j], values[j]
            sides = [(j, evolve(variable, upper=floor(value))), (j, evolve(variable, lower=ceil(value)))]
            return sides if 2 * (value % 1) >= 1 else sides[::-1]
    return []
