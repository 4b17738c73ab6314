def warn_of_a_long_solve(instance, settings, solves):
    pass
