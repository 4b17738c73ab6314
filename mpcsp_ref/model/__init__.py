"""What an instance is and what an answer is, as frozen data. In reading order:

instance.py   the question, and the model's equations
solution.py   the answer
proof.py      a proof for whole sheets
steps.py      a long computation as a generator

What those are made with:

numbers.py    exact numbers
fields.py     how a field is read, or refused
limits.py     how large a job may be
errors.py     the exceptions
"""
