"""Pandoc's fenced divs: notes and solutions are withheld, and the rest are unwrapped."""

import re

from variate_lab.stage.walk.dialects.source import Source
from variate_lab.stage.walk.lines import Lines

NOTE = "\6"  # begins a line that belongs in its step's notes
SOLUTION_LEFT_OUT = "A solution is left out. To show it at a click, write it after “. . .”."
THEOREMS = {
    **{"theorem": "thm", "lemma": "lem", "corollary": "cor", "proposition": "prp"},
    **{"definition": "def", "example": "exm", "exercise": "exr", "proof": "prf", "remark": "rem"},
}
_DIV = re.compile(r"[ \t]*:{3,}+(.*)")
_HIDDEN = re.compile(
    r"(?<![\w-])(?:hid(?:e|den)|content-hidden|d-none|invisible|comment|instructor)\b"
    r"|display: *none|(?:when|unless)-(?:profile|meta)",
    re.IGNORECASE,
)
_SOLUTION = re.compile(r"\b(?:sol|soln|solutions?|answers?)\b", re.IGNORECASE)
_NOTES = re.compile(r"(?<![\w-])(?:speaker-?)?notes\b|collapse *= *[\"']?true")
_TITLE = re.compile(r"""\b(?:title|name)=(?:"([^"]*)"|'([^']*)')""")
_NO_CLASS = re.compile(r"""(?:overflow[\w-]*: *|aria-)hidden|\b(?:title|name|[\w-]*alt)="[^"]*\"""")
_BOX = re.compile(rf"callout|column|tabset|\b(?:{'|'.join(THEOREMS)})\b|#\w\w\w-")
_HEADING = re.compile(r" {0,3}#{1,6} +(.*)")
_ITEM = re.compile(r"[-*+] +(?!\[[ xX]?\])|(?!1\.)\d+\. ")  # Markdown may number every item 1


def is_hidden(about: str) -> bool:
    """Whether these classes and attributes keep words from the class and from the notes."""
    about = _NO_CLASS.sub("", about)
    return bool(_HIDDEN.search(about) or _SOLUTION.search(about))


def is_withheld(about: str) -> bool:
    """Whether they keep words off a slide."""
    return is_hidden(about) or bool(_NOTES.search(_NO_CLASS.sub("", about)))


def unwrapped(lines: Lines, source: Source) -> Lines:
    ends = _ends(lines)
    result: Lines = []
    # The divs that are open: where each ends, and whether it is a note, a box and incremental.
    within = [(len(lines), False, False, source.setting("incremental") == "true")]
    skip_to = 0
    for i, (number, line) in enumerate(lines):
        while i > within[-1][0]:
            within.pop()
        if i < skip_to:
            continue
        _, note, box, incremental = within[-1]
        if not (div := _DIV.fullmatch(line)):
            if (note or box) and (heading := _HEADING.fullmatch(line)):
                line = f"#### {heading[1]}"
            if incremental and not note and _ITEM.match(line):
                _pause(result, number)
            result.append((number, NOTE * note + line))
            continue
        about = div[1].strip(" :")
        if about and i not in ends and is_withheld(about):
            source.unclosed(number, line.strip())
        end = ends.get(i) or (_end_of_step(lines, i) if is_withheld(about) else i)
        opening = f"{_title(about)} {next((text for _, text in lines[i + 1 : i + 3] if text), '')}"
        # A folded box, or a callout, says in its title that it holds a solution.
        titled = ("collapse" in about or "callout" in about) and _SOLUTION.search(
            opening if re.search("#|<summary", opening) else _title(about)
        )
        if titled or is_hidden(about):
            if titled or _SOLUTION.search(about):
                source.doubt(number, SOLUTION_LEFT_OUT)
            elif re.search("(when|unless)-", about):
                source.doubt(number, "This div depends on a format or a profile, and is left out.")
            skip_to = end + 1
            continue
        note = note or is_withheld(about)
        if "fragment" in about and not note:
            _pause(result, number)
        result.append((number, NOTE * note))
        if label := _label(about):
            result += [(number, f"{NOTE * note}**{label}**"), (number, NOTE * note)]
        if "incremental" in about:
            incremental = "nonincremental" not in about
        within.append((min(end, within[-1][0]), note, box or bool(_BOX.search(about)), incremental))
    return result


def _ends(lines: Lines) -> dict[int, int]:
    """Where each div that is closed ends."""
    ends, opened = {}, []
    for i, (_, line) in enumerate(lines):
        if (div := _DIV.fullmatch(line)) and div[1].strip(" :\t"):
            opened.append(i)
        elif div and opened:
            ends[opened.pop()] = i
    return ends


def _end_of_step(lines: Lines, i: int) -> int:
    later = (j for j in range(i, len(lines)) if re.match(r"#{1,2} |--- *$", lines[j][1]))
    return next(later, len(lines)) - 1


def _pause(lines: Lines, number: int) -> None:
    """Wait for a click, unless nothing has been shown since the last."""
    shown = (line for _, line in reversed(lines) if line.strip() and not line.startswith(NOTE))
    if not re.match(r"\. \. \.|#{1,2} |---|$", next(shown, "")):
        lines.append((number, ". . ."))


def _title(about: str) -> str:
    return "".join(title.groups("")) if (title := _TITLE.search(about)) else ""


def _label(about: str) -> str:
    kinds = (k for k, short in THEOREMS.items() if re.search(rf"(?:^|\.){k}\b|#{short}-", about))
    return ": ".join(filter(None, [next(kinds, "").title(), _title(about).strip()]))
