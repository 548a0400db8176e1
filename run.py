"""Set up and start Variate Lab: `python3 run.py [flags]`, or `python3 run.py test`."""

import os
import shutil
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMMAND = (PYTHON, "-P", "-m", "variate_lab.hosts.server.command")
PIP_OPTIONS = ("--quiet", "--no-compile", "--only-binary", ":all:")
PYTEST_OPTIONS = ("-n", "2", "--dist", "worksteal", "-m", "not slow")  # a later -m replaces it
NOT_INSTALLED = """The packages could not be installed. Check the network, and run this again.
If pip found no matching version, run this with Python 3.11 to 3.15 instead.
On Windows on Arm, use the x64 Python from python.org, which Windows runs too."""
BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    os.path.expandvars(r"%ProgramFiles%\Google\Chrome\Application\chrome.exe"),
    os.path.expandvars(r"%LocalAppData%\Google\Chrome\Application\chrome.exe"),
)


def run(*command: object, folder: Path = ROOT) -> None:
    # pip is told to compile nothing, so Python must be free to keep the little that it compiles.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": str(ROOT)}
    if status := subprocess.call([str(part) for part in command], cwd=folder, env=environment):
        sys.exit(status)


def is_sound() -> bool:
    """Whether .venv was once installed whole, and its Python still runs on this machine."""
    try:
        return any(VENV.glob("installed-*")) and subprocess.call([PYTHON, "-c", ""]) == 0
    except OSError:
        return False


def install(*files: str) -> None:
    """Install requirements into .venv, unless they are there already."""
    if not is_sound():
        try:
            venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
        except subprocess.CalledProcessError:
            sys.exit("This Python can't set up pip. On Debian or Ubuntu, install python3-venv.")
    for name in files:
        wanted, stamp = (ROOT / name).read_bytes(), VENV / f"installed-{name}"
        if not stamp.exists() or stamp.read_bytes() != wanted:
            print(f"Installing {name} into .venv (only this once) ...", flush=True)
            try:
                run(PYTHON, "-m", "pip", "install", *PIP_OPTIONS, "-r", ROOT / name)
            except SystemExit:
                sys.exit(NOT_INSTALLED)
            stamp.write_bytes(wanted)


def fetch_runtimes() -> None:
    """Get Python and R for students' browsers. Without them, all but the code tasks still works."""
    pins = sorted(path for path in (ROOT / "variate_lab/hosts/code").iterdir() if path.is_file())
    wanted, stamp = b"".join(map(Path.read_bytes, pins)), VENV / "fetched-runtimes"
    if not stamp.exists() or stamp.read_bytes() != wanted:
        with suppress(SystemExit):  # the command has said what went wrong
            run(*COMMAND, "runtimes")
            stamp.write_bytes(wanted)


def find_browser() -> "str | None":
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def install_browser() -> None:
    if find_browser():
        return
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    if root and shutil.which("apt-get"):
        subprocess.call(["apt-get", "update", "-qq"])
        subprocess.call(["apt-get", "install", "-y", "-qq", "chromium"])
    if not find_browser():
        run(PYTHON, "-m", "playwright", "install", "chromium")


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (an older Python should get this far)
        sys.exit("Variate Lab needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        install("requirements.txt", "requirements-dev.txt")
        install_browser()
        fetch_runtimes()
        run(PYTHON, "-m", "pytest", *PYTEST_OPTIONS, *arguments[1:])
    else:
        install("requirements.txt")
        is_job = bool(arguments) and not arguments[0].startswith("-")
        if not (is_job or {"--version", "--help", "-h"} & set(arguments)):
            fetch_runtimes()
        run(*COMMAND, *arguments, folder=Path.cwd() if is_job else ROOT)  # for her paths


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
