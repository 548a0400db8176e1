"""Reading a typed distribution of gaps or of services."""

import re
from contextlib import suppress
from functools import partial

import sampling as s
from lessons.authoring import SettingError, Settings, read_number, shown
from sampling.distributions.base import Distribution
from sampling.numerics.guards import check_times
from variate_lab.inputs.families import family_called, name_and_bracket
from variate_lab.stage.own_work.task import read_target
from variate_lab.stage.walk.tasks import kind_and_text

_FORMS = "a name such as Uniform(2, 5), one fixed time, or a table such as 1: 0.4, 3: 0.6"
_WHOLE_RANGE = re.compile(r"(?:[a-z ]+ )?(\d+) *(?:to|and|\.\.+|…|[-–]) *(\d+)")
_UNIT = re.compile(r"\b(?:sec(?:ond)?s?|min(?:ute)?s?|hours?|hrs?|days?)\b(?!\()")


def ask_times(settings: Settings, gaps: str, services: str) -> tuple[Distribution, Distribution]:
    """The two boxes, which open with these texts, and a note on how they were read."""
    between, service = (
        settings.text(key, key.title(), text, partial(_read, key), place="top", refits=True)
        for key, text in (("gaps", gaps), ("services", services))
    )
    words = (
        f"The mean gap is {shown(between.mean, 4)}, and the mean service {shown(service.mean, 4)}."
    )
    words += f" Both must be in the same unit. Type {_FORMS}."
    if not between.variance * service.variance:
        words += " A fixed time uses up a random number too."
    settings.add("note", "read", "", text=words, place="top")
    return between, service


def _read(key: str, text: str) -> Distribution:
    what, times = f"A {key.removesuffix('s')}", _distribution(key, text)
    if isinstance(times, s.Poisson) and key == "gaps":
        rate = shown(times.mean, 12)
        raise s.InputError(
            f"“Poisson arrivals” have exponential gaps. For {rate} an hour, with services in "
            f"minutes, type Exponential(rate = {rate}/60). For {rate} a minute, leave out the /60."
        )
    check_times(times, what)
    if not 1e-6 <= times.mean <= 1e6:
        raise s.InputError(f"{what} needs a mean from 0.000001 to 1,000,000.")
    return times


def _distribution(key: str, text: str) -> Distribution:
    if ends := _WHOLE_RANGE.fullmatch(text):
        meant = f"DiscreteUniform({ends[1]}, {ends[2]})"
        question = (
            f"Is it a whole number? For any time between, write Uniform({ends[1]}, {ends[2]})."
        )
        raise SettingError(key, question, (f"Use {meant}", meant))
    if _UNIT.search(text):
        raise s.InputError(
            "Leave out the unit, and give both boxes in the same one. In minutes, random arrivals "
            "at 4 an hour are Exponential(rate = 4/60)."
        )
    with suppress(s.InputError):
        return s.Discrete([float(read_number(text))], [1])
    if kind_and_text(text)[0] or family_called((name_and_bracket(text) or ("",))[0]):
        return read_target(text)
    if ":" in text:
        return read_target(f"pmf {text}")
    raise s.InputError(f"Type {_FORMS}. Begin a formula with pdf or cdf, as in pdf 2x, 0 < x < 1.")
