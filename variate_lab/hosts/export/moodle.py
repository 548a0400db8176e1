"""Homework as Moodle XML: a category for each exercise, which holds its variants."""

from html import escape
from xml.etree.ElementTree import Element

from variate_lab.hosts.export.exercise_data import Answer, ExerciseData, PartData
from variate_lab.hosts.export.homework import Homework
from variate_lab.hosts.export.quiz_text import (
    decimal,
    document,
    element,
    pop_up_html,
    quiz_html,
    rule_of,
)

# These would end a gap's answer or feedback. Moodle decodes entities once it has cut the gap up.
_IN_A_GAP = str.maketrans({mark: f"&#{ord(mark)};" for mark in "}~#\\"})


def moodle_xml(homework: Homework) -> bytes:
    questions = []
    for number, variants in homework.for_platform().items():
        name = f"{number:02}. {variants[0].title}"
        path = f"$course$/top/{homework.title}/{name.replace('/', '//')}"
        questions.append(element("question", _text("category", path), type="category"))
        questions += [_question(each, f"{name}, variant {i}") for i, each in enumerate(variants, 1)]
    return document(element("quiz", *questions))


def _question(exercise: ExerciseData, name: str) -> Element:
    """One number is a Numerical question. Anything else is a Cloze, with a gap for each part."""
    parts, first = exercise.parts, exercise.parts[0]
    if len(parts) == 1 and first.type == "number":
        kind, asked = "numerical", f"<p>Give: <strong>{escape(first.label)}</strong></p>"
        answers = [_answer(first.right, 100), *(_answer(each, 0) for each in first.mistakes)]
    else:
        kind, asked, answers = "cloze", "".join(map(_gap, parts)), []
    return element(
        "question",
        _text("name", name),
        _html("questiontext", quiz_html(exercise.question) + asked + rule_of(*parts)),
        _html("generalfeedback", quiz_html(exercise.solution)),
        element("defaultgrade", str(len(parts))),
        *answers,
        _html("hint", quiz_html(exercise.hint)),
        type=kind,
    )


def _answer(answer: Answer, percent: int) -> Element:
    return element(
        "answer",
        element("text", decimal(answer.value)),
        element("tolerance", decimal(answer.tolerance)),
        _html("feedback", quiz_html(answer.feedback)),
        fraction=str(percent),
    )


def _gap(part: PartData) -> str:
    known = [part.right, *part.mistakes]
    if part.type == "choice":
        known.sort(key=lambda answer: part.options.index(str(answer.value)))
    alternatives = []
    for answer in known:
        if part.type == "choice":
            value = _in_a_gap(escape(str(answer.value), quote=False))
        else:
            value = f"{decimal(answer.value)}:{decimal(answer.tolerance)}"
        feedback = _in_a_gap(pop_up_html(answer.feedback))
        alternatives.append(f"={value}" if answer is part.right else f"%0%{value}#{feedback}")
    kind = "MULTICHOICE_V" if part.type == "choice" else "NUMERICAL"
    return f"<p>{escape(part.label)}: {{1:{kind}:{'~'.join(alternatives)}}}</p>"


def _in_a_gap(html: str) -> str:
    """Moodle takes one layer of entities off, so those of the HTML itself need a second."""
    return html.replace("&", "&amp;").translate(_IN_A_GAP)


def _text(tag: str, text: str, **attributes: str) -> Element:
    return element(tag, element("text", text), **attributes)


def _html(tag: str, html: str) -> Element:
    return _text(tag, html, format="html")
