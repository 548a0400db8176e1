"""A set as homework: what comes out of each file is what the app asks, and is marked alike."""

import html
import re
from dataclasses import replace
from fractions import Fraction
from io import BytesIO
from urllib.parse import parse_qsl
from zipfile import ZipFile

import pytest

from lessons.course import LESSONS
from sampling import InputError
from tests.hosts.export.quiz_readers import as_moodle_reads, read_canvas, read_moodle
from tests.judging import judge
from variate_lab.hosts.export.canvas import canvas_zip
from variate_lab.hosts.export.homework import MOST_VERSIONS, HomeworkSource, homework, read_source
from variate_lab.hosts.export.moodle import moodle_xml
from variate_lab.hosts.export.paper import key_html, sheet_html
from variate_lab.hosts.export.quiz_text import pop_up_html
from variate_lab.stage.exercises import Dice, Exercise, FormulaInU, Kind, Mistake, Number, choice
from variate_lab.stage.exercises.exercise import exercise_of, kinds_of
from variate_lab.stage.exercises.sets import ExerciseSet, newest_edition, read_set
from variate_lab.stage.walk.words import inline

KINDS = [kind for lesson in LESSONS for kind in kinds_of(lesson)]
SECRET, PAGE = bytes(range(16)), "https://lab.example.edu/stats101/practice"
BY_NAME = {kind.name: kind for kind in KINDS}
FORMULAS = [k for k in KINDS if isinstance(exercise_of(k, 1).parts[0], FormulaInU)]
every_marked_kind = pytest.mark.parametrize(
    "kind", [kind for kind in KINDS if kind not in FORMULAS], ids=lambda kind: kind.name
)


def homework_of(chosen, kinds, versions, secret=SECRET):
    return homework(HomeworkSource(chosen, secret), kinds, versions)


def questions_of(made):
    return [[each.question for each in row] for row in made.versions]


def of_one_kind(kind, versions=6):
    """The homework, and the app's own exercise for each version."""
    made = homework_of(ExerciseSet(7, 1, (kind.name,), kind.edition), [kind], versions)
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
        assert shows(question.hint, " ".join(exercise.hints))
        for blank, part in zip(question.blanks, exercise.parts, strict=True):
            assert part.label in html.unescape(question.text)
            whys = [mistake.why for mistake in part.mistakes]
            for response in responses(part):
                verdict, (right, feedback) = judge(part, typed(response)), blank.mark(response)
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
                if judge(part, typed(response)).mark == "right":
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
    for page in (sheet_html(made), key_html(made, PAGE)):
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
    assert " ".join(re.sub("</?i>", "", pop_up_html(inline(line))).split()) == read


def test_every_version_has_the_sets_kinds_with_numbers_of_its_own():
    chosen = ExerciseSet(12, 12, ("discrete", "sums.gamma"))
    few, many = (homework_of(chosen, KINDS, versions).versions for versions in (2, 4))
    items = [(kind.name, seed) for kind, seed in chosen.exercises(KINDS)]
    assert all([each.kind for each in row] == [name for name, _ in items] for row in many)
    assert few == many[:2]
    asked = [exercise_of(BY_NAME[each.kind], each.seed).asks for row in many for each in row]
    practised = {exercise_of(BY_NAME[name], seed).asks for name, seed in items}
    assert len(set(asked) - practised) == 48


def test_the_keys_link_gives_the_same_homework_again():
    made = homework(HomeworkSource(ExerciseSet(3, 5, ("inversion", "sums"))), KINDS, 2)
    link = html.unescape(re.search('<a href="(.*?)"', key_html(made, PAGE).decode())[1])
    page, query = link.split("?")
    values = dict(parse_qsl(query))
    again = homework(read_source(read_set(values, KINDS)[0], values["homework"]), KINDS, 2)
    assert (page, sheet_html(again)) == (PAGE, sheet_html(made))


def test_a_stored_key_keeps_its_homework():
    source = read_source(ExerciseSet(3, 2, ("discrete.cuts",)), f"0be21f-{SECRET.hex()}")
    answers = [each.parts[0].right.value for each in homework(source, KINDS, 1).versions[0]]
    assert answers == pytest.approx([1 / 8, 5 / 12])


def test_a_damaged_link_is_refused_and_never_taken_for_other_homework():
    source = HomeworkSource(ExerciseSet(), SECRET)
    text = source.query.rpartition("=")[2]
    slips = [text[:i] + ("1" if text[i] == "0" else "0") + text[i + 1 :] for i in range(len(text))]
    for damaged in ["", source.code, text[:-1], text + "0", *slips]:
        with pytest.raises(InputError, match="cut short or changed"):
            read_source(source.chosen, damaged)
    with pytest.raises(InputError, match="cut short or changed"):
        read_source(replace(source.chosen, n=9), text)


def test_the_sets_link_alone_gives_other_homework_every_time():
    first, second = (homework(HomeworkSource(ExerciseSet()), KINDS, 1) for _ in range(2))
    assert len(HomeworkSource(ExerciseSet()).secret) == 16
    assert questions_of(first) != questions_of(second)


def test_every_bit_of_the_secret_changes_the_questions():
    kind = Kind("any.one", "", lambda dice: Exercise(str(dice.whole(0, 2**50)), [], "", ""))
    secrets = [bytes(16), *((1 << bit).to_bytes(16) for bit in range(128))]
    made = (homework_of(ExerciseSet(1, 1), [kind], 1, secret) for secret in secrets)
    assert len({each.versions[0][0].question for each in made}) == 129


def test_the_dice_of_homework_are_not_narrowed_to_64_bits(monkeypatch):
    seeds = []
    monkeypatch.setattr("variate_lab.stage.exercises.dice.Uniforms", seeds.append)
    Dice("any.one", next(HomeworkSource(ExerciseSet(), SECRET).seeds(KINDS[0])))
    assert seeds[0].bit_length() > 128


def test_only_the_key_holds_the_secret():
    made = homework_of(ExerciseSet(987654, 8), KINDS, 2)
    archive = ZipFile(BytesIO(canvas_zip(made)))
    files = [sheet_html(made), moodle_xml(made), *map(archive.read, archive.namelist())]
    seeds = [str(each.seed)[:12] for row in made.versions for each in row]
    for private in (SECRET.hex()[:12], "987654", *seeds):
        assert not any(private.encode() in file for file in files)


@every_marked_kind
def test_a_solution_arrives_at_the_very_figure_that_the_key_gives(kind):
    made, exercises = of_one_kind(kind, 12)
    articles = re.findall("<article>.*?</article>", key_html(made, PAGE).decode(), re.S)
    for exercise, article in zip(exercises, articles, strict=True):
        solution = re.sub(r"\{,\}|,(?=\d{3})", "", exercise.solution)
        figures = re.findall(r"\d+(?:\.\d+)?", solution)
        fractions = [float(Fraction(each)) for each in re.findall(r"\d+/[1-9]\d*", solution)]
        for part, given in zip(exercise.parts, re.findall("<b>(.*?)</b>", article), strict=True):
            if isinstance(part, Number) and pytest.approx(part.answer) not in fractions:
                assert float(re.sub("[,−]", "", given)) in map(float, figures)


@every_marked_kind
def test_moodle_gives_the_mark_for_a_number_with_a_thousands_separator(kind):
    made, exercises = of_one_kind(kind, 12)
    (questions,) = read_moodle(moodle_xml(made)).values()
    for question, exercise in zip(questions, exercises, strict=True):
        for blank, part in zip(question.blanks, exercise.parts, strict=True):
            for response in responses(part) if isinstance(part, Number) else ():
                right = judge(part, str(round(response))).mark == "right"
                for text in (f"{round(response):,}", f"{round(response):,}.0"):
                    assert blank.mark(as_moodle_reads(text))[0] == right


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_kind_with_few_questions_gives_each_of_them_to_every_place(n):
    def make(dice):
        return Exercise(f"Halve {(x := dice.whole(1, 6))}.", [Number("x", x / 2)], "", "")

    made = homework_of(ExerciseSet(1, n), [Kind("few.halves", "Halves", make)], MOST_VERSIONS)
    for questions in read_moodle(moodle_xml(made)).values():
        assert len({question.text for question in questions}) == 6


@pytest.mark.parametrize("kind", FORMULAS, ids=lambda kind: kind.name)
def test_a_platform_asks_for_a_formulas_value(kind):
    made, exercises = of_one_kind(kind, 3)
    banks = read_moodle(moodle_xml(made)), read_canvas(canvas_zip(made))[0]
    for (questions,) in (bank.values() for bank in banks):
        for question, exercise in zip(questions, exercises, strict=True):
            u = float(re.search(r"value at u = (0\.\d+)", question.text)[1])
            x, (blank,) = float(exercise.parts[0].target.quantile(u)), question.blanks
            assert [blank.mark(x * by)[0] for by in (0.97, 0.995, 1.03)] == [False, True, False]


def test_the_number_of_versions_is_limited():
    for versions in (0, MOST_VERSIONS + 1):
        with pytest.raises(InputError, match="versions"):
            homework_of(ExerciseSet(), KINDS, versions)


def test_the_sheet_has_every_question_and_only_the_key_has_answers():
    made = homework_of(ExerciseSet(5, 40, edition=newest_edition(KINDS)), KINDS, 2)
    sheet, key = sheet_html(made).decode(), key_html(made, PAGE).decode()
    exercises = [exercise_of(BY_NAME[e.kind], e.seed) for row in made.versions for e in row]
    articles = (re.findall("<article>.*?</article>", page, re.S) for page in (sheet, key))
    for exercise, asked, answered in zip(exercises, *articles, strict=True):
        assert shows_words(asked, exercise.question) and shows_words(answered, exercise.question)
        assert asked.count("<math") == len(re.findall(r"\$[^$]+\$", exercise.question))
        assert shows_words(answered, exercise.solution)
        given = re.findall("<b>(.*?)</b>", answered)
        for part, answer in zip(exercise.parts, given, strict=True):
            assert html.escape(part.label) in asked
            assert judge(part, html.unescape(answer)).mark == "right"
    assert not re.search("<b>|<dl>|accept |seed=", sheet)
    assert "<mi>e</mi><mi>m</mi>" not in key  # a length in LaTeX, taken for letters
    for page in (sheet, key):
        assert page.count("<section>") == 2 and made.title in page
        assert not re.search(r"vl-unread|\$|url\(\"http|src=|<script", page)
