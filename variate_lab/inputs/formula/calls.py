"""Checking the arguments of a function, and giving each call its one form."""

from collections.abc import Sequence

from variate_lab.inputs.formula.functions import FUNCTIONS, REWRITTEN, SHORTHANDS, signature
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.tree import CONDITIONS, ONE, ZERO, Node, call, joined, literal, name

_JOINED = {"min": "min", "max": "max", "sum": "+", "all": "and", "any": "or"}


def applied(function: str, args: Sequence[Node], place: int, source: Source) -> Node:
    """The tree of a call that was typed at `place`."""
    if function == "indicator":
        return _indicator(args, place, source)
    if function.startswith("log "):
        base = function.removeprefix("log ")
        _count("log", len(args), 1, 1, place, source)
        if base == "e":
            return call("ln", *args)
        if not base.isdecimal() and source.closed and base not in source.known:
            raise source.error(f"“{base}” is not known,", place)
        return call("logbase", *args, literal(int(base[:300])) if base.isdecimal() else name(base))
    if function == "log" and len(args) == 2:
        function = "logbase"
    if function in SHORTHANDS:
        return call(function, *_in_order(function, args, place, source))
    if function in REWRITTEN:
        _count(function, len(args), *REWRITTEN[function], place, source)
        return _rewritten(function, args, source)
    if function not in FUNCTIONS:
        raise source.error("The inverse of this function is not known,", place)
    arity = FUNCTIONS[function].arity
    _count(function, len(args), arity, arity, place, source)
    return call(function, *args)


def _count(function: str, given: int, least: int, most: int, place: int, source: Source) -> None:
    if not least <= given <= most:
        wanted = str(least) if least == most else f"{least} to {most}"
        plural = "argument" if most == 1 else "arguments"
        raise source.error(f"“{function}” takes {wanted} {plural}, not {given},", place)


def _rewritten(function: str, args: Sequence[Node], source: Source) -> Node:
    if function in _JOINED:
        return joined(_JOINED[function], list(args))
    if function == "where":
        return call("cases", args[1], args[0], args[2] if len(args) > 2 else ZERO)
    if function == "root":
        return _root(args[0], args[1], source)
    if function != "log":
        return call("^", args[0], args[1] if function == "pow" else literal(2))
    if source.text.lstrip().startswith("=") and "LOG" in source.text:
        source.note("LOG was read as in a spreadsheet, to base 10. LN is the natural logarithm.")
        return call("log10", *args)
    source.note("log was read as the natural logarithm. For base 10, write log10.")
    return call("ln", *args)


def _root(inner: Node, index: Node, source: Source) -> Node:
    """Both root(x, 4) and root(4, x) are in use, so the index is the one less like a variable."""

    def variable_like(node: Node) -> tuple[bool, bool]:
        return any(letter in "xXtyzu" for letter in node.names), bool(node.names)

    if variable_like(index) > variable_like(inner):
        inner, index = index, inner
    elif variable_like(index) == variable_like(inner):
        source.note("root(a, n) was read as the nth root of a.")
    return call("^", inner, call("/", ONE, index))


def _in_order(function: str, args: Sequence[Node], place: int, source: Source) -> list[Node]:
    """A shorthand's arguments by position, up to the last that was given."""
    defaults = signature(function)
    _count(function, len(args), [*defaults.values()].count(None), len(defaults), place, source)
    given = {arg.text: arg.args[0] for arg in args if arg.op == "keyed"}
    free = [key for key in defaults if key not in given]
    given |= zip(free, (arg for arg in args if arg.op != "keyed"), strict=False)
    if len(given) < len(args) or not given.keys() <= defaults.keys():
        raise source.error(f"“{function}” is given an argument twice", place)
    ordered = []
    for key, default in defaults.items():
        if key not in given and default is None:
            raise source.error(f"“{function}” needs its {key},", place)
        if key in given or given:
            ordered.append(given.pop(key) if key in given else literal(default or 0))
    return ordered


def membership(value: Node, group: Node, source: Source) -> Node:
    """The condition that a value lies in an interval such as [0, 1), or in a set {1, 2, 3}."""
    if group.op == "group" and group.text == "{}":
        return joined("or", [call("==", value, member) for member in group.args])
    if group.op != "group" or len(group.args) != 2:
        raise source.error("An interval needs two ends, as in [0, 1],", int(group.value))
    low, high = group.args
    above = call("<=" if group.text[0] == "[" else "<", low, value)
    return call("and", above, call("<=" if group.text[1] == "]" else "<", value, high))


def _indicator(args: Sequence[Node], place: int, source: Source) -> Node:
    """I(x > 0), or 1_[0, 1](x)."""
    inner = args[0]
    while inner.op == "group" and len(inner.args) == 1:
        inner = inner.args[0]
    if inner.op in CONDITIONS:
        return Node("group", (inner,), text="()")
    if inner.op != "group" or (len(args) == 1 and source.closed):
        raise source.error("An indicator needs a condition, as in I(x > 0),", place)
    return membership(args[1] if len(args) > 1 else name("x"), inner, source)
