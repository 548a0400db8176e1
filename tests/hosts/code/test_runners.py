"""The runners and the judge that a browser uses, run here by this Python and by Rscript."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import zipfile
from difflib import get_close_matches
from io import BytesIO

import numpy as np
import pytest

from harness.servers import ROOT
from harness.tasks import TASKS, solution
from variate_lab.hosts.code import files
from variate_lab.hosts.code.browser_judge import verdict_and_film
from variate_lab.stage.own_work.task import target_json
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.steps import WalkError

HUMP, WAIT = "accept_reject.polynomial", "inversion.exponential"
F = "def f(y): return 20 * y * (1 - y) ** 3\n"
SEEDED = "import random as _r, numpy as _n; _r.seed(1); _n.random.seed(1)"  # for draw()
# The runner replaces the generators, so it gets a process, which has only the browser's modules.
RUNNER = """
import pickle, random, sys
import numpy
sys.modules.update(scipy=None, altair=None, pandas=None)
sys.path.insert(0, sys.argv[1])
from variate_lab.hosts.code import browser_judge, python_runner
answers, sys.stdout = sys.stdout.buffer, sys.stderr
while True:
    run = python_runner.Run(pickle.load(sys.stdin.buffer))
    pickle.dump(run.more(30_000, 20), answers)
    answers.flush()
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("modules")
    zipfile.ZipFile(BytesIO(files.browser_modules())).extractall(folder)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-I", "-c", RUNNER, folder], **pipes) as process:

        def run(code):
            pickle.dump(f"{code}\n{SEEDED}", process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)

        yield run
        process.kill()


@pytest.fixture
def r(tmp_path):
    if not shutil.which("Rscript"):
        assert not os.environ.get("VARIATE_LAB_NEEDS_R")
        pytest.skip("R is not installed")

    def run(code):
        (tmp_path / "code.R").write_text(f"{code}\nset.seed(1)", "utf-8")
        script = (
            f'source("{(ROOT / "variate_lab/hosts/code/r_runner.R").as_posix()}");'
            'result <- new_run(paste(readLines("code.R"), collapse = "\n"))(20000, 20);'
            "for (k in names(result)) writeLines(as.character(result[[k]]), paste0(k, '.out'))"
        )
        subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True, capture_output=True)
        found = {file.stem: file.read_text().splitlines() for file in tmp_path.glob("*.out")}
        for file in tmp_path.glob("*.out"):
            file.unlink()
        texts = ("error", "families", "functions")
        return {name: v if name in texts else np.array(v, float) for name, v in found.items()}

    return run


def shown(result, name):
    assert "error" not in result, result
    task = TASKS[name]
    about = json.loads(target_json(task.target, task.proposal)) | {"allow": task.allow}
    return verdict_and_film(result, about, final=True)


def mistaken(starter):
    """With the wrong line in place of the line that is most like it."""
    (replaced,) = get_close_matches(starter.wrong[0], starter.lines, 1, 0)
    lines = [starter.wrong[0] if line == replaced else line for line in starter.lines]
    return "\n".join([*starter.before, *lines, *starter.after])


@pytest.mark.parametrize("language", ["python", pytest.param("r", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", TASKS)
def test_a_tasks_solution_passes_and_its_wrong_line_does_not(name, language, request):
    run, starter = request.getfixturevalue(language), TASKS[name].starters[language]
    found = shown(run(solution(starter)), name)
    assert found["ok"], found["message"]
    assert len(starter.wrong) == 1
    assert not shown(run(mistaken(starter)), name)["ok"]


@pytest.mark.parametrize(
    "code",
    [
        "def draw():\n    while True:\n        y = random()\n"
        "        if random() * 2.5 < f(y): return y",
        "import random\nrandom.seed(1)\nx = []\nfor _ in range(20000):\n"
        "    u, y = random.uniform(0, 2.5), random.random()\n    if u < f(y): x.append(y)",
        "import numpy as np\nrng = np.random.default_rng(1)\ny = rng.random(20000)\n"
        "x = y[rng.uniform(size=20000) < f(y) / 2.5]",
        "import numpy as np\nnp.random.seed(1)\ny, u = np.random.rand(20000, 2).T\n"
        "x = y[u < f(y) / 2.5]",
    ],
)
def test_her_tries_are_found_however_she_spends_her_uniforms(python, code):
    found = shown(python(F + code), HUMP)
    tries, lid = (found["film"]["tables"][name] for name in ("tries", "hers"))
    assert found["ok"]
    assert lid["y"] == pytest.approx(2.5, rel=0.03)
    under = tries["y"] < 20 * tries["x"] * (1 - tries["x"]) ** 3
    assert np.mean(under == tries["kept"]) > 0.98
    assert np.mean(tries["kept"]) == pytest.approx(0.4, abs=0.06)


def test_r_gives_its_tries_and_its_cost(r):
    code = "set.seed(1); y <- runif(20000); x <- y[runif(20000) < 8 * y * (1 - y)^3]"
    found = shown(r(code), HUMP)
    assert found["ok"]
    assert len(found["film"]["tables"]["tries"]["x"]) > 500
    assert "uniforms on average" in found["more"]


def test_one_uniform_a_draw_gives_her_curve_and_her_seed_gives_numpys_draws(python):
    result = python(
        "import numpy as np\nx = -np.log(1 - np.random.default_rng(7).random(5000)) / 2"
    )
    assert result["u"].tolist() == np.random.default_rng(7).random(5000).tolist()
    found = shown(result, WAIT)
    curve = found["film"]["tables"]["hers"]
    assert curve["y"] == pytest.approx(1 - np.exp(-2 * curve["x"]))
    assert found["film"]["draws"]["words"][0] == "u = 0.625 gives x = 0.4905"
    assert "Each value took 1 uniform." in found["more"]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            "import random\ndef draw():\n    return random.expovariate(2)",
            "Line 3 calls expovariate",
        ),
        ("import numpy as np\nx = np.random.default_rng(1).exponential(0.5, 9000)", "Line 2 calls"),
        (
            "import math, random\ndef draw():\n    random.seed(1)\n    return random.random()",
            "Every draw",
        ),
        ("import math\nx = [-math.log(random()) / 2 for _ in range(50)]", "at least 1,000"),
        ("def draw(): return 'soon'", "“soon”, which is not a finite number"),
    ],
)
def test_a_run_that_does_not_count_says_why(python, code, words):
    found = shown(python(code), WAIT)
    assert not found["ok"]
    assert words in found["message"]


@pytest.mark.parametrize(
    ("language", "code", "line", "words"),
    [
        ("python", "def draw()\n    return 1", 1, "missing colon"),
        ("python", "def draw():\n    return log(2)", 2, "write math.log"),
        ("python", "x = ln(2)", 1, "write math.log"),
        ("python", "x = zz", 1, "'zz' is not defined"),
        ("python", "y = 1\nlambda = 2", 2, "the word lambda"),
        ("python", "def wait(lambda):\n    return 1", 1, "the word lambda"),
        ("python", "f = lambda y: 20y", 1, "missing colon"),
        ("python", "def draw():\n    return -0,5 * random()", 0, "comma in line 2"),
        ("python", "u = [0.5] * 1000\nwaits = u[:]", 0, "x = waits"),
        ("python", "for i in range(1000):\n    x = random()", 0, "x.append"),
        ("r", "U <- runif(1000)\nX <- -log(U)", 0, "x <- X"),
        ("r", "for (i in 1:1000) x <- runif(1)", 0, "x[i]"),
        ("python", "def draw():\n    return random() ^ 2", 2, "**"),
        ("python", "def draw():\n    random()", 0, "without a value"),
        ("python", "def draw(n):\n    return 1", 0, "nothing between its brackets"),
        ("python", "y = 1", 0, "leave your draws in x"),
        ("python", "n, bins, _ = plt.hist([1])\nx = bins", 2, "Remove the lines that plot"),
        ("python", "from scipy import stats", 1, "Check mine"),
        ("python", "import numpy as np\nx = np.random.rand(10**9)", 2, "10,000,000 uniforms"),
        ("python", "raise SystemExit", 1, "SystemExit"),
        ("r", "draw <- function() {\n  y <- 1\n  zz\n}", 3, "'zz' not found"),
        ("r", "x <- 1\ny <- (2 3)", 2, "missing bracket"),
        ("r", "x <- runif(9)\nggplot(x)", 2, "Remove the lines that plot"),
        ("r", "library(nosuchpackage)", 1, "Check mine"),
    ],
)
def test_an_error_points_at_her_line(language, code, line, words, request):
    result = request.getfixturevalue(language)(code)
    assert words in "".join(result["error"])
    assert result["line"] == line


@pytest.mark.parametrize(
    ("language", "code"),
    [
        (
            "python",
            "import numpy as np\nimport matplotlib.pyplot as pp\nfrom seaborn import histplot\n"
            "np.random.seed(1)\nx = -np.log(np.random.rand(5000)) / 2\n"
            "pp.rcParams['font.size'] = 9\nfig, (a, b) = pp.subplots(2)\n"
            "n, bins, _ = a.hist(x)\nfor k in (1, 2):\n    b.plot(bins, k * bins)\nhistplot(x)",
        ),
        ("r", "set.seed(1)\nx <- -log(runif(5000)) / 2\nhist(x)\ncurve(dexp(x, 2), add = TRUE)"),
    ],
)
def test_a_script_that_also_plots_is_judged(language, code, request):
    assert shown(request.getfixturevalue(language)(code), WAIT)["ok"]


def test_a_lecturer_sets_a_task_for_any_typed_target():
    text = "# Lab\n\n## Cubes\n\nask: Invert it.\nsampler: {}\n\n```r\ndraw <- function() 1\n```\n"
    for target in (
        "3x^2, 0 < x < 1",
        "cdf x^3, 0 < x < 1",
        "pmf k, k = 1, 2, 3",
        "table a, 1; b, 3",
    ):
        (step,) = read_lecture(text.format(target), {}).steps
        assert "Invert it." in step.beats[0].html
        assert step.task.starters["r"].before == ["draw <- function() 1"]
        assert json.loads(target_json(step.task.target, ""))["reference"]["cdf"][-1] == 1
    with pytest.raises(WalkError, match="Line 6"):
        read_lecture(text.format("x squared, 0 < x < 1"), {})
