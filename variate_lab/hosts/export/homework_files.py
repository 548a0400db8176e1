"""All the files of a lecture's homework, with what students get kept apart from the key."""

from dataclasses import asdict, replace
from typing import Any

from variate_lab.hosts.code import runtimes
from variate_lab.hosts.code.files import code_files
from variate_lab.hosts.export.canvas import canvas_zip
from variate_lab.hosts.export.exercise_data import Answer, ExerciseData, PartData, opening
from variate_lab.hosts.export.homework import MOST_VERSIONS, Homework
from variate_lab.hosts.export.html_export import inline_json, page_of
from variate_lab.hosts.export.lecture_homework import USUAL_VERSIONS, LectureHomework
from variate_lab.hosts.export.moodle import moodle_xml
from variate_lab.hosts.export.paper import key_html, sheet_html
from variate_lab.stage.walk.steps import Starter, Task

HOLDS_ANSWERS = (
    "The page checks itself, so it holds its answers, and a student can dig them out. It suits "
    "practice, and not an exam."
)
NEEDS_A_HOST = "Code runs only when the whole of the students' folder is on a web host."
_NO_RUNTIMES = "This server has no Python or R, so students can write their code but not run it."


def tasks_of(homework: Homework) -> list[Task]:
    return [p.task for row in homework.versions for each in row for p in each.parts if p.task]


def homework_files(homework: Homework, *, with_code: bool) -> dict[str, bytes]:
    """`with_code` says whether Python and R go beside a page that has a task."""
    files = {
        "students/index.html": _page_html(homework),
        "students/sheet.html": sheet_html(homework),
        "lecturer/key.html": key_html(homework),
        "lecturer/moodle.xml": moodle_xml(homework),
        "lecturer/canvas.zip": canvas_zip(homework),
    }
    if tasks := tasks_of(homework):
        code = code_files(tasks, with_runtimes=with_code)
        files |= {f"students/{name}": content for name, content in code.items()}
    return files


def plan_of(text: str) -> dict[str, Any]:
    """What the lecture page shows before it makes the homework."""
    source = LectureHomework(text)
    most = MOST_VERSIONS if source.varies else 1
    return {
        "title": source.first.title,
        "questions": [each.title for each in source.first.exercises],
        "notes": [*map(str, source.first.notes)],
        "most": most,
        "usual": min(most, USUAL_VERSIONS),
        "warning": HOLDS_ANSWERS,
    }


def homework_zip(text: str, versions: int) -> dict[str, Any]:
    """The command's folder, with a copy of the lecture, since her draft may change."""
    homework = LectureHomework(text).homework(versions)
    files = homework_files(homework, with_code=runtimes.are_fetched())
    files["lecturer/lecture.md"] = text.encode(errors="replace")
    note = NEEDS_A_HOST if runtimes.are_fetched() else _NO_RUNTIMES
    return {"bytes": runtimes.zipped(files.items()), "note": note if tasks_of(homework) else ""}


def _page_html(homework: Homework) -> bytes:
    """A question that several versions share is in it once."""
    pool = {f"{each.kind}/{each.seed}": each for row in homework.versions for each in row}
    about = {
        "title": homework.title,
        "introductions": homework.introductions,
        "versions": [[f"{each.kind}/{each.seed}" for each in row] for row in homework.versions],
        "exercises": {entry: asdict(_for_students(each)) for entry, each in pool.items()},
    }
    data = f'<script type="application/json" id="homework">{inline_json(about)}</script>'
    body = f'<body class="vl-homework-page"><main></main>{data}'
    page = page_of(f"{homework.title} · Variate Lab", "", body, play="playHomework")
    return page.encode(errors="replace")


def _for_students(exercise: ExerciseData) -> ExerciseData:
    """Only what checking needs: no worked solution, no right formula and no solution's code."""
    return replace(exercise, parts=tuple(map(_checkable, exercise.parts)), solution=())


def _checkable(part: PartData) -> PartData:
    if task := part.task:
        starters = {language: Starter(opening(each)) for language, each in task.starters.items()}
        file = task.file.partition("?")[0]
        bare = replace(task, starters=starters, file=file, target="", proposal="", link="")
        return replace(part, task=bare)
    if table := part.table:
        right, *mistakes = (replace(each, text="") for each in (table.right, *table.mistakes))
        table = replace(table, right=right, mistakes=tuple(mistakes))
        return replace(part, right=Answer(""), mistakes=(), table=table)
    return part
