"""A target from a pasted table or from a file."""

from dataclasses import replace
from functools import partial

from lessons.authoring import Code, SettingError, Settings, density_code, quantile_code
from lessons.workbench.controls import forget, listed
from lessons.workbench.examples import JOURNEYS
from lessons.workbench.reading import CHOICES, Read, Reader
from lessons.workbench.target import Target, table_target
from lessons.workbench.upload import Upload
from sampling import InputError, from_data
from variate_lab.inputs.data.choosing import ALL, NONE
from variate_lab.inputs.data.classes import Grouped, are_classes
from variate_lab.inputs.data.headers import listing
from variate_lab.inputs.data.record import Data, quoted

TABLE_KEYS = ("data", *CHOICES, "classes")
_CLASSES = {"labels": "labels", "spread": "spread evenly"}
_NO_DATA = ("empty", "no value", "a comment or a ruled line", "the header again")


class TableError(SettingError):
    """A pasted table that is refused as it was `read`. Another choice may make it good."""

    def __init__(self, message: str, read: Read) -> None:
        super().__init__("data", message)
        self.read = read


def pasted(settings: Settings, default: str) -> Target:
    """The table or the observations in the box."""
    _forget_outdated(settings)

    def parse(text: str) -> Read:
        read = Reader(text).read(settings.texts)
        if read.outline is None and "data" in settings.edited:  # a link keeps its text
            raise InputError(read.problem)
        return read

    label = "Values, alone or with chances or counts"
    read = settings.text("data", label, default, parse, lines=2, place="top")
    settings.add("button", "apply", "Use", sends="", place="top")  # leaving the box sends it
    if read.problem and not read.question and "data" in settings.edited:
        raise TableError(read.problem, read)
    return _target(settings, read)


def uploaded(settings: Settings) -> Target:
    """The visitor's file; else the table or the name that a link kept of someone's.

    Nothing here is refused, since a file is no edit that could be undone.
    """
    upload: Upload | None = settings.given.get("upload")
    if upload is None:
        return _from_link(settings)
    name, checksum = settings.texts.get("file", ""), settings.texts.get("file.crc", "")
    if checksum != upload.checksum:
        forget(settings, "axes")
        if checksum:  # of another file, whose later version may well have the same columns
            same = ("sheet", "column", "weights", "classes") if name == upload.name else ()
            for key in set(TABLE_KEYS) - set(same):  # even if just edited, for that other file
                settings.texts.pop(key, None)
            upload.awaited = "" if checksum in upload.earlier else name[:200]
    _forget_outdated(settings)
    read = upload.reader.read(settings.texts)
    if read.outline is None:
        unreadable = f"{quoted(upload.name)} can't be read. {read.problem}"
        return replace(_from_link(settings), warning=unreadable)
    settings.values |= {"file": upload.name, "file.crc": upload.checksum}
    settings.texts.pop("data", None)
    settings.values.pop("data", None)
    target = _target(settings, read)
    text = "" if read.data is None or target.made_up else upload.spelled(read.data)
    if text:
        settings.values["data"] = text
    name = quoted(upload.name)
    link = f"A link holds this table from {name}." if text else f"A link will ask for {name}."
    warning = target.warning
    if upload.awaited:
        other = f"This is not the {quoted(upload.awaited)} that the link was made from"
        warning = f"{other}, so the draws may differ. {warning}".strip()
    return replace(target, notes=(*target.notes, link), warning=warning)


def _from_link(settings: Settings) -> Target:
    """The file's checksum and the choices are not read here, and so wait for it in the link."""
    name = settings.texts.get("file", "").strip()[:200]
    if not name:
        return _stand_in("")
    settings.values["file"] = name
    read = settings.read("data", "", lambda text: Reader(text).read({}))
    if read.data is None:
        del settings.values["data"]
        ask = f"This link was made from the file {quoted(name)}. Upload it to see the same draws."
        return _stand_in(ask)
    note = f"The link holds this table from {quoted(name)}. Upload it to change how it is read."
    target = replace(table_target(read.data), notes=(note,))
    return _spread_if_asked(settings, read.data, target)


def _stand_in(warning: str) -> Target:
    note = "Until your data is read, the stage shows made-up data."
    return Target(from_data(JOURNEYS), notes=(note,), warning=warning, made_up=True)


def _forget_outdated(settings: Settings) -> None:
    """Each choice depends on those before it, but a row put back leaves the columns as they are."""
    for i, key in enumerate(TABLE_KEYS):
        if key in settings.edited and key in ("data", "sheet", "runs", "header", "column"):
            forget(settings, *TABLE_KEYS[i + 1 :])
    if "weights" in settings.edited:
        forget(settings, "rescale")
    if "column" in settings.edited:  # so that "From" brings "To" with it
        settings.texts.setdefault("classes", "labels")


def _target(settings: Settings, read: Read) -> Target:
    """The target with its controls. A choice that leads nowhere is kept, so that she can go on."""
    for key in CHOICES:
        settings.texts.pop(key, None)
        settings.values.pop(key, None)
    settings.texts |= read.taken
    settings.values |= read.taken
    _offer_columns(settings, read)
    if read.question:
        settings.add("note", "question", "", text=read.problem, alarm=True, place="top")
        for label, key, text in read.question.buttons:
            settings.add("button", key, label, sends=text, place="top")
        note = "Nothing is drawn until you answer how to read your data."
        return replace(_stand_in(""), notes=(note,), read=read)
    if (data := read.data) is None:
        return replace(_stand_in(read.problem), read=read if read.outline else None)
    try:
        target = table_target(data)
    except InputError as error:
        if "data" in settings.edited:
            raise
        return replace(_stand_in(str(error)), read=read)
    _say_unused(settings, read, data)
    return _spread_if_asked(settings, data, replace(target, read=read))


def _offer_columns(settings: Settings, read: Read) -> None:
    offer = partial(listed, settings)
    if "sheet" in read.taken:
        offer("sheet", "Sheet", {name: name for name in read.sheets}, read.taken["sheet"])
    if read.columns and read.choice and "column" in read.taken:
        options, column = {name: name for name in read.columns.names}, read.taken["column"]
        offer("column", "Values", options | {ALL: "all cells"}, column)
        others = {name: name for name in options if column not in (name, ALL)}
        offer("weights", "Weights", {NONE: "none"} | others, read.taken["weights"])


def _say_unused(settings: Settings, read: Read, data: Data) -> None:
    """Beside the picture: whatever could be data and isn't used."""
    reading = data.reading
    unused = []
    if reading.unused:
        unused.append(f"the column{'s' * (len(reading.unused) > 1)} {listing(reading.unused, 3)}")
    skipped = [skip for skip in reading.skipped if skip.reason not in _NO_DATA]
    skipped += [skip for skip in reading.skipped if skip.reason == "no value" and reading.weights]
    for skip in skipped:
        rows = f"row {skip.rows[0]:,}" if skip.count == 1 else f"{skip.count:,} rows"
        unused.append(f"{rows} ({skip.reason})")
    if others := [name for name in read.sheets if name != read.taken.get("sheet", name)]:
        unused.append(f"the sheet{'s' * (len(others) > 1)} {listing(others, 3)}")
    if unused:
        settings.add("note", "unused", "", text=f"Not used: {'; '.join(unused)}.")


def _spread_if_asked(settings: Settings, data: Data, target: Target) -> Target:
    """Classes such as 10–20 are labels, unless the visitor wants numbers from within them."""
    if not (data.labelled and are_classes(data.values)):
        forget(settings, "classes")
        return target
    if settings.choice("classes", "Classes as", _CLASSES, inline=True) == "labels":
        return target
    try:
        spread = data.grouped()
    except InputError as error:
        return replace(target, warning=f"{error} Until then the classes are labels.")
    notes = (spread.note, *target.notes) if len(target.names) else (spread.note,)
    return replace(target, distribution=spread, labels=(), notes=notes)


@quantile_code.register
def _quantile(spread: Grouped, name: str = "inverse_cdf") -> Code:
    return quantile_code(spread.ogive, name)


@density_code.register
def _density(spread: Grouped, name: str = "f") -> Code:
    return density_code(spread.ogive, name)
