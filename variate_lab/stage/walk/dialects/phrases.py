"""The last pass, within each line: pictures, references, attributes and LaTeX outside formulas."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import unescape

from variate_lab.stage.markup import is_readable
from variate_lab.stage.walk.dialects.divs import is_withheld
from variate_lab.stage.walk.dialects.images import Images
from variate_lab.stage.walk.dialects.macros import expanded
from variate_lab.stage.walk.dialects.source import GROUP, Source
from variate_lab.stage.walk.lines import KEYS, LINK, Lines
from variate_lab.stage.walk.words import TAG

# An instruction's value is no Markdown, unless it is words for the class.
_KEYS = {*KEYS, "sampler", "proposal"} - {"ask", "right", "low", "high", "hint"}
_VERBATIM = re.compile(rf"(?:{'|'.join(sorted(_KEYS))}): |{LINK.pattern}$")
_DEFINED = re.compile(r" {0,3}\[(\^[^\]\s]+|[^\]^][^\]]*)\]: *(\S.*)")
_TARGET = re.compile(r"(<[^<>]*>|\S+)(?: +[\"'(].*)?")
_WORDS = r"(?:[^\[\]]|\[[^\[\]]*\])*+"
_ABOUT = r"\{:? *(?:[.#][a-zA-Z]|[\w-]+=)[^{}]*\}"
_REFERENCE = re.compile(rf"\[({_WORDS})\](?:\[([^\[\]]*)\]|(?![(\[{{]))")
_IMAGE = re.compile(
    rf"!\[(?P<alt>{_WORDS})\]\( *(?:<(?P<a>[^<>]*)>|(?P<b>(?:[^()\"]|\([^()]*\))*+))(?:[^()]*)\)"
    rf"(?P<about>{_ABOUT})?|<img\b(?P<tag>[^<>]*)>"
    r"|\\includegraphics(?:\[[^\[\]]*\])?\{(?P<c>[^{}]*)\}"
)
_SAID = re.compile(r"""\b(src|alt)=["']?((?<=["'])[^"']*|[^\s"']+)""")
_MARP_WORDS = re.compile(
    r"(?<!\S)(?:bg|fit|contain|cover|auto|left|right|center|vertical|[\w-]+:\S+|[\d.]+%)(?!\S)"
)
_SPAN = re.compile(rf"\[({_WORDS})\]({_ABOUT})")
_COMMAND = re.compile(rf"(?<![:\\])\\([a-zA-Z]{{2,}})\*?((?:\[[^\[\]]*\]|<[\d+-]+>|{GROUP})*)")
_LAYOUT = re.compile(
    r"[vh](space|fill|skip)|(small|med|big)skip|(new|clear)page|(page|frame)break|no(indent|break)"
    r"|center(ing)?|tiny|small|(script|footnote|normal)size|[lL]arge|LARGE|[hH]uge|q?quad|label"
    r"|set(length|counter)|maketitle|color|fontsize|selectfont|end|phantom|usepackage"
    r"|bf|it|em|rm|sf|tt|sc|bfseries|itshape"
)
_STYLES = {
    **dict.fromkeys(("textbf", "alert", "structure"), "<strong>{}</strong>"),
    **dict.fromkeys(("emph", "textit"), "<em>{}</em>"),
    **dict.fromkeys(("textcolor", "text", "textrm", "textsf", "textsc", "mbox", "caption"), "{}"),
    **dict.fromkeys(("newline", "linebreak"), "<br>"),
    **{"underline": "<u>{}</u>", "texttt": "<code>{}</code>", "url": "<{}>", "footnote": "^[{}]"},
    **{"item": "- {}", "LaTeX": "LaTeX", "href": "{}"},
}
_LISTS = re.compile("itemize|enumerate|description|center|flush.*|columns?|figure|table|.*size")
_MOST_JOINED = 20  # lines
_DEEPEST = 4  # of commands or spans within each other
_CROSS = {"fig": "figure", "tbl": "table", "eq": "equation", "sec": "section", "thm": "theorem"}
_UNKNOWN = re.compile(
    r"\{\{[<%][^{}]*[>%]\}\}|\[-?@[^\[\]]*\](?!\()|\\@ref\([^()]*\)"
    r"|(?<![\w(])@(fig|tbl|eq|sec|thm|def|lem|exm|exr)-[\w-]+"
)
_COLUMNS = re.compile(r" *-{2,}(?: +-{2,})+ *")


def plain_lines(lines: Lines, images: Images, source: Source) -> Iterator[tuple[int, str]]:
    lines, defined = _definitions(lines)
    lines = _with_whole_commands(lines)
    for number, line in _with_pipe_tables(lines) if source.dialect else lines:
        if _VERBATIM.match(line):
            yield number, line
        elif line.strip() == r"\pause":
            yield number, ". . ."
        else:
            yield number, _Line(number, defined, images, source).plain(line)


def _definitions(lines: Lines) -> tuple[Lines, dict[str, str]]:
    """The other lines, and the footnotes and links that these define."""
    rest, defined, footnote = [], dict[str, str](), ""
    for number, line in lines:
        found = _DEFINED.fullmatch(line.rstrip())
        if found and found[1].startswith("^"):
            footnote = found[1].lower()
            defined[footnote] = found[2]
        elif found and (target := _TARGET.fullmatch(found[2])):
            defined[found[1].lower()], footnote = target[1], ""
        elif footnote and line.strip() and line[0].isspace():
            defined[footnote] += f" {line.strip()}"
        else:
            rest.append((number, line))
            footnote = ""
    return rest, defined


def _with_whole_commands(lines: Lines) -> Lines:
    """Join the lines over which a LaTeX command's argument runs."""
    result: Lines = []
    i = 0
    while i < len(lines):
        (number, line), end = lines[i], i + 1
        if re.search(r"\\[a-z]{2,}\{", line) and (depth := line.count("{") - line.count("}")) > 0:
            for j, (_, more) in enumerate(lines[end : end + _MOST_JOINED], end + 1):
                depth += more.count("{") - more.count("}")
                if depth <= 0 or more.startswith("#"):
                    end = end if depth > 0 else j
                    break
        result.append((number, " ".join(text for _, text in lines[i:end])))
        i = end
    return result


def _with_pipe_tables(lines: Lines) -> Iterator[tuple[int, str]]:
    """Pandoc also has tables in a grid, and tables whose columns are set apart by spaces."""
    spaced = False
    for (number, line), (_, following) in zip(lines, [*lines[1:], (0, "")], strict=False):
        spaced = bool(line.strip()) and (spaced or bool(_COLUMNS.fullmatch(following)))
        if spaced:
            cells = line.split() if _COLUMNS.fullmatch(line) else re.split("  +", line.strip())
            yield number, f"| {' | '.join(cells)} |"
        elif re.fullmatch(r"\+[=:+]+\+ *", line):
            yield number, line.replace("+", "|").replace("=", "-")
        elif not re.fullmatch(r"\+[-:+]+\+ *", line):
            yield number, line


@dataclass
class _Line:
    number: int
    defined: dict[str, str]
    images: Images
    source: Source

    def plain(self, line: str) -> str:
        line = _REFERENCE.sub(self._reference, line)
        for _ in range(_DEEPEST):
            line = _SPAN.sub(lambda span: "" if is_withheld(span[2]) else span[1], line)
        line = _UNKNOWN.sub(self._unknown, _IMAGE.sub(self._image, line))
        line = re.sub(rf"(?<=[)\x01]){_ABOUT}", "", line)  # after a link, code or a formula
        is_indented_code = line.startswith("    ") and not self.source.dialect
        for _ in range(0 if is_indented_code else _DEEPEST):
            line = _COMMAND.sub(self._command, line)
        if TAG.match(line.lstrip()) and line.startswith(("    ", "\t")):
            line = f" {line.lstrip()}"  # indented HTML isn't code
        if self.source.dialect in ("slides", "document"):
            line = re.sub(rf"^(?:Table)?: +|{_ABOUT} *$|\\\\ *$", "", line)  # a table's caption
            line = re.sub(r"\^(\w+)\^", r"<sup>\1</sup>", line)
            line = re.sub(r"(?<=\w)~(\w+)~(?!~)", r"<sub>\1</sub>", line)
            line = re.sub(r"(?<=[\w,.)\x01])( ?)---(?= ?[\w\x00])", r"\1—", line)
            line = re.sub(r"(?<=\S )--(?= [\w\x00])", "–", line)
            line = re.sub(r"^> *(?=[-*+] |\d+\. )", "", line)  # a list that is built up
        if self.source.dialect == "marp":
            line = re.sub(r"(?<!\S):[a-z]\w+:(?!\S)()", self._unknown, line)  # an emoji's name
        # An option whose words were all left out must stay one, or its feedback would be shown.
        line = re.sub(r"^\s*[-*+] ?\[[ xX]?\]\s+$", r"\g<0>&hellip;", line)
        if self.source.dialect == "marp":
            line += "  " * bool(re.search(r"\w", line))  # Marp keeps the ends of lines
        return line

    def _reference(self, found: re.Match[str]) -> str:
        label = (found[2] or found[1]).lower()
        if label in self.defined and label.strip() not in ("", "x"):
            text = self.source.add(self.number, self.defined[label])
            return f"^[{text}]" if label.startswith("^") else f"[{found[1]}]({text})"
        if re.fullmatch(r"\^[\w-]+", label):
            self.source.doubt(self.number, f"The footnote “{label[1:40]}” isn't defined.")
            return ""
        return found[0]

    def _image(self, found: re.Match[str]) -> str:
        said = dict(_SAID.findall(found["tag"] or ""))
        name = found["a"] or found["b"] or found["c"] or unescape(said.get("src", ""))
        words = found["alt"] or re.sub(r"[\[\]]", "", said.get("alt", ""))
        if is_withheld(re.sub(r"\bsrc=\S+|#\S+", "", found["about"] or found["tag"] or "")):
            return ""
        if self.source.dialect in ("marp", "xaringan"):
            words = _MARP_WORDS.sub("", re.sub(r"^:scale", "", words)).strip()
        address = self.images.address(name.strip(), self.number, self.source)
        if not address:
            return f"<em>{words}</em>" if words else ""
        captioned = words and found["alt"] and self.source.dialect in ("slides", "document")
        return f"![{words}]({address})" + (f"<br><small>{words}</small>" if captioned else "")

    def _unknown(self, found: re.Match[str]) -> str:
        if "pagebreak" not in found[0]:
            self._left_out(found[0])
        return f"the {_CROSS.get(found[1], 'statement')}" if found[1] else ""

    def _command(self, found: re.Match[str]) -> str:
        name, groups = found[1], [group[1:-1] for group in re.findall(GROUP, found[2])]
        last = groups[-1] if groups else ""
        if name in _STYLES:
            return _STYLES[name].format(last or "".join(re.findall(r"^\[(.*)\]$", found[2])))
        if _LAYOUT.fullmatch(name) or (name == "begin" and _LISTS.fullmatch("".join(groups[:1]))):
            sized = name.lower().endswith(("size", "small", "large", "huge", "tiny"))
            return last if sized and name != "fontsize" else ""
        if name == "begin" and groups:
            return f"<strong>{last if len(groups) > 1 else last.title()}.</strong>"
        if not groups and found.string[found.start() - 1 : found.start()].isalnum():
            return found[0]  # as in a path
        latex = expanded(found[0], self.number, self.source)
        if is_readable(latex):
            return self.source.shield(f"${latex}$")
        self._left_out(found[0])
        return ""

    def _left_out(self, text: str) -> None:
        text = self.source.restored(text)[:40]
        self.source.doubt(self.number, f"“{text}” isn't understood, and is left out.")
