"""A class's marks. Every answer is read and judged again, from the lecturer's own copy."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sampling import InputError
from variate_lab.hosts.export.csv_export import as_text
from variate_lab.hosts.export.exercise_data import ExerciseData, PartData
from variate_lab.hosts.export.hand_in import Given, HandIn, Refused, read_files
from variate_lab.hosts.export.lecture_homework import LectureHomework, lettered_options, within_time
from variate_lab.stage.exercises.formula_table import judge_formula
from variate_lab.stage.exercises.typed import LARGE, numbers_in
from variate_lab.stage.walk.words import text_of

MOST_MISTAKES = 3  # that are listed for a question
_VALID = "It is a valid generator, but not the inverse."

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
    option: str = ""  # what a letter stands for, as plain text

    @property
    def shown(self) -> str:
        return f"{self.typed}: {self.option}" if self.option else self.typed


@dataclass(frozen=True)
class Row:
    hand_in: HandIn
    answers: Sequence[Marked]
    remark: str = ""


@dataclass(frozen=True)
class Common:
    """A wrong answer that `count` students gave, as one of them typed it."""

    count: int
    typed: str
    why: str


@dataclass(frozen=True)
class Column:
    """One part of a question, with its commonest mistakes."""

    title: str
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
    for each in within_time(sorted(hand_ins, key=lambda each: each.saved, reverse=True)):
        who = each.name.casefold(), each.number or each.browser
        try:
            answers = _answers(homework, each)
            if counted := rows.get(who):
                same = replace(each, file=counted.hand_in.file) == counted.hand_in
                what = "It is a copy of" if same else f"{each.name} handed in again later, as"
                raise InputError(f"{what} {counted.hand_in.file}, which counts.")
            rows[who] = Row(each, answers)
        except InputError as error:
            refused.append(Refused(each.file, str(error)))
    names = Counter(name for name, _ in rows)
    ordered = [
        replace(row, remark="Another file has the same name." if names[name] > 1 else "")
        for (name, _), row in sorted(rows.items())
    ]
    titles = [
        f"{number}. {each.title}" + (f" ({i})" if len(each.parts) > 1 else "")
        for number, each in enumerate(homework.first.exercises, 1)
        for i in range(1, len(each.parts) + 1)
    ]
    columns = [_column(title, [r.answers[i] for r in ordered]) for i, title in enumerate(titles)]
    return Marks(columns, ordered, sorted(refused, key=lambda each: each.file))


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
        problem = "Her page had other numbers or options than your copy."
        return Marked("check", typed, problem=problem)
    if not typed.strip():
        return Marked("blank")
    if part.type == "code":
        return Marked("not run", typed, language=given.language)
    if part.type == "choice" and typed not in part.options:
        return Marked("check", typed, problem="Your copy doesn't have this option.")
    marked, read = judge_answer(part, typed, exercise), given.read[i]
    if marked.mark != "right" and read and not _agrees(read, part, typed, exercise):
        return Marked("check", typed, problem="Her page read this differently.")
    options = lettered_options(exercise) if part.type == "choice" else {}
    return replace(marked, option=text_of(options.get(typed, "")))


def judge_answer(part: PartData, typed: str, exercise: ExerciseData) -> Marked:
    """Python's twin of the card's judges. What can't be read is wrong, and says why."""
    if part.table:
        verdict = judge_formula(part.table, typed)
        known = [words for each in part.table.mistakes for words in (each.why, each.mirrored)]
        why = _VALID if verdict.mark == "valid" else verdict.words * (verdict.words in known)
        return Marked("right" if verdict.mark == "right" else "wrong", typed, why, verdict.problem)
    try:
        values = [] if part.type == "choice" else _numbers(part, typed, exercise)
    except InputError as error:
        return Marked("wrong", typed, problem=str(error))
    for answer in (part.right, *part.mistakes):
        gaps = (abs(value - float(answer.value)) for value in values)
        if typed == answer.value or any(gap <= answer.tolerance + 1e-9 for gap in gaps):
            is_right = answer is part.right
            return Marked("right", typed) if is_right else Marked("wrong", typed, answer.feedback)
    return Marked("wrong", typed)


def _numbers(part: PartData, typed: str, exercise: ExerciseData) -> list[float]:
    large = not part.right.tolerance or abs(float(part.right.value)) >= LARGE
    return numbers_in(typed, exercise.given, large=large)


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
    return Column(title, [Common(len(g), g[0].shown, g[0].why) for g in commonest])


def gradebook(marks: Marks) -> list[list[str]]:
    """The cells, none of which a spreadsheet would run. `gradebook.js` counts on their order."""
    titles = [column.title for column in marks.columns]
    heading = ["Name", "Student number", "Total", "Out of", "Unmarked", "Version", *titles]
    table = [[*heading, "Handed in (UTC)", "File", "Remarks", *(f"Answer to {t}" for t in titles)]]
    for row in marks.rows:
        who, answers = row.hand_in, row.answers
        points = [_POINTS.get(each.mark, each.mark) for each in answers]
        counts = points.count("1"), len(points), sum(not point.isdigit() for point in points)
        remarks = [f"{t}: {a.problem}" for t, a in zip(titles, answers, strict=True) if a.problem]
        saved = re.sub(r"T([\d:]{8})[\d.]*Z$", r" \1", who.saved)  # a time, to a spreadsheet
        cells = [who.name, who.number, *map(str, (*counts, who.version)), *points, saved, who.file]
        cells.append(" ".join([row.remark, *remarks]).strip())
        table.append(cells + [_as_typed(each.shown) for each in answers])
    return [[as_text(cell) for cell in cells] for cells in table]


def _as_typed(typed: str) -> str:
    """A spreadsheet would show 1/4 as a date, and holds only so much in a cell."""
    return f"'{typed}" if re.fullmatch(r"[\d ]+[-/:][-/:\d ]+", typed) else typed[:30_000]


def marks_csv(marks: Marks) -> bytes:
    """With a byte-order mark, which tells Excel that it is UTF-8."""
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL).writerows(gradebook(marks))
    return text.getvalue().encode("utf-8-sig")
