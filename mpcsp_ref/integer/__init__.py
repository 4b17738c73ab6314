"""Whole sheets: a plan at once, better ones as time allows, and a proof of the best. In reading order:

job.py          what all the searches share
search.py       which of them run, and how they share the work
turns.py        how several run at once

Plans. These are heuristics, and prove nothing:

first_plan.py   first fit
slots.py        a sheet that single pieces go into and come out of
packing.py      given pieces into given sheets
repacking.py    the same pieces into fewer sheets
residual.py     the LP of what remains once some sheets are cut
diving.py       cut what that LP is surest of, and repeat
windows.py      a long horizon, a few periods at a time

Bounds. Each can be written down and checked:

nodes.py        the plans that obey some branches, with a bound and its evidence
quantities.py   what is branched on
choosing.py     which of those
counting.py     pricing by area alone
pricers.py      pricing under the branches
tree.py         branch and price
whole_nodes.py  plans at its nodes
proofs.py       from its leaves to a proof
"""
