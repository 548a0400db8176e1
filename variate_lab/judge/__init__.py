"""The one judge of a sample: do these draws come from that distribution, independently?

`targets.py` tabulates a distribution. The other modules need only NumPy and that table, so the
same source also runs in a browser's Python.

Every test compares a count with a bound on its tail that holds at any sample size. The tests'
chances of a false alarm, which are named `_ALARM`, add up to 1 in 10,000.
"""
