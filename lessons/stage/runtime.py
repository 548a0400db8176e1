"""The JavaScript that a browser needs once: Vega, and the player's modules."""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

PLAYER = Path(__file__).with_name("player")
_IMPORT = re.compile(r'^(?:import|export|\}) .*from "\./([\w-]+\.js)";$', re.MULTILINE)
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


_vega = ThreadPoolExecutor(1).submit(_bundle)  # starts on import, long before it is needed


def _modules() -> list[tuple[str, str]]:
    """Each module's name and source, after those that it imports."""
    sources = {
        path.name: path.read_text(encoding="utf-8")
        for path in sorted(PLAYER.glob("*.js"))
        if path.name != "boot.js"
    }
    imports = {name: _IMPORT.findall(source) for name, source in sources.items()}
    return [(name, sources[name]) for name in TopologicalSorter(imports).static_order()]


@cache
def script() -> str:
    """A module that sets `globalThis.variateLab` to a promise of the player's modules."""
    boot = (PLAYER / "boot.js").read_text(encoding="utf-8")
    styles = "\n".join(path.read_text(encoding="utf-8") for path in sorted(PLAYER.glob("*.css")))
    start = f"boot({json.dumps(_modules())}, {json.dumps(styles)});"
    return f"{{\n{_vega.result()}\n}}\n{boot}\n{start}\n"
