"""Solvers with one bug each. `flag` is the class of that bug, as the vectors name it."""

from tests.conformance.planted import generation, integer, knapsack, model

_DEFINED = [it for module in (generation, model, integer) for it in vars(module).values()]
PLANTED = [it for it in _DEFINED if isinstance(it, type) and hasattr(it, "flag")] + model.MISREADINGS
PLANTED_KNAPSACKS = [kind for kind in vars(knapsack).values() if isinstance(kind, type) and hasattr(kind, "flag")]
