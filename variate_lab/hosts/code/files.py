"""The files under `code/` that a task asks for, from the app's server and on the static site."""

import json
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from pathlib import Path

from variate_lab.hosts.code import runtimes
from variate_lab.stage.own_work.task import target_json
from variate_lab.stage.walk.steps import Task

_HERE = Path(__file__).parent
_ROOT = _HERE.parents[2]
# All that `browser_judge.py` and `python_runner.py` import. None of it needs more than NumPy.
_BROWSER_MODULES = {
    "sampling": "arrays errors distributions/base distributions/parameters",
    "variate_lab/judge": "diagnosis fit order reference verdict",
    "variate_lab/stage": "downsample film parts/axes parts/tally own_work/film own_work/trace",
    "variate_lab/hosts": "wire code/browser_judge code/python_runner",
}


def browser_modules() -> bytes:
    paths = [f"{at}/{name}.py" for at, names in _BROWSER_MODULES.items() for name in names.split()]
    return runtimes.zipped((path, (_ROOT / path).read_bytes()) for path in paths)


@cache
def workers() -> tuple[str, bytes]:
    """Our own code for the workers: its file's name, which changes with it, and the file."""
    scripts = [_HERE / "worker.js", _HERE / "r_runner.R"]
    content = runtimes.compressed(scripts, modules=browser_modules())
    return f"workers-{sha256(content).hexdigest()[:10]}.bin", content


def listing(*, with_runtimes: bool = True) -> bytes:
    """Each runtime's file and size, or nothing if they are missing."""
    names = runtimes.FILES if with_runtimes and runtimes.are_fetched() else {}
    sizes = {key: [name, (runtimes.folder() / name).stat().st_size] for key, name in names.items()}
    return json.dumps(sizes | {"workers": [workers()[0], len(workers()[1])]}).encode()


def code_files(tasks: Iterable[Task], *, with_runtimes: bool) -> dict[str, bytes]:
    """All of `code/` for a site that has these tasks."""
    files = {"listing.json": listing(with_runtimes=with_runtimes)}
    if with_runtimes:
        files |= {name: (runtimes.folder() / name).read_bytes() for name in runtimes.FILES.values()}
        for task in tasks:
            files[task.file.partition("?")[0]] = target_json(task.target, task.proposal)
        files |= [workers()]
    return {f"code/{name}": content for name, content in files.items()}
