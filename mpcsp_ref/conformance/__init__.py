"""Judging other solvers: one answer with `judge.check`, a whole program with `runner.run`.

judge.py       what an answer claims, and in which order that is looked at
claims.py      claims about the optimum: proved by the answer's duals, or else settled by solving
myopic.py      the same for period-by-period, whose value depends on ties
counts.py      can a pattern be cut that is given only as counts?
protocol.py    requests, and our own answers to them
runner.py      vectors and random cases, put to a solver
"""
