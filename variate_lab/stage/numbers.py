"""Numbers as people type and read them."""

import math
import re
from fractions import Fraction

from sampling import InputError
from sampling.numerics.cuts import meant

_LONGEST = 60
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,_ ]\d{3})+", re.ASCII)


def read_number(text: str, *, whole: bool = False) -> Fraction:
    """Read 0.25, 0,25, 1/4, 25% or 1e-3 exactly. In a `whole` number, 10,000 is ten thousand."""
    typed = text.strip().replace("−", "-").replace("⁄", "/")
    if _GROUPED.fullmatch(typed):
        if not whole and typed.count(",") == 1:
            raise InputError(
                f"“{typed}” could mean {typed.replace(',', '')} or {typed.replace(',', '.')}. "
                "Type the one you mean."
            )
        typed = re.sub("[,_ ]", "", typed)
    parts = [part.strip() for part in typed.removesuffix("%").replace(",", ".").split("/")]
    if len(typed) > _LONGEST or len(parts) > 2 or not all(map(_DECIMAL.fullmatch, parts)):
        found = f"“{typed[:20]}” is not a number." if typed else "This is empty."
        examples = "a whole number such as 12" if whole else "a number such as 0.25, 1/4 or 25%"
        raise InputError(f"{found} Type {examples}.")
    divisor = Fraction(parts[1]) if len(parts) == 2 else 1
    if divisor == 0:
        raise InputError(f"“{typed}” divides by zero.")
    number = Fraction(parts[0]) / divisor / (100 if typed.endswith("%") else 1)
    if abs(number) > 10**308:
        raise InputError(f"“{typed}” is too large: the limit is 1e308.")
    return number


def spelled(number: float | Fraction) -> str:
    """The shortest text that `read_number` turns back into this number."""
    text = repr(float(number)).removesuffix(".0")
    if isinstance(number, Fraction) and Fraction(text) != number:
        return str(number)
    return text


def shown(number: float, digits: int = 4, *, fraction: bool = False) -> str:
    """A number for reading: to `digits` significant digits, or as a small exact `fraction`."""
    if math.isnan(number):
        return "none"
    if math.isinf(number):
        text = "∞" if number > 0 else "-∞"
    elif fraction and meant(number).denominator <= 4096:
        text = str(meant(number))
    elif 10**digits <= abs(number) < 1e15:
        text = f"{number:,.0f}"
    else:
        text = re.sub(r"e\+?(-?)0*", r"e\1", f"{number + 0.0:.{digits}g}")
    return text.replace("-", "−")
