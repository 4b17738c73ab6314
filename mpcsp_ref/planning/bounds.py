"""What is known before the end: the best plan so far, and a cost that no plan can beat.

Lagrange's bound. After exact pricing, every plan costs at least the master's optimum plus its own sheets' reduced
costs. A sheet's is no less than the least of its type, and some optimal plan cuts no more than `_most_sheets`.

Whole steps. The costs of whole-sheet plans differ by whole multiples of the costs of single sheets and pieces, and so
of their greatest common divisor. A bound can be rounded up to the next cost that can occur.
"""

from math import gcd

from attrs import frozen

from mpcsp_ref.model.instance import Instance, Sheet, at
from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.planning.generation import Offer
from mpcsp_ref.planning.master import Master
from mpcsp_ref.planning.plans import Plan


@frozen
class Standing(Step):
    """Something was learnt about the whole problem."""

    plan: Plan | None = None
    """A valid plan."""
    bound: Exact | None = 0
    """No plan costs less. None: there is no plan at all."""

    @property
    def settled(self) -> bool:
        return self.bound is None or self.beats(self.bound)

    def beats(self, cost: Exact) -> bool:
        """Whether a plan of this cost would be no gain."""
        return self.plan is not None and self.plan.cost <= cost

    def after(self, step: Step) -> "Standing":
        """The better plan and the better bound."""
        if not isinstance(step, Standing):
            return self
        plan = self.plan if step.plan is None or self.beats(step.plan.cost) else step.plan
        return Standing(0, plan, None if self.bound is None or step.bound is None else max(self.bound, step.bound))


def improved(best: Standing, search: Steps[object]) -> Steps[Standing]:
    """Run a search, and return the standing after all that it found."""
    for step in search:
        best = best.after(step)
        yield step
    return best


def lagrangian(instance: Instance, optimum: Exact, offers: tuple[Offer, ...]) -> Exact:
    bound = optimum
    for k, sheet in enumerate(instance.sheets):
        least = min((offer.reduced_cost for offer in offers if offer.cut.column.sheet == k), default=0)
        bound += least and least * _most_sheets(instance, sheet, optimum)
    return max(bound, 0)


def _most_sheets(instance: Instance, sheet: Sheet, cost: Exact) -> Exact:
    """No more than arrive. Or if unlimited, no more than one for each piece ordered, nor than `cost` would pay for."""
    if sheet.supply is not None:
        return sum(sheet.supply)
    ordered, periods = sum(sum(item.demand) for item in instance.items), range(instance.periods)
    if instance.surplus:
        budget, price = cost, min(at(sheet.cut_cost, t) for t in periods)
    else:  # All of a sheet is then waste or ordered.
        budget = cost + _ordered_worth(instance, periods)
        price = min(instance.sheet_cost(sheet, t) for t in periods)
    return min(ordered, quotient(budget, price)) if price else ordered


def _ordered_worth(instance: Instance, periods: range) -> Exact:
    """What the ordered pieces take off the cost of their sheets."""
    return instance.costs.waste * sum(item.area * item.demand[t] for item in instance.items for t in periods)


@frozen
class CostSteps:
    """Every whole-sheet plan costs `base` plus a whole number of `step`s."""

    base: Exact
    step: Exact

    def round_up(self, cost: Exact) -> Exact:
        return cost + (self.base - cost) % self.step if self.step else cost


def cost_steps(master: Master) -> CostSteps:
    """A plan pays for its sheets and stocks, less the area of its pieces: the ordered ones, and any surplus."""
    instance, rows = master.instance, len(master.program.rows)
    costs = [instance.sheet_cost(sheet, t) for sheet in instance.sheets for t in master.periods]
    costs += [stock.cost for stock in master.program.variables[:rows] if stock.upper != 0]
    for item in instance.items:
        if instance.stock_cap(item, master.periods[-1], master.policy) != 0:
            costs.append(instance.costs.waste * item.area)
    whole, scale = as_integers(costs)
    return CostSteps(-_ordered_worth(instance, master.periods), quotient(gcd(*whole), scale))
