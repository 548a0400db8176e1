"""A target, or a proposal, from a typed formula."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, cast

from lessons.authoring import SettingError, Settings
from lessons.workbench.controls import forget
from lessons.workbench.examples import Slider
from lessons.workbench.target import Target
from sampling import InputError
from variate_lab.inputs.formula import FormulaError
from variate_lab.inputs.formula.words import likely
from variate_lab.inputs.typed import Kind, free_factor, from_reading, read_distribution

_PREFIXES = {"f": "d", "g": "g"}  # of the parameters' keys
_read = lru_cache(maxsize=64)(read_distribution)


def typed(
    settings: Settings,
    key: str,
    label: str,
    kind: str,
    default: str,
    sliders: Mapping[str, Slider],
    **details: Any,
) -> Target:
    """A box for the formula, and a slider for each of its other letters.

    `sliders` replace the guessed ones for as long as the box holds its default.
    """
    parse = partial(_read, kind=cast(Kind, kind))
    if key in settings.texts and key not in settings.edited:
        linked = settings.texts[key] = _with_named_sliders(settings.texts, key)
        try:
            parse(linked.strip())
        except FormulaError as error:
            settings.questioned = SettingError(key, str(error), error.mend), linked
            settings.notices.append("The link's formula needs mending, so an example is shown.")
            del settings.texts[key]
    reading = settings.text(key, label, default, parse, lines=2, submits=True, **details)
    text, prefix = settings.values[key], f"{_PREFIXES[key]}."

    def with_sliders(settings: Settings) -> Target | str:
        values = {}
        for declared in reading.parameters:
            if (name := declared.name) == free_factor(reading):
                continue  # the total decides it
            if text == default and name in sliders:
                declared = replace(declared, default=sliders[name][0], usual=sliders[name][1:])
            values[name] = settings.slider(prefix + name, declared)
        return _make(kind, text, tuple(values.items()))

    if key in settings.edited:  # the last formula's values stay only if they suit this one
        for name in (*dict(reading.stated), *(each.name for each in reading.fitted)):
            settings.texts.pop(prefix + name, None)
        if isinstance(with_sliders(Settings(settings.texts)), str):
            forget(settings, prefix)
    made = with_sliders(settings)
    if isinstance(made, str):
        raise SettingError(key, made) if key in settings.edited else InputError(made)
    return made


def _with_named_sliders(texts: Mapping[str, str], key: str) -> str:
    """A link's formula. A word such as "rate" for which it has a slider is stated in the text."""
    text = texts[key]
    for setting in texts:
        prefix, _, word = setting.partition(".")
        named = prefix == _PREFIXES[key] and re.fullmatch("[A-Za-z]{2,}", word)
        if named and re.search(rf"\b{word}\b", text) and not re.search(rf"\b{word} *=", text):
            slip = likely(word, (), called=False)  # such as the "infinite" of 0 < x < infinite
            text += "" if slip else f", where {word} = {texts[setting]}"
    return text


@lru_cache(maxsize=24)
def _make(kind: str, text: str, values: tuple[tuple[str, float], ...]) -> Target | str:
    """The target, or the refusal: a refused formula stays in its box, and is asked for again."""
    try:
        made = from_reading(_read(text, kind=cast(Kind, kind)), dict(values))
    except InputError as error:
        return str(error)
    reading = made.reading
    return Target(made, latex=reading.latex, notes=made.notes, cost=reading.formula.cost)
