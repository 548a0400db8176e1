"""The first pass, from left to right: comments go, and code and formulas are shielded."""

import re
from collections import defaultdict

from variate_lab.stage.walk.dialects.chunks import Chunks
from variate_lab.stage.walk.dialects.divs import is_withheld
from variate_lab.stage.walk.dialects.macros import DEFINITION, expanded, without_definitions
from variate_lab.stage.walk.dialects.source import GROUP, Source
from variate_lab.stage.walk.lines import FENCE, Lines, closes
from variate_lab.stage.walk.words import ATTRIBUTES

# Marks in the rewritten text: a line end of hers that is gone, a line end that isn't hers, a place
# where something was taken out, and a blank line that isn't hers.
_JOINED, _BREAK, _GONE, _BLANK = "\2", "\3", "\4", "\5"
_EQUATIONS = r"(?:equation|align(?:ed|at)?|flalign|gather|multline|eqnarray|displaymath)\*?"
# No formula runs into a comment's middle, a heading, a fence, a div or another slide.
_WITHIN = r"(?:<!--[^<>]*-->|(?!<!--|\n *(?:\#|```|~~~|:::|---|\. \. \.))(?:\\[^\[\]\n]|[^\\]|\\$))"
_WRAPPED = r"\n(?![ \t]*(?:$|[#>*`~:/<]|[-+.] |--|\w+:|\d+\. ))"  # within a paragraph's words
_INLINE = r"(?:\\[^()\n]|(?!<!--)[^\\$\n])"
_SPAN = re.compile(
    "|".join(
        [
            rf"(?P<fence>^{FENCE.pattern}$)",
            r"(?P<code>(?<!`)(?P<ticks>`{1,4})(?!`)[^\n]{1,1000}?(?<!`)(?P=ticks)(?!`))",
            r"(?P<comment><!--|\\iffalse\b|<(?P<unseen>style|script)\b[^<>]*>)",
            rf"(?P<foreign><(?P<element>iframe|svg|video|audio|object|canvas){ATTRIBUTES}>"
            r"|\\begin\{(?P<environment>tikzpicture|tabular[x*]?|comment|solution|answer)\})",
            rf"(?P<note>\\note(?:<[\d+-]+>|\[\w+\])*(?s:{GROUP}))",
            rf"(?P<definition>{DEFINITION})",
            rf"\$\$(?P<dollars>(?:(?!\$\$)(?:{_WITHIN}|\\[\[\]]))*+)\$\$(?: *\{{\#[\w-]+\}})?",
            rf"\\\[(?P<brackets>{_WITHIN}*+)\\\](?!\()",
            rf"(?P<equation>\\begin\{{(?P<kind>{_EQUATIONS})\}}"
            rf"(?:(?!\\(?:begin|end)\{{(?P=kind)\}}){_WITHIN})*+\\end\{{(?P=kind)\}})",
            rf"(?P<unclosed>(?:\$\$|\\begin\{{{_EQUATIONS}\}})(?=\s?.{{0,80}}[\\^_=])(?:[^\n<`]|<(?!!--)|{_WRAPPED})*)",
            rf"(?<!\d)\$(?P<inline>{_INLINE}++|(?![\d\s])(?:{_INLINE}|{_WRAPPED})++)\$(?!\d)",
            rf"\\\((?P<round>(?:{_INLINE}|{_WRAPPED})++)\\\)",
            rf"(?P<tag><(?P<end>/?)(?P<box>div|details|aside|section|span|p)(?P<about>{ATTRIBUTES})>)",
            r"(?P<bracket>(?<![\w.])(?:\.[a-zA-Z][\w-]{0,40}){1,5}\[|\[|\])",
            r"\\[^a-zA-Z\n]",
        ]
    ),
    re.MULTILINE,
)
_ENDS = {"<!--": "-->", r"\iffalse": r"\fi"}
_NEXT_STEP = re.compile(r"\n(?=#{1,2} |--- *$)|\Z", re.MULTILINE)
_FORMULAS = {"dollars": "$$", "brackets": "$$", "equation": "$$", "inline": "$", "round": "$"}
_NOT_RUN = "Code is never run, so “…” stands for the value of this inline code."


def shielded_lines(text: str, first: int, source: Source) -> Lines:
    """The lines of `text`, which begins at line `first`."""
    without_definitions(source.front, source)
    lines = []
    for line in _Scanner(source, text).rewritten(text, first).split("\n"):
        for part in line.split(_BREAK):
            words = re.sub(f"[{_JOINED}{_GONE}{_BLANK}]", "", part)
            if words.strip() or _BLANK in part or words == line:  # an emptied line goes
                lines.append((first, words))
            first += part.count(_JOINED)
        first += 1
    return lines


class _Scanner:
    def __init__(self, source: Source, text: str) -> None:
        self.source, self.chunks = source, Chunks(source)
        knitted = source.dialect or re.search(r"^``` *\{r\b", text, re.MULTILINE)
        engines = r"\{(?:r|python|julia)\}" + ("|r(?! [=<])" if knitted else "")
        self._computed = re.compile(rf"`(?:{engines}) [^`]+`")
        # For each kind of tag or bracket that is open, what its end is to be replaced with.
        self._open: defaultdict[str, list[str]] = defaultdict(list)

    def rewritten(self, text: str, line: int) -> str:
        parts, place = [], 0
        while span := _SPAN.search(text, place):
            line += text.count("\n", place, span.start())
            new, end = self._replacement(span, line)
            ends = text.count("\n", span.start(), end)
            parts += [text[place : span.start()], new or _GONE, _JOINED * ends]
            line, place = line + ends, end
        return "".join([*parts, text[place:]])

    def _replacement(self, span: re.Match[str], line: int) -> tuple[str, int]:
        """What takes the place of a span, and where it ends."""
        source, kind, end = self.source, span.lastgroup or "", span.end()
        match kind:
            case "fence":
                return self._fence(span, line)
            case "comment" | "foreign":
                return "", self._end_of_skipped(span, line)
            case "code" if self._computed.fullmatch(span[0]):
                source.doubt(line, _NOT_RUN)
                return source.shield("&hellip;"), end  # the character alone would be a pause
            case "code":
                return source.shield(span[0]), end
            case "note":
                return "", end
            case "definition":
                return without_definitions(span[0], source), end
            case "unclosed":
                source.doubt(line, "This formula is never closed, and is left out.")
                return "", end
            case "tag":
                return self._tag(span), end
            case "bracket" if source.dialect == "xaringan":
                return self._bracket(span[0]), end
        return self._formula(span, kind, line) if kind in _FORMULAS else span[0], end

    def _fence(self, span: re.Match[str], line: int) -> tuple[str, int]:
        text, body, end = span.string, list[str](), span.end()
        while end < len(text):
            start, end = end + 1, len(text) if (at := text.find("\n", end + 1)) < 0 else at
            if closes(span["rail"], text[start:end]):
                break
            body.append(text[start:end])
        else:
            self.source.doubt(line, "This code is never closed, so it runs to the end of the file.")
        opening = text[span.start() : span.end("rail")]
        shown, is_code = self.chunks.shown(line, opening, span["info"].strip(), body)
        if is_code:
            return self.source.shield(shown), end
        words = self.rewritten(shown, line).replace(_JOINED, "").replace("\n", _BREAK + _BLANK)
        return words, end

    def _end_of_skipped(self, span: re.Match[str], line: int) -> int:
        element, environment = span["unseen"] or span["element"], span["environment"]
        if span["foreign"] and environment != "comment":
            name = element or environment
            self.source.doubt(line, f"A block of {name} can't be shown, and is left out.")
        if span[0].endswith("/>"):
            return span.end()
        closing = _ENDS.get(span[0]) or (f"</{element}>" if element else rf"\end{{{environment}}}")
        if (at := span.string.find(closing, span.end())) >= 0:
            return at + len(closing)
        self.source.unclosed(line, span[0])
        return next(_NEXT_STEP.finditer(span.string, span.end())).start()

    def _formula(self, span: re.Match[str], kind: str, line: int) -> str:
        latex, text = span[kind], span.string
        if "\n" in latex:
            if text[text.rfind("\n", 0, span.start()) + 1] == ">":  # in a quotation
                latex = re.sub(r"\n *>", "\n", latex)
            latex = re.sub(r"(?<!\\)%.*", "", latex).replace("\n", " ")
        latex = without_definitions(re.sub("<!--[^<>]*-->", "", latex), self.source)
        latex, computed = self._computed.subn(r"\\ldots ", latex)
        if computed:
            self.source.doubt(line, _NOT_RUN)
        latex, mark = expanded(latex, line, self.source), _FORMULAS[kind]
        return self.source.shield(mark + latex + mark) if latex.strip() else ""

    def _tag(self, span: re.Match[str]) -> str:
        """An element that withholds its words becomes a div, for the next pass."""
        name, about = span["box"], " ".join(span["about"].split())
        if span["end"]:
            return self._open[name].pop() if self._open[name] else ""
        about += " collapse=true" * (name == "details")
        return self._opened(name, about, "" if name == "span" else _BREAK + _BLANK + _BREAK)

    def _bracket(self, mark: str) -> str:
        """xaringan styles words as `.name[words]`."""
        if mark == "]":
            return self._open["["].pop() if self._open["["] else mark
        if mark == "[":
            self._open["["].append("]")
            return mark
        return self._opened("[", mark[:-1].replace(".", " ."), "")

    def _opened(self, name: str, about: str, otherwise: str) -> str:
        if not is_withheld(about):
            self._open[name].append(otherwise)
            return otherwise
        self._open[name].append(f"{_BREAK}:::{_BREAK}")
        return f"{_BREAK}::: {{{about}}}{_BREAK}"
