"""The many ways to type each sign and letter."""

import re
import unicodedata

_GREEK_WORDS = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau "
    "phi chi psi omega Gamma Delta Theta Lambda Phi Omega"
)
GREEK = dict(zip(_GREEK_WORDS.split(), "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΦΩ", strict=True))
LETTER_NAMES = GREEK | dict.fromkeys(("lam", "lamda", "lambd", "lmbda"), "λ")
LETTER_NAMES |= {f"var{word}": GREEK[word] for word in ("phi", "theta", "epsilon")}

# Each token's kind and value, with the ways to type it.
_WAYS = {
    ("SIGN", "+"): "+",
    ("SIGN", "-"): "- − – — ‐ ‑ ‒",
    ("TIMES", "*"): r"* .* × · ⋅ ∙ • ∗ \cdot \times \ast",
    ("TIMES", "/"): r"/ ./ ÷ ⁄ ∕ \div",
    ("TIMES", "mod"): r"%% \bmod \mod",
    ("POWER", "^"): "^ ** .^ ˆ",
    ("POSTFIX", "!"): "!",
    ("POSTFIX", "%"): r"% \%",
    ("POSTFIX", "°"): r"° º ˚ ^\circ ^{\circ} \degree deg degrees",
    ("COMPARE", "<"): r"< \lt",
    ("COMPARE", ">"): r"> \gt",
    ("COMPARE", "<="): r"<= =< ≤ ⩽ ≦ \le \leq \leqslant",
    ("COMPARE", ">="): r">= => ≥ ⩾ ≧ \ge \geq \geqslant",
    ("COMPARE", "=="): "= == :=",
    ("COMPARE", "!="): r"!= <> ≠ \ne \neq",
    ("PROPORTIONAL", "∝"): r"∝ \propto ~",
    ("AND", "&"): "&",
    ("AND", "and"): r"&& ∧ \land \wedge and",
    ("OR", "or"): r"∨ \lor \vee or",
    ("NOT", "not"): r"¬ \neg \lnot not",
    ("IN", "in"): r"∈ \in in",
    ("UNION", "∪"): r"∪ \cup",
    ("IF", "if"): "if",
    ("THEN", "then"): "then",
    ("ELSE", "else"): "else",
    ("FOR", "for"): "for when whenever where with on over from given",
    ("ALL", "all"): r"all ∀ \forall",
    ("TO", "to"): r"to",
    ("BETWEEN", "between"): "between",
    ("OTHERWISE", "otherwise"): "otherwise elsewhere o.w. o.w o/w",
    ("CHOOSE", "choose"): r"\choose",
    ("OPEN", "("): "(",
    ("OPEN", "["): r"[ \lbrack",
    ("OPEN", "{"): r"{ \{ \lbrace",
    ("OPEN", "⌊"): r"⌊ \lfloor",
    ("OPEN", "⌈"): r"⌈ \lceil",
    ("OPEN", "|"): r"\lvert \left|",
    ("CLOSE", ")"): ")",
    ("CLOSE", "]"): r"] \rbrack",
    ("CLOSE", "}"): r"} \} \rbrace",
    ("CLOSE", "⌋"): r"⌋ \rfloor",
    ("CLOSE", "⌉"): r"⌉ \rceil",
    ("CLOSE", "|"): r"\rvert \right|",
    ("BAR", "|"): r"| ∣ \vert \mid",
    ("COMMA", ","): ",",
    ("COMMA", ";"): ";",
    ("COLON", ":"): ":",
    ("LINE", "\n"): r"\\ \cr \newline",
    ("DOTS", "…"): r"… ... .. ⋯ \dots \ldots \cdots \dotsc etc. etc",
    ("ROOT", "sqrt"): r"√ \sqrt",
    ("ROOT", "cbrt"): "∛",
    ("PAIR", "/"): r"\frac \dfrac \tfrac \cfrac",
    ("PAIR", "choose"): r"\binom \dbinom \tbinom",
    ("BARE", "indicator"): "𝟙 𝟏 𝕀 indicator ind",
    ("NUMBER", "∞"): r"∞ \infty inf infty infinity oo",
    ("NUMBER", "1"): "true",
    ("NUMBER", "0"): "false zero",
    ("SET", "ℝ"): "ℝ real reals",
    ("SET", "ℤ"): "ℤ integer integers",
    ("SET", "ℕ"): "ℕ",
}
SIGNS = {way: token for token, ways in _WAYS.items() for way in ways.split()}

# LaTeX that only arranges the page.
LAYOUT = re.compile(
    r"\\(?:left|right)(?:\.|(?![a-zA-Z|]))|\\[bB]igg?[lr]?(?![a-zA-Z])|\\[,;:! ()\[\]]|\$"
    r"|\\(?:q?quad|displaystyle|textstyle|limits|rm)(?![a-zA-Z])"
    r"|\\(?:(?:en|thin|med|thick)?space|hfill|nonumber|notag)(?![a-zA-Z])|~{2,}"
    r"|\\(?:[hvm]space|[hv]?phantom|label|tag)\*?\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:[dr]?cases|aligned|align|equation|matrix)\*?\}"
    r"|(?:\\left\s*\\\{\s*)?\\begin\{array\}\{[lcr ]*\}|\\end\{array\}"
    r"|[\u200b-\u200d\u2060-\u2064\ufeff`]"
)
STYLED = re.compile(r"\\(?:text[a-z]*|math[a-z]+|operatorname|mbox)\s*\{([^{}]*)\}")
LIBRARY = re.compile(r"(?:(?:np|numpy|math|Math|scipy|sp|stats|st|special|sympy|torch)\.)+(?=\w)")

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣᵏᵗʸᵃᵇᶿᵝᵅᐟ", "0123456789+-()nxktyabθβα/", strict=True))
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"


def plain(character: str) -> str:
    """The ordinary form of a character, such as x for an italic 𝑥 pasted from a PDF."""
    if character in SIGNS or character in SUPERSCRIPTS or character in SUBSCRIPTS:
        return character
    ordinary = unicodedata.normalize("NFKC", character)
    return ordinary if len(ordinary) == 1 else character


def canonical(typed: str) -> str:
    """The one spelling of a name: λ for lambda, and X1 for X_1 or X₁."""
    ordinary = re.sub(r"[_{}\\]", "", unicodedata.normalize("NFKC", typed))
    stem = ordinary.rstrip("0123456789")
    return LETTER_NAMES.get(stem, stem) + ordinary[len(stem) :]
