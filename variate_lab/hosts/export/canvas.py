"""Homework as a Canvas quiz, in the dialect of QTI 1.2 that Canvas itself exports.

A question there takes one number, so each part of an exercise is a group of variants of its own.
Canvas imports every listed number as a right one, so only choices carry their mistakes.
"""

import io
from html import escape
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from variate_lab.hosts.export.exercise_data import ExerciseData, PartData, model_html, starter_html
from variate_lab.hosts.export.homework import Homework
from variate_lab.hosts.export.quiz_text import decimal, document, quiz_html, rule_of

_ROUNDING = 0.00005  # Classic Quizzes round what a student types to four decimals
_MANIFEST = """
<manifest identifier="{name}_manifest" xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1">
<metadata><schema>IMS Content</schema><schemaversion>1.1.3</schemaversion></metadata>
<organizations/>
<resources>
  <resource identifier="{name}" type="imsqti_xmlv1p2">
    <file href="{name}/{name}.xml"/><dependency identifierref="{name}_meta"/></resource>
  <resource identifier="{name}_meta" href="{name}/assessment_meta.xml"
    type="associatedcontent/imscc_xmlv1p1/learning-application-resource">
    <file href="{name}/assessment_meta.xml"/></resource>
</resources></manifest>"""
# The quiz isn't available until the lecturer publishes it.
_SETTINGS = """<quiz identifier="{name}" xmlns="http://canvas.instructure.com/xsd/cccv1p0">
<title>{title}</title><quiz_type>assignment</quiz_type><points_possible>{points}</points_possible>
<shuffle_answers>false</shuffle_answers><available>false</available></quiz>"""
_QUIZ = """<questestinterop xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2">
<assessment ident="{name}" title="{title}"><section ident="root_section">{groups}</section>
</assessment></questestinterop>"""
# Each student gets one of a group's items.
_GROUP = """<section ident="{name}" title="{title}"><selection_ordering><selection>
<selection_number>1</selection_number>
<selection_extension><points_per_item>1</points_per_item></selection_extension>
</selection></selection_ordering>{items}</section>"""
_ITEM = """<item ident="{name}" title="{title}"><itemmetadata><qtimetadata>
<qtimetadatafield><fieldlabel>question_type</fieldlabel><fieldentry>{kind}_question</fieldentry>
</qtimetadatafield>
<qtimetadatafield><fieldlabel>points_possible</fieldlabel><fieldentry>1</fieldentry>
</qtimetadatafield></qtimetadata></itemmetadata>
<presentation>{question}{field}</presentation>
<resprocessing><outcomes><decvar maxvalue="100" minvalue="0" varname="SCORE" vartype="Decimal"/>
</outcomes>{conditions}</resprocessing>{feedback}</item>"""
_BLANK = """<response_str ident="response1" rcardinality="Single">
<render_fib {}><response_label ident="answer1" {}/></render_fib></response_str>"""
_CHOICE = """<response_lid ident="response1" rcardinality="Single">
<render_choice>{}</render_choice></response_lid>"""
_SHOW = """<respcondition continue="Yes"><conditionvar>{}</conditionvar>
<displayfeedback feedbacktype="Response" linkrefid="{}_fb"/></respcondition>"""
_SCORE = """<respcondition continue="No"><conditionvar>{}</conditionvar>
<setvar action="Set" varname="SCORE">100</setvar></respcondition>"""
_FEEDBACK = '<itemfeedback ident="{}_fb"><flow_mat>{}</flow_mat></itemfeedback>'
_EQUAL = '<varequal respident="response1">{}</varequal>'
_BETWEEN = """<or>{}<and>
<vargte respident="response1">{}</vargte><varlte respident="response1">{}</varlte></and></or>"""


def canvas_zip(homework: Homework) -> bytes:
    name, title = f"variate_lab_{homework.code}_{len(homework.versions)}", escape(homework.title)
    groups = [
        _group(f"{name}_{number}_{i + 1}", number, variants, i)
        for number, variants in homework.for_platform().items()
        for i in range(len(variants[0].parts))
    ]
    files = {
        "imsmanifest.xml": _MANIFEST.format(name=name),
        f"{name}/{name}.xml": _QUIZ.format(name=name, title=title, groups="".join(groups)),
        f"{name}/assessment_meta.xml": _SETTINGS.format(name=name, title=title, points=len(groups)),
    }
    with ZipFile(content := io.BytesIO(), "w") as archive:
        for path, xml in files.items():
            archive.writestr(ZipInfo(path), document(xml), ZIP_DEFLATED)
    return content.getvalue()


def _group(name: str, number: int, variants: list[ExerciseData], part: int) -> str:
    title = escape(f"{number}. {variants[0].title}")
    title += f", part {part + 1}" if len(variants[0].parts) > 1 else ""
    items = (_item(f"{name}_{i}", title, v, v.parts[part]) for i, v in enumerate(variants, 1))
    return _GROUP.format(name=name, title=title, items="".join(items))


def _item(name: str, title: str, exercise: ExerciseData, part: PartData) -> str:
    give = "Here, give only" if len(exercise.parts) > 1 else "Give"
    asked = f"<p>{give}: <strong>{escape(part.label)}</strong></p>{rule_of(part)}"
    feedback = {"general": "".join(exercise.solution) + model_html(part)}
    conditions = _SHOW.format("<other/>", "general")
    if part.type == "code":
        kind, field, asked = "essay", _BLANK.format("", 'rshuffle="No"'), starter_html(part)
    elif part.type == "choice":
        ids = {option: str(1001 + i) for i, option in enumerate(part.options)}
        labels = "".join(
            f'<response_label ident="{ident}">{_material(option, "plain")}</response_label>'
            for option, ident in ids.items()
        )
        kind, field = "multiple_choice", _CHOICE.format(labels)
        for mistake in part.mistakes:
            feedback[ident := ids[str(mistake.value)]] = mistake.feedback
            conditions += _SHOW.format(_EQUAL.format(ident), ident)
        conditions += _SCORE.format(_EQUAL.format(ids[str(part.right.value)]))
    else:
        kind, field = "numerical", _BLANK.format('fibtype="Decimal"', "")
        # Canvas takes the margin from one bound alone, so the two must be equally far.
        text, tolerance = decimal(part.right.value), part.right.tolerance
        margin = float(decimal(tolerance + _ROUNDING)) if tolerance else 0
        bounds = (decimal(float(text) + by, digits=12) for by in (-margin, margin))
        conditions += _SCORE.format(_BETWEEN.format(_EQUAL.format(text), *bounds))
    question = _material(quiz_html(exercise.question) + asked)
    told = "".join(_FEEDBACK.format(k, _material(quiz_html(html))) for k, html in feedback.items())
    slots = {"question": question, "field": field, "conditions": conditions, "feedback": told}
    return _ITEM.format(name=name, title=title, kind=kind, **slots)


def _material(text: str, form: str = "html") -> str:
    return f'<material><mattext texttype="text/{form}">{escape(text)}</mattext></material>'
