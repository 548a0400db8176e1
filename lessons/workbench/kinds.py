"""Changing "Given as" loses nothing: what the new kind can't use is set aside in the link.

Settings that a kind doesn't read stay in the link by themselves. Only those that two kinds would
read differently need another key meanwhile.
"""

from collections.abc import Iterable

from lessons.authoring import Settings
from lessons.workbench.controls import forget
from lessons.workbench.examples import EXAMPLES, KINDS, Example
from lessons.workbench.formulas import typed
from lessons.workbench.tables import TABLE_KEYS
from lessons.workbench.target import Target
from sampling import InputError
from variate_lab.inputs.data.record import quoted
from variate_lab.stage.settings import LONGEST_TEXT

_FILE_KEYS = ("file", "file.crc", *TABLE_KEYS)


def swap_tables(settings: Settings, kind: str) -> None:
    """A pasted table and a file use the same keys. They are the file's if `file` is among them."""
    if kind != "file" and "file" in settings.texts:
        _move(settings, _FILE_KEYS, "", "uploaded.")
    if kind == "data":
        _move(settings, TABLE_KEYS, "pasted.", "")
    if kind == "file" and "file" not in settings.texts and "kind" in settings.edited:
        _move(settings, TABLE_KEYS, "", "pasted.")
        _move(settings, _FILE_KEYS, "uploaded.", "")
    if kind in ("data", "file") and "f" in settings.texts and not _is_example(settings.texts["f"]):
        _move(settings, ["f"], "", "typed.")


def formula(settings: Settings, kind: str, example: Example) -> Target:
    """The formula in the box. The visitor's own is judged as the new kind; an example gives way."""

    def read(settings: Settings) -> Target:
        label = "Formula, then where it holds"
        return typed(settings, "f", label, kind, example.text, example.sliders, place="top")

    if "kind" not in settings.edited:
        return read(settings)
    text, aside = settings.texts.get("f", example.text), settings.texts.get("typed.f")
    if text != example.text and _is_example(text):
        forget(settings, "f", *([] if aside else ["d."]))
    edited, settings.edited = settings.edited, [*settings.edited, "f"]
    if aside and "f" not in edited and _is_example(text):
        try:
            read(Settings(settings.texts | {"f": aside}, ["f"]))
            _move(settings, ["f"], "typed.", "")
            settings.edited = edited  # so its sliders stay where they were
        except InputError as error:
            settings.notices.append(
                f"Your formula {quoted(aside)} is kept aside, since it is no "
                f"{KINDS[kind].lower()}. {error}"
            )
    return read(settings)


def _is_example(text: str) -> bool:
    return any(text == example.text for example in EXAMPLES.values())


def _move(settings: Settings, keys: Iterable[str], old: str, new: str) -> None:
    for key in keys:
        if old + key in settings.texts:
            settings.texts[new + key] = settings.texts.pop(old + key)
            settings.values[new + key] = settings.texts[new + key][:LONGEST_TEXT]
