"""The verdict that a student gets. Numbers and choices are judged by the player's own code."""

import atexit
import json
import subprocess
from dataclasses import asdict
from functools import cache
from pathlib import Path

from tests.player.test_units import NODE
from variate_lab.hosts.export.exercise_data import part_data
from variate_lab.stage.exercises import FormulaInU
from variate_lab.stage.exercises.answers import Verdict

_PLAYER = (Path(__file__).parents[1] / "variate_lab/player").as_uri()
_SCRIPT = f"""
import {{ createInterface }} from "node:readline";
import {{ judgeChoice, judgeNumber }} from "{_PLAYER}/practice/verdicts.js";
import {{ judgeFormula }} from "{_PLAYER}/base/formula_verdict.js";
for await (const line of createInterface({{ input: process.stdin }})) {{
  const [part, typed, given] = JSON.parse(line);
  const judge = part.type === "choice" ? judgeChoice : judgeNumber;
  const verdict = part.table ? judgeFormula(part.table, typed) : judge(part, typed, given);
  console.log(JSON.stringify(verdict));
}}
"""


@cache
def _player():
    command, pipe = [NODE, "--input-type=module", "--eval", _SCRIPT], subprocess.PIPE
    node = subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8")
    atexit.register(node.communicate)
    return node


def judge(part, typed, given=None):
    """`given` has the symbols to which the question gives a value."""
    if isinstance(part, FormulaInU):
        return part.judge(typed)
    return in_browser(part_data(part, render=str), typed, given)


def in_browser(plain, typed, given=None):
    """The verdict of a page with no server, on a part in its plain form."""
    node = _player()
    print(json.dumps([asdict(plain), typed, given or {}]), file=node.stdin, flush=True)
    return Verdict(**json.loads(node.stdout.readline()))
