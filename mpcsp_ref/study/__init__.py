"""The computational study in section 4 of the paper.

paper.py        its eight classes and its Table 2, as printed
generator.py    its random instances
trials.py       draw, reject and solve, on any executor
workers.py      the executor that the command uses
checkpoints.py  finished trials on disk, so that a study can resume
summary.py      means and spreads for each class
rendering.py    those as text, CSV and JSON
chart.py        and as a picture
"""

from mpcsp_ref.study.generator import generate
from mpcsp_ref.study.rendering import render
from mpcsp_ref.study.trials import Study, Trial, run_study

__all__ = ["Study", "Trial", "generate", "render", "run_study"]
