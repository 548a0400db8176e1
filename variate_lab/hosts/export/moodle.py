"""Homework as Moodle XML: a category for each exercise, which holds its variants."""

from html import escape

from variate_lab.hosts.export.exercise_data import (
    Answer,
    ExerciseData,
    PartData,
    model_html,
    starter_html,
)
from variate_lab.hosts.export.homework import Homework
from variate_lab.hosts.export.quiz_text import decimal, document, pop_up_html, quiz_html, rule_of

# These would end a gap's answer or feedback. Moodle decodes entities once it has cut the gap up.
_IN_A_GAP = str.maketrans({mark: f"&#{ord(mark)};" for mark in "}~#\\"})


def moodle_xml(homework: Homework) -> bytes:
    questions = []
    for number, variants in homework.for_platform().items():
        name = f"{number:02}. {variants[0].title}"
        path = escape(f"$course$/top/{homework.title.replace('/', '//')}/{name.replace('/', '//')}")
        category = f"<category><text>{path}</text></category>"
        questions.append(f'<question type="category">{category}</question>')
        questions += [_question(each, f"{name}, variant {i}") for i, each in enumerate(variants, 1)]
    return document(f"<quiz>{''.join(questions)}</quiz>")


def _question(exercise: ExerciseData, name: str) -> str:
    """One number is a Numerical question. Code is an Essay. Anything else is a Cloze."""
    parts, first = exercise.parts, exercise.parts[0]
    if first.type == "code":
        kind, asked = "essay", starter_html(first)
        answers = "<responseformat>monospaced</responseformat>"
        answers += _html("graderinfo", model_html(first))
    elif len(parts) == 1 and first.type == "number":
        kind, asked = "numerical", f"<p>Give: <strong>{escape(first.label)}</strong></p>"
        answers = "".join(
            f'<answer fraction="{100 * right}"><text>{decimal(answer.value)}</text>'
            f"<tolerance>{decimal(answer.tolerance)}</tolerance>"
            f"{_html('feedback', quiz_html(answer.feedback))}</answer>"
            for answer, right in _known(first)
        )
    else:
        kind, asked, answers = "cloze", "".join(map(_gap, parts)), ""
    return f"""<question type="{kind}"><name><text>{escape(name)}</text></name>
        {_html("questiontext", quiz_html(exercise.question) + asked + rule_of(*parts))}
        {_html("generalfeedback", quiz_html("".join(exercise.solution)))}
        <defaultgrade>{len(parts)}</defaultgrade>{answers}
        {"".join(_html("hint", quiz_html(hint)) for hint in exercise.hints)}</question>"""


def _known(part: PartData) -> list[tuple[Answer, bool]]:
    """Each answer that Moodle should recognize, and whether it is right. The first match counts.

    Moodle reads a lone comma as a decimal point, so a student's 1,476 arrives as 1.476. A number
    that can be typed that way is listed again, as Moodle reads it.
    """
    known = [(answer, answer is part.right) for answer in (part.right, *part.mistakes)]
    if part.type == "choice":
        return sorted(known, key=lambda pair: part.options.index(str(pair[0].value)))
    return known + [
        (Answer(float(answer.value) / 1000, answer.tolerance / 1000, answer.feedback), right)
        for answer, right in known
        if 1000 - answer.tolerance <= abs(float(answer.value)) < 1_000_000 + answer.tolerance
    ]


def _gap(part: PartData) -> str:
    alternatives = []
    for answer, right in _known(part):
        if part.type == "choice":
            value = _in_a_gap(escape(str(answer.value), quote=False))
        else:
            value = f"{decimal(answer.value)}:{decimal(answer.tolerance)}"
        feedback = _in_a_gap(pop_up_html(answer.feedback))
        alternatives.append(("=" if right else "%0%") + value + f"#{feedback}" * bool(feedback))
    kind = "MULTICHOICE_V" if part.type == "choice" else "NUMERICAL"
    return f"<p>{escape(part.label)}: {{1:{kind}:{'~'.join(alternatives)}}}</p>"


def _in_a_gap(html: str) -> str:
    """Moodle takes one layer of entities off, so those of the HTML itself need a second."""
    return html.replace("&", "&amp;").translate(_IN_A_GAP)


def _html(tag: str, html: str) -> str:
    return f'<{tag} format="html"><text>{escape(html)}</text></{tag}>'
