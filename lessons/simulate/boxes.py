"""The three boxes, read into a model, and how much of a preset still holds for it."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property

from lessons.authoring import SettingError, Settings
from lessons.simulate.examples import Example
from lessons.simulate.problem.laws import Tabled, Variable
from lessons.simulate.problem.mends import MendableError
from lessons.simulate.problem.mixtures import PART_OF, Mixture
from lessons.simulate.problem.model import Model, RandomList
from lessons.simulate.problem.queries import is_event, read_quantity, read_query
from lessons.simulate.problem.scope import Scope
from lessons.simulate.problem.variables import Line, read_variables
from lessons.simulate.theory import Theory, restricted, theory_of
from sampling import InputError
from sampling.distributions.base import Distribution
from variate_lab.inputs.families import Named
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.tree import COMPARISONS, joined, name
from variate_lab.inputs.typed import Typed

_BOXES: dict[str, tuple[str, dict[str, object]]] = {
    "variables": ("Variables", {"lines": 2}),
    "g": ("Function g", {}),
    "event": ("Event, if any", {"hint": "none: estimate the mean of g"}),
}


@dataclass(frozen=True)
class Question:
    """What was asked, and which parts of it are still as the example has them."""

    model: Model
    example: Example
    same_variables: bool
    same_g: bool
    same_event: bool
    same_given: bool

    @property
    def same_pile(self) -> bool:
        return self.same_variables and self.same_g

    @property
    def variance(self) -> float:
        """The variance of g. It is infinite if g has none, and NaN if it isn't known."""
        if not self.theory or (variance := self.theory.variance) is None:
            return math.nan
        return variance if math.isfinite(variance) else math.inf

    @cached_property
    def theory(self) -> Theory | None:
        model, slider = self.model, self.example.slider
        if self.same_pile:
            own = self.example.theory(model.sliders.get(slider.name, slider.default))
            if self.same_given:
                return own
            if not _own(self.example).given:
                return restricted(own, model)
        lone = model.variables.get(model.g.tree.text) if model.g.tree.op == "name" else None
        return (
            restricted(theory_of(lone), model) if isinstance(lone, Distribution | Mixture) else None
        )

    @property
    def finds_pi(self) -> bool:
        return self.example.finds_pi and self.same_pile and self.same_event and self.same_given


@dataclass(frozen=True)
class _Boxes:
    """The boxes as read, before the slider has a value."""

    lines: tuple[Line, ...]
    scope: Scope
    g: Formula
    event: Formula | None
    given: Formula | None
    lengths: dict[str, Formula]

    @property
    def laws(self) -> list[object]:
        return [*((each, line.law) for line in self.lines for each in line.names), self.lengths]

    def meaning(self, formula: Formula | None) -> list[object]:
        """The formula with its summaries, whose names alone say nothing."""
        used = self.scope.uses(formula.names if formula else ())
        return [formula, *(each for key, each in self.scope.summaries.items() if key in used)]


def read_question(settings: Settings, example: Example) -> Question:
    """Put the boxes on stage, with the example's slider if one of them uses its letter."""

    def box(key: str) -> str:
        # The boxes depend on one another, so a bad one is never swapped for the example's.
        label, details = _BOXES[key]
        return settings.text(key, label, getattr(example, key), str, refits=True, **details)

    letter, own = example.slider.name, _own(example)
    boxes = _read_boxes(box, letter)
    scope, lengths = boxes.scope, boxes.lengths
    formulas = filter(None, [boxes.g, boxes.event, boxes.given, *lengths.values()])
    used = scope.uses(
        each for part in (*formulas, *(line.law for line in boxes.lines)) for each in part.names
    )
    sliders = {}
    if letter in used and letter not in (*scope.variables, *scope.lists):
        sliders[letter] = settings.slider(f"p.{letter}", example.slider)
    with _blaming(f"p.{letter}" if f"p.{letter}" in settings.edited and sliders else "variables"):
        made = [(line.names, line.variable(sliders)) for line in boxes.lines]
    for names, variable in made:
        if isinstance(variable, Typed):
            scope.note(*(f"{names[0]}: {note}" for note in variable.notes))
    if scope.notes:
        settings.add("note", "readings", "", text=" ".join(scope.notes))
    variables: dict[str, Variable] = {}
    lists = {}
    for each, variable in ((each, variable) for names, variable in made for each in names):
        if each in lengths and isinstance(variable, Distribution | Mixture):
            lists[each] = RandomList(variable, lengths[each])
        elif each in scope.variables:
            picker = {PART_OF + each: variable.choice} if isinstance(variable, Mixture) else {}
            variables |= {**picker, each: variable}
    summaries = {key: summary for key, summary in scope.summaries.items() if key in used}
    own_uniforms = settings.texts.get("source", "seed") != "seed"
    return Question(
        Model(
            variables, boxes.g, boxes.event, sliders, boxes.given, summaries, own_uniforms, lists
        ),
        example,
        same_variables=boxes.laws == own.laws,
        same_g=scope.variables == own.scope.variables
        and boxes.meaning(boxes.g) == own.meaning(own.g),
        same_event=boxes.event == own.event,
        same_given=boxes.given == own.given,
    )


@cache
def _own(example: Example) -> _Boxes:
    return _read_boxes(lambda key: getattr(example, key), example.slider.name)


@contextmanager
def _blaming(key: str, text: str = "") -> Iterator[None]:
    """Put any message beside this control. A question's button changes the box's `text`."""
    try:
        yield
    except MendableError as error:
        raise SettingError(key, str(error), error.mend_in(text)) from None
    except InputError as error:
        raise SettingError(key, str(error)) from None


def _read_boxes(box: Callable[[str], str], letter: str) -> _Boxes:
    """P(…), E[…] and a condition may each be typed in either box."""
    variables, g_text, event_text = box("variables"), box("g"), box("event")
    with _blaming("variables", variables):
        lines, scope = read_variables(variables, letter, f"{g_text}\n{event_text}")
    truths = {each for line in lines if _is_truth(line) for each in line.names}

    def condition(text: str) -> Formula:
        formula = read_quantity(text, scope, truths)
        if not is_event(formula, truths):
            example = f"0 < {scope.variables[0]} < 1"
            raise InputError(f"An event is true or false, as g > 2 is, or {example}.")
        return formula if formula.is_condition else scope.read(f"({text}) = 1")

    with _blaming("g", g_text):
        label, g_text = _labelled(g_text, scope)
        first = read_query(g_text, scope)
        if not (first.quantity or event_text):
            raise InputError(f"Type a formula in the variables, such as {scope.variables[0]}^2.")
        g = None
        if first.quantity:
            text = first.quantity
            g = condition(text) if first.asks == "P" else read_quantity(text, scope, truths)
        if g and label:
            scope.definitions[label] = g.tree
        givens = [condition(first.given)] if first.given else []
    with _blaming("event", event_text):
        second, event = read_query(event_text, scope), None
        if g and second.asks == "E":
            scope.definitions["g"] = g.tree
        elif g:
            scope.others.append("g")
        if second.asks == "E":
            typed, g = g, read_quantity(second.quantity, scope, truths)
            if typed and typed != g:
                scope.note("The Event box asks for a mean, so what it names stands in for g.")
        elif second.quantity or second.asks:
            event = condition(second.quantity)
            if first.asks:
                scope.note(f"The Event box is what is estimated. Empty it to get {first.asks}(…).")
        givens += [condition(second.given)] if second.given else []
    g = g or _subject(event, scope)
    given = Formula(joined("and", [each.tree for each in givens])) if givens else None
    lengths = {stem: scope.length(stem) for stem, end in scope.lists.items() if end}
    return _Boxes(lines, scope, g, event or (g if g.is_condition else None), given, lengths)


def _labelled(text: str, scope: Scope) -> tuple[str, str]:
    """Take "g =", "g(X, Y) =" or a new name, as in "Z =", from the front. Return any new name."""
    head, equals, rest = (part.strip() for part in text.partition("="))
    if equals and head.partition("(")[0].strip() == "g":
        return "", rest
    new = re.fullmatch(r"[A-Z]\d*", head) and head not in scope and head.lower() not in scope
    return (head, rest) if new and rest and rest[0] != "=" else ("", text)


def _is_truth(line: Line) -> bool:
    """Whether its variables are 0 or 1, and so can stand for events."""
    if isinstance(line.law, Tabled):
        return all(f.tree.op == "number" and f.tree.value in (0, 1) for f in line.law.values)
    return isinstance(line.law, Named) and line.law.family.name == "Bernoulli"


def _subject(event: Formula | None, scope: Scope) -> Formula:
    """What to pile up when g is left empty: what the event compares, or the first variable."""
    sides = event.tree.args if event and event.tree.op in COMPARISONS else ()
    random = (side for side in sides if scope.uses(side.names) & {*scope.variables})
    return Formula(next(random, name(scope.variables[0])))
