"""An independent judge of answers. It imports the model and nothing else, and solves nothing.

    geometry.py      can this pattern be cut?
    plan.py          does this plan obey the model, and cost what it says?
    recursion.py     what is the most that any pattern is worth?
    duals.py         what must duals satisfy, given the patterns to hold them against?
    certificate.py   do these duals prove what they are said to?

Every check is exact. Forgiving the rounding in another solver's floats is left to `judge/`.
"""
