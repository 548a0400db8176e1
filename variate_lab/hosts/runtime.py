"""The JavaScript that a browser needs once: Vega, and the player's modules."""

import json
import re
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from variate_lab.hosts import licences

PLAYER = Path(__file__).parents[1] / "player"
_IMPORT = re.compile(r'^import (\{[\w\s,]+\}) from "[\w./]*/(\w+\.js)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?:class|const|function|async function) (\w+)", re.MULTILINE)
_JSDOC = re.compile(r"/\*\*\s.*?\*/", re.DOTALL)  # a fifth of the modules' compressed size
# At the head of a script, this has Chromium compile all of it on another thread while it arrives.
EAGER = "//# allFunctionsCalledOnLoad\n"
_BUNDLER = """
import sys, vl_convert
sys.stdout.buffer.write(vl_convert.javascript_bundle("globalThis.vegaEmbed = vegaEmbed;").encode())
"""


def _bundle() -> str:
    """vl-convert holds up every thread of its process for two seconds, so it gets its own."""
    done = subprocess.run([sys.executable, "-P", "-c", _BUNDLER], capture_output=True, check=False)
    if done.returncode:
        raise RuntimeError(f"Vega could not be bundled:\n{done.stderr.decode(errors='replace')}")
    return done.stdout.decode()


@cache
def start_bundling() -> Future[str]:
    """Begin to bundle Vega, unless that has begun. A server calls this as it starts."""
    return ThreadPoolExecutor(1).submit(_bundle)


def _files(pattern: str) -> list[Path]:
    """The player's files, in order of their names, which no two folders share."""
    return sorted(PLAYER.rglob(pattern), key=lambda path: path.name)


def linked(entry: str) -> str:
    """A module and all that it needs as one script, in which `modules[entry]` has its exports.

    Each module is in a scope of its own, after those that it imports. A browser that linked them
    itself would wait for one layer of imports after another.
    """
    sources = {path.name: path.read_text(encoding="utf-8") for path in _files("*.js")}
    imports = {name: [file for _, file in _IMPORT.findall(text)] for name, text in sources.items()}
    order, needed = list(TopologicalSorter(imports).static_order()), {entry}
    for name in reversed(order):
        needed.update(imports[name] if name in needed else ())
    parts = ["const modules = {};"]
    for name in filter(needed.__contains__, order):
        body = _IMPORT.sub(r'const \1 = modules["\2"];', _JSDOC.sub("", sources[name]))
        names, body = ", ".join(_EXPORT.findall(body)), re.sub(r"(?m)^export ", "", body)
        parts.append(f'{{\n{body}\nmodules["{name}"] = {{ {names} }};\n}}')
    return "\n".join(parts)


def styles() -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in _files("*.css"))


@cache
def script() -> str:
    """A module that sets `globalThis.variateLab` to what a page can use of the player."""
    player = linked("boot.js")
    start = f'modules["boot.js"].boot({json.dumps(styles())});'
    notices = f"/*!\n{licences.of_scripts()}*/"
    return f"{notices}\n{{\n{start_bundling().result()}\n}}\n{{\n{player}\n{start}\n}}\n"
