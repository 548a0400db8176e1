"""Rewrites `scripts.txt` after an upgrade of vl-convert. It needs npm.

python -m variate_lab.hosts.licences.collect
"""

import re
import shutil
import subprocess
import tempfile
import textwrap
from collections.abc import Iterator
from importlib.metadata import files
from pathlib import Path

from variate_lab.hosts.licences import RULE, SCRIPTS

_BUILT_INTO_VEGA_EMBED = {"fast-json-patch": "3", "semver": "7"}
_NOT_IN_OUR_BUNDLE = ("clone", "lodash.debounce")
_COMMENT = re.compile(r"/\*.*?\*/|(?:^ *//[^\n]*\n)+", re.DOTALL | re.MULTILINE)
_HEADING = "The pictures are drawn with Vega, Vega-Lite, d3 and the other libraries listed below."


def bundled_packages() -> dict[str, str]:
    """The npm packages that are compiled into vl-convert, each with its newest version there."""
    library = max(files("vl-convert-python") or (), key=lambda file: file.size or 0)
    found = set(re.findall(rb"npm/([a-z0-9._-]+)@(\d+\.\d+\.\d+)", library.read_binary()))
    oldest_first = sorted(found, key=lambda pair: [int(part) for part in pair[1].split(b".")])
    versions = {name.decode(): version.decode() for name, version in oldest_first}
    return {name: versions[name] for name in versions if name not in _NOT_IN_OUR_BUNDLE}


def _notices(package: Path) -> Iterator[str]:
    """Its licence file, and the notices in its source of code that it took from others."""
    (licence,) = (path for path in package.iterdir() if path.name.lower().startswith("licen"))
    yield licence.read_text(encoding="utf-8").strip()
    for source in sorted(package.glob("src/**/*.[jt]s")):
        for comment in _COMMENT.findall(source.read_text(encoding="utf-8")):
            if re.search("copyright|license", comment, re.IGNORECASE):
                yield re.sub(r"(?m)^( *(/\*+|//|\*/)| \*) ?", "", comment).strip()


def main() -> None:
    packages = dict(sorted((bundled_packages() | _BUILT_INTO_VEGA_EMBED).items()))
    holders: dict[str, dict[str, None]] = {}
    with tempfile.TemporaryDirectory() as folder:
        install = [shutil.which("npm") or "npm", "install", "--ignore-scripts", "--no-audit"]
        wanted = [f"{name}@~{version}" for name, version in packages.items()]
        subprocess.run([*install, "--legacy-peer-deps", "--prefix", folder, *wanted], check=True)
        for name in packages:
            for notice in _notices(Path(folder, "node_modules", name)):
                holders.setdefault(re.sub("(?m) +$", "", notice), {})[name] = None
    sections = (
        f"{textwrap.fill(', '.join(names), 80, break_on_hyphens=False)}\n\n{notice}"
        for notice, names in holders.items()
    )
    SCRIPTS.write_text(RULE.join([_HEADING, *sections]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
