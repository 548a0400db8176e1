"""Her own LaTeX commands. They are expanded here, within limits, and never by the typesetter."""

import re

from variate_lab.stage.markup import LONGEST_FORMULA
from variate_lab.stage.walk.dialects.source import GROUP, Source

DEFINITION = (
    r"\\(?P<definer>(?:re)?newcommand|providecommand|def|DeclareMathOperator)\*? *"
    r"\{?\\(?P<name>[a-zA-Z]+)\}? *(?:\[(?P<count>\d)\]|(?P<marks>(?:\#\d)*)) *"
    rf"(?P<body>{GROUP})"
)
_DEFINITION = re.compile(DEFINITION, re.DOTALL)
_COMMAND = re.compile(r"\\([a-zA-Z]+|.)")
_ARGUMENT = re.compile(rf"\s*({GROUP}|\\[a-zA-Z]+|[^\s{{}}])")
_MOST_EXPANSIONS = 200  # in one formula


def without_definitions(text: str, source: Source) -> str:
    """The source learns the commands that are defined here."""
    for found in _DEFINITION.finditer(text):
        body = " ".join(found["body"][1:-1].split())
        if found["definer"] == "DeclareMathOperator":
            body = rf"\operatorname{{{body}}}"
        count = int(found["count"] or len(found["marks"] or "") // 2)
        source.macros[found["name"]] = count, body
    return _DEFINITION.sub("", text)


def expanded(latex: str, line: int, source: Source) -> str:
    """A formula that passes a limit is left as it was, and so can't be read."""
    text, place, expansions = latex, 0, 0
    while command := _COMMAND.search(text, place):
        place = command.end()
        if command[1] not in source.macros:
            continue
        count, body = source.macros[command[1]]
        expansions += 1
        for i in range(1, count + 1):
            argument = _ARGUMENT.match(text, place)
            if not argument or len(body) + len(text) > LONGEST_FORMULA:
                return latex
            body = body.replace(f"#{i}", argument[1].removeprefix("{").removesuffix("}"))
            place = argument.end()
        if expansions > _MOST_EXPANSIONS or len(body) + len(text) > LONGEST_FORMULA:
            return latex
        # As an exponent, a command must stay one group.
        is_script = text[: command.start()].rstrip().endswith(("^", "_"))
        body = source.add(line, f"{{{body}}}" if is_script else f" {body} ")
        text, place = text[: command.start()] + body + text[place:], command.start()
    return text
