"""Where the simplex and the pricer meet. In reading order:

master.py       the model as an LP, over the patterns met so far
generation.py   column generation
plans.py        from that LP's values to a plan, and from a plan to a solution
shortage.py     why an instance is infeasible
bounds.py       what is known before the end
drafts.py       cheaper problems that give a good start
rounding.py     whole sheets, in one step
residual.py     the LP of what remains once some are cut
diving.py       whole sheets, by cutting some and solving again
relaxation.py   the LP, with something to show at any moment
branching.py    whole sheets, with a proof
integer.py      diving and branching in turn: the integer model
policies.py     the three policies
"""
