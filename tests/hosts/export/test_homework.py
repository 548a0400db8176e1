"""A set as homework: what comes out of each file is what the app asks, and is marked alike."""

import html
import json
import re
from dataclasses import asdict

import pytest

from sampling import InputError
from tests.hosts.export.quiz_readers import read_canvas, read_moodle
from variate_lab.hosts.export.canvas import canvas_zip
from variate_lab.hosts.export.exercise_data import exercise_data
from variate_lab.hosts.export.homework import MOST_VERSIONS, homework
from variate_lab.hosts.export.moodle import moodle_xml
from variate_lab.hosts.export.paper import key_html, sheet_html
from variate_lab.hosts.export.quiz_text import pop_up_html
from variate_lab.hosts.streamlit.exercises_practice import all_kinds
from variate_lab.stage.exercises import Exercise, FormulaInU, Kind, Mistake, Number, choice
from variate_lab.stage.exercises.exercise import exercise_of
from variate_lab.stage.exercises.sets import ExerciseSet, newest_edition

KINDS = all_kinds()
BY_NAME = {kind.name: kind for kind in KINDS}
FORMULAS = [k for k in KINDS if isinstance(exercise_of(k, 1).parts[0], FormulaInU)]
every_marked_kind = pytest.mark.parametrize(
    "kind", [kind for kind in KINDS if kind not in FORMULAS], ids=lambda kind: kind.name
)


def of_one_kind(kind, versions=6):
    """The homework, and the app's own exercise for each version."""
    made = homework(ExerciseSet(7, 1, (kind.name,), kind.edition), [kind], versions)
    return made, [exercise_of(kind, row[0].seed) for row in made.versions]


def words(text):
    """Of Markdown, outside its formulas."""
    return re.findall(r"[A-Za-z]{2,}|\d+", re.sub(r"\$\$.*?\$\$|\$.*?\$", " ", text, flags=re.S))


def shows_words(page, text):
    found = iter(re.findall(r"[A-Za-z]{2,}|\d+", html.unescape(re.sub("<.*?>", " ", page))))
    return all(word in found for word in words(text))


def shows(page, text):
    """Every word in order, and every formula between the delimiters that MathJax looks for."""
    written = [
        "".join("".join(f).split()) for f in re.findall(r"\$\$(.*?)\$\$|\$(.*?)\$", text, re.S)
    ]
    typeset = [
        "".join(html.unescape(formula).split()).removeprefix(r"\displaystyle")
        for formula in re.findall(r"\\\(([^<>]*?)\\\)", page)
    ]
    return typeset == written and "$" not in page and shows_words(page, text)


def responses(part):
    """Each known answer, and numbers just within and just beyond its tolerance."""
    known = [part.answer, *(mistake.answer for mistake in part.mistakes)]
    if not isinstance(part, Number):
        return known
    if part.exact:
        return [*known, part.answer + 1, part.answer - 1]
    return [x * by for x in known for by in (1, 0.9901, 1.0099, 0.9899, 1.0101)]


def typed(response):
    return response if isinstance(response, str) else repr(float(response))


@every_marked_kind
def test_moodle_asks_marks_and_explains_as_the_app_does(kind):
    made, exercises = of_one_kind(kind)
    ((category, questions),) = read_moodle(moodle_xml(made)).items()
    assert category.startswith("$course$/top/") and category.endswith(kind.title)
    for question, exercise in zip(questions, exercises, strict=True):
        assert shows(question.text, exercise.question)
        assert shows(question.solution, exercise.solution)
        assert shows(question.hint, exercise.hint)
        for blank, part in zip(question.blanks, exercise.parts, strict=True):
            assert part.label in html.unescape(question.text)
            whys = [mistake.why for mistake in part.mistakes]
            for response in responses(part):
                verdict, (right, feedback) = part.judge(typed(response)), blank.mark(response)
                assert right == (verdict.mark == "right")
                assert (
                    shows_words(feedback, verdict.words) if verdict.words in whys else not feedback
                )
                assert r"\(" in feedback or not re.search(r"[\\$]", feedback)
    assert not re.search(rb"\([ynh]\)", moodle_xml(made))  # Moodle's emoticons


@every_marked_kind
def test_canvas_asks_and_marks_as_the_app_does(kind):
    made, exercises = of_one_kind(kind)
    groups, points = read_canvas(canvas_zip(made))
    assert points == len(groups) == len(exercises[0].parts)
    for i, questions in enumerate(groups.values()):
        for question, exercise in zip(questions, exercises, strict=True):
            part, (blank,) = exercise.parts[i], question.blanks
            assert shows(question.text, exercise.question)
            assert shows(question.solution, exercise.solution)
            assert part.label in html.unescape(question.text)
            if not isinstance(part, Number):
                assert [answer[0] for answer in blank.answers] == part.options
                assert blank.mark(part.answer)[0]
                for mistake in part.mistakes:
                    right, feedback = blank.mark(mistake.answer)
                    assert not right and shows(feedback, mistake.why)
                continue
            for response in responses(part):
                right = blank.mark(round(response, 4))[0]  # as Canvas's field rounds it
                if part.judge(typed(response)).mark == "right":
                    assert right
                elif abs(response - part.answer) > 0.0101 * abs(part.answer) + 1e-4:
                    assert not right
            assert not any(blank.mark(round(each.answer, 4))[0] for each in part.mistakes)


def test_marks_that_mean_something_to_a_format_stay_text():
    odd = "a ~ b } c # d & e < f ]]> \\ g"
    parts = [Number(odd, 2, [Mistake(3, odd)]), choice("Pick", "=1", {"=1": "", odd: odd})]
    kind = Kind("odd.one", "f/g <b>", lambda dice: Exercise(odd, parts, odd, odd))
    made, _ = of_one_kind(kind, 1)
    ((category, [question]),) = read_moodle(moodle_xml(made)).items()
    assert category.endswith("/01. f//g <b>")
    number, pick = question.blanks
    assert number.mark(3) == pick.mark(html.escape(odd)) == (False, html.escape(odd))
    assert pick.mark("=1")[0]
    _, [picked] = read_canvas(canvas_zip(made))[0].values()
    assert [answer[0] for answer in picked.blanks[0].answers] == ["=1", odd]
    for page in (sheet_html(made), key_html(made)):
        assert odd not in page.decode() and html.escape(odd) in page.decode()


@pytest.mark.parametrize(
    ("line", "read"),
    [
        (r"$u_2 \le f(y)/(c \cdot g(y))$", "u<sub>2</sub> ≤ f(y)/(c ⋅ g(y))"),
        (r"$1/\sqrt{n}$ and $\sqrt{-2 \ln u_1}$", "1/√n and √(−2 ln u<sub>1</sub>)"),
        (r"$\frac{a+b}{2} < \sigma^2$ of $1{,}000$", "(a+b)/(2) &lt; σ<sup>2</sup> of 1,000"),
    ],
)
def test_a_formula_in_a_pop_up_needs_no_typesetter(line, read):
    assert " ".join(re.sub("</?i>", "", pop_up_html(line)).split()) == read


def test_the_first_version_is_the_set_and_the_others_have_other_numbers():
    chosen = ExerciseSet(12, 12, ("discrete", "sums.gamma"))
    few, many = (homework(chosen, KINDS, versions).versions for versions in (2, 4))
    items = [(kind.name, seed) for kind, seed in chosen.exercises(KINDS)]
    assert [(each.kind, each.seed) for each in many[0]] == items
    assert all([each.kind for each in row] == [name for name, _ in items] for row in many)
    assert few == many[:2]
    asked = [exercise_of(BY_NAME[each.kind], each.seed).asks for row in many for each in row]
    assert len(set(asked)) == 48


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_kind_with_few_questions_gives_each_of_them_to_every_place(n):
    def make(dice):
        return Exercise(f"Halve {(x := dice.whole(1, 6))}.", [Number("x", x / 2)], "", "")

    made = homework(ExerciseSet(1, n), [Kind("few.halves", "Halves", make)], MOST_VERSIONS)
    for questions in read_moodle(moodle_xml(made)).values():
        assert len({question.text for question in questions}) == 6


def test_formulas_are_left_to_paper_and_the_rest_keep_their_numbers():
    made = homework(ExerciseSet(3, 5, ("inversion",)), KINDS, 2)
    kept = [i for i, each in enumerate(made.versions[0], 1) if BY_NAME[each.kind] not in FORMULAS]
    assert len(kept) == 3
    assert [int(name.split("/")[-1][:2]) for name in read_moodle(moodle_xml(made))] == kept
    assert sorted({int(name[0]) for name in read_canvas(canvas_zip(made))[0]}) == kept
    for write in (moodle_xml, canvas_zip):
        with pytest.raises(InputError, match="formula"):
            write(of_one_kind(FORMULAS[0], 1)[0])
    for versions in (0, MOST_VERSIONS + 1):
        with pytest.raises(InputError, match="versions"):
            homework(made.chosen, KINDS, versions)


def test_the_sheet_has_every_question_and_only_the_key_has_answers():
    made = homework(ExerciseSet(5, 40, edition=newest_edition(KINDS)), KINDS, 2)
    sheet, key = sheet_html(made).decode(), key_html(made).decode()
    exercises = [exercise_of(BY_NAME[e.kind], e.seed) for row in made.versions for e in row]
    articles = (re.findall("<article>.*?</article>", page, re.S) for page in (sheet, key))
    for exercise, asked, answered in zip(exercises, *articles, strict=True):
        assert shows_words(asked, exercise.question) and shows_words(answered, exercise.question)
        assert asked.count("<math") == len(re.findall(r"\$[^$]+\$", exercise.question))
        assert shows_words(answered, exercise.solution)
        given = re.findall("<b>(.*?)</b>", answered)
        for part, answer in zip(exercise.parts, given, strict=True):
            assert html.escape(part.label) in asked
            assert part.judge(html.unescape(answer)).mark == "right"
    assert not re.search("<b>|<dl>|accept |seed=", sheet)
    assert "<mi>e</mi><mi>m</mi>" not in key  # a length in LaTeX, taken for letters
    for page in (sheet, key):
        assert page.count("<section>") == 2 and made.title in page
        assert not re.search(r"vl-unread|\$|https?:|<script", page)


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_the_plain_form_is_json_that_agrees_with_the_app(kind):
    data = json.loads(json.dumps(asdict(exercise_data(kind, 1)), allow_nan=False))
    for plain, part in zip(data["parts"], exercise_of(kind, 1).parts, strict=True):
        for answer in (plain["right"], *plain["mistakes"]):
            value = answer["value"]
            edge = value + answer["tolerance"] if plain["type"] == "number" else value
            verdict = part.judge(typed(edge))
            assert verdict.words == answer["feedback"]
            assert verdict.mark == ("right" if answer is plain["right"] else "wrong")
