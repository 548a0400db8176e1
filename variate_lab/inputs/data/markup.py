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
# R's write.table quotes the names of the columns and of the rows, and leaves out the corner.
_NAMED_ROWS = re.compile(r'("[^"\n]*"(?:[ \t,;]"[^"\n]*")*)\n"[^"\n]*"([ \t,;])(.*)')
_QUOTED = re.compile(r'"[^"\n]*"')
_SERIES = re.compile(r"\n(?:Name: (.*?), )?dtype: \w+\Z")  # the last line that pandas prints
_ARRAY = re.compile(r"(?:np\.)?array\((\[[^\[\]]*\])\)")
_BULLET = re.compile(r"^ *(?:[-•*]|\d+[.)](?! +\d+\.(?!\d))|\[\d+\])[ \t]+", re.MULTILINE)
_PAIR = re.compile(r"\(([^(),]+),([^(),]+)\)|Pr?\(\w ?= ?([^()]+)\) ?=([^,;\n]+)")
# A class whose comma or spaces would be taken for separators.
_CLASS = re.compile(
    r"^([\[(]-?[\d.]+, ?-?[\d.]+[\])]|-?[\d.]+ (?:[-–]|to) -?[\d.]+)(?=[, ] *\d)", re.MULTILINE
)
_FENCE = re.compile(r"\A```\w*$|\n```\Z", re.MULTILINE)
_SAID = re.compile(r"([^\d\t]{1,60})[:=] *(-?[\d.][\d./%]*(?:(?:,? +|,)-?[\d.][\d./%]*){2,}),?")


def without_markup(text: str) -> str:
    """A LaTeX table, a list with bullets, lines such as "x: 1, 2, 3", or what R or Python print.

    Any other text stays as it is.
    """
    text = _FENCE.sub("", text)
    if rows := _NAMED_ROWS.match(text):
        names, first = (_QUOTED.sub("", rows[i]).count(rows[2]) for i in (1, 3))
        if names == first:
            return f'""{rows[2]}{text}'
    if len(text) > _LONGEST:
        return text
    if array := _ARRAY.fullmatch(text):
        return " ".join(array[1].split())
    if series := _SERIES.search(text):
        pairs = [line.rsplit(maxsplit=1) for line in text[: series.start()].split("\n")]
        if series[1] in ("count", "proportion"):
            return "\n".join([f"value\t{series[1]}", *("\t".join(p) for p in pairs if p[1:])])
        if series[1] or "float" in series[0]:
            return "\n".join([series[1] or "value", *(p[1] for p in pairs if p[1:])])
    if len(_BULLET.findall(text)) > text.count("\n") and (text[0] != "-" or "\n" in text):
        text = _BULLET.sub("", text)
    if len(found := _PAIR.findall(text)) > 1 and not _PAIR.sub("", text).strip("[],; \n"):
        return "\n".join("\t".join(part.strip(" '") for part in pair if part) for pair in found)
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
