"""Lists of random length, such as X1, ..., XN, and the ways in which their sums are written."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from lessons.authoring import Floats, Ints
from lessons.simulate.problem.names import OPEN_ENDED, read_name
from sampling import InputError
from variate_lab.inputs.brackets import DOTS, outside
from variate_lab.inputs.formula import MOST_CHARACTERS, canonical

MOST_LISTS = 5
LONGEST_LIST = 10_000
BETWEEN_SUMS = r"[<>=≤≥≠,&]+|!=|\\[lg]eq?\b|\b(?:and|or|not|if|else)\b"
BETWEEN_TERMS = r"(?<=[\w)\]}!%…])(?<![0-9][eE])\s*(?=[-+−])"

_CLOSING = r"[)\]}]"
_RANGE = (  # i = 1, ..., N
    r"(?P<index>[ijk])\s*(?:=|\bin\b|∈)\s*\{?(?P<first>\d+)\s*(?:,\s*2\s*)?"
    rf"(?:,?\s*{DOTS}\s*,?|to\b|:)\s*(?P<last>\w+)\}}?"
)
_FOR = r"(?:,\s*(?:for\s+)?|\sfor\s+)"
_RANGED_LINE = re.compile(
    rf"(?<!\w)(?P<stem>[A-Za-z]+?)_?\{{?(?P<sub>[ijk])\}}?\s*~(?P<law>[^~\n;]*?){_FOR}{_RANGE}"
)
_RANGED_TERM = re.compile(rf"(?P<term>.*?){_FOR}{_RANGE}\s*", re.DOTALL)
_SUM = re.compile(
    r"(?<![A-Za-z.])[Ss]um\(|(?:[∑Σ]|\\?sum)(?:\\limits)?_[{(]\s*(?P<index>[ijk])\s*=\s*"
    r"(?P<first>\d+)\s*[})]\^(?P<last>\{\w+\}|\d+|[^\W\d])"
)


@dataclass(frozen=True)
class Ragged:
    """A list's terms in all the draws, end to end. Draw i's begin at starts[i]."""

    terms: Floats
    starts: Ints  # with one more, for the end of the last draw

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, draws: slice) -> Floats:
        return self.terms[self.starts[draws.start] : self.starts[draws.stop]]


def subscripted(stem: str, index: str) -> str:
    """A pattern for Xi, X_i, X_{i} and X[i]."""
    lowered = "|ᵢ" * (index == "i")
    return rf"(?<![A-Za-z]){stem}(?:_?{index}(?![A-Za-z0-9])|_\{{{index}\}}|\[{index}\]{lowered})"


def with_ranges_first(variables: str) -> str:
    """The Variables box, with "X_i ~ U, i = 1, ..., N" as "X1, ..., XN ~ U"."""

    def listed(line: re.Match[str]) -> str:
        stem, index, law = line["stem"], line["index"], line["law"]
        if line["sub"] != index or re.search(rf"\b{index}\b", law):
            return line[0]
        return f"{stem}{line['first']}, {DOTS}, {stem}_{line['last']} ~{law}"

    return _RANGED_LINE.sub(listed, variables)


def read_list(names: str, boxes: str) -> tuple[str, str] | None:
    """X and N, for "X1, ..., XN". For "X1, X2, ..." or "X_i", the sum will say where it ends.

    X_i is an ordinary name, unless one of the `boxes` uses it as a list.
    """
    bare = canonical(re.sub(r"[\s,]", "", names)).replace("...", DOTS)
    if match := re.fullmatch(rf"([^\W\d]+)1(?:\1[2])?(?:\1[3])?{DOTS}(?:\1(\D.*))?", bare):
        end = (match[2] or "").strip("()[]")
        if not re.fullmatch(r"\w*", end):
            raise InputError(OPEN_ENDED)
        return read_name(match[1]), canonical(end)
    if match := re.fullmatch(r"\s*([A-Za-z]|[A-Za-z]+(?=_))_?\{?([ijkᵢ])\}?\s*", names):
        stem = match[1]
        each = subscripted(stem, canonical(match[2]))
        first = rf"(?<![A-Za-z]){stem}(?:_?\{{?1|₁)"
        summed = rf"(?:[Ss]um|[∑Σ])(?:_.*{each}|\((?:{each}[^,]*|{stem})\)|.*{_RANGE})"
        drawn = re.search(rf"{first}[\w\s,{DOTS}}}]*~", boxes)  # X1 has a line of its own
        if re.search(f"{first}|{summed}", boxes) and not drawn:
            return read_name(stem), ""
    return None


def with_dots(text: str, stems: Collection[str]) -> str:
    """A formula with dots in place of each ∑ from i = 1 to N, and each sum(X_i, i = 1 to N).

    As on paper, a ∑ reaches as far as the next + or −.
    """
    for sign in reversed([*_SUM.finditer(text)]):
        rest = text[sign.end() :]
        ending = f"{_CLOSING}|{BETWEEN_SUMS}|{BETWEEN_TERMS}" if sign["index"] else _CLOSING
        end = next((match.start() for match in outside(ending, rest)), len(rest))
        if sign["index"]:
            ranged, term = sign, rest[:end]
        elif called := _RANGED_TERM.fullmatch(rest[:end]):
            ranged, term, end = called, called["term"], end + 1
        else:
            continue
        each = subscripted(f"({'|'.join(stems)})", ranged["index"])
        if not (stems and re.search(each, term)):
            raise InputError(
                "A sum's term must have a list with its index, as in sum(X_i, i = 1 to N). Give "
                "each list a line of its own, as in X1, ..., XN ~ Exponential(1)."
            )
        first, last = (
            re.sub(each, rf"\1_{{{ranged[at].strip('{}')}}}", term) for at in ("first", "last")
        )
        text = f"{text[: sign.start()]}(({first}) + {DOTS} + ({last})){rest[end:]}"
        if len(text) > 2 * MOST_CHARACTERS:
            raise InputError("These sums are too long to write out.")
    return text


def whole_lengths(counts: Floats) -> Ints:
    """The number of terms in each draw, if every one of them can be that."""
    lengths = np.round(counts)
    with np.errstate(invalid="ignore"):
        wrong = ~(np.abs(counts - lengths) < 1e-9) | (lengths < 0)
    if wrong.any():
        raise InputError(
            f"the number of terms must be a whole number, 0 or more, but in some draws it is "
            f"not: in one it is {counts[wrong][0]:.6g}."
        )
    if lengths.max() > LONGEST_LIST:
        raise InputError(
            f"a list can have {LONGEST_LIST:,} terms, and in some draws this one has more."
        )
    return lengths.astype(np.intp)
