"""Running the programs that the stages offer, in Python and in R."""

import json
import os
import shutil
import subprocess
from contextlib import redirect_stdout
from io import StringIO

import numpy as np
import pytest

SEED = 7
_UNIFORMS = 2_000_000

# Each program runs in an environment of its own, whose runif reads on from the start of the script.
_RUNNER = r"""
script <- readBin("uniforms.bin", "double", file.size("uniforms.bin") / 8)
for (job in strsplit(readLines("jobs.txt"), " ")) {
  used <- 0
  shadow <- new.env()
  shadow$runif <- function(n) {
    stopifnot(used + n <= length(script))
    used <<- used + n
    script[used - n + seq_len(n)]
  }
  scope <- new.env(parent = shadow)
  tryCatch({
    capture.output(eval(parse(paste0(job[1], ".R"), encoding = "UTF-8"), scope))
    for (name in job[-1]) {
      value <- get(name, scope, inherits = FALSE)
      if (is.matrix(value)) value <- t(value)
      file <- paste(job[1], name, sep = ".")
      if (is.character(value)) {
        codes <- vapply(value, function(text) toString(utf8ToInt(text)), "")
        writeLines(paste0("[", codes, "]"), paste0(file, ".text"))
      } else writeBin(as.double(value), paste0(file, ".bin"))
    }
  }, condition = function(problem) writeLines(conditionMessage(problem), paste0(job[1], ".error")))
}
"""


def needed(tool, variable):
    """The path of a tool that not every machine has. CI sets the variable, and so can't skip."""
    path = shutil.which(tool) or shutil.which(tool, path="/usr/sbin")
    if not path:
        (pytest.fail if os.environ.get(variable) else pytest.skip)(f"{tool} is not installed")
    return path


def run_python(program):
    """The program's variables, once it has run."""
    scope = {"__name__": "__main__"}
    with redirect_stdout(StringIO()):
        exec(program.python, scope)
    return scope


def run_r(programs, folder):
    """Each program's results or its error, from one run of R on the uniforms of `SEED`."""
    rscript = needed("Rscript", "VARIATE_LAB_NEEDS_R")
    np.random.default_rng(SEED).random(_UNIFORMS).tofile(folder / "uniforms.bin")
    for i, program in enumerate(programs):
        (folder / f"{i}.R").write_text(program.r, "utf-8")
    jobs = [" ".join([str(i), *program.results]) for i, program in enumerate(programs)]
    (folder / "jobs.txt").write_text("\n".join(jobs) + "\n")
    (folder / "runner.R").write_text(_RUNNER)
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    subprocess.run(
        [rscript, "--vanilla", "runner.R"], cwd=folder, env=environment, check=True, timeout=600
    )
    (folder / "uniforms.bin").unlink()
    return [_outcome(folder, i, program) for i, program in enumerate(programs)]


def _outcome(folder, i, program):
    if (error := folder / f"{i}.error").exists():
        return error.read_text("utf-8")
    found = {}
    for name in program.results:
        if (text := folder / f"{i}.{name}.text").exists():
            found[name] = [
                "".join(map(chr, json.loads(row))) for row in text.read_text().splitlines()
            ]
        else:
            found[name] = np.fromfile(folder / f"{i}.{name}.bin")
    return found


def assert_results(found, program, digits=8):
    """What a program left in its variables is what it promised."""
    assert not isinstance(found, str), f"{found}\n{program.r}"
    for name, expected in program.results.items():
        assert_same(found[name], expected, name, digits)


def assert_same(found, expected, name="", digits=8):
    found, expected = np.ravel(found), np.ravel(expected)
    assert found.shape == expected.shape, name
    if found.dtype.kind in "UO" or expected.dtype.kind in "UO":
        assert list(map(str, found)) == list(map(str, expected)), name
        return
    found, expected = found.astype(float), expected.astype(float)
    size = np.abs(expected[np.isfinite(expected)])
    slack = 10.0 ** -(digits + 1) * np.median(size) if size.size else 0
    np.testing.assert_allclose(found, expected, rtol=10.0**-digits, atol=slack, err_msg=name)
