"""Runs the player's unit tests, the `.test.js` files in this folder."""

import shutil
import subprocess
from pathlib import Path

import playwright
import pytest

# Playwright brings its own Node, so the tests need nothing but Python.
NODE = shutil.which("node", path=Path(playwright.__file__).with_name("driver"))
FILES = sorted(Path(__file__).parent.glob("*.test.js"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_the_players_logic(file):
    done = subprocess.run([NODE, "--test", file], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
