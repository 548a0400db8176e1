"""Reading formulas as people type them. Nothing typed is ever run as code.

    g = read("max(X, Y) + 2X1", names=["X", "Y", "X1"])   # without names, any letter will do
    g.names                    # ("X", "Y", "X1"): those that it uses
    g.latex, g.notes           # how it was read; plain sentences on ambiguous readings
    g.is_condition             # True for an event such as "X > Y and X < 2"
    g.cost                     # about the nanoseconds for one value
    g.evaluate({"X": x, "Y": y, "X1": 3})    # floats: NaN if undefined, 1 or 0 for a condition
    g.python(), g.r()          # source; both take {name: text} to rename, else use `identifier`

    number("ln(4/3)")          # a finite float; also 135/64, 0,25 and 25%

Each name has one spelling, which `canonical` gives: λ for lambda, X1 for X_1. Bad input raises
`FormulaError`, an `InputError` with a plain-text message and the `position` at fault. Notes and
messages quote what was typed, so a page must not show them as Markdown.
"""

from variate_lab.inputs.formula.expression import Formula, number, read
from variate_lab.inputs.formula.printing import identifier
from variate_lab.inputs.formula.symbols import canonical
from variate_lab.inputs.formula.tokens import MOST_CHARACTERS
from variate_lab.inputs.formula.tree import FormulaError

__all__ = [
    "MOST_CHARACTERS",
    "Formula",
    "FormulaError",
    "canonical",
    "identifier",
    "number",
    "read",
]
