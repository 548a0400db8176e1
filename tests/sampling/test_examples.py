"""The examples in the docstrings of `sampling` run as they are written."""

import doctest

import pytest

import sampling as s
from variate_lab.stage.sampler_code import source_html

PUBLIC = {name: getattr(s, name) for name in s.__all__}
OWN = [name for name, each in PUBLIC.items() if each.__module__.startswith("sampling.")]


@pytest.mark.parametrize("name", sorted({*OWN} - {"InputError"}))
def test_a_public_name_has_an_example_that_runs(name):
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, PUBLIC, name, None, None)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert tried
    assert not failed


def test_the_page_prints_a_method_without_its_example():
    printed = source_html((s.inverse_transform, s.accept_reject))
    assert "one uniform each" in printed
    assert "quantile" in printed
    assert "scripted" not in printed
