"""The LP, in which a fraction of a sheet may be cut. Here the simplex and the pricer meet. In reading order:

ledger.py       the model's rows, as plain numbers
master.py       the LP over the patterns met so far: its rows and variables, by name
solved.py       one solve of it
prices.py       its duals, as the pricer sees them
generation.py   column generation
plans.py        from patterns and their uses to a plan, and from a plan to a solution
shortage.py     why an instance is infeasible

What makes it quick:

searching.py    where new patterns come from, the cheap ways first
coarse.py       a few periods that stand for all
rolling.py      a long horizon, a few periods at a time
relax.py        those drafts, and then column generation

What lets it stop early:

bounds.py       a cost that no plan can beat, from any duals
standing.py     the best plan and bound so far
anytime.py      the whole solve, with an answer at any moment
"""
