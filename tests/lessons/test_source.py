"""A congruential generator as a stage's source."""

import shutil
import subprocess

import numpy as np
import pytest

from lessons.scenes.source import congruential_source, python_source, r_source, read_whole
from lessons.stage.settings import Settings
from sampling import InputError
from sampling.congruential import Congruential, Rule

GENERATORS = [
    (5, 3, 16, 20),
    (16807, 0, 2**31 - 1, 1),
    (1103515245, 12345, 2**31, 7),
    (0, 5, 2**64, 1),
    (1, 1, 2**64, 2**64 - 3),
    (6364136223846793005, 1442695040888963407, 2**64, 1),
    (2**63 + 12345, 2**64 - 1, 2**64 - 59, 2**64),
]


@pytest.mark.parametrize(
    "text", ["2147483647", "2,147,483,647", "2^31-1", " 2 ** 31 − 1", "2³¹ − 1", "2^30+1073741823"]
)
def test_a_number_can_be_typed_in_many_ways(text):
    assert read_whole("m", text) == 2**31 - 1


@pytest.mark.parametrize("text", ["", "1", "2.5", "-3", "2^64+1", "9^9^9", "2^999", "2^3-9", "m"])
def test_a_bad_modulus_is_refused(text):
    with pytest.raises(InputError, match="whole number"):
        read_whole("m", text)


def test_the_seed_box_starts_the_generator_and_the_link_keeps_both_seeds():
    settings = Settings({"seed": "11", "lcg.seed": "5", "lcg.m": "2^64"})
    source = congruential_source(settings)
    assert (source.rule, source.seed) == (Rule(3, 0, 2**64), 5)
    assert [c["key"] for c in settings.controls] == ["lcg.a", "lcg.c", "lcg.m", "lcg.seed"]
    assert settings.values["seed"] == "11"


@pytest.mark.parametrize("numbers", GENERATORS)
def test_the_python_text_gives_the_same_uniforms(numbers):
    names = {"np": np}
    exec(python_source(Congruential(*numbers)), names)
    rng = names["rng"]
    u = [rng.random(), *rng.random(9), *rng.random((20, 2)).ravel()]
    assert u == Congruential(*numbers).take(50).tolist()


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_r_text_gives_the_same_uniforms():
    report = 'cat(sprintf("%.17g", c(runif(1), runif(49))), "\\n")\n'
    script = "".join(r_source(Congruential(*numbers)) + report for numbers in GENERATORS)
    run = subprocess.run(
        ["Rscript", "-"], input=script, capture_output=True, text=True, check=True, timeout=60
    )
    for numbers, line in zip(GENERATORS, run.stdout.splitlines(), strict=True):
        u = np.array(line.split(), float)
        np.testing.assert_allclose(u, Congruential(*numbers).take(50), rtol=5e-16)
