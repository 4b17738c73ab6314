"""One answer from another solver: right, wrong or undecided.

judge.py        what an answer claims, and in which order that is looked at
plans.py        the plan in an answer, and counts.py: can a pattern be cut that is given only as counts?
claims.py       claims about the optimum: proved by the answer's duals (safe_bound.py) or by solving (oracle.py)
myopic.py       the same for period-by-period, whose value depends on ties (ties.py)
prices.py       a pricer's answer
"""
