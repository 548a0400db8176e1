"""A student's own work: her draws, her formulas and her code, judged and played on a stage.

`film.py` and `trace.py` need only NumPy, because they also run in her browser.
"""
