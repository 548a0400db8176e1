"""Cutting what was typed into tokens, each of which remembers its place."""

import re
import unicodedata
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from variate_lab.inputs.formula import symbols, words
from variate_lab.inputs.formula.functions import SHORTHANDS, SPELLINGS, signature
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.symbols import LETTER_NAMES, SIGNS, SUPERSCRIPTS, canonical
from variate_lab.inputs.formula.tree import FormulaError

MOST_CHARACTERS = 1000
ENDS = ("NUMBER", "NAME", "CLOSE", "POSTFIX")  # the kinds of token that can end a value

_LETTER = "A-Za-zΑ-Ωα-ω"
_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+(?![.0-9]))?")
_IN_WORDS = _LETTER + "À-ÖØ-öø-ɏά-ώЀ-ӿ"  # so that a word of another language is quoted whole
_WORD = re.compile(rf"\\[A-Za-z]+|[{_IN_WORDS}]+")
_ALONE = re.compile(r"(?<![A-Za-z_\\])[A-Za-z](?![A-Za-z])")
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
_RAISED_AND_CALLED = re.compile(r"(?:\^(?:[{(]-?\d[})]|-?\d)|⁻¹|²)\s*[(\[]")
_LIKE_LN = re.compile(r"(?:In\b(?!\s*[\[{ℝℕℤ])|[i1]n(?=\())(?!\s*\([^()]*[,;])")
_UNRAISED = re.compile(r"e(?:[-−][0-9.]*[^\W\d_]+|[0-9]+[^\W\d_]+|[-−]?\([^()]*\))")
_CONDITION = re.compile(r" *+(?:[^,;\n<>=≤≥∈]{1,12}(?:[<>=≤≥∈]|\bin\b|\\[lg]|\\in)|\[)")
_TWO_ARGUMENTS = re.compile(r"\s*\((?:[^(),;]|\((?:[^()]|\([^()]*\))*\))*[,;]")
_INDEXED_ROOT = re.compile(r"([⁰¹²³⁴⁵⁶⁷⁸⁹]+|[ⁿᵏ])√")
_CONSTANT_BEFORE = re.compile(r"(?<![\w^.])(?:[0-9.]+|(?<!\))\([0-9./ ]+\))$")
_BLACKBOARD = {"R": "ℝ", "Z": "ℤ", "N": "ℕ", "1": "𝟙", "I": "𝟙"}


class Token(NamedTuple):
    kind: str
    value: str
    start: int
    end: int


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
    scanner = _Scanner(source, source.text if text is None else text)
    while scanner.at < len(scanner.text):
        scanner.advance()
    return scanner.tokens


def padded(pattern: str | re.Pattern[str], text: str, sign: str = "") -> str:
    """The text with a sign for each match, and spaces so that all else keeps its place."""
    return re.sub(pattern, lambda match: sign.ljust(len(match[0])), text)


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
        text = padded(symbols.LAYOUT, padded(r"\\\\(?:\[\w+\])?", text, "\n"))
        text = padded(r"\. \. \.|and so on", text, "…")
        self.text = symbols.STYLED.sub(_unstyled, text)
        self.names = self._evident_names()
        self.at = 0
        self.tokens: list[Token] = []

    def _evident_names(self) -> set[str]:
        """What may be a factor in a run of letters: a known name, or a letter that stands alone."""
        known = set(self.source.known)
        if self.source.closed:
            return known | {name.swapcase() for name in known if len(name) == 1} - {"e"}
        alone = set(_ALONE.findall(self.text)) - {"e"}
        return known | alone | set("x" if "x" in alone else "xtyz")

    def _emit(self, kind: str, value: str, end: int) -> None:
        self.tokens.append(Token(kind, value, min(self.at, end - 1), end))
        self.at = end

    def advance(self) -> None:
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
        elif _LIKE_LN.match(text, at) and not {"n", "In"} & {*self.source.known}:
            raise self.source.question(f"“{text[at : at + 2]}” is not known,", (at, at + 2), "ln")
        elif "I" not in self.source.known and (match := _INDICATOR.match(text, at)):
            self._emit("BARE", "indicator", match.end())
        elif not self.source.closed and (match := _CHOOSE.match(text, at)):
            self._emit("PAIR", "choose", at + 1)
            for part in match.groups():
                self._emit("NUMBER" if part.isdigit() else "NAME", part, match.end())
        elif match := _NUMBER.match(text, at):
            if "e" in match[0]:
                self._refuse_an_unraised_e(text.index("e", at))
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

    def _refuse_an_unraised_e(self, at: int) -> None:
        """Pasting turns 2e⁻²ˣ into 2e-2x, which would be 0.02x."""
        if flat := _UNRAISED.match(self.text, at):
            power = flat[0][1:]
            meant = f"e^{power}" if power[0] == "(" else f"e^({power})"
            advice = "If not, write * for a product, and put spaces round a minus."
            problem = "A power of e may have lost its ^"
            raise self.source.question(problem, flat.span(), meant, advice)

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
        raised = "".join(takewhile(bool, (SUPERSCRIPTS.get(c, "") for c in self.text[self.at :])))
        start, end = self.at, self.at + len(raised)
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
        elif canonical(whole) in known and (self.source.closed or not self._function(word, end)):
            self._name(whole, stop)
        elif whole != word and whole.lower() in SPELLINGS and _CALLED.match(text, stop):
            self._emit("CALL", SPELLINGS[whole.lower()], stop)
        elif function := self._function(word, end):
            self._call(function, end)
        elif word.lower() in SIGNS and len(word) > 1:
            self._emit(*SIGNS[word.lower()], end)
        elif word in LETTER_NAMES or re.fullmatch(f"[{_LETTER}]", word):
            self._name(word, end)
        elif word.lower() in LETTER_NAMES:
            self._name(word.lower(), end)
        elif typed.startswith("\\") or "." in whole:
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
            raised = word[0].isupper() and _RAISED_AND_CALLED.match(self.text, end)  # Φ⁻¹(x)
            return special.get(word, word.lower()) if called or raised else None
        if word.lower() == "pt":
            return "pt" if pair else None
        if word.lower() in ("where", "sum", "all", "any", "dt"):
            return word.lower() if self.text.startswith("(", end) else None
        if word in ("IF", "If", "AND", "OR") or (word == "if" and pair):
            spreadsheet = {"IF": "where", "AND": "all", "OR": "any"}
            return spreadsheet[word.upper()] if pair else None
        return SPELLINGS.get(word.lower()) if called or word not in self.source.known else None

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
        parts = words.factors(word, self.names, self.text[end:])
        if parts is None or self._is_an_afterword(parts, end):
            raise self._unknown(word)
        for part in parts:
            stop = self.at + len(part)
            if part not in self.source.known and (function := self._function(part, stop)):
                self._call(function, stop)
            else:
                self._name(part, stop)

    def _stands_apart(self, end: int) -> bool:
        """Whether a word has a value and a space before it, and is attached to nothing after it."""
        follows = bool(self.tokens) and self.tokens[-1].kind in ("NUMBER", "NAME", "CLOSE")
        return follows and self.tokens[-1].end < self.at and self.text[end : end + 1] in " ,\n"

    def _is_an_afterword(self, parts: list[str], end: int) -> bool:
        """The dx of 2x dx and the "at" of 2t at t > 0 come too late to be a coefficient."""
        lone = len(parts[0]) == 1 and parts[0].isascii() and parts[0] not in self.names
        repeats = any(token.value == parts[-1] for token in self.tokens[-4:])
        return lone and repeats and self._stands_apart(end)

    def _unknown(self, typed: str) -> FormulaError:
        source, (start, end) = self.source, (self.at, self.at + len(typed))
        word, after, span = typed.lstrip("\\"), self.text[end:], (start, end)
        if len(typed) == 1:
            letter = unicodedata.name(typed).lower()
            return source.error(f"“{typed}” is a {letter},", start, "Use a Latin or Greek letter.")
        called, apart = bool(_CALLED.match(after)), self._stands_apart(end)
        joins = apart and not source.closed and bool(_CONDITION.match(after))
        kind = "LaTeX command" if word != typed else "function" if called and not joins else "word"
        problem = f"“{typed[:30]}” is not a known {kind},"
        if word in ("sum", "int", "prod"):
            return source.error(problem, start, "Write the sum, product or integral out.")
        meant = words.likely(word, source.known, kind != "word")
        if joins:
            compared = any(token.kind == "COMPARE" for token in self.tokens[-3:])
            advice = "The known words include for, if, and, or, else and otherwise."
            return source.question(problem, span, meant or ("and" if compared else "for"), advice)
        if apart and not source.closed and self.tokens[-1].value == "0" and len(word) > 3:
            meant = meant or "otherwise"
        if meant:
            return source.question(problem, span, meant)
        advice = source.how_to_name(word) if kind == "word" or source.closed else ""
        if source.closed or kind != "word":
            return source.error(problem, start, advice or "Write it with the usual functions.")
        if self.text.count(word) > 1 or self.text[:start].rstrip().endswith(("*", "/")):
            error = source.error(problem, start, f"{advice} Write a product with *.")
            error.mend = f"Make {word[:30]} a parameter", f"{source.text}, where {word} = 2"
            return error
        if len(word) == 2 and word.isascii() and not apart:
            return source.question(problem, span, "*".join(word), advice)
        return source.error(problem, start, "Leave out units and remarks. " * apart + advice)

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
                self._refuse_an_unraised_e(self.at)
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
