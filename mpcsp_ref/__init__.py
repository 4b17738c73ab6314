"""An exact reference solver for the two-dimensional multi-period cutting stock problem."""

__version__ = "1.0.0"
