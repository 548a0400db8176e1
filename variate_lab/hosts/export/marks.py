"""A class's marks. Every answer is read and judged again, from the lecturer's own copy."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import unescape
from typing import Literal, get_args

from sampling import InputError
from variate_lab.hosts.export.csv_export import as_text
from variate_lab.hosts.export.exercise_data import Answer, ExerciseData, PartData
from variate_lab.hosts.export.hand_in import Given, HandIn, Refused, read_files
from variate_lab.hosts.export.lecture_homework import LectureHomework, TooSlow
from variate_lab.hosts.export.quiz_text import pop_up_html
from variate_lab.stage.exercises.formula_table import judge_formula
from variate_lab.stage.exercises.typed import numbers_in

MOST_MISTAKES = 3  # that are listed for a question
_VALID = "It is a valid generator, but not the inverse."
_LARGE = 100  # as `typed_answer.js` has it

Mark = Literal["right", "wrong", "blank", "check", "not run"]
_POINTS: dict[Mark, str] = {"right": "1", "wrong": "0", "blank": "0"}


@dataclass(frozen=True)
class Marked:
    """One answer. `why` is the HTML of a known mistake, and `problem` is plain text.

    An answer to `check` is left for the lecturer. Code is `not run` here, and has its `language`.
    """

    mark: Mark
    typed: str = ""
    why: str = ""
    problem: str = ""
    language: str = ""


@dataclass(frozen=True)
class Row:
    hand_in: HandIn
    answers: Sequence[Marked]
    remark: str = ""

    @property
    def total(self) -> int:
        return sum(each.mark == "right" for each in self.answers)

    @property
    def unmarked(self) -> int:
        return sum(each.mark not in _POINTS for each in self.answers)


@dataclass(frozen=True)
class Common:
    """A wrong answer that `count` students gave, as one of them typed it."""

    count: int
    typed: str
    why: str

    @property
    def words(self) -> str:
        """The explanation as plain text."""
        return " ".join(unescape(re.sub("<[^>]*>", "", pop_up_html(self.why))).split())


@dataclass(frozen=True)
class Column:
    """One part of a question, with how the class did on it."""

    title: str
    counts: dict[Mark, int]
    mistakes: Sequence[Common]


@dataclass(frozen=True)
class Marks:
    columns: Sequence[Column]
    rows: Sequence[Row]
    refused: Sequence[Refused]


def mark_files(homework: LectureHomework, files: Iterable[tuple[str, bytes | str]]) -> Marks:
    """A row for each student, in order of name. Of a student's own hand-ins, the last counts."""
    found = read_files(files)
    refused = [each for each in found if isinstance(each, Refused)]
    rows: dict[tuple[str, str], Row] = {}
    hand_ins = [each for each in found if isinstance(each, HandIn)]
    for each in sorted(hand_ins, key=lambda each: each.saved, reverse=True):
        who = each.name.casefold(), each.number or each.browser
        try:
            answers = _answers(homework, each)
            if counted := rows.get(who):
                same = replace(each, file=counted.hand_in.file) == counted.hand_in
                what = "It is a copy of" if same else f"{each.name} handed in again later, as"
                raise InputError(f"{what} {counted.hand_in.file}, which counts.")
            rows[who] = Row(each, answers)
        except TooSlow:
            raise
        except InputError as error:
            refused.append(Refused(each.file, str(error)))
    names = Counter(name for name, _ in rows)
    ordered = [
        replace(row, remark="Another file has the same name." if names[name] > 1 else "")
        for (name, _), row in sorted(rows.items())
    ]
    columns = [
        _column(title, [row.answers[i] for row in ordered])
        for i, title in enumerate(_titles(homework.first.exercises))
    ]
    return Marks(columns, ordered, sorted(refused, key=lambda each: each.file))


def _titles(exercises: Sequence[ExerciseData]) -> list[str]:
    return [
        f"{number}. {each.title}" + (f" ({i})" if len(each.parts) > 1 else "")
        for number, each in enumerate(exercises, 1)
        for i in range(1, len(each.parts) + 1)
    ]


def _answers(homework: LectureHomework, hand_in: HandIn) -> list[Marked]:
    exercises = homework.version(hand_in.version).exercises
    if not any(each.kind in hand_in.answers for each in exercises):
        if hand_in.homework == homework.first.title:
            raise InputError("It has this homework's title, but none of its questions.")
        raise InputError(f"It is for other homework, “{hand_in.homework}”.")
    return [
        _marked(each, i, hand_in.answers.get(each.kind))
        for each in exercises
        for i in range(len(each.parts))
    ]


def _marked(exercise: ExerciseData, i: int, given: Given | None) -> Marked:
    if not given:
        return Marked("check", problem="Her page had no question with this title.")
    part, typed = exercise.parts[i], given.typed[i] if i < len(given.typed) else ""
    if given.seed != exercise.seed or bool(given.language) != (part.type == "code"):
        return Marked(
            "check", typed, problem="Her page had other numbers or options than your copy."
        )
    if not typed.strip():
        return Marked("blank")
    if part.type == "code":
        return Marked("not run", typed, language=given.language)
    if part.type == "choice" and typed not in part.options:
        return Marked("check", typed, problem="Your copy doesn't have this option.")
    marked, read = judge_answer(part, typed, exercise), given.read[i]
    if marked.mark != "right" and read and not _agrees(read, part, typed, exercise):
        return Marked("check", typed, problem="Her page read this differently.")
    return marked


def judge_answer(part: PartData, typed: str, exercise: ExerciseData) -> Marked:
    """Python's twin of the card's judges. What can't be read is wrong, and says why."""
    if part.table:
        verdict = judge_formula(part.table, typed)
        why = _VALID if verdict.mark == "valid" else verdict.words
        why = why if why in (_VALID, *_explanations(part)) else ""
        return Marked("right" if verdict.mark == "right" else "wrong", typed, why, verdict.problem)
    try:
        values = [] if part.type == "choice" else _numbers(part, typed, exercise)
    except InputError as error:
        return Marked("wrong", typed, problem=str(error))
    for known in (part.right, *part.mistakes):
        if typed == known.value or any(_matches(value, known) for value in values):
            is_right = known is part.right
            return Marked("right", typed) if is_right else Marked("wrong", typed, known.feedback)
    return Marked("wrong", typed)


def _explanations(part: PartData) -> list[str]:
    curves = part.table.mistakes if part.table else ()
    return [words for curve in curves for words in (curve.why, curve.mirrored)]


def _numbers(part: PartData, typed: str, exercise: ExerciseData) -> list[float]:
    large = not part.right.tolerance or abs(float(part.right.value)) >= _LARGE
    return numbers_in(typed, exercise.given, large=large)


def _matches(value: float, known: Answer) -> bool:
    return abs(value - float(known.value)) <= known.tolerance + 1e-9


def _agrees(read: str, part: PartData, typed: str, exercise: ExerciseData) -> bool:
    """Whether Python reads her text as her page says that it did. A formula is read at its probe.

    If not, she may have been told that she was right, so the lecturer is asked to look.
    """
    try:
        if table := part.table:
            values = [table.at_probe(replace(table.right, text=typed))]
        else:
            values = _numbers(part, typed, exercise)
        return any(math.isclose(value, float(read), rel_tol=1e-6, abs_tol=1e-9) for value in values)
    except (InputError, ValueError):
        return False


def _column(title: str, answers: Sequence[Marked]) -> Column:
    """A known mistake is counted by its words, whatever the version, and any other by its text."""
    alike: dict[str, list[Marked]] = {}
    for each in answers:
        if each.mark == "wrong":
            known = re.sub(r"[\d.]+", "", each.why)
            alike.setdefault(known or "".join(each.typed.split()), []).append(each)
    commonest = sorted(alike.values(), key=len, reverse=True)[:MOST_MISTAKES]
    mistakes = [Common(len(group), group[0].typed, group[0].why) for group in commonest]
    counted = Counter(each.mark for each in answers)
    counts = {mark: counted[mark] for mark in get_args(Mark) if counted[mark]}
    return Column(title, counts, mistakes)


def gradebook(marks: Marks) -> list[list[str]]:
    """The cells, none of which a spreadsheet would run. `gradebook.js` counts on their order."""
    titles = [column.title for column in marks.columns]
    table = [
        [
            *("Name", "Student number", "Total", "Out of", "Unmarked", "Version", *titles),
            *("Handed in", "File", "Remarks", *(f"Answer to {title}" for title in titles)),
        ]
    ]
    for row in marks.rows:
        who, answers = row.hand_in, row.answers
        remarks = [f"{t}: {a.problem}" for t, a in zip(titles, answers, strict=True) if a.problem]
        table.append(
            [
                *(who.name, who.number),
                *map(str, (row.total, len(answers), row.unmarked, who.version)),
                *(_POINTS.get(each.mark, each.mark) for each in answers),
                *(who.saved, who.file, " ".join([row.remark, *remarks]).strip()),
                *(_as_typed(each.typed) for each in answers),
            ]
        )
    return [[as_text(cell) for cell in cells] for cells in table]


def _as_typed(typed: str) -> str:
    """A spreadsheet would show 1/4 as a date, and holds only so much in a cell."""
    return f"'{typed}" if re.fullmatch(r"[\d ]+[-/:][-/:\d ]+", typed) else typed[:30_000]


def marks_csv(marks: Marks) -> bytes:
    """With a byte-order mark, which tells Excel that it is UTF-8."""
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL).writerows(gradebook(marks))
    return text.getvalue().encode("utf-8-sig")
