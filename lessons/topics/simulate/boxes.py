"""The three boxes, read into a model, and how much of a preset still holds for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from lessons.stage.settings import SettingError, Settings
from lessons.topics.simulate.examples import Example
from lessons.topics.simulate.model import Model
from lessons.topics.simulate.theory import Theory, theory_of
from lessons.topics.simulate.variables import Line, read_variables
from sampling import InputError
from sampling.distributions.base import Distribution
from sampling.inputs.formula import Formula, read

T = TypeVar("T")
_read = lru_cache(maxsize=256)(read)


@dataclass(frozen=True)
class Question:
    """What was asked, and which parts of it are still as the example has them."""

    model: Model
    example: Example
    same_variables: bool
    same_g: bool
    same_event: bool

    @property
    def theory(self) -> Theory | None:
        if self.same_variables and self.same_g:
            slider = self.example.slider
            return self.example.theory(self.model.sliders.get(slider.name, slider.default))
        g = self.model.g.tree
        return theory_of(self.model.variables[g.text]) if g.op == "name" else None

    @property
    def finds_pi(self) -> bool:
        return self.example.finds_pi and self.same_variables and self.same_g and self.same_event


def read_question(settings: Settings, example: Example) -> Question:
    """Put the boxes on stage, with the example's slider if one of them uses its letter."""
    letter = example.slider.name

    def box(key: str, label: str, parse: Callable[[str], T], **details: object) -> T:
        # The boxes depend on one another, so a bad one is never swapped for the example's.
        text = settings.text(key, label, getattr(example, key), str, **details)
        return _blaming(key, lambda: parse(text))

    lines = box("variables", "Variables", lambda t: read_variables(t, letter), lines=2, refits=True)
    names = tuple(name for line in lines for name in line.names)
    g = box("g", "Function g", lambda text: _read_g(text, names, letter), refits=True)
    event = box(
        "event",
        "Event, if any",
        lambda text: _read_event(text, names, letter),
        hint="none: estimate the mean of g",
    )
    formulas = [*(f for line in lines for _, f in line.arguments), g, *filter(None, [event])]
    sliders = {}
    if letter not in names and any(letter in formula.names for formula in formulas):
        sliders[letter] = settings.slider(f"p.{letter}", example.slider)
    if notes := dict.fromkeys(note for formula in formulas for note in formula.notes):
        settings.add("note", "readings", "", text=" ".join(notes))
    moved = f"p.{letter}" if f"p.{letter}" in settings.edited and sliders else "variables"
    variables = _blaming(moved, lambda: _distributions(lines, sliders))
    own = read_variables(example.variables, letter)
    own_names = tuple(name for line in own for name in line.names)
    own_event = _read_event(example.event, own_names, letter)
    return Question(
        Model(variables, g, event or (g if g.is_condition else None), sliders),
        example,
        same_variables=_meaning(lines) == _meaning(own),
        same_g=names == own_names and g.tree == _read_g(example.g, own_names, letter).tree,
        same_event=(event and event.tree) == (own_event and own_event.tree),
    )


def _blaming(key: str, work: Callable[[], T]) -> T:
    try:
        return work()
    except InputError as error:
        raise SettingError(key, str(error)) from None


def _distributions(
    lines: tuple[Line, ...], sliders: Mapping[str, float]
) -> dict[str, Distribution]:
    made = [(line.names, line.distribution(sliders)) for line in lines]
    return {name: distribution for names, distribution in made for name in names}


def _meaning(lines: tuple[Line, ...]) -> list[object]:
    return [(name, line.family, line.arguments) for line in lines for name in line.names]


def _read_g(text: str, names: tuple[str, ...], letter: str) -> Formula:
    head, equals, rest = text.partition("=")
    if equals and head.partition("(")[0].strip() == "g":  # g = …, or g(X, Y) = …
        text = rest.strip()
    return _using(_read(text, (*names, letter)), names)


def _read_event(text: str, names: tuple[str, ...], letter: str) -> Formula | None:
    if not text:
        return None
    if text.startswith("P(") and text.endswith(")") and "P" not in names:
        text = text[1:]
    event = _using(_read(text, (*names, "g", letter)), (*names, "g"))
    if not event.is_condition:
        raise InputError(f"An event is true or false, as g > 2 is, or 0 < {names[0]} < 1.")
    return event


def _using(formula: Formula, names: tuple[str, ...]) -> Formula:
    if not set(formula.names) & set(names):
        raise InputError(f"Nothing here is random. Use at least one of {', '.join(names)}.")
    return formula
