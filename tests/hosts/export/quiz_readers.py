"""Readers of Moodle XML and Canvas's QTI that share no code with the writers.

Each keeps to the rules of that platform's importer, and fails on what the importer would refuse.
"""

import html
import io
import re
from dataclasses import dataclass, field
from decimal import Decimal
from xml.dom import minidom
from zipfile import ZipFile


@dataclass
class Blank:
    """Each answer is (value, tolerance, whether it is right, feedback). The first match counts."""

    answers: list = field(default_factory=list)

    def mark(self, response):
        for value, tolerance, right, feedback in self.answers:
            text = tolerance is None
            if value == response if text else abs(response - value) <= tolerance + 1e-14:
                return right, feedback
        return False, ""


@dataclass
class Question:
    text: str
    blanks: list
    solution: str
    hint: str = ""


def children(node, *path):
    nodes = [node]
    for tag in path:
        nodes = [child for each in nodes for child in each.childNodes if child.nodeName == tag]
    return nodes


def text_at(node, *path):
    (found,) = children(node, *path)
    assert all(child.nodeType == child.TEXT_NODE for child in found.childNodes)
    return "".join(child.data for child in found.childNodes).strip()


def read_moodle(content):
    """Questions by category."""
    bank, category = {}, None
    for node in children(minidom.parseString(content), "quiz", "question"):
        kind = node.getAttribute("type")
        if kind == "category":
            category = bank.setdefault(text_at(node, "category", "text"), [])
            continue
        assert text_at(node, "name", "text")
        assert children(node, "questiontext")[0].getAttribute("format") == "html"
        text = text_at(node, "questiontext", "text")
        if kind == "numerical":
            blanks = [Blank([_numerical(answer) for answer in children(node, "answer")])]
        elif kind == "essay":
            assert text_at(node, "responseformat") == "monospaced"
            category.append(Question(text, [], text_at(node, "graderinfo", "text")))
            continue
        else:
            assert kind == "cloze"
            gap = r"\{1:(NUMERICAL|MULTICHOICE_V):(.*?)(?<!\\)\}"
            blanks = [_gap(*found) for found in re.findall(gap, text, re.S)]
            text = re.sub(gap, "", text, flags=re.S)
        assert blanks
        assert all(any(answer[2] for answer in blank.answers) for blank in blanks)
        hints = " ".join(text_at(hint, "text") for hint in children(node, "hint"))
        category.append(Question(text, blanks, text_at(node, "generalfeedback", "text"), hints))
    return bank


def as_moodle_reads(typed):
    """A comma is a decimal point to Moodle, unless there is a point or another comma too."""
    groups_thousands = "." in typed or typed.count(",") > 1
    return float(typed.replace(",", "" if groups_thousands else "."))


def _numerical(answer):
    right = {"100": True, "0": False}[answer.getAttribute("fraction")]
    value, tolerance = (float(text_at(answer, tag)) for tag in ("text", "tolerance"))
    return value, tolerance, right, text_at(answer, "feedback", "text")


def _gap(kind, body):
    blank = Blank()
    for alternative in re.split(r"(?<!\\)~", body):
        shape = r"(=|%0%)(.+?)(?:(?<![\\&])(?<!&amp;)#(.*))?"
        mark, answer, feedback = re.fullmatch(shape, alternative, re.S).groups("")
        value, tolerance = html.unescape(answer), None
        if kind == "NUMERICAL":
            value, tolerance = map(float, re.fullmatch(r"(-?[\d.]+):([\d.]+)", answer).groups())
        blank.answers.append((value, tolerance, mark == "=", html.unescape(feedback)))
    return blank


def read_canvas(content):
    """Questions by group, and the quiz's points. Files are found through the manifest."""
    archive = ZipFile(io.BytesIO(content))
    manifest = minidom.parseString(archive.read("imsmanifest.xml"))
    resources = children(manifest, "manifest", "resources", "resource")
    by_name = {each.getAttribute("identifier"): each for each in resources}
    (resource,) = (each for each in resources if each.getAttribute("type") == "imsqti_xmlv1p2")
    settings = by_name[children(resource, "dependency")[0].getAttribute("identifierref")]
    quiz, meta = (
        minidom.parseString(archive.read(children(each, "file")[0].getAttribute("href")))
        for each in (resource, settings)
    )
    assert quiz.documentElement.namespaceURI == "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
    (assessment,) = children(quiz, "questestinterop", "assessment")
    assert meta.documentElement.getAttribute("identifier") == assessment.getAttribute("ident")
    named = [*quiz.getElementsByTagName("section"), *quiz.getElementsByTagName("item")]
    assert len({each.getAttribute("ident") for each in named}) == len(named)
    groups = {}
    for group in children(assessment, "section", "section"):
        assert text_at(group, "selection_ordering", "selection", "selection_number") == "1"
        groups[group.getAttribute("title")] = [_item(item) for item in children(group, "item")]
    return groups, float(text_at(meta, "quiz", "points_possible"))


def _item(item):
    fields = children(item, "itemmetadata", "qtimetadata", "qtimetadatafield")
    kind = {text_at(f, "fieldlabel"): text_at(f, "fieldentry") for f in fields}["question_type"]
    feedback = {
        each.getAttribute("ident"): text_at(each, "flow_mat", "material", "mattext")
        for each in children(item, "itemfeedback")
    }
    shown = {
        each.getAttribute("linkrefid") for each in item.getElementsByTagName("displayfeedback")
    }
    assert shown == set(feedback)
    scored = [c for c in children(item, "resprocessing", "respcondition") if children(c, "setvar")]
    blank = Blank()
    if kind == "numerical_question":
        (box,) = children(item, "presentation", "response_str", "render_fib")
        assert box.getAttribute("fibtype") == "Decimal"
        for condition in scored:  # each is taken as right, whatever its score
            (either,) = children(condition, "conditionvar", "or")
            paths = (["varequal"], ["and", "vargte"], ["and", "varlte"])
            exact, low, high = (Decimal(text_at(either, *path)) for path in paths)
            assert exact - low == high - exact
            blank.answers.append((float(exact), float(high - exact), True, ""))
    elif kind == "essay_question":
        assert children(item, "presentation", "response_str", "render_fib") and not scored
    else:
        assert kind == "multiple_choice_question"
        (right,) = (text_at(condition, "conditionvar", "varequal") for condition in scored)
        path = ("presentation", "response_lid", "render_choice", "response_label")
        for option in children(item, *path):
            name, words = option.getAttribute("ident"), text_at(option, "material", "mattext")
            blank.answers.append((words, None, name == right, feedback.get(f"{name}_fb", "")))
    text = text_at(item, "presentation", "material", "mattext")
    return Question(text, [blank], feedback["general_fb"])
