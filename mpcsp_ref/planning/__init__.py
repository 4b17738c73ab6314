"""Where the simplex and the pricer meet. In reading order:

    master.py       the model as an LP, over the patterns met so far
    plans.py        from that LP's values to a plan, and from a plan to a solution
    generation.py   column generation
    bounds.py       what is known before the end
    shortage.py     why an instance is infeasible
    diving.py       whole sheets, by rounding
    branching.py    whole sheets, with a proof
    integer.py      those two in turn
    policies.py     the three policies
"""
