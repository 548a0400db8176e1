"""The archives of modules for the browser's Python, made here by this Python."""

import json
from pathlib import Path
from zipfile import ZipFile
from zipimport import zipimporter

from variate_lab.hosts.code import precompile


def test_only_imported_modules_are_compiled_and_they_still_run(tmp_path):
    folder = str(Path(json.__file__).parent)
    with ZipFile(tmp_path / "old.zip", "w") as archive:
        for name in ("decoder.py", "unused.py", "a/tests/b.py", "decoder.pyi"):
            archive.writestr(name, "answer = 6 * 7")
    precompile.repack(str(tmp_path / "old.zip"), folder, new := str(tmp_path / "new.zip"))
    with ZipFile(new) as archive:
        assert archive.namelist() == ["decoder.pyc", "unused.py"]
    exec(zipimporter(new).get_code("decoder"), names := {})
    assert names["answer"] == 42
