"""Fetching the runtimes: Pyodide with NumPy, webR, and the CodeMirror editor.

pip fetches NumPy's wheel for browsers, and Deno, which is an npm client that needs no Node.
`package.json` and `deno.lock` pin the rest. Each language becomes one compressed file, so that any
static host serves it well.
"""

import gzip
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from hashlib import sha256
from io import BytesIO
from pathlib import Path

from sampling.errors import InputError
from variate_lab.hosts.wire import pack

DENO = "deno==2.9.9"
NUMPY = ("numpy==2.6.0", "--platform=pyemscripten_2026_0_wasm32", "--python-version=3.14")
_HERE = Path(__file__).parent
_PINS = ("package.json", "deno.lock", "editor_parts.mjs", "precompile.mjs", "precompile.py")
_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_WEBR = ("webr.js", "webr-worker.js", "R.js", "R.wasm", "libRblas.so", "libRlapack.so")
_WEBR_EXTRA = "vfs/usr/lib/R/library/translations/DESCRIPTION"
_EDITOR = ("@codemirror+*", "@lezer+*", "@marijn+*", "style-mod@*", "w3c-keyname@*", "crelt@*")
_PINNED = b"".join((_HERE / name).read_bytes() for name in _PINS)
_VERSION = sha256(repr((NUMPY, _PYODIDE, _WEBR, _PINNED)).encode()).hexdigest()[:10]

FILES = {
    "python": f"python-{_VERSION}.bin",
    "r": f"r-{_VERSION}.bin",
    "editor": f"editor-{_VERSION}.bin",
    "licences": f"licences-{_VERSION}.txt",
}
"""Their names change with their contents, so a browser may keep them for good."""


def folder() -> Path:
    return Path(os.environ.get("VARIATE_LAB_RUNTIMES") or Path(sys.prefix, "share", "variate-lab"))


def are_fetched() -> bool:
    return all((folder() / name).exists() for name in FILES.values())


def fetch() -> None:
    """Fetch them, unless they are there."""
    if are_fetched():
        return
    print("Fetching Python and R for the browser (only this once) ...", flush=True)
    try:
        folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            for name, content in _made(Path(scratch)).items():
                part = folder() / f"{os.getpid()}.part"
                part.write_bytes(content)
                for outdated in folder().glob(FILES[name].replace(_VERSION, "?" * len(_VERSION))):
                    outdated.unlink()
                part.replace(folder() / FILES[name])
    except subprocess.SubprocessError:
        words = "The runtimes could not be fetched. Check the network, and try again."
        raise InputError(words) from None
    except OSError as error:
        words = f"{error}. To keep the runtimes elsewhere, set VARIATE_LAB_RUNTIMES."
        raise InputError(words) from None


def _made(scratch: Path) -> dict[str, bytes]:
    ours = {"DENO_NO_UPDATE_CHECK": "1", "DENO_DIR": str(scratch / "cache")}
    environment = {"DENO_TLS_CA_STORE": "system,mozilla", **os.environ, **ours}

    def run(*command: object) -> None:
        words = [str(word) for word in command]
        subprocess.run(words, cwd=scratch, env=environment, check=True, timeout=900)

    pip = (sys.executable, "-m", "pip")
    alone = ("--quiet", "--no-deps", "--only-binary=:all:")
    run(*pip, "install", *alone, "--target=client", DENO)
    run(*pip, "download", *alone, *NUMPY)
    deno = shutil.which("deno", path=os.pathsep.join(map(str, (scratch / "client").iterdir())))
    for name in _PINS:
        shutil.copy(_HERE / name, scratch)
    run(deno, "install", "--quiet", "--frozen")
    minified = ("--quiet", "--minify", "--platform=browser")
    run(deno, "bundle", *minified, "-o", "editor.js", "editor_parts.mjs")
    modules, wheel = scratch / "node_modules", next(scratch.glob("numpy-*.whl"))
    run(deno, "run", "--allow-read", "--allow-env", "--allow-write=.", "precompile.mjs", wheel)
    python = [modules / "pyodide" / name for name in _PYODIDE]
    files = {
        "python": [*python, scratch / "python_stdlib.zip", scratch / "numpy.zip"],
        "r": [modules / "webr/dist" / name for name in (*_WEBR, _WEBR_EXTRA)],
        "editor": [scratch / "editor.js"],
    }
    notices = (f"{'=' * 80}\n{name}\n\n{text}" for name, text in _licences(modules, wheel))
    made = {key: compressed(paths) for key, paths in files.items()}
    return made | {"licences": "\n\n\n".join(notices).encode()}


def _licences(modules: Path, wheel: Path) -> Iterator[tuple[str, str]]:
    yield "Pyodide", (_HERE / "pyodide-notice.txt").read_text("utf-8")
    # Pyodide's package has no licence file. Another package in the lock file has the same licence.
    mozilla = next(modules.glob(".deno/*/node_modules/lightningcss/LICENSE"))
    yield "The Mozilla Public License", mozilla.read_text("utf-8")
    with zipfile.ZipFile(wheel) as numpy:
        for name in numpy.namelist():
            if "/licenses/" in name and name[-1] != "/":
                yield name, numpy.read(name).decode()
    yield "webR and R", (modules / "webr" / "LICENSE.md").read_text("utf-8")
    for pattern in _EDITOR:
        for package in sorted((modules / ".deno").glob(pattern)):
            name = package.name.rpartition("@")[0].replace("+", "/")
            yield name, (package / "node_modules" / name / "LICENSE").read_text("utf-8")


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    """Not compressed, since the whole will be."""
    with zipfile.ZipFile(content := BytesIO(), "w") as archive:
        for name, data in files:
            archive.writestr(zipfile.ZipInfo(name), data)
    return content.getvalue()


def compressed(paths: Iterable[Path], **more: bytes) -> bytes:
    """These files by their names, as `code_files.js` opens them."""
    return gzip.compress(pack({path.name: path.read_bytes() for path in paths} | more), 6, mtime=0)
