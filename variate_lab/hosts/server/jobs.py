"""What the command does instead of serving."""

import codecs
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from lessons.course import BY_PATH
from sampling import InputError
from variate_lab.hosts.code import runtimes
from variate_lab.hosts.export.hand_in import MOST_IN_ALL, is_clutter
from variate_lab.hosts.export.homework_files import (
    HOLDS_ANSWERS,
    NEEDS_A_HOST,
    homework_files,
    tasks_of,
)
from variate_lab.hosts.export.html_export import html_of_steps
from variate_lab.hosts.export.lecture_homework import LectureHomework
from variate_lab.hosts.export.lectures import lecture_in
from variate_lab.hosts.export.marks import Mark, Marks, mark_files, marks_csv
from variate_lab.hosts.export.site.build import page_names, site_files
from variate_lab.hosts.export.site.folder import refuse_others_files, write_site
from variate_lab.stage.walk.lecture import Lecture, read_lecture
from variate_lab.stage.walk.saved import MOST_BYTES, decoded
from variate_lab.stage.walk.words import text_of

_BAR = 30  # characters
_OUR_CSV = codecs.BOM_UTF8 + b'"Name","Student number",'


@contextmanager
def _ending_on_faults(name: object = "") -> Iterator[None]:
    """End the command with a message, which begins with the `name` of any file at fault."""
    try:
        yield
    except OSError as error:
        sys.exit(f"{error.filename or name or 'A file'} can't be used: {error.strerror}.")
    except InputError as error:
        sys.exit(f"{name}: {error}" if name else str(error))


def _read(name: str) -> str:
    with Path(name).open("rb") as file:
        return decoded(file.read(MOST_BYTES + 1))


def show_progress(done: int, total: int) -> None:
    """A bar that redraws itself, which only a terminal can show."""
    if sys.stderr.isatty():
        bar = f"\r[{'#' * (_BAR * done // total):{_BAR}}] {done} of {total} pictures"
        print(bar, end="\n" * (done == total), file=sys.stderr, flush=True)


def lecture_from(name: str) -> Lecture:
    """The lecture in a file, or a lesson's own. A fault ends the command, with a message."""
    with _ending_on_faults(name):
        if name in BY_PATH and not Path(name).is_file():
            return lecture_in(name)
        lecture = read_lecture(_read(name), BY_PATH, Path(name).parent)
    for doubt in lecture.doubts:
        print(f"{name}: {doubt}", file=sys.stderr)
    return lecture


def export_lecture(name: str, output: Path | None) -> None:
    lecture = lecture_from(name)
    output = output or Path(name).with_suffix(".html")
    if output.resolve() == Path(name).resolve():
        sys.exit("That would overwrite the lecture. Give -o another name.")
    if not output.parent.is_dir():
        sys.exit(f"There is no folder {output.parent}. Make it, or give -o another name.")
    content = html_of_steps(lecture.title, lecture.steps, show_progress)
    with _ending_on_faults(output):
        output.write_bytes(content)
    print(f"Wrote {output}: {len(lecture.steps)} steps, {len(content) / 1e6:.1f} MB.")


def fetch_runtimes(advice: str = "") -> Path:
    try:
        runtimes.fetch()
    except InputError as error:
        sys.exit(f"{error} {advice}".strip())
    return runtimes.folder()


def build_site(folder: Path, names: Sequence[str], with_code: bool) -> None:
    lectures = [lecture_from(name) for name in names]
    with _ending_on_faults():
        refuse_others_files(folder, page_names(lectures))  # before the minutes that building takes
        if with_code:
            fetch_runtimes("To build the site without them, add --no-code.")
        files = site_files(lectures, show_progress, with_code=with_code)
        write_site(folder, files)
    size = sum(map(len, files.values())) / 1e6
    print(f"Wrote {len(files):,} files, {size:.0f} MB. Open {folder / 'index.html'}.")


def write_homework(name: str, folder: Path | None, versions: int, with_code: bool) -> None:
    with _ending_on_faults(name):
        source = LectureHomework(_read(name), Path(name).parent)
        for note in (*source.lecture.doubts, *source.first.notes):
            print(f"{name}: {note}", file=sys.stderr)
        homework = source.homework(versions)
    folder = folder or Path(name).with_name(f"{Path(name).stem}-homework")
    with _ending_on_faults():
        if with_code and tasks_of(homework):
            fetch_runtimes("To make the homework without them, add --no-code.")
        write_site(folder, homework_files(homework, with_code=with_code))
    print(f"Questions: {len(homework.versions[0])}. Versions: {len(homework.versions)}.")
    print(f"Give out {folder / 'students'}: index.html is the page, and sheet.html is for paper.")
    print(f"Keep {folder / 'lecturer'}: it has the key, and the files for Moodle and Canvas.")
    print(HOLDS_ANSWERS)
    if with_code and tasks_of(homework):
        print(NEEDS_A_HOST)


def _files(paths: Sequence[Path], others: Sequence[Path]) -> Iterator[tuple[str, bytes | str]]:
    """Each file's content, or why it can't be read. A folder stands for all that is in it."""
    skipped = {path.resolve() for path in others}
    for path in paths:
        inside = (p for p in sorted(path.rglob("*")) if not is_clutter(str(p.relative_to(path))))
        for each in filter(Path.is_file, inside) if path.is_dir() else [path]:
            if each.resolve() not in skipped:
                try:
                    with each.open("rb") as file:
                        yield str(each), file.read(min(each.stat().st_size, MOST_IN_ALL + 1))
                except OSError as error:
                    yield str(each), f"It can't be read: {error.strerror}."


def write_marks(name: str, paths: Sequence[Path], output: Path) -> None:
    with _ending_on_faults(name):
        source = LectureHomework(_read(name), Path(name).parent)
    with _ending_on_faults():
        is_hers = output.is_file() and output.stat().st_size and output.suffix.lower() != ".csv"
        if is_hers and not output.read_bytes().startswith(_OUR_CSV):
            raise InputError(f"That would overwrite {output}. Give -o a name that ends in .csv.")
        marks = mark_files(source, _files(paths, [Path(name), output]))
        for each in marks.refused:
            print(f"{each.file} is not counted. {each.why}", file=sys.stderr)
        if not marks.rows:
            raise InputError("No file is a hand-in for this homework, so nothing was written.")
        output.write_bytes(marks_csv(marks))
    print(*_summary(marks), f"Wrote {output}. Students: {len(marks.rows)}.", sep="\n")


def _summary(marks: Marks) -> Iterator[str]:
    for i, column in enumerate(marks.columns):
        given = [row.answers[i].mark for row in marks.rows]
        counts = (f"{given.count(mark)} {mark}" for mark in get_args(Mark) if mark in given)
        yield f"{column.title}: {', '.join(counts)}."
        for each in column.mistakes:
            typed = " ".join(each.typed.split())[:80]
            yield f"    {each.count} × {typed}   {text_of(each.why)}".rstrip()
    used = {answer.mark for row in marks.rows for answer in row.answers}
    if "not run" in used:
        yield "Code is not run here, and is not in the totals. The app's /marks page runs it."
    if "check" in used:
        yield "Answers marked “check” are not in the totals. The column Remarks says why."
