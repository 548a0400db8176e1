"""What the command does instead of serving."""

import sys
from collections.abc import Sequence
from pathlib import Path

from lessons.course import BY_PATH
from sampling import InputError
from variate_lab.hosts.code import runtimes
from variate_lab.hosts.export.html_export import html_of_steps
from variate_lab.hosts.export.lectures import lecture_in
from variate_lab.hosts.export.site.build import page_names, site_files
from variate_lab.hosts.export.site.folder import refuse_others_files, write_site
from variate_lab.stage.walk.lecture import Lecture, read_lecture
from variate_lab.stage.walk.saved import MOST_BYTES, decoded

_BAR = 30  # characters


def show_progress(done: int, total: int) -> None:
    """A bar that redraws itself, which only a terminal can show."""
    if not sys.stderr.isatty():
        return
    filled = _BAR * done // total
    bar = f"\r[{'#' * filled}{' ' * (_BAR - filled)}] {done} of {total} pictures"
    print(bar, end="\n" * (done == total), file=sys.stderr, flush=True)


def lecture_from(name: str) -> Lecture:
    """The lecture in a file, or a lesson's own. A fault ends the command, with a message."""
    try:
        if name in BY_PATH and not Path(name).is_file():
            return lecture_in(name)
        with Path(name).open("rb") as file:
            lecture = read_lecture(decoded(file.read(MOST_BYTES + 1)), BY_PATH, Path(name).parent)
        for doubt in lecture.doubts:
            print(f"{name}: {doubt}", file=sys.stderr)
        return lecture
    except OSError as error:
        sys.exit(f"{name} can't be read: {error.strerror}.")
    except InputError as error:
        sys.exit(f"{name}: {error}")


def export_lecture(name: str, output: Path | None) -> None:
    lecture = lecture_from(name)
    output = output or Path(name).with_suffix(".html")
    if output.resolve() == Path(name).resolve():
        sys.exit("That would overwrite the lecture. Give -o another name.")
    if not output.parent.is_dir():
        sys.exit(f"There is no folder {output.parent}. Make it, or give -o another name.")
    content = html_of_steps(lecture.title, lecture.steps, show_progress)
    try:
        output.write_bytes(content)
    except OSError as error:
        sys.exit(f"{output} can't be written: {error.strerror}.")
    print(f"Wrote {output}: {len(lecture.steps)} steps, {len(content) / 1e6:.1f} MB.")


def fetch_runtimes(advice: str = "") -> Path:
    try:
        runtimes.fetch()
    except InputError as error:
        sys.exit(f"{error} {advice}".strip())
    return runtimes.folder()


def build_site(folder: Path, names: Sequence[str], *, with_code: bool) -> None:
    lectures = [lecture_from(name) for name in names]
    try:
        refuse_others_files(folder, page_names(lectures))  # before the minutes that building takes
        if with_code:
            fetch_runtimes("To build the site without them, add --no-code.")
        files = site_files(lectures, show_progress, with_code=with_code)
        write_site(folder, files)
    except InputError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename or folder} can't be written: {error.strerror}.")
    size = sum(map(len, files.values())) / 1e6
    print(f"Wrote {len(files):,} files, {size:.0f} MB. Open {folder / 'index.html'}.")
