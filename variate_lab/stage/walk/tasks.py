"""A step's task: the target to write a sampler for, and the code that she starts with."""

import re
from hashlib import sha256
from urllib.parse import urlencode

from variate_lab.stage.walk.lines import Lines, outside_code
from variate_lab.stage.walk.steps import Starter, Task, WalkError

MOST_LINES, LONGEST_TARGET = 80, 1000
KINDS = {"pdf": "pdf", "cdf": "cdf", "pmf": "pmf", "table": "data"}  # as the workbench calls them
_INSTRUCTION = re.compile(r"(sampler|proposal|allow|ask):\s+(.*)")
_FENCE = re.compile(r"```\s*(python|r)\s*", re.IGNORECASE)
_HOLE, _WRONG = re.compile(r"( *)# your code\s*"), re.compile(r"(.*?)\s*# wrong\s*")
BLANK = {
    "python": Starter(
        [
            "from math import exp, log, sqrt",
            "from random import random",
            "",
            "def draw():",
            "    u = random()",
            "    return u  # change this line",
        ]
    ),
    "r": Starter(["draw <- function() {", "  u <- runif(1)", "  u  # change this line", "}"]),
}


def task_in(lines: Lines, step: str) -> tuple[Task | None, Lines]:
    """The task, if a line begins with `sampler:`, and the step's other lines."""
    sorted_ = list(outside_code(lines))
    if not any(plain and line.startswith("sampler: ") for _, line, plain in sorted_):
        return None, lines
    said: dict[str, str] = {}
    blocks: dict[str, Lines] = {}
    block: Lines | None = None
    rest = []
    for at, line, plain in sorted_:
        if block and line.startswith("```"):
            block = None
        elif block:
            block.append((at, line))
        elif fence := _FENCE.fullmatch(line):
            block = blocks[fence[1].lower()] = [(at, line)]
        elif plain and (match := _INSTRUCTION.fullmatch(line.rstrip())):
            if len(match[2]) > LONGEST_TARGET:
                raise WalkError(at, f"This line may have {LONGEST_TARGET:,} characters at most.")
            said[match[1]] = match[2]
            rest += [(at, match[2])] * (match[1] == "ask")
        else:
            rest.append((at, line))
    target, proposal = said["sampler"], said.get("proposal", "")
    kind, text = kind_and_text(target)
    query = urlencode({"target": target, "proposal": proposal})
    on_workbench = {"kind": kind or "pdf", "data" if kind == "data" else "f": text}
    words = "".join(line for _, line in rest)
    task = Task(
        f"{step}-{_digest(query + words)}",
        target,
        proposal,
        f"target-{_digest(query)}.json?{query}",
        f"workbench?{urlencode(on_workbench)}#check-mine",
        re.findall(r"\w+", said.get("allow", "uniform").lower()),
        BLANK | {language: _starter(block) for language, block in blocks.items()},
    )
    return task, rest


def kind_and_text(target: str) -> tuple[str, str]:
    """A target begins with its kind, unless it is a family's name or a density."""
    word, _, text = target.partition(" ")
    if word not in KINDS:
        return "", target
    return KINDS[word], text.replace(";", "\n")


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:12]


def _starter(block: Lines) -> Starter:
    """The solution runs from the line `# your code` for as long as it is indented that far."""
    lines = [line.rstrip() for _, line in block[1:]]
    if len(lines) > MOST_LINES:
        raise WalkError(block[0][0], f"A task's code may have {MOST_LINES} lines at most.")
    for i, line in enumerate(lines):
        if hole := _HOLE.fullmatch(line):
            end = next(
                (j for j in range(i, len(lines)) if lines[j] and not lines[j].startswith(hole[1])),
                len(lines),
            )
            marked = [(_WRONG.fullmatch(each), each) for each in lines[i + 1 : end] if each]
            if solution := [each for wrong, each in marked if not wrong]:
                return Starter(
                    lines[:i], solution, [wrong[1] for wrong, _ in marked if wrong], lines[end:]
                )
    return Starter(lines)
