"""Reading a formula in the variables' names, with dots and summaries such as the median."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

from lessons.simulate.problem.lists import BETWEEN_SUMS, BETWEEN_TERMS, subscripted, with_dots
from lessons.simulate.problem.mends import MendableError
from lessons.simulate.problem.names import OPEN_ENDED, abridged, stems
from lessons.simulate.problem.summaries import OPERATIONS, RAGGED, UNEVEN, Summary, Terms, filled_in
from sampling import InputError
from variate_lab.inputs.brackets import CLOSING, DOTS, OPENING, outside, split, tidied
from variate_lab.inputs.formula import MOST_CHARACTERS, Formula, FormulaError
from variate_lab.inputs.formula.ambiguity import read_or_ask
from variate_lab.inputs.formula.tree import Node, name, substitute

STAND_IN = "summarynumber"  # with a number, a summary's name; too long to be a variable's
MOST_TERMS = 5_000
_MOST_SUMMARIES = 20
_WORDS = {operation: operation for operation in OPERATIONS} | {
    "product": "prod",
    "minimum": "min",
    "maximum": "max",
    "average": "mean",
    "avg": "mean",
    "std": "sd",
    "stdev": "sd",
    "variance": "var",
}
_CALLED = re.compile(r"(?:\\|np\.)?([A-Za-z]+)\s*$")
_LAST = 99_999  # while a formula is read, the number of a random list's last term
_read = lru_cache(maxsize=256)(read_or_ask)


class Scope:
    """The names that formulas may use, and the summaries and notes met in reading them.

    A summary enters a formula as a name of its own, so its terms needn't be written out.
    `lists` gives the name at which each list of random length ends, or "" until a sum has said.
    """

    def __init__(
        self, variables: Sequence[str], others: Sequence[str], lists: Mapping[str, str]
    ) -> None:
        self.lists = dict(lists)
        self.variables = tuple(variables)
        self.others = list(others)
        self.definitions: dict[str, Node] = {}
        self.summaries: dict[str, Summary] = {}
        self.notes: dict[str, None] = {}
        self._typed: dict[str, str] = {}
        self._stems = stems(variables) | {stem: [1, _LAST] for stem in lists}
        self._members = {f"{stem}{i}": stem for stem in lists for i in ("", 1, 2, 3, _LAST)}

    def __contains__(self, word: str) -> bool:
        return word in self.variables or word in self.others or word in self.definitions

    def note(self, *notes: str) -> None:
        self.notes |= dict.fromkeys(notes)

    def read(self, text: str) -> Formula:
        """A formula, with the definitions written out."""
        if len(text) > MOST_CHARACTERS:
            raise InputError(f"This is too long: the limit is {MOST_CHARACTERS:,} characters.")
        text = with_dots(tidied(text), self._stems)
        for stem in self._stems:
            barred = rf"{stem}(?:_?bar|[\u0304\u0305])|\\(?:bar|overline)\W*{stem}"
            if f"{stem}bar" not in self and re.search(barred, text):
                raise InputError(f"For the mean of the list {stem}, write mean({stem}).")
        for stem, number in re.findall(r"(?<![A-Za-z])([A-Za-z]+)_?\{?([0-9]+)", text):
            if stem in self.lists:
                self._refuse_lone_terms([stem] * (number not in ("1", "2", "3")))
            elif stem in self._stems and stem not in self and stem + number not in self:
                raise InputError(f"{stem}{number[:9]} is not among the variables.")
            elif stem in self.variables and stem + number not in self and DOTS in text:
                raise InputError(f"{stem} is one variable, and not a list. {OPEN_ENDED}")
        self._refuse_open_ends(text := self._with_last_terms(text))
        tree = self._parsed(self._summarised(text))
        self._refuse_lone_terms(tree.names)
        return self._defined(tree)

    def length(self, stem: str) -> Formula:
        """The number of terms in a list of random length."""
        end = self.lists[stem]
        if end not in self:
            raise InputError(f"{end} has no line of its own. " * bool(end) + OPEN_ENDED)
        length = self._defined(name(end))
        used = self.uses(length.names)
        if used & {*self.lists, "g"}:
            raise InputError("A number of terms that depends on such a list is beyond this page.")
        if end not in self.variables and not used & {*self.variables}:
            raise InputError(
                f"{end} is not random, so write its value, as in {stem}1, ..., {stem}20."
            )
        return length

    def _with_last_terms(self, text: str) -> str:
        """The text with a number in place of the N of XN, so that dots can count up to it."""
        for stem, end in product(self.lists, [*self.variables, *self.others]):
            last = rf"{subscripted(stem, end)}|(?<![A-Za-z]){stem}\({end}\)"
            if end in text and stem + end not in self and re.search(last, text):
                if self.lists[stem] not in ("", end):
                    raise InputError(f"The list {stem} ends at {self.lists[stem]}, not at {end}.")
                self.lists[stem], text = end, re.sub(last, f"{stem}{_LAST}", text)
        return text

    def _refuse_lone_terms(self, names: Iterable[str]) -> None:
        for stem in filter(None, map(self._members.get, names)):
            if not self.lists[stem]:
                raise InputError(OPEN_ENDED)
            raise InputError(
                f"The list {stem} has a random length, so use all of it, as in "
                f"{stem}1 + ... + {stem}{self.lists[stem]} or max({stem})."
            )

    def uses(self, names: Iterable[str]) -> set[str]:
        """These names, with all that the summaries among them use."""
        used = set(names)
        for stand_in, summary in reversed(self.summaries.items()):
            if stand_in in used:
                used.update(summary.names)
        return used

    def _defined(self, tree: Node) -> Formula:
        return Formula(substitute(tree, self.definitions))

    def _parsed(self, text: str, more: Sequence[str] = ()) -> Node:
        listed = tuple(dict.fromkeys([*self.variables, *self.definitions, *self.others]))
        try:
            formula = _read(text.strip(), (*listed, *self.summaries, *self._members, *more))
        except InputError as error:
            known = f"The names here are {', '.join(abridged([*listed, *self.lists]))}."
            message = re.sub(r"The names here are .*", lambda _: known, str(error))
            if STAND_IN in text:  # its places are not those of what was typed
                message = re.sub(r",? at (?:character \d+|the end): “.*?”\.", ".", message)
            if isinstance(error, FormulaError) and error.mend:
                label, meant = error.mend
                bare = (re.sub(rf"\(({STAND_IN}\d+)\) ?", r"\1", t) for t in (text.strip(), meant))
                raise MendableError(*map(self._as_typed, (message, label, *bare))) from None
            raise InputError(self._as_typed(message)) from None
        self.note(*map(self._as_typed, formula.notes))
        return formula.tree

    def _as_typed(self, text: str) -> str:
        for stem, end in self.lists.items():
            text = text.replace(f"{stem}{_LAST}", stem + end)
        return re.sub(rf"{STAND_IN}\d+", lambda match: self._typed.get(match[0], DOTS), text)

    def _refuse_open_ends(self, text: str) -> None:
        for stem in self._stems:
            ending = re.search(rf"{DOTS}[^\w]*{stem}(?:_?\{{?[A-Za-z]\b|[(\[]\s*[^\W\d])", text)
            if ending or re.search(rf"{DOTS}\s*(?:$|[)<>=])", text):
                raise InputError(OPEN_ENDED)
        if re.search(r"[∑∏]|[Σ]_|\\(?:sum|prod)_|\bsum_|\bfor\b", text):
            raise InputError(
                "Write a sum or product with dots, as in X1 + ... + X20, or a sum with its range, "
                "as in sum(X_i, i = 1 to 20)."
            )

    def _summarised(self, text: str) -> str:
        """The text with a name in place of each summary, from the innermost brackets out."""
        if DOTS in text and "||" not in text:
            text = re.sub(r"\|([^|]+)\|", r" abs(\1)", text)
        opened = [""]
        for character in text:
            if character in OPENING:
                opened.append(character)
            elif character in CLOSING and len(opened) > 1:
                bracket = opened.pop() + character
                opened[-1] = self._closed(opened[-1], bracket)
            else:
                opened[-1] += character
        return self._with_chains("".join(opened))

    def _closed(self, before: str, bracket: str) -> str:
        """What has been read so far, and then a whole bracket, which may be a summary's."""
        within = self._with_chains(bracket[1:-1])
        unchanged = before + bracket[0] + within + bracket[-1]
        called = _CALLED.search(before)
        if not called or called[1] in self or called[1].lower() not in _WORDS:
            return unchanged
        operation = _WORDS[called[1].lower()]
        items = _around_dots(split("[,;]", within))
        if len(items) == 1 and (every := self._over_stems(items[0])):
            parts: tuple[Terms, ...] = (every,)
        elif operation == "sum" and within.strip() in self.variables:
            raise InputError(f"{within.strip()} is one variable, and not a list. {OPEN_ENDED}")
        elif operation in ("sum", "min", "max") and DOTS not in items:
            return unchanged
        elif len(items) > 1:
            parts = self._terms(items)
        else:
            raise InputError(
                f"{called[1]}(…) takes several values from one draw, as in {called[1]}(X, Y, Z). "
                "For one quantity's mean and sd over all the draws, make it g and read them "
                "beside the picture. Its variance is the sd squared."
            )
        named = self._named(operation, parts, called[1] + bracket)
        return before[: called.start()] + named.lstrip()  # a space would settle 1/2mean(X)

    def _over_stems(self, text: str) -> Terms | None:
        """The terms of sum(X^2), where X or X_i stands for each of X1, X2, … in turn."""
        free = {stem: numbers for stem, numbers in self._stems.items() if stem not in self}
        for stem in free:
            text = re.sub(subscripted(stem, "i"), stem, text)
        tree = self._parsed(text, tuple(free))
        used = [each for each in tree.names if each in free]
        if not used:
            return None
        numbers = sorted(free[used[0]])
        if len(numbers) < 2 or any(sorted(free[stem]) != numbers for stem in used):
            raise InputError(f"{' and '.join(used)} must stand for lists with the same numbers.")
        firsts = {stem: name(f"{stem}{numbers[0]}") for stem in used}
        if any(first.text in tree.names for first in firsts.values()):
            raise InputError(f"A term can't use both all of {used[0]} and its first one.")
        moving = tuple(first.text for first in firsts.values())
        return Terms(Formula(substitute(tree, firsts)), moving, numbers[-1] - numbers[0] + 1)

    def _with_chains(self, text: str) -> str:
        """The text with a name for each sum or product that has dots, outside any bracket."""
        return "".join(map(self._chain, split(BETWEEN_SUMS, text, keep=True)))

    def _chain(self, text: str) -> str:
        if text.strip() == DOTS or not any(outside(DOTS, text)):
            return text
        signed = [term.strip() for term in split(BETWEEN_TERMS, text) if term.strip()]
        terms = [self._product(term.removeprefix("+").strip()) for term in signed]
        if DOTS not in terms:
            return f" {' + '.join(terms)} ".replace("+ -", "- ")
        return self._named("sum", self._terms(terms), text)

    def _product(self, term: str) -> str:
        if term == DOTS or not any(outside(DOTS, term)):
            return term
        bare = term.lstrip("-− ")
        times = r"(?<!\*)\*(?!\*)|[·×⋅]|\\times|\\cdot"
        factors = _around_dots(split(times if any(outside(times, bare)) else r"\s+", bare))
        return "-" * (bare != term) + self._named("prod", self._terms(factors), bare)

    def _terms(self, items: Sequence[str]) -> tuple[Terms, ...]:
        return filled_in([None if item == DOTS else self._parsed(item) for item in items])

    def _named(self, operation: str, parts: Sequence[Terms], typed: str) -> str:
        if any(each in self._members for part in parts for each in part.first.names):
            return self._named_ragged(operation, parts, typed)
        known = set(self.variables)
        for part in parts:
            members = (member for each in part.moving for member in part.members(each))
            if missing := next((member for member in members if member not in known), None):
                raise InputError(
                    UNEVEN
                    if missing.startswith(STAND_IN)
                    else f"The list passes through {missing}, which is not drawn with a ~."
                )
        defined = tuple(replace(part, first=self._defined(part.first.tree)) for part in parts)
        return f" ({self._stand_in(Summary(operation, defined), typed)}) "

    def _named_ragged(self, operation: str, parts: Sequence[Terms], typed: str) -> str:
        """The same, where some parts are lists of random length. Each gets a name of its own."""
        if operation == "mean" and len(parts) == 1:
            total = self._named_ragged("sum", parts, typed)
            return f" ({total} / {self.lists[self._members[parts[0].moving[0]]]}) "
        if operation not in RAGGED:
            raise InputError(
                "A list of random length has a sum, product, min, max or mean here, and no other."
            )
        whole = [part for part in parts if part.count == _LAST]
        names = [self._stand_in(self._ragged(operation, part), typed) for part in whole]
        if len(names) == len(parts) == 1:
            return f" ({names[0]}) "
        rest = [part for part in parts if part not in whole]
        self._refuse_lone_terms(each for part in rest for each in part.first.names)
        return self._named(operation, [*(Terms(Formula(name(n))) for n in names), *rest], typed)

    def _ragged(self, operation: str, part: Terms) -> Summary:
        self._refuse_lone_terms({*part.first.names} - {*part.moving})
        self._refuse_lone_terms(each for each in part.moving if not each.endswith("1"))
        lists = {each: self._members[each] for each in part.moving}
        if len({self.lists[stem] for stem in lists.values()}) > 1:
            raise InputError(f"{' and '.join(lists.values())} must end at the same name.")
        term = substitute(part.first.tree, {each: name(stem) for each, stem in lists.items()})
        length = self.length(lists[part.moving[0]])
        return Summary(operation, (Terms(self._defined(term)),), length, (*lists.values(),))

    def _stand_in(self, summary: Summary, typed: str) -> str:
        stand_in = next(
            (key for key, other in self.summaries.items() if other == summary),
            f"{STAND_IN}{len(self.summaries) + 1}",
        )
        self.summaries[stand_in], self._typed[stand_in] = summary, self._as_typed(typed.strip())
        terms = sum(each.count for each in self.summaries.values())
        if len(self.summaries) > _MOST_SUMMARIES or terms > MOST_TERMS:
            raise InputError(
                f"There can be {_MOST_SUMMARIES} lists, with {MOST_TERMS:,} terms among them."
            )
        return stand_in


def _around_dots(items: Iterable[str]) -> list[str]:
    """The items, with dots on their own even where no mark sets them apart."""
    parts = (part.strip() for item in items for part in split(DOTS, item, keep=True))
    return [part for part in parts if part]
