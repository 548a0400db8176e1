"""Where each dialect begins a slide. Afterwards only `##` begins a step, and `#` a chapter."""

import re
from collections.abc import Iterator
from itertools import pairwise

from variate_lab.stage.walk.dialects.divs import NOTE, is_hidden
from variate_lab.stage.walk.dialects.source import Source
from variate_lab.stage.walk.lines import Lines

UNTITLED = "My lecture"
_HEADING = re.compile(r" {0,3}(#{1,6})(?:[ \t]+(.*))?")
_ATTRIBUTES = re.compile(r"\{ *(?:-|[.#][\w-][^{}]*|[\w-]+=[\"'\w#][^{}]*) *\}$")
_NAME = re.compile(r"(?<![^ {])#[a-z][a-z0-9-]{0,23}(?=[ }])")
_NAMES = re.compile(r"#[\w-]+|background-\S+")  # which may be “answer” and hide nothing
_RULE = re.compile(r" {0,3}(?:-{3,}|\*{3,}|_{3,}|\* \* \*|- - -)\s*")
_UNDERLINE = re.compile(r"(={3,}|-{3,})\s*")
_BACKGROUND = re.compile(r"""background-image(?:=|: *url\()["']?([^"'()}]+?)["')} ]""")
_PROPERTY = re.compile(r"(class|name|layout|template|count|exclude|background-\w+): *(.*)")


def as_steps(lines: Lines, title: str, source: Source) -> Lines:
    if source.dialect not in ("", "xaringan"):
        lines = list(_without_underlines(lines))
    ruled = source.dialect in ("marp", "xaringan") and not source.setting("headingDivider")
    if ruled and any(_RULE.fullmatch(line) for _, line in lines):
        return _with_notes_last(list(_by_rules(lines, title or UNTITLED, source)))
    return _with_notes_last(list(_by_headings(lines, title or UNTITLED, source)))


def is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line))


def _heading(line: str) -> tuple[int, str, str]:
    """A heading's level, its words and its attributes. Any other line has level 0."""
    if not (heading := _HEADING.fullmatch(line.rstrip())):
        return 0, "", ""
    words = heading[2] or ""
    about = "".join(_ATTRIBUTES.findall(words))
    words = words.removesuffix(about).strip()
    return len(heading[1]), re.sub(r"(?:^| )#+$", "", words).strip(), about


def _without_underlines(lines: Lines) -> Iterator[tuple[int, str]]:
    """A lone line of words over `===` or `---` is a heading."""
    texts = ["", *(line for _, line in lines), ""]
    underlined = False
    for i, (number, line) in enumerate(lines):
        under = _UNDERLINE.fullmatch(texts[i + 2])
        if underlined:
            underlined = False
        elif under and not texts[i].strip() and re.match(r"(?!\d+\. )\w", line):
            underlined = True
            yield number, f"{'#' if '=' in under[1] else '##'} {line}"
        else:
            yield number, line


def _by_rules(lines: Lines, title: str, source: Source) -> Iterator[tuple[int, str]]:
    """A slide's first heading is its title. One that has none keeps the last title."""
    starts = sorted({0, *(i for i, (_, line) in enumerate(lines) if is_rule(line))})
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        slide = [each for each in lines[start:end] if not is_rule(each[1])]
        if source.dialect == "xaringan":
            slide = _xaringan(slide)
        first = next((i for i, (_, line) in enumerate(slide) if _heading(line)[1]), None)
        if first is not None:
            title = _heading(slide.pop(first)[1])[1]
        elif not any(line.strip() for _, line in slide):
            continue
        yield lines[start][0], f"## {title}"
        for number, line in slide:
            level, words, _ = _heading(line)
            yield number, f"{'#' * max(level, 3)} {words}" if level else line


def _xaringan(slide: Lines) -> Lines:
    """A slide opens with its properties, waits at `--`, and has its notes after `???`."""
    result: Lines = []
    opening, note = True, False
    indent = next((m[1] for _, line in slide if (m := re.match(r"( *)#{1,6} ", line))), "")
    for number, line in ((number, line.removeprefix(indent)) for number, line in slide):
        if opening and (found := _PROPERTY.fullmatch(line.strip())):
            if found[1] in ("exclude", "layout") and found[2] == "true":
                return []
            result += [(number, f"![](<{each}>)") for each in _BACKGROUND.findall(line)]
        elif line.strip() == "???":
            note = True
        elif line.rstrip() == "--":
            opening = True
            result += [] if note else [(number, ". . .")]
        else:
            opening = opening and not line.strip()
            result.append((number, NOTE + line.removeprefix(NOTE) if note else line))
    return result


def _by_headings(lines: Lines, title: str, source: Source) -> Iterator[tuple[int, str]]:
    filled = [(i, _heading(line)[0]) for i, (_, line) in enumerate(lines) if line.strip()]
    following = {i: level for (i, _), (_, level) in pairwise(filled)}
    levels = {level for _, level in filled}
    # Pandoc begins a slide at the highest heading that has words straight under it.
    highest = min((level for i, level in filled if level and following.get(i) == 0), default=2)
    slide = 2
    if source.dialect == "slides" and (highest == 3 or (highest == 1 and 2 not in levels)):
        slide = highest
    if (stated := source.setting("slide[-_]level|headingDivider")) in ("1", "2", "3"):
        slide = int(stated)
    hidden_below = 0
    for i, (number, line) in enumerate(lines):
        level, words, about = _heading(line)
        if is_rule(line) and source.dialect not in ("", "document"):
            level, words = slide, ""
        if hidden_below and not 0 < level <= hidden_below:
            continue
        hidden_below = level if is_hidden(_NAMES.sub("", about)) else 0
        if hidden_below:
            source.doubt(number, "This heading is marked as hidden, so all under it is left out.")
        elif is_rule(line) and 0 < following.get(i, 1) <= slide:
            pass  # the next heading begins the slide
        elif level > slide:
            yield number, f"{'#' * max(level, 3)} {words}"
        elif level and (words or source.dialect or about):
            title = words or title
            is_step = level == slide or not words
            name = "".join(f" {{{name}}}" for name in _NAME.findall(about)[:1]) * is_step
            yield number, f"{'##' if is_step else '#'} {title}{name}"
            yield from ((number, f"![](<{each}>)") for each in _BACKGROUND.findall(about))
        else:
            yield number, line


def _with_notes_last(lines: Lines) -> Lines:
    result: Lines = []
    notes: Lines = []
    begun = False  # whether the step has its line `notes:`
    for number, line in [*lines, (0, "# ")]:
        if line.startswith(NOTE):
            notes.append((number, re.sub(r"^ {0,3}#{1,2} |^\. \. \.$", "", line[1:])))
            continue
        if re.match("#{1,2} ", line):
            if any(text.strip() for _, text in notes):
                result += [(notes[0][0], "" if begun else "notes:"), *notes]
            notes, begun = [], False
        begun = begun or line.strip() == "notes:"
        result.append((number, line))
    return result[:-1]
