"""The best guillotine pattern at given item values. It knows nothing of LPs. In reading order:

geometry.py    kerf, trim, decimals and rotation, turned into whole sizes
trees.py       a pattern as a tree of cuts
graph.py       the rectangles that are worth considering
bands.py       one knapsack: all rectangles of one breadth
unstaged.py    the value of every rectangle, with any number of stages
staged.py      the same under a limit on stages
search.py      from those values to the best patterns
strips.py      two stages, where branching has put a price on the strips themselves

For few copies of each item:

greedy.py      good patterns, at once
blocks.py      patterns built from the bottom up
outside.py     what the rest of a sheet can add to a block
building.py    the best block
limited.py     those three in turn
"""
