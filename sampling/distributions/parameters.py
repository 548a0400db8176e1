"""A parameter is declared once; its validation, slider, label and URL name come from that."""

import dataclasses
import math
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any

from sampling.errors import InputError


@dataclass(frozen=True)
class Parameter:
    """A number with a name, the values it may take and the `usual` ones that a slider offers."""

    name: str
    label: str
    default: float
    usual: tuple[float, float]
    step: float = 0.01
    above: float | None = None
    least: float | None = None
    below: float | None = None
    most: float | None = None
    whole: bool = False

    @property
    def allowed(self) -> str:
        """The range in words, such as "a finite number above 0"."""
        bounds = {
            "above": self.above,
            "at least": self.least,
            "below": self.below,
            "at most": self.most,
        }
        limits = [f"{word} {bound:,.15g}" for word, bound in bounds.items() if bound is not None]
        kind = "a whole number" if self.whole else "a finite number"
        return f"{kind}, {' and '.join(limits)}" if limits else kind

    def check(self, value: object) -> float:
        """Return `value` as a float (an int if whole), or raise an error that gives the range."""
        try:
            number = float(value) if isinstance(value, Real | Decimal) else math.nan
        except OverflowError:
            number = value = math.inf
        if not (
            math.isfinite(number)
            and (self.above is None or number > self.above)
            and (self.least is None or number >= self.least)
            and (self.below is None or number < self.below)
            and (self.most is None or number <= self.most)
            and (not self.whole or number.is_integer())
        ):
            shown = f"{value:.15g}" if isinstance(value, float) else repr(value)[:40]
            raise InputError(f"{self.name} must be {self.allowed}, not {shown}.")
        return int(number) if self.whole else number


def parameter(label: str, default: float, usual: tuple[float, float], **limits: Any) -> Any:
    """Declare a dataclass field as a parameter, which takes the field's name."""
    declared = Parameter("", label, default, usual, **limits)
    return dataclasses.field(default=default, metadata={"parameter": declared})


def parameters_of(owner: Any) -> tuple[Parameter, ...]:
    """The parameters of a dataclass, or of one of its instances, in order."""
    return _declared(owner if isinstance(owner, type) else type(owner))


@lru_cache(maxsize=64)
def _declared(owner: type) -> tuple[Parameter, ...]:
    if not dataclasses.is_dataclass(owner):
        return ()
    return tuple(
        dataclasses.replace(field.metadata["parameter"], name=field.name)
        for field in dataclasses.fields(owner)
        if "parameter" in field.metadata
    )


MOST_DRAWS = 100_000_000
_SAMPLE_SIZE = Parameter("n", "Draws", 1, (1, 10_000), least=0, most=MOST_DRAWS, whole=True)


def sample_size(n: object) -> int:
    """Check a number of draws."""
    return int(_SAMPLE_SIZE.check(n))
