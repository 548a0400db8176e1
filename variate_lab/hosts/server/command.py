"""The `variate-lab` command."""

import argparse
import os
import tomllib
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from variate_lab.hosts.runtime import start_bundling
from variate_lab.hosts.server.machine import (
    allow_many_files,
    choose_port,
    has_a_screen,
    share_one_heap,
)
from variate_lab.hosts.server.streamlit_internals import allow_long_links

_PACKAGE = Path(__file__).parents[2]
_INSTALLED = (_PACKAGE / "site").is_dir()  # a wheel keeps the pages inside the package
_SITE = _PACKAGE / "site" if _INSTALLED else _PACKAGE.parent


def _version() -> str:
    if _INSTALLED:
        return metadata.version("variate-lab")
    project = tomllib.loads((_SITE / "pyproject.toml").read_text(encoding="utf-8"))
    return str(project["project"]["version"])


def _port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="variate-lab", description="Watch uniform random numbers become any distribution."
    )
    parser.add_argument("--port", type=_port, help="default: the first free one from 8501")
    parser.add_argument("--host", help="default: localhost; 0.0.0.0 shares it with the network")
    parser.add_argument("--no-browser", action="store_true", help="don't open a browser")
    parser.add_argument("--version", action="version", version=f"%(prog)s {_version()}")
    jobs = parser.add_subparsers(dest="job", title="instead of serving")
    export = jobs.add_parser("export", help="make a lecture into one HTML file")
    export.add_argument("lecture", help="a Markdown file, or a lesson such as inversion")
    export.add_argument("-o", "--output", type=Path, help="default: its name, ending in .html")
    site = jobs.add_parser("site", help="write the whole course as plain files")
    site.add_argument("folder", type=Path)
    site.add_argument("lectures", nargs="*", metavar="lecture", help="your own Markdown files")
    homework = jobs.add_parser("homework", help="set a lecture's questions as homework")
    homework.add_argument("lecture", help="a Markdown file")
    homework.add_argument("-o", "--output", type=Path, help="a folder; default: NAME-homework")
    homework.add_argument("--versions", type=int, default=10, help="up to 30; default: 10")
    for job in (site, homework):
        job.add_argument("--no-code", action="store_true", help="leave out Python and R, 24 MB")
    marks = jobs.add_parser("marks", help="mark the files that students handed in")
    marks.add_argument("lecture", help="the Markdown file from which the homework was made")
    marks.add_argument(
        "hand_ins", nargs="+", type=Path, metavar="hand-in", help="or a folder or zip"
    )
    marks.add_argument("-o", "--output", type=Path, default="marks.csv", help="default: marks.csv")
    jobs.add_parser("runtimes", help="fetch Python and R for students' browsers")
    options = parser.parse_args(arguments)
    (_do_job if options.job else _serve)(options)


def _do_job(options: argparse.Namespace) -> None:
    if options.job in ("export", "site", "homework"):
        start_bundling()
    from variate_lab.hosts.server import jobs  # slow, and --help shouldn't wait for it

    with_code = not getattr(options, "no_code", False)
    match options.job:
        case "export":
            jobs.export_lecture(options.lecture, options.output)
        case "site":
            jobs.build_site(options.folder, options.lectures, with_code)
        case "homework":
            jobs.write_homework(options.lecture, options.output, options.versions, with_code)
        case "marks":
            jobs.write_marks(options.lecture, options.hand_ins, options.output)
        case "runtimes":
            print(f"Python and R for the browser are in {jobs.fetch_runtimes()}.")


def _serve(options: argparse.Namespace) -> None:
    host = options.host or os.environ.get("STREAMLIT_SERVER_ADDRESS", "localhost")
    flags = [f"--server.address={host}"]
    if not host.startswith("unix://"):
        wanted = options.port or int(os.environ.get("STREAMLIT_SERVER_PORT", 0))
        flags.append(f"--server.port={choose_port(host, wanted)}")
    if options.no_browser or "STREAMLIT_SERVER_HEADLESS" not in os.environ:
        flags.append(f"--server.headless={options.no_browser or not has_a_screen()}")
    allow_many_files()
    share_one_heap()
    start_bundling()  # on a core that would be idle
    from streamlit.web import cli  # slow, and --help shouldn't wait for it

    allow_long_links()
    cli.main(["run", str(_SITE / "server.py"), *flags], prog_name="streamlit")


if __name__ == "__main__":
    main()
