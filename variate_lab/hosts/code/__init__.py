"""Running a student's code in her browser: the runtimes, and the files that its workers use.

The server never runs her code. It only hands out these files. `docs/own-work.md` has the design.
"""
