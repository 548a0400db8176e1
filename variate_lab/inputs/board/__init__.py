"""From a typed density to its inverse, a line at a time.

`lines.py` writes the board. It hands the `tasks.py` that need SymPy to a function that it is given,
and checks every answer against the numerical distribution. Only `worker.py`, which is a process of
its own, imports `calculus.py`, and with it SymPy.
"""
