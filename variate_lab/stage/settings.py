"""A lesson asks for each setting once, which reads it, checks it and puts its control on stage."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any, Protocol, TypeVar

from sampling import InputError, Uniforms
from sampling.distributions.parameters import Parameter, parameters_of
from variate_lab.stage.numbers import read_number, spelled
from variate_lab.stage.random_source import (
    LABELS,
    OwnGenerator,
    OwnList,
    OwnSource,
    read_list,
    read_whole,
)

T = TypeVar("T")
MOST_DRAWS = 1_000_000
LONGEST_TEXT = 4_000
_LARGEST_SEED = 2**128 - 1
_SOURCES = {"seed": "from a seed", "list": "my own list", "lcg": "congruential"}


class Labelled(Protocol):
    @property
    def label(self) -> str: ...


Example = TypeVar("Example", bound=Labelled)


class SettingError(InputError):
    """Bad input that belongs beside one control, perhaps with a button that mends it."""

    def __init__(self, key: str, message: str, mend: tuple[str, str] | None = None) -> None:
        super().__init__(message)
        self.key = key
        self.mend = mend  # the button's label, and the text that it puts in the control


class TooManyDrawsError(InputError):
    """A run that would do with at `most` this many draws. A link's n is then lowered."""

    def __init__(self, message: str, most: int) -> None:
        super().__init__(message)
        self.most = most


class Settings:
    """The texts from a link or the player, read as a lesson asks for them.

    A bad text raises `SettingError` if its key is among those just `edited`. Otherwise it came
    from a link, and falls back to its default with a notice.
    """

    def __init__(
        self,
        texts: Mapping[str, str],
        edited: Collection[str] = (),
        given: Mapping[str, Any] | None = None,
        most_draws: int | None = None,
    ) -> None:
        self.texts = dict(texts)
        self.edited = edited
        self.given = given or {}  # from the page, for what a link can't hold: an uploaded file
        self.values: dict[str, str] = {}  # every setting spelled out, as a link holds it
        self.controls: list[dict[str, Any]] = []
        self.notices: list[str] = []
        self.most_draws = most_draws  # that a typed list is good for, once that is known
        self.own_source: OwnSource | None = None
        self.asked: set[str] = set()
        self.unread: list[str] = []  # keys of `values` that only another view reads
        self.questioned: tuple[SettingError, str] | None = None  # a link's text, kept in its box
        self._off_slider = False

    def read(self, key: str, default: str, parse: Callable[[str], T]) -> T:
        """A setting with no control of its own."""
        self.asked.add(key)
        text = self.texts.get(key, default).strip()
        try:
            if len(text) > LONGEST_TEXT:
                raise InputError(f"This is too long: the limit is {LONGEST_TEXT:,} characters.")
            value = parse(text)
        except InputError as error:
            if key in self.edited or text == default:
                raise SettingError(key, str(error), getattr(error, "mend", None)) from None
            self.notices.append(f"The link's {key} was ignored, and the default used. {error}")
            text, value = default, parse(default)
        self.values[key] = text
        return value

    def add(self, kind: str, key: str, label: str, **details: Any) -> None:
        """Put a control on stage. `controls/fields.js` lists the kinds and their details."""
        self.controls.append({"kind": kind, "key": key, "label": label, **details})

    def choice(self, key: str, label: str, options: Mapping[str, str], **details: Any) -> str:
        """One of the options' keys; the first is the default."""

        def parse(text: str) -> str:
            if text not in options:
                raise InputError(f"It must be one of: {', '.join(options)}.")
            return text

        self.add("choice", key, label, options=list(options.items()), **details)
        return self.read(key, next(iter(options)), parse)

    def example(self, examples: Mapping[str, Example], label: str = "Example") -> Example:
        """The chosen preset. Choosing another resets all but the source, n, theory and view."""
        options = {key: example.label for key, example in examples.items()}
        return examples[self.choice("example", label, options)]

    def slider(
        self,
        key: str,
        declared: Parameter,
        default: str | None = None,
        note: Callable[[float], str] | None = None,
        **details: Any,
    ) -> float:
        """A number with a slider, and a box that takes any allowed value."""
        value = self.read(
            key,
            spelled(declared.default) if default is None else default,
            lambda text: declared.check(float(read_number(text, whole=declared.whole))),
        )
        low, high = declared.usual
        self._off_slider |= not low <= value <= high
        details |= {"low": low, "high": high, "step": declared.step, "number": value}
        self.add("slider", key, declared.label, note=note(value) if note else "", **details)
        return value

    def distribution(
        self,
        prefix: str,
        family: Callable[..., T],
        defaults: Mapping[str, str] | None = None,
        notes: Mapping[str, Callable[[float], str]] | None = None,
    ) -> T:
        """A member of the family, with a slider for each of its parameters."""
        defaults, notes = defaults or {}, notes or {}
        chosen = {
            p.name: self.slider(f"{prefix}.{p.name}", p, defaults.get(p.name), notes.get(p.name))
            for p in parameters_of(family)
        }
        return family(**chosen)

    def dial(self, key: str, declared: Parameter) -> None:
        """A slider that only changes the picture, with no server. Scenes read `show[key]`."""
        low, high = declared.usual
        within = Parameter(
            key,
            declared.label,
            declared.default,
            declared.usual,
            declared.step,
            least=low,
            most=high,
        )
        self.slider(key, within, local=True)

    def is_on(self, key: str, *, default: bool = False) -> bool:
        """A setting that is 0 or 1, with no control of its own."""

        def parse(text: str) -> bool:
            if text not in ("0", "1"):
                raise InputError("It must be 0 or 1.")
            return text == "1"

        return self.read(key, str(int(default)), parse)

    def toggle(self, key: str, label: str, *, default: bool = True) -> None:
        """A tick box that only changes the picture, with no server. Scenes read `show[key]`."""
        self.is_on(key, default=default)
        self.add("toggle", key, label, local=True)

    def text(
        self, key: str, label: str, default: str, parse: Callable[[str], T], **details: Any
    ) -> T:
        """Typed text, such as a formula. `parse` raises `InputError` for a bad one."""
        self.add("text", key, label, **details)
        return self.read(key, default, parse)

    def action(self, key: str) -> str | None:
        """What a button or a setting handle has just sent under a key that no link keeps."""
        return self.texts.get(key) if key in self.edited else None

    def draws(self, default: int = 10_000, label: str = "Draws n", most: int = MOST_DRAWS) -> int:
        """The film's length: n, or less if a typed list runs out first."""
        declared = Parameter("n", label, default, (1, most), least=1, most=most, whole=True)
        self.add("text", "n", label, place="foot", numeric=True)
        n = self.read(
            "n", str(default), lambda t: int(declared.check(float(read_number(t, whole=True))))
        )
        return min(n, self.most_draws or n)

    def uniforms(self) -> Uniforms:
        """The source of chance: a seed, or the visitor's own list or generator."""

        def parse(text: str) -> str:
            if text not in _SOURCES:
                raise InputError(f"It must be one of: {', '.join(_SOURCES)}.")
            return text

        source = self.read("source", "seed", parse)
        seed = self.seed({"seed": "seed", "list": None, "lcg": "source.seed"}[source])
        self.add("chance", "source", "Random numbers", options=[*_SOURCES.items()], place="foot")
        if source == "seed":
            del self.values["source"]
        elif source == "lcg":
            rule = self.rule("source", ("16807", "0", "2^31-1"))
            first = self.read("source.seed", "123456789", partial(read_whole, "The seed"))
            self.own_source = OwnGenerator(*rule, first)
        else:
            self.own_source = self._own_list(seed)
        return self.own_source or Uniforms(seed)

    def _own_list(self, seed: int) -> OwnList | None:
        about = {"hint": "0.943, 0.398, …  or  94 39 …", "lines": 2, "submits": True}
        typed = self.text("source.list", "Your random numbers", "", read_list, place="top", **about)
        if typed.values and self.most_draws != 0:
            return OwnList(typed)
        words = f"Until you type some, the picture uses the seed {seed}."
        if typed.values:
            words = (
                "The list runs out too soon to give anything here. "
                f"Until you add more, the picture uses the seed {seed}."
            )
        self.add("note", "source.note", "", text=words, alarm=bool(typed.values), place="top")
        return None

    def seed(self, box: str | None = "seed") -> int:
        """The usual generator's seed. The Seed box holds the setting `box`, or is left out."""

        def parse(text: str) -> int:
            seed = read_number(text, whole=True)
            if seed.denominator != 1 or not 0 <= seed <= _LARGEST_SEED:
                raise InputError("The seed must be a whole number from 0 to 2¹²⁸ − 1.")
            return int(seed)

        if box:
            self.add("seed", box, "Seed", place="foot")
        return self.read("seed", "7", parse)

    def rule(self, prefix: str, defaults: tuple[str, str, str]) -> tuple[int, int, int]:
        """A congruential generator's a, c and m, in boxes above the picture."""
        a, c, m = (
            self.text(
                f"{prefix}.{name}", label, text, partial(read_whole, name), place="top", inline=True
            )
            for (name, label), text in zip(LABELS.items(), defaults, strict=True)
        )
        return a, c, m

    def working(self, **details: Any) -> None:
        """A button for the table of working. `controls/working.js` lists its details."""
        self.add("button", "working", "Show the working", working=True, **details)

    def axes(
        self, usual: Sequence[float] | None, fitted: Callable[[], Sequence[float]], ends: int = 3
    ) -> tuple[float, ...]:
        """The axes' `ends` (left, right, then heights), which stay put while a slider moves.

        They are the example's `usual` ones until a value is typed beyond its slider, or "Fit
        axes" is pressed. With no usual ones they are fitted once and then kept in the link.
        Call this after the sliders.
        """
        fixed = None if self._off_slider else usual

        def parse(text: str) -> tuple[float, ...]:
            if text in ("", "fit"):
                axes = tuple(fixed if fixed and not text else fitted())
            else:
                axes = tuple(float(read_number(part)) for part in text.split("_"))
                if len(axes) != ends:
                    raise InputError("It has the wrong number of ends.")
            left, right, *heights = axes
            wide = 1e-13 * max(abs(left), abs(right), 1e-135) < right - left < 1e150
            if not wide or not all(1e-150 < height < math.inf for height in heights):
                raise InputError("These values are too extreme to draw.")
            return axes

        self.add("button", "axes", "Fit axes", sends="fit")
        axes = self.read("axes", "", parse)
        if self.values["axes"] or usual is None:
            self.values["axes"] = "_".join(map(spelled, axes))
        else:
            del self.values["axes"]
        return axes
