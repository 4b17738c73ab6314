"""An independent judge of answers. It imports the model and nothing else, and solves no LP.

    geometry.py      can this pattern be cut?
    plan.py          does this plan obey the model, and cost what it says?
    sizes.py         sizes without kerf or trim, and a knapsack
    recursion.py     what is the most that any pattern is worth?
    duals.py         what must duals satisfy, given the patterns to hold them against?
    certificate.py   do these duals prove what they are said to?

For whole sheets:

    proof.py         does this tree of splits and duals show that no plan is cheaper?
    lean.py          which plans need bounding?
    arguments.py     why does no pattern pay?
    blocks.py        the same, with few copies of each item

Every check is exact. Forgiving the rounding in another solver's floats is left to `judge/`.
"""
