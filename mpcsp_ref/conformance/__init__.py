"""Put many requests to another solver, and say where it is wrong.

protocol.py    requests, and our own answers to them
support.py     which requests a solver has declared that it takes
cases.py       the fixed vectors, and draws.py: the random cases
program.py     a solver as a child process
examiner.py    one request, one reply, one result
runner.py      all the cases, and the known failures
shrinking.py   a failure, made as small as it will go
summary.py     the results in words, and junit.py: for a CI server
"""
