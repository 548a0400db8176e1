"""Beats' pictures as SVG, drawn by the player's own code with no browser."""

import json
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from variate_lab.hosts import runtime
from variate_lab.stage.downsample import downsample
from variate_lab.stage.requests import Built
from variate_lab.stage.walk.steps import Beat

# The picture's room on phones of three heights, and on laptops with and without the app's menu.
_SIZES = [
    *({"width": 366, "height": height, "em": 13, "narrow": True} for height in (230, 310, 390)),
    *({"width": width, "height": 550, "em": 15, "narrow": False} for width in (655, 800)),
]
_PROGRAM = Path(__file__).with_name("draw_stills.py")


def stills_of(beats: Sequence[tuple[Built, Beat]]) -> list[str]:
    """For each beat of a film, its `<svg>` at every size, one after another."""
    palette = re.findall(r"--vl-palette:([^;]+)", runtime.styles())[0].split()
    jobs = [_job(done, beat) | {"palette": palette} for done, beat in beats]
    # This is read as JavaScript, which, unlike JSON, has NaN and Infinity.
    listed = json.dumps(jobs, default=lambda numbers: numbers.tolist())
    program = f"""{{ {runtime.start_bundling().result()} }}
        {runtime.linked("still.js")}
        const draw = (job) => {json.dumps(_SIZES)}.map((size) =>
            modules["still.js"].stillOf(job, size));
        Promise.all({listed}.map((job) => Promise.all(draw(job)))).then(JSON.stringify);"""
    done = subprocess.run(
        [sys.executable, "-P", _PROGRAM], input=program.encode(), capture_output=True, check=False
    )
    if done.returncode:
        cause = done.stderr.decode(errors="replace")[-2000:]
        raise RuntimeError(f"The first pictures could not be drawn:\n{cause}")
    return ["".join(map(_trimmed, stills, _SIZES)) for stills in json.loads(done.stdout)]


def _job(done: Built, beat: Beat) -> dict[str, Any]:
    dials = [control["key"] for control in done.settings.controls if control.get("local")]
    return {
        "scene": json.loads(done.film.scene.spec),
        "film": downsample(done.film, done.at),
        "show": {key: float(done.settings.values[key]) for key in dials},
        "beat": asdict(beat),
    }


def _trimmed(svg: str, size: dict[str, Any]) -> str:
    """Without the marks that the beat hides, and with places to a hundredth of a pixel."""
    root = ElementTree.fromstring(svg.replace(' xmlns="http://www.w3.org/2000/svg"', ""))
    for parent in reversed(list(root.iter())):  # so that a group is emptied before it is judged
        parent[:] = [child for child in parent if _is_seen(child)]
        parent.attrib = {
            name: re.sub(r"(\.\d\d)\d+", r"\1", value)
            for name, value in parent.items()
            if not re.fullmatch("class|role|aria-.*|pointer-events", name)
        }
    root.set("preserveAspectRatio", "none")
    if size["narrow"]:
        root.set("data-narrow", "")
    return ElementTree.tostring(root, "unicode")


def _is_seen(element: ElementTree.Element) -> bool:
    empty = element.tag == "g" and not len(element)
    return not empty and element.get("opacity") != "0" and element.get("display") != "none"
