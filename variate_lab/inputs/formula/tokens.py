"""Cutting what was typed into tokens, each of which remembers its place."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from variate_lab.inputs.formula import symbols, words
from variate_lab.inputs.formula.functions import SHORTHANDS, SPELLINGS, signature
from variate_lab.inputs.formula.symbols import LETTER_NAMES, SIGNS, SUPERSCRIPTS, canonical
from variate_lab.inputs.formula.tree import FormulaError

MOST_CHARACTERS = 1000

_LETTER = "A-Za-zΑ-Ωα-ω"
_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+(?![.0-9]))?")
_WORD = re.compile(rf"\\[A-Za-z]+|[{_LETTER}]+")
_DOTTED = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:[._][A-Za-z]+)*")
_SUBSCRIPT = re.compile(rf"_\{{\s*([{_LETTER}0-9]+)\s*\}}|_([0-9]+|min|max|[{_LETTER}])|([₀-₉]+)")
_DIGITS = re.compile(r"[0-9]+(?!\.?[0-9])")
_SIGN = re.compile(
    "|".join(
        re.escape(sign) + ("(?![A-Za-z])" if sign[-1].isalpha() and sign.isascii() else "")
        for sign in sorted(SIGNS, key=len, reverse=True)
        if not (sign.isalpha() and sign.isascii())
    )
)
_INDICATOR = re.compile(r"(?:[1Iχ𝟙𝟏𝕀]|\\chi)\s*_(?=\s*[\[({\\])|I(?=\s*(?:[\[({]|\\\{))")
_CELL = re.compile(r"\$?([A-Z])\$([0-9]+)")
_CHOOSE = re.compile(r"([0-9]+|[nN])C([0-9]+|[a-z])(?![A-Za-z(])")
_CALLED = re.compile(r"\s*(?:[(\[{]|\\\{)")
_TWO_ARGUMENTS = re.compile(r"\s*\((?:[^(),;]|\((?:[^()]|\([^()]*\))*\))*[,;]")
_INDEXED_ROOT = re.compile(r"([⁰¹²³⁴⁵⁶⁷⁸⁹]+|[ⁿᵏ])√")
_CONSTANT_BEFORE = re.compile(r"(?<![\w^.])(?:[0-9.]+|(?<!\))\([0-9./ ]+\))$")
_BLACKBOARD = {"R": "ℝ", "Z": "ℤ", "N": "ℕ", "1": "𝟙", "I": "𝟙"}


class Token(NamedTuple):
    kind: str
    value: str
    start: int
    end: int


@dataclass
class Source:
    """What was typed, the names that it may use, and the notes made while reading it."""

    text: str
    known: Collection[str] = ()
    closed: bool = False  # whether names that are not known are refused
    notes: list[str] = field(default_factory=list)

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def error(self, problem: str, position: int, advice: str = "") -> FormulaError:
        """An error that shows the place: the problem, then the text with a mark there."""
        before, after = self.text[:position], self.text[position:]
        before = "…" + before[-20:] if len(before) > 20 else before
        after = after[:20] + "…" if len(after) > 20 else after
        shown = "".join(c if c.isprintable() else " " for c in f"{before}▸{after}")
        place = f"at character {position + 1}" if after.strip() else "at the end"
        return FormulaError(f"{problem} {place}: “{shown}”. {advice}".strip(), position)


def check_length(text: object) -> None:
    if not isinstance(text, str):
        raise FormulaError('A formula must be text, such as "3x^2".')
    if len(text) > MOST_CHARACTERS:
        raise FormulaError(
            f"A formula can have {MOST_CHARACTERS:,} characters, and this has {len(text):,}."
        )


def tokenize(source: Source, text: str | None = None) -> list[Token]:
    """The tokens of the source, or of a `text` that is the source with parts blanked out."""
    check_length(source.text)
    return _Scanner(source, source.text if text is None else text).scan()


def _unstyled(match: re.Match[str]) -> str:
    inner = match[1]
    if match[0].startswith(("\\mathbb", "\\mathbf", "\\mathds")):
        inner = _BLACKBOARD.get(inner.strip(), inner)
    return inner.rjust(len(match[0]) - 1) + " "


class _Scanner:
    def __init__(self, source: Source, text: str) -> None:
        self.source = source
        # Each replacement keeps the length, so that places still refer to what was typed.
        text = "".join(map(symbols.plain, text))
        text = _CELL.sub(lambda cell: (cell[1] + cell[2]).rjust(len(cell[0])), text)
        text = symbols.LAYOUT.sub(
            lambda m: " " * len(m[0]), re.sub(r"\\\\(?:\[\w+\])?", self._line_break, text)
        )
        self.text = symbols.STYLED.sub(_unstyled, text)
        self.at = 0
        self.tokens: list[Token] = []

    @staticmethod
    def _line_break(match: re.Match[str]) -> str:
        return "\n".ljust(len(match[0]))

    def scan(self) -> list[Token]:
        while self.at < len(self.text):
            self._next()
        return self.tokens

    def _emit(self, kind: str, value: str, end: int) -> None:
        self.tokens.append(Token(kind, value, min(self.at, end - 1), end))
        self.at = end

    def _next(self) -> None:
        text, at = self.text, self.at
        character = text[at]
        after_pair = any(token.kind == "PAIR" for token in self.tokens[-1:]) or (
            len(self.tokens) > 1 and self.tokens[-2].kind == "PAIR" and text[at - 1].isdigit()
        )
        if character == "\n":
            self._emit("LINE", "\n", at + 1)
        elif character.isspace():
            self.at += 1
        elif character == "∜":
            self._root("4", at + 1)
        elif (match := _INDEXED_ROOT.match(text, at)) and self._is_index_of_root(match[1]):
            self._root("".join(SUPERSCRIPTS[c] for c in match[1]), match.end())
        elif character in SUPERSCRIPTS:
            self._superscript()
        elif after_pair and character in "0123456789":  # \frac12
            self._emit("NUMBER", character, at + 1)
        elif "I" not in self.source.known and (match := _INDICATOR.match(text, at)):
            self._emit("BARE", "indicator", match.end())
        elif not self.source.closed and (match := _CHOOSE.match(text, at)):
            self._emit("PAIR", "choose", at + 1)
            for part in match.groups():
                self._emit("NUMBER" if part.isdigit() else "NAME", part, match.end())
        elif match := _NUMBER.match(text, at):
            self._emit("NUMBER", match[0].replace("−", "-"), match.end())
        elif match := _SIGN.match(text, at):
            self._emit(*SIGNS[match[0]], match.end())
        elif match := symbols.LIBRARY.match(text, at):
            self.at = match.end()
        elif match := _WORD.match(text, at):
            self._word(match[0])
        elif unicodedata.name(character, "").startswith("VULGAR FRACTION"):
            self._fraction(Fraction(unicodedata.numeric(character)).limit_denominator(10))
        elif character == "." and not text[at + 1 :].partition("\n")[0].strip():
            self.at += 1  # the full stop of a sentence
        else:
            shown = f"“{character}”" if character.isprintable() else "An invisible character"
            raise self.source.error(f"{shown} has no meaning in a formula,", at)

    def _fraction(self, share: Fraction) -> None:
        end = self.at + 1
        if self.tokens and self.tokens[-1].value.isdigit() and self.tokens[-1].end == self.at:
            share += int(self.tokens.pop().value)  # 1½
        self._emit("PAIR", "/", end)
        self._emit("NUMBER", str(share.numerator), end)
        self._emit("NUMBER", str(share.denominator), end)

    def _is_index_of_root(self, raised: str) -> bool:
        """Whether this is the ⁴ of 2 ⁴√x, and not the power in x⁴√(1 - x)."""
        last = self.tokens[-1] if self.tokens else None
        if not last or last.end < self.at or last.kind not in ("NUMBER", "NAME", "CLOSE"):
            return True
        if raised == "²":
            return False
        index = raised != "ᵏ" and bool(_CONSTANT_BEFORE.search(self.text[: self.at]))
        self.source.note(
            f"“{raised}√” was read as a root. For a power, put a space after the {raised}."
            if index
            else f"The {raised} before √ was read as a power. For a root, put a space before it."
        )
        return index

    def _root(self, index: str, end: int) -> None:
        self._emit("PAIR", "root", end)
        self._emit("OPEN", "(", end)
        self._emit("NUMBER" if index.isdigit() else "NAME", index, end)
        self._emit("CLOSE", ")", end)

    def _superscript(self) -> None:
        start = end = self.at
        while end < len(self.text) and self.text[end] in SUPERSCRIPTS:
            end += 1
        raised = "".join(SUPERSCRIPTS[c] for c in self.text[start:end])
        # In e⁻ˣ², the 2 belongs to the x.
        raised = re.sub(r"(?<=[^-+(/0-9])(?=[0-9])", "^", raised)
        inner = tokenize(Source(raised, self.source.known))
        parts = [("POWER", "^"), ("OPEN", "("), *(token[:2] for token in inner), ("CLOSE", ")")]
        self.tokens += [Token(kind, value, start, end) for kind, value in parts]
        self.at = end

    def _word(self, typed: str) -> None:
        text, known = self.text, self.source.known
        word, end = typed.lstrip("\\"), self.at + len(typed)
        dotted = _DOTTED.match(text, self.at)
        whole = dotted[0] if dotted else word
        stop = dotted.end() if dotted else end
        if self._is_key(whole, stop):
            self._emit("KEY", canonical(whole), text.index("=", stop) + 1)
        elif canonical(whole) in known:
            self._name(whole, stop)
        elif whole != word and whole.lower() in SPELLINGS and _CALLED.match(text, stop):
            self._emit("CALL", SPELLINGS[whole.lower()], stop)
        elif function := self._function(word, end):
            self._call(function, end)
        elif word.lower() in SIGNS and len(word) > 1:
            self._emit(*SIGNS[word.lower()], end)
        elif word in LETTER_NAMES or words.is_word(word) or len(word) == 1:
            self._name(word, end)
        elif word.lower() in LETTER_NAMES:
            self._name(word.lower(), end)
        elif typed.startswith("\\") or (whole != word and "." in whole):
            raise self._unknown(typed if typed.startswith("\\") else whole)
        else:
            self._product(word, end)

    def _is_key(self, word: str, end: int) -> bool:
        """Whether this is the `sd` of dnorm(x, sd=2)."""
        if not (re.match(r"\s*=(?!=)", self.text[end:]) and self.tokens):
            return False
        depth = 0
        for token in reversed(self.tokens):
            if depth < 0:
                function = "logbase" if token.value == "log" else token.value
                return function in SHORTHANDS and canonical(word) in signature(function)
            depth += (token.kind == "CLOSE") - (token.kind == "OPEN")
        return False

    def _function(self, word: str, end: int) -> str | None:
        """The function that a word names here, where a letter such as B or Γ might be either."""
        called = _CALLED.match(self.text, end)
        pair = _TWO_ARGUMENTS.match(self.text, end)
        if word in ("C", "B", "Β", "beta", "Beta", "BETA"):
            return ("choose" if word == "C" else "beta") if pair else None
        if word.lower() in ("gamma", "phi") or word in ("Γ", "Φ", "φ"):
            special = {"Γ": "gamma", "Φ": "Phi", "Phi": "Phi", "φ": "phi"}
            return special.get(word, word.lower()) if called else None
        if word.lower() == "pt":
            return "pt" if pair else None
        if word.lower() in ("where", "sum", "all", "any", "dt"):
            return word.lower() if self.text.startswith("(", end) else None
        if word in ("IF", "If", "AND", "OR") or (word == "if" and pair):
            spreadsheet = {"IF": "where", "AND": "all", "OR": "any"}
            return spreadsheet[word.upper()] if pair else None
        return SPELLINGS.get(word.lower())

    def _call(self, function: str, end: int) -> None:
        if function == "log" and (base := _SUBSCRIPT.match(self.text, end)):
            self._emit("BARE", f"log {canonical(base[0])}", base.end())
        elif _CALLED.match(self.text, end):
            self._emit("CALL", function, end)
        elif function in ("choose", "mod"):
            self._emit("CHOOSE" if function == "choose" else "TIMES", function, end)
        else:
            self._emit("BARE", function, end)

    def _product(self, word: str, end: int) -> None:
        called = bool(_CALLED.match(self.text, end))
        parts = words.split(word, self.source.known, called)
        plain = parts is not None and all(p in self.source.known or not p.isascii() for p in parts)
        ends_in_call = parts is not None and parts[-1].lower() in SPELLINGS
        if called and not (plain or ends_in_call):
            product = parts is not None and (len(parts) <= 2 or "x" in parts)
            if not product or words.likely_function(word):
                raise self._unknown(word)
        if parts is None:
            self._name(word, end)
            return
        if sum(len(part) == 1 and part.isascii() for part in parts) > 2 and not plain:
            self.source.note(f"“{word}” was read as the product {' · '.join(parts)}.")
        for part in parts:
            stop = self.at + len(part)
            if part not in self.source.known and (function := self._function(part, stop)):
                self._call(function, stop)
            else:
                self._name(part, stop)

    def _unknown(self, word: str) -> FormulaError:
        likely = words.likely_function(word.lstrip("\\"))
        advice = f"Did you mean “{likely}”?" if likely else "Write a product with *, as in a*b."
        if word in ("\\sum", "\\int", "\\prod"):
            advice = "Write the sum, product or integral out."
        return self.source.error(f"“{word[:30]}” is not a known function,", self.at, advice)

    def _name(self, word: str, end: int) -> None:
        known, letter = self.source.known, canonical(word)
        if below := _SUBSCRIPT.match(self.text, end):
            index = canonical(below[0])
            letter, end = letter + (index if index.isdigit() else f"_{index}"), below.end()
        elif (digits := _DIGITS.match(self.text, end)) and self._is_index(letter, digits[0]):
            letter, end = letter + digits[0], digits.end()
        if letter not in known:
            raised = self.text[end:].lstrip().startswith(("^", "**"))
            if letter in ("e", "π") or (letter == "E" and raised):
                empty = re.match(r"\(\s*\)", self.text[end:])  # a spreadsheet's PI()
                self._emit("NUMBER", letter.lower(), end + (empty.end() if empty else 0))
                return
            if self.source.closed and letter.swapcase() in known:
                letter = letter.swapcase()
        self._emit("NAME", letter, end)

    def _is_index(self, letter: str, digits: str) -> bool:
        """Whether the 2 of x2 is part of the name, and not a power that has lost its sign."""
        if letter + digits in self.source.known or digits in ("0", "1"):
            return letter not in ("e", "π")
        if self.source.text.lstrip().startswith("=") or letter in "ABC":
            return letter.isupper()
        spellings = [letter, *(word for word, same in LETTER_NAMES.items() if same == letter)]
        return any(f"{spelling}1" in self.text for spelling in spellings)
