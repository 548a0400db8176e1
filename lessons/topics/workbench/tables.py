"""A target from a pasted table or from a file."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lessons.stage.settings import SettingError, Settings
from lessons.topics.workbench.controls import forget, listed
from lessons.topics.workbench.examples import JOURNEYS
from lessons.topics.workbench.target import Target, table_target
from lessons.topics.workbench.upload import Upload, spell
from sampling.inputs.data import from_data, sheet_in_text
from sampling.inputs.data.choosing import Choice, choose
from sampling.inputs.data.named_columns import NamedColumns
from sampling.inputs.data.record import quoted
from sampling.inputs.data.tables import SumError, tabulate

_NONE = "-"  # the option for no column of weights


def pasted(settings: Settings, default: str) -> Target:
    """The table or the observations in the box."""
    if "data" in settings.edited:
        forget(settings, "column", "weights")
    label = "Values, alone or with chances or counts"
    sheet = settings.text("data", label, default, sheet_in_text, lines=2, place="top")
    settings.add("button", "apply", "Use", sends="", place="top")  # leaving the box sends it
    choice = _pick(settings, sheet, partial(choose, sheet))
    try:
        return table_target(tabulate(sheet, choice), sheet)
    except SumError as error:
        text = spell(error.rescaled)
        raise SettingError("data", error.fact, ("Rescale them", text) if text else None) from None


def uploaded(settings: Settings) -> Target:
    """The visitor's file; else the table or the name that a link kept of someone's.

    Nothing here is refused, since a file is no edit that could be undone.
    """
    upload: Upload | None = settings.given.get("upload")
    if upload is None:
        return _from_link(settings)
    if upload.sheet is None:
        return _stand_in(settings, f"{quoted(upload.name)} can't be read. {upload.problem}")
    if settings.texts.get("file.crc") != upload.checksum:
        settings.texts.pop("axes", None)
    settings.values |= {"file": upload.name, "file.crc": upload.checksum}
    made = upload.make(_pick(settings, upload.sheet, upload.choose))
    if made.target is None:
        del settings.values["file.crc"]
        return _stand_in(settings, made.problem)
    if made.text:
        settings.values["data"] = made.text
    return made.target


def _from_link(settings: Settings) -> Target:
    name = settings.texts.get("file", "").strip()[:200]
    if not name:
        return _stand_in(settings, "")
    for key in ("file", "column", "weights"):  # they wait for the file
        if key in settings.texts:
            settings.values[key] = settings.texts[key][:200]
    table = settings.read("data", "", lambda text: from_data(text) if text else None)
    if table is None:
        del settings.values["data"]
        ask = f"This link was made from the file {quoted(name)}. Upload it to see the same draws."
        return _stand_in(settings, ask)
    return replace(table_target(table), notes=(f"The link holds this table from {quoted(name)}.",))


def _stand_in(settings: Settings, warning: str) -> Target:
    settings.texts.pop("axes", None)
    note = "Until a CSV, TSV, text or xlsx file is read, the stage shows made-up data."
    return Target(from_data(JOURNEYS), notes=(note,), warning=warning)


def _pick(settings: Settings, sheet: NamedColumns, guess: Callable[[int | None], Choice]) -> Choice:
    """Lists for the columns, if there are several. A name that the data lacks is dropped."""
    names = sheet.names
    if len(names) == 1:
        return Choice(0)
    if "column" in settings.edited:
        forget(settings, "weights")
    for key in ("column", "weights"):
        if settings.texts.get(key) not in (*names, _NONE if key == "weights" else names[0]):
            settings.texts.pop(key, None)
    choice = guess(None)
    options = {name: name for name in names}
    values = names.index(listed(settings, "column", "Values", options, names[choice.values]))
    choice = choice if values == choice.values else guess(values)
    options = {_NONE: "none"} | {name: name for name in names if name != names[values]}
    if settings.texts.get("weights") not in options:
        settings.texts.pop("weights", None)
    usual = _NONE if choice.weights is None else names[choice.weights]
    weights = listed(settings, "weights", "Weights", options, usual)
    if weights == usual:
        return replace(choice, doubt="")
    return Choice(values, None if weights == _NONE else names.index(weights))
