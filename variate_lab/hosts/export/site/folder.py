"""Putting a site into a folder that may hold other things."""

import json
import shutil
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path
from secrets import token_hex

from sampling import InputError

RECORD = "variate-lab-files.json"  # each file that was written, with its checksum


def _own_files(folder: Path) -> set[str]:
    """The files that an earlier build wrote and nobody has changed since."""
    if not (folder / RECORD).exists():
        return set()
    try:
        written = dict(json.loads((folder / RECORD).read_bytes())["variate-lab-site"])
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{folder / RECORD} is not a site's record. Move it away.") from None
    own = {RECORD}
    for name, checksum in written.items():
        path = folder / name
        inside = path.resolve().is_relative_to(folder.resolve()) and not path.is_symlink()
        if inside and path.is_file() and sha256(path.read_bytes()).hexdigest() == checksum:
            own.add(name)
    return own


def refuse_others_files(folder: Path, names: Iterable[str]) -> set[str]:
    """Raise an error if writing these would replace anything but our own, which are returned."""
    own = _own_files(folder)
    for name in names:
        path = folder / name
        taken = (path.exists() or path.is_symlink()) and name not in own
        if taken or (path.parent.exists() and not path.parent.is_dir()):
            raise InputError(
                f"{path if taken else path.parent} is in the way: this command didn't write it, or "
                "it was changed since. Move it, or choose another folder. Nothing was written."
            )
    return own


def write_site(folder: Path, files: Mapping[str, bytes]) -> None:
    """Everything is on the disk before the first old file is replaced."""
    own = refuse_others_files(folder, files)
    checksums = {name: sha256(content).hexdigest() for name, content in files.items()}
    files = {**files, RECORD: json.dumps({"variate-lab-site": checksums}, indent=0).encode()}
    # Not `tempfile`: its folders are private, and on Windows a file moved out of one stays private.
    temporary = folder / f".building-{token_hex(4)}"
    temporary.mkdir(parents=True)
    try:
        for i, (name, content) in enumerate(files.items()):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (temporary / str(i)).write_bytes(content)
        for i, name in enumerate(files):
            (temporary / str(i)).replace(folder / name)
    finally:
        shutil.rmtree(temporary, ignore_errors=True)
    for name in own - files.keys():
        (folder / name).unlink()
