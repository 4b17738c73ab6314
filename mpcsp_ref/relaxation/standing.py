"""What is known before the end: the best plan so far, and a cost that no plan can beat."""

from collections.abc import Sequence

from attrs import frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Notice, Step
from mpcsp_ref.relaxation.master import Layout
from mpcsp_ref.relaxation.plans import Plan


@frozen(kw_only=True)
class Standing(Notice):
    """Something was learnt about the whole problem. With no argument, it is what is known at the start."""

    plan: Plan | None = None
    """A valid plan."""
    bound: Exact | None = 0
    """No plan costs less. None: there is no plan at all."""

    @property
    def settled(self) -> bool:
        """Whether the plan meets the bound, or there is no plan to find."""
        return self.closes(self.bound)

    def closes(self, bound: Exact | None) -> bool:
        """Whether there is nothing to gain among plans with this bound."""
        return bound is None or (self.plan is not None and self.plan.cost <= bound)

    def after(self, step: Step) -> "Standing":
        """The better plan and the better bound."""
        if isinstance(step, Afresh):
            return Standing(plan=step.plan, bound=step.bound)
        if not isinstance(step, Standing):
            return self
        plan = self.plan if step.plan is None or self.closes(step.plan.cost) else step.plan
        bound = None if self.bound is None or step.bound is None else max(self.bound, step.bound)
        return Standing(plan=plan, bound=bound)


@frozen(kw_only=True)
class Afresh(Standing):
    """It takes the place of all that was known, even of a cheaper plan."""


@frozen
class Result:
    """How the solve of one ledger ended."""

    best: Standing
    duals: Sequence[Exact] | None = None
    """For each balance: the LP's optimal duals, or its Farkas ray."""
    short: int | None = None
    """With a ray, the first period that cannot be met."""
    layouts: Sequence[Layout] = ()
    """Patterns that served well, for a solve that follows."""
    is_final: bool = False
    """Whether it ran to its end, and was not stopped."""
