"""Put many requests to another solver, and say where it is wrong.

protocol.py    requests, and our own answers to them
support.py     which requests a solver has declared that it takes
cases.py       the fixed vectors, and draws.py: the random cases, made with dice.py
packers/       the cases for a one-period packer, whose optima are known by construction
program.py     a solver as a child process
examiner.py    one request, one reply, one result
runner.py      all the cases, and the known failures
shrinking.py   a failure, made as small as it will go
quality.py     how far a heuristic is from the optimum
declined.py    the options that fit a solver which declined most cases
summary.py     the results in words, and junit.py: for a CI server
"""
