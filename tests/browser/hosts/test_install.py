"""The installed command, away from the source."""

import shutil
import subprocess
import sys
import tomllib

import pytest

from harness.servers import ROOT, serve
from lessons.course import LESSONS

PACKAGES = {"lessons", "sampling", "variate_lab"}
SOURCES = ("pyproject.toml", "README.md", "app.py", "server.py", "pages", *PACKAGES)
SOURCES += (".streamlit", ".gitignore")


def run(*command, **options):
    done = subprocess.run(command, check=True, capture_output=True, text=True, **options)
    return done.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """As pip installs it from a git URL: it clones the project and builds a wheel of it."""
    folder = tmp_path_factory.mktemp("install")
    source = folder / "source"
    source.mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            ignored = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / name, source / name, ignore=ignored)
        else:
            shutil.copy(ROOT / name, source)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Everything"]):
        run("git", *author, *step, cwd=source)
    alone = ("--no-deps", "--no-index", "--no-build-isolation", "--target", folder / "site")
    run(sys.executable, "-m", "pip", "install", *alone, f"git+{source.as_uri()}")
    return folder / "site"


def test_only_our_own_packages_are_installed(installed):
    names = {path.name for path in installed.iterdir() if not path.name.endswith("dist-info")}
    assert names == {"bin", *PACKAGES}


@pytest.mark.slow
def test_the_command_runs_the_whole_app_from_any_folder(installed, visit, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(installed))
    command = shutil.which("variate-lab", path=installed / "bin")
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert run(command, "--version", cwd=tmp_path) == f"variate-lab {version}\n"
    with serve([command], folder=tmp_path) as server:
        stage = visit("inversion?at=3", url=server.url)
        assert stage.draws == 3
        assert stage.page.get_by_text("Deploy").count() == 0
        stage.go(LESSONS[-1].path)
        assert stage.download("HTML").startswith(b"<!doctype html>")
        stage.page.get_by_role("link", name="Licences").click()
        stage.page.get_by_text("SIL OPEN FONT LICENSE Version 1.1").wait_for()
        stage.page.close()
