"""A congruential generator as a stage's source."""

import pytest

from lessons.scenes.generator_controls import congruential_source
from sampling import InputError
from sampling.congruential import Rule
from variate_lab.stage.random_source import read_whole
from variate_lab.stage.settings import Settings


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
    assert [c["key"] for c in settings.controls] == [
        "lcg.a",
        "lcg.c",
        "lcg.m",
        "lcg.seed",
        "working",
    ]
    assert settings.values["seed"] == "11"
