"""Fenced code, as knitr and Quarto would show it. It is never run."""

import re

from variate_lab.stage.walk.dialects.divs import SOLUTION_LEFT_OUT, THEOREMS
from variate_lab.stage.walk.dialects.source import Source

_OPTION_LINE = re.compile(r"[ \t>]*(?:#|//|%%|--)\| ?(.*)")
_LANGUAGE = re.compile(r"\{* *[.=]?(?:webr-|pyodide-)?([\w+#]*)")
_DEFAULTS = re.compile(r"^[^#\n]*?opts_chunk\$set\((.{0,1000})", re.DOTALL | re.MULTILINE)
_IMAGE = re.compile(r"""^[\w: ]*include_graphics\(\s*(?:path *= *)?["']([^"'\n]+)["']""", re.M)
_SOLUTION = re.compile(r"^\{(?:solution|[^,]*[-_]solution)\b")
_ALIASES = {"webr": "r", "pyodide": "python"}
_YES = ("true", "t", "yes", "fenced")
_STYLING = ("css", "scss", "sass", "js")
_DRAWN = ("mermaid", "dot", "tikz", "ojs")
_NOT_RUN = "Code is never run, so anything that this chunk prints or draws is missing."
_HIDDEN_BY_DEFAULT = (
    "This chunk is hidden, as Quarto hides it on slides. To show such chunks, put “echo: true” in "
    "the front matter."
)


class Chunks:
    """Reads a file's fences in order, since one can set the options of those after it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._defaults = {name: source.setting(name) for name in ("echo", "include", "eval")}
        self._quarto_slides = source.dialect == "slides" and "\nformat:" in f"\n{source.front}"

    def shown(self, line: int, opening: str, info: str, body: list[str]) -> tuple[str, bool]:
        """What is shown of a fence, and whether that is code. `opening` precedes its `info`."""
        language = "".join(_LANGUAGE.findall(info)[:1]).lower()
        language = _ALIASES.get(language, language)
        runs = bool(re.match(r"\{ *[a-zA-Z]", info))
        options = [info, *(found[1] for found in map(_OPTION_LINE.fullmatch, body) if found)]
        code = [each for each in body if not _OPTION_LINE.fullmatch(each)]
        text = "\n".join(code)

        def option(name: str) -> str:
            return _option(name, "\n".join(options)) or (self._defaults.get(name, "") * runs)

        # A value that only running the code would give, such as `echo=answers`, counts as no.
        echo, included, evaluated = ((option(name) or "t") in _YES for name in self._defaults)
        by_default = runs and self._quarto_slides and not option("echo")
        if runs and (defaults := _DEFAULTS.search(text)):
            self._defaults = {k: _option(k, defaults[1]) or v for k, v in self._defaults.items()}
        if not included or (runs and language in _STYLING):
            return "", False
        if _SOLUTION.match(info) or option("solution") in _YES:
            self.source.doubt(line, SOLUTION_LEFT_OUT)
            return "", False
        if info.startswith("{=") or (runs and language in (*_DRAWN, "asis", "block", "comment")):
            self.source.doubt(line, f"A block of {language} can't be shown, and is left out.")
            return "", False
        if language == "math" or (runs and language in THEOREMS):
            words = f"$${text}$$" if language == "math" else f"**{language.title()}.** {text}"
            return words * echo, False
        if runs and evaluated and (images := _IMAGE.findall(text)):
            return " ".join(f"![](<{name}>)" for name in images), False
        if by_default:
            self.source.doubt(line, _HIDDEN_BY_DEFAULT)
        elif runs and evaluated:
            self.source.doubt(line, _NOT_RUN)
        if by_default or not echo or (runs and not text.strip()):
            return "", False
        closing = re.sub(r"[^`~>\t]", " ", opening)
        return "\n".join([opening + language, *code, closing]), True


def _option(name: str, options: str) -> str:
    values = re.findall(rf"(?<![\w.-]){name}\s*[=:]\s*[\"']?([^\s,\"'}})#]+)", options)
    return values[-1].lower() if values else ""
