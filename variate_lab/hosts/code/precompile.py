"""Run inside Pyodide, this makes the workers' two archives of modules.

Those that every worker imports are compiled now, since that would be half of a worker's start. The
rest stay as source, which is smaller.
"""

import marshal
import sys
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile, ZipInfo

STANDARD, PACKAGES = sys.path[1], sys.path[-1]


def repack(archive: str, folder: str, new_archive: str) -> None:
    """`folder` is where the archive's modules were imported from."""
    imported = {getattr(module, "__file__", "") for module in sys.modules.values()}
    with ZipFile(archive) as old, ZipFile(new_archive, "w") as new:
        for name in old.namelist():
            content, path = old.read(name), f"{folder}/{name}"
            if name.endswith(".py") and path in imported:
                header = MAGIC_NUMBER + bytes(12)  # with no source's date or size
                code = marshal.dumps(compile(content, path, "exec"))
                new.writestr(ZipInfo(f"{name}c"), header + code)
            elif "/tests/" not in name and not name.endswith((".pyi", ".a", ".h")):
                new.writestr(ZipInfo(name), content)


if __name__ == "__main__":
    ZipFile("numpy.whl").extractall(PACKAGES)
    for needed in ("numpy.ma", "numpy.random", "html"):
        import_module(needed)
    repack(STANDARD, STANDARD, "python_stdlib.zip")
    repack("numpy.whl", PACKAGES, "numpy.zip")
