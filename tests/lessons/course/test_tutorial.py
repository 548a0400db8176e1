"""The tutorial's lesson, added to a copy of the project just as the tutorial says."""

import re
import shutil
import subprocess
import sys

import pytest

from harness.servers import ROOT

FILE = re.compile(r"^`([\w/]+\.\w+)`\n\n```\w+\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.mark.slow
def test_the_tutorials_lesson_passes_the_tests_that_every_lesson_must(tmp_path):
    for name in ("lessons", "pages", "harness", "tests"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    files = FILE.findall((ROOT / "docs" / "new-lesson.md").read_text("utf-8"))
    for name, text in files:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    course = tmp_path / "lessons" / "course.py"
    listed = course.read_text("utf-8").replace('"workbench",', '"first_failure", "workbench",')
    course.write_text(listed, "utf-8")

    def python(*words):
        start = f"import runpy, sys; sys.path.append({str(ROOT)!r}); runpy.run_module"
        command = [sys.executable, "-c", f"{start}({words[0]!r}, run_name='__main__')", *words[1:]]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    assert python("harness.pin").count("Added 1 ") == 2
    shared = ["tests/lessons/course", "tests/lessons/programs/test_presets.py"]
    report = python("pytest", "-q", *shared, "-k", "first_failure or has_a_link")
    assert int(re.search(r"(\d+) passed", report)[1]) > 20
