"""Cases for a packer: a solver that puts one order onto as few sheets of one size as it can.

profile.py    which instances those are, and when a plan for one is optimal by its area alone
tilings.py    a sheet cut up at random, and the order that such sheets make
draws.py      the families of random cases
"""
