"""An editable table of values and probabilities, whose cuts can also be dragged."""

from fractions import Fraction

from sampling import Discrete, InputError
from variate_lab.stage.numbers import read_number, spelled
from variate_lab.stage.settings import SettingError, Settings

MOST_ROWS = 12
Row = tuple[Fraction, Fraction]


def probability_table(settings: Settings, key: str, default: str) -> Discrete:
    """The distribution in a table spelled "1:2/6;2:3/6;3:1/6".

    A handle that sends `cut.<i>` moves the cut above the i-th value. Typing in the table lets go of
    any fitted axes, which a new value might lie beyond.
    """
    columns = ["Value", "Probability"]
    settings.add("table", key, "Probabilities", columns=columns, most=MOST_ROWS, refits=True)
    rows = settings.read(key, default, lambda text: _read_rows(key, text))
    for i in range(len(rows) - 1):
        if (cut := settings.action(f"cut.{i}")) is not None:
            rows = _with_cut(rows, i, read_number(cut))
            settings.values[key] = _spell(rows)
    return Discrete([float(value) for value, _ in rows], [float(p) for _, p in rows])


def _read_rows(key: str, text: str) -> list[Row]:
    lines = text.split(";")
    if len(lines) > MOST_ROWS:
        raise InputError(f"The table can have at most {MOST_ROWS} rows.")
    rows = sorted(_read_row(line, i) for i, line in enumerate(lines, 1) if line.strip(": "))
    values = [float(value) for value, _ in rows]
    if repeated := [value for value in values if values.count(value) > 1]:
        raise InputError(f"The value {spelled(repeated[0])} is in two rows. Keep one of them.")
    total = sum(p for _, p in rows)
    if total == 0:
        raise InputError("At least one value needs a probability above 0.")
    if abs(total - 1) > 1e-9:
        rescaled = _spell([(value, p / total) for value, p in rows])
        message = f"The probabilities add up to {spelled(total)}, not 1."
        raise SettingError(key, message, ("Rescale them", rescaled))
    return rows


def _read_row(line: str, number: int) -> Row:
    value, _, probability = line.partition(":")
    try:
        row = read_number(value), read_number(probability)
    except InputError as error:
        raise InputError(f"Row {number}: {error}") from None
    if row[1] < 0:
        raise InputError(f"Row {number}: a probability can't be negative.")
    return row


def _with_cut(rows: list[Row], i: int, cut: Fraction) -> list[Row]:
    """Share two neighbours' probability anew, leaving every other cut where it is."""
    (lower, p), (upper, q) = rows[i : i + 2]
    share = min(max(cut - sum(below for _, below in rows[:i]), Fraction(0)), p + q)
    return [*rows[:i], (lower, share), (upper, p + q - share), *rows[i + 2 :]]


def _spell(rows: list[Row]) -> str:
    return ";".join(f"{spelled(value)}:{spelled(p)}" for value, p in rows)
