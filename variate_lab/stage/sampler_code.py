"""The source of the functions that made a film's draws, as the page prints it."""

import inspect
import re
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any

from variate_lab.stage.markup import html_of

# A docstring's example is for someone who calls the function. The page is for reading its steps.
_EXAMPLE = re.compile(r'\s*\n *>>> .*?(?=""")', re.DOTALL)


@cache
def source_html(functions: tuple[Callable[..., Any], ...]) -> str:
    """One block of coloured code, or nothing for no functions."""
    code = "\n\n".join(map(_source, functions)).rstrip()
    return html_of(f"```python\n{code}\n```") if code else ""


def _source(function: Callable[..., Any]) -> str:
    owner = function.__qualname__.rpartition(".")[0]
    source = _EXAMPLE.sub("", textwrap.dedent(inspect.getsource(function)))
    return f"# in class {owner}\n{source}" if owner else source
