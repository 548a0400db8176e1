"""From a file's bytes to its text."""

import codecs
import re

from sampling.errors import InputError

_MARKS = (  # UTF-32's mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed file",
    b"{\\rtf": "a rich-text document",
}
# The code pages that spreadsheets save in, the most common first.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp1253", "cp1254", "cp1255"),
    *("cp1256", "cp1257", "cp932", "gb18030", "cp949", "cp950"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Signs of a wrong code page: half-width kana, or a symbol stuck to the end of a letter.
_UNLIKELY = re.compile(r"[\uff61-\uff9f]|[^\W\d][«¶¤¦¨¬¯±¸¿¡§]")
_STRAY = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
_SAMPLE = 20_000  # bytes that a code page is guessed from


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding had to be guessed."""
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise InputError(f"This is {kind}. Save the data as CSV or as plain .xlsx.")
    data = data if _marked(data) else data.removesuffix(b"\x1a")
    notes: tuple[str, ...] = ()
    try:
        text = data.decode(_marked(data) or "utf-8")
    except UnicodeDecodeError:
        if _marked(data):
            raise InputError("The file's text is damaged. Save it again as CSV UTF-8.") from None
        text, page = _guess(data)
        notes = (
            f"The file doesn't name its encoding, and was read as {page}. If letters look "
            "wrong, save it as CSV UTF-8.",
        )
    text = text.rstrip("\0")
    if control := _CONTROL.search(text):
        row = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"This is not plain text: row {row:,} holds the control code {ord(control[0])}. "
            "Save the data as CSV or as .xlsx."
        )
    return text, notes


def _marked(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that UTF-16's zero bytes give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > 4 * min(even, odd) + min(len(data), 2000) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess(data: bytes) -> tuple[str, str]:
    """The text of a file that is not all UTF-8, and the name of what it was read as."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - stray >= 2 * stray:
        return data.decode("utf-8", "surrogateescape").translate(_STRAY), "UTF-8 mixed with cp1252"
    page = _code_page(data)
    return data.decode(page, "replace"), page


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    cells = re.split(rb"[\r\n,;\t]+", data[: 50 * _SAMPLE])
    words = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    sample = words[:_SAMPLE].rpartition(b" ")[0] if len(words) > _SAMPLE else words
    # A few words fit many code pages equally well. Then the most common one wins.
    fits = [
        (round(match.chaos, 1) + bool(_UNLIKELY.search(str(match))), rank, page)
        for rank, page in enumerate(_CODE_PAGES)
        if (match := from_bytes(sample, cp_isolation=[page], threshold=1).best()) is not None
    ]
    return min(fits)[2] if fits else _CODE_PAGES[0]
