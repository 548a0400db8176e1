"""A site is written beside her own files, and never over them."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

from sampling import InputError
from variate_lab.hosts.export.site.folder import RECORD, write_site

OLD, NEW = {"index.html": b"old", "files/a.js": b"a"}, {"index.html": b"new", "files/b.js": b"b"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_second_build_replaces_only_its_own(tmp_path):
    write_site(tmp_path, OLD)
    (tmp_path / "files/mine.pdf").write_bytes(b"mine")
    write_site(tmp_path, NEW)
    assert contents(tmp_path) == NEW | {"files/mine.pdf": b"mine"}


@pytest.mark.parametrize("built", [False, True])
def test_her_own_or_changed_file_stops_the_build(tmp_path, built):
    if built:
        write_site(tmp_path, OLD)
    (tmp_path / "index.html").write_bytes(b"hers")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="is in the way"):
        write_site(tmp_path, NEW)
    assert contents(tmp_path) == before


def test_a_full_disk_leaves_the_old_site_whole(tmp_path, monkeypatch):
    write_site(tmp_path, OLD)
    write = Path.write_bytes

    def fill_up(path, content):
        if content == b"b":
            raise OSError("No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(OSError, match="No space"):
        write_site(tmp_path, NEW)
    assert contents(tmp_path) == OLD


def test_files_are_made_in_no_private_folder_since_windows_would_keep_them_private(
    tmp_path, monkeypatch
):
    (ordinary := tmp_path / "ordinary").mkdir()
    write, modes = Path.write_bytes, set()

    def note_the_folder(path, content):
        modes.add(path.parent.stat().st_mode)
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", note_the_folder)
    write_site(tmp_path / "new" / "site", NEW)
    assert modes == {ordinary.stat().st_mode}
    assert not list(tmp_path.rglob(".building*"))


def test_a_record_cannot_have_files_outside_the_folder_deleted(tmp_path):
    (tmp_path / "thesis").write_bytes(b"work")
    (folder := tmp_path / "site").mkdir()
    record = {"variate-lab-site": {"../thesis": sha256(b"work").hexdigest()}}
    (folder / RECORD).write_text(json.dumps(record))
    write_site(folder, NEW)
    assert (tmp_path / "thesis").exists()
