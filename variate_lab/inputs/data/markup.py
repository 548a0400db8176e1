"""Tables as they are typeset or said, rewritten so that they can be cut into cells."""

import re

_LONGEST = 20_000  # characters; nobody typesets more
_LATEX = (
    (
        r"\\begin\{(?:tabular|array)\}\s*\{(?:[^{}]|\{[^{}]*\})*\}|\\(?:begin|end)\{\w+\*?\}(?:\[\w*\])?",
        "",
    ),
    (r"\\(?:hline|\w{3,6}rule|centering|(?:cline|caption|label)\{[^{}]*\})|\\[\[\]()]|\$", ""),
    (r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))", r"\1\2/\3\4"),
    (r"\\(?:text|math)\w*\{([^{}]*)\}", r"\1"),
    (r"\\leq?\b", "≤"),
    (r"\\(Pr|%)", r"\1"),
    (r"\s+", " "),
    (r" ?\\\\ ?", "\n"),
    (r" ?& ?", "\t"),
)
_NAMED_ROWS = re.compile(r'"[^"\n]*"\n"1"([ \t,;])')  # R's write.table, of one column
# A class whose comma or spaces would be taken for separators.
_CLASS = re.compile(
    r"^([\[(]-?[\d.]+, ?-?[\d.]+[\])]|-?[\d.]+ (?:[-–]|to) -?[\d.]+)(?=[, ] *\d)", re.MULTILINE
)
_FENCE = re.compile(r"\A```\w*$|\n```\Z", re.MULTILINE)
_SAID = re.compile(r"([^\d\t]{1,60})[:=] *(-?[\d.][\d./%]*(?:(?:,? +|,)-?[\d.][\d./%]*){2,}),?")


def without_markup(text: str) -> str:
    """A LaTeX table, lines such as "x: 1, 2, 3", or R's. Any other text stays as it is."""
    text = _FENCE.sub("", text)
    if rows := _NAMED_ROWS.match(text):
        return f'""{rows[1]}{text}'
    if len(text) > _LONGEST:
        return text
    text = _CLASS.sub(r'"\1"', text)
    if "\\\\" not in text and all(line.count("&") > 1 for line in text.split("\n")):
        text = text.replace("\n", "\\\\")
    if "&" in text and "\\\\" in text:
        for pattern, replacement in _LATEX:
            text = re.sub(pattern, replacement, text)
        return text.strip(" \n")
    lines = [_SAID.fullmatch(line.strip()) for line in text.split("\n") if line.strip()]
    if len(lines) < 2 or not all(lines):
        return text
    apart = ",? +" if all(" " in line[2] for line in lines if line) else ","
    return "\n".join("\t".join([line[1], *re.split(apart, line[2])]) for line in lines if line)
