"""Homework as a Canvas quiz, in the dialect of QTI 1.2 that Canvas itself exports.

A question there takes one number, so each part of an exercise is a group of variants of its own.
Canvas imports every listed number as a right one, so only choices carry their mistakes.
"""

import io
from html import escape
from xml.etree.ElementTree import Element
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from variate_lab.hosts.export.exercise_data import (
    Answer,
    ExerciseData,
    PartData,
    model_html,
    starter_html,
)
from variate_lab.hosts.export.homework import Homework
from variate_lab.hosts.export.quiz_text import decimal, document, element, quiz_html, rule_of

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
_RESPONSE = "response1"
_ROUNDING = 0.00005  # Classic Quizzes round what a student types to four decimals


def canvas_zip(homework: Homework) -> bytes:
    name = f"variate_lab_{homework.code}_{len(homework.versions)}"
    groups = [
        _group(f"{name}_{number}_{i + 1}", number, variants, i)
        for number, variants in homework.for_platform().items()
        for i in range(len(variants[0].parts))
    ]
    root = element("section", *groups, ident="root_section")
    quiz = element("assessment", root, ident=name, title=homework.title)
    settings = {
        "title": homework.title,
        "quiz_type": "assignment",
        "points_possible": str(len(groups)),
        "shuffle_answers": "false",
        "available": "false",  # until the lecturer publishes it
    }
    fields = (element(key, text) for key, text in settings.items())
    questions, meta = f"{name}/{name}.xml", f"{name}/assessment_meta.xml"
    files = {
        "imsmanifest.xml": _manifest(name, questions, meta),
        questions: element("questestinterop", quiz, xmlns=_QTI),
        meta: element("quiz", *fields, identifier=name, xmlns=_CANVAS),
    }
    with ZipFile(content := io.BytesIO(), "w") as archive:
        for path, top in files.items():
            archive.writestr(ZipInfo(path), document(top), ZIP_DEFLATED)
    return content.getvalue()


def _manifest(name: str, questions: str, meta: str) -> Element:
    quiz = element(
        "resource",
        element("file", href=questions),
        element("dependency", identifierref=f"{name}_meta"),
        identifier=name,
        type="imsqti_xmlv1p2",
    )
    settings = element(
        "resource",
        element("file", href=meta),
        identifier=f"{name}_meta",
        type="associatedcontent/imscc_xmlv1p1/learning-application-resource",
        href=meta,
    )
    return element(
        "manifest",
        element("metadata", element("schema", "IMS Content"), element("schemaversion", "1.1.3")),
        element("organizations"),
        element("resources", quiz, settings),
        identifier=f"{name}_manifest",
        xmlns=_PACKAGE,
    )


def _group(name: str, number: int, variants: list[ExerciseData], part: int) -> Element:
    """Each student gets one of its questions."""
    title = f"{number}. {variants[0].title}"
    if len(variants[0].parts) > 1:
        title += f", part {part + 1}"
    selection = element(
        "selection",
        element("selection_number", "1"),
        element("selection_extension", element("points_per_item", "1")),
    )
    items = (
        _item(f"{name}_{i}", title, each, each.parts[part]) for i, each in enumerate(variants, 1)
    )
    ordering = element("selection_ordering", selection)
    return element("section", ordering, *items, ident=name, title=title)


def _item(name: str, title: str, exercise: ExerciseData, part: PartData) -> Element:
    give = "Here, give only" if len(exercise.parts) > 1 else "Give"
    asked = f"<p>{give}: <strong>{escape(part.label)}</strong></p>{rule_of(part)}"
    feedback = {"general_fb": "".join(exercise.solution) + model_html(part)}
    conditions = [_show("general_fb", element("other"))]
    if part.type == "code":
        blank = element("render_fib", element("response_label", ident="answer1", rshuffle="No"))
        field = element("response_str", blank, ident=_RESPONSE, rcardinality="Single")
        kind, asked, right = "essay_question", starter_html(part), None
    elif part.type == "choice":
        ids = {option: str(1001 + i) for i, option in enumerate(part.options)}
        kind, field = "multiple_choice_question", _options(ids)
        right = _compare("varequal", ids[str(part.right.value)])
        for mistake in part.mistakes:
            option = ids[str(mistake.value)]
            feedback[f"{option}_fb"] = mistake.feedback
            conditions.append(_show(f"{option}_fb", _compare("varequal", option)))
    else:
        blank = element("render_fib", element("response_label", ident="answer1"), fibtype="Decimal")
        field = element("response_str", blank, ident=_RESPONSE, rcardinality="Single")
        kind, right = "numerical_question", _within(part.right)
    if right is not None:
        score = element("setvar", "100", action="Set", varname="SCORE")
        conditions.append(_condition(right, score, go_on="No"))
    scale = element("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    return element(
        "item",
        element("itemmetadata", _metadata(question_type=kind, points_possible="1")),
        element("presentation", _material(quiz_html(exercise.question) + asked), field),
        element("resprocessing", element("outcomes", scale), *conditions),
        *(
            element("itemfeedback", element("flow_mat", _material(quiz_html(text))), ident=key)
            for key, text in feedback.items()
        ),
        ident=name,
        title=title,
    )


def _within(right: Answer) -> Element:
    """Canvas takes the margin from one bound alone, so the two must be equally far."""
    text = decimal(right.value)
    margin = float(decimal(right.tolerance + _ROUNDING)) if right.tolerance else 0
    low, high = (decimal(float(text) + by, digits=12) for by in (-margin, margin))
    bounds = element("and", _compare("vargte", low), _compare("varlte", high))
    return element("or", _compare("varequal", text), bounds)


def _options(ids: dict[str, str]) -> Element:
    labels = (
        element("response_label", _material(option, "text/plain"), ident=ident)
        for option, ident in ids.items()
    )
    options = element("render_choice", *labels)
    return element("response_lid", options, ident=_RESPONSE, rcardinality="Single")


def _compare(how: str, value: str) -> Element:
    return element(how, value, respident=_RESPONSE)


def _show(feedback: str, when: Element) -> Element:
    show = element("displayfeedback", feedbacktype="Response", linkrefid=feedback)
    return _condition(when, show, go_on="Yes")


def _condition(when: Element, then: Element, *, go_on: str) -> Element:
    return element("respcondition", element("conditionvar", when), then, **{"continue": go_on})


def _material(text: str, form: str = "text/html") -> Element:
    return element("material", element("mattext", text, texttype=form))


def _metadata(**fields: str) -> Element:
    entries = (
        element("qtimetadatafield", element("fieldlabel", label), element("fieldentry", entry))
        for label, entry in fields.items()
    )
    return element("qtimetadata", *entries)
