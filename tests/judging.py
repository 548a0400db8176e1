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
from variate_lab.stage.exercises.verdict import Verdict

_VERDICTS = Path(__file__).parents[1] / "variate_lab/player/practice/verdicts.js"
_SCRIPT = f"""
import {{ createInterface }} from "node:readline";
import {{ judgeChoice, judgeNumber }} from "{_VERDICTS.as_uri()}";
for await (const line of createInterface({{ input: process.stdin }})) {{
  const [part, typed, given] = JSON.parse(line);
  const judge = part.type === "choice" ? judgeChoice : judgeNumber;
  console.log(JSON.stringify(judge(part, typed, given)));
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
    node = _player()
    print(json.dumps([asdict(part_data(part)), typed, given or {}]), file=node.stdin, flush=True)
    return Verdict(**json.loads(node.stdout.readline()))
