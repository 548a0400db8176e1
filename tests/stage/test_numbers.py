from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampling import InputError
from variate_lab.stage.numbers import read_number, shown, spelled


@pytest.mark.parametrize("text", ["0.25", "0,25", ".25", "1/4", " 1 / 4 ", "25%", "25e-2", "+1⁄4"])
def test_a_quarter_as_people_type_it(text):
    assert read_number(text) == Fraction(1, 4)


def test_a_comma_groups_a_whole_number_and_is_otherwise_asked_about():
    assert read_number("10,000", whole=True) == read_number("10 000") == 10_000
    with pytest.raises(InputError, match=r"could mean 1500 or 1\.500"):
        read_number("1,500")


@pytest.mark.parametrize("text", ["", "nan", "inf", "1/0", "1e999", "1/2/3", "0x10", "9" * 99, "٣"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        read_number(text)


@given(st.floats(-1e308, 1e308))
def test_a_spelled_number_reads_back(number):
    assert float(read_number(spelled(number))) == number


@given(st.text("0123456789.,/%eE-+ _−", max_size=12))
def test_any_text_gives_a_number_or_a_message(text):
    try:
        assert isinstance(read_number(text), Fraction)
    except InputError as error:
        assert str(error)


def test_numbers_for_reading():
    assert [shown(x) for x in (-0.0, -1.5, 123456.7, 1e-7)] == ["0", "−1.5", "123,457", "1e−7"]
    assert shown(15 / 16, fraction=True) == "15/16"
