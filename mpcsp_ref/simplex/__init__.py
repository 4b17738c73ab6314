"""A bounded revised simplex method with exact answers. It knows nothing of cutting.

>>> from mpcsp_ref.simplex import LinearProgram, Row, Variable, solve_lp
>>> best = solve_lp(LinearProgram([Variable(-1, {0: 2}, upper=1), Variable(-1, {0: 3})], [Row(upper=4)]))
>>> best.objective, best.values, best.duals
(Fraction(-5, 3), (1, Fraction(2, 3)), (Fraction(-1, 3),))

In reading order:

program.py   a linear program, and its three outcomes
form.py      the same with one kind of row, in floats or exactly
vertex.py    a basic solution, and one pivot
primal.py    from a feasible vertex to the best
dual.py      from any vertex to a feasible one
method.py    those two in turn
factors.py   how the basis is divided by
crossover.py from a good point that is no vertex, to a basis
"""

from mpcsp_ref.simplex.method import solve_lp
from mpcsp_ref.simplex.program import Basis, Infeasible, LinearProgram, Optimal, Row, Unbounded, Variable

__all__ = ["Basis", "Infeasible", "LinearProgram", "Optimal", "Row", "Unbounded", "Variable", "solve_lp"]
