"""Hypothesis strategies and ready properties, for testing a solver, a pricer or a simplex against the oracle.

>>> from mpcsp_ref import solve
>>> from mpcsp_ref.testing import instances, verify_solver
>>> verify_solver(solve, instances(features=["rotation"]), examples=5)
"""

try:
    import hypothesis  # noqa: F401
except ImportError as error:
    raise ImportError("mpcsp_ref.testing needs Hypothesis; install mpcsp-ref[testing], which brings it") from error

from mpcsp_ref.testing.orders import FEATURES, instances
from mpcsp_ref.testing.programs import linear_programs
from mpcsp_ref.testing.properties import verify_pricer, verify_relation, verify_simplex, verify_solver
from mpcsp_ref.testing.relations import RELATIONS
from mpcsp_ref.testing.valued import pricing_problems

__all__ = [
    "FEATURES",
    "RELATIONS",
    "instances",
    "linear_programs",
    "pricing_problems",
    "verify_pricer",
    "verify_relation",
    "verify_simplex",
    "verify_solver",
]
