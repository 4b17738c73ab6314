"""Exit codes."""

OK = 0
WRONG = 1
BAD_INPUT = 2
INFEASIBLE = 3
UNDECIDED = 4
OUR_FAULT = 70
INTERRUPTED = 130
BROKEN_PIPE = 141

OF_STATUS = {
    "optimal": OK,
    "feasible": OK,
    "infeasible": INFEASIBLE,
    "unbounded": INFEASIBLE,
    "unknown": UNDECIDED,
}
