"""Where the simplex and the pricer meet. In reading order:

master.py       the model as an LP, over the patterns met so far
generation.py   column generation
plans.py        from that LP's values to a plan, and from a plan to a solution
shortage.py     why an instance is infeasible
bounds.py       what is known before the end
drafts.py       cheaper problems that give a good start
relaxation.py   all of those together: the LP
rounding.py     whole sheets, in one step
diving.py       whole sheets, by rounding and solving again
branching.py    whole sheets, with a proof
integer.py      those in turn: the integer model
policies.py     the three policies
"""
