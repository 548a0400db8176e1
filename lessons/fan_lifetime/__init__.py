"""Fan lifetimes: a probability as a long-run proportion."""

from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path

from lessons.authoring import Film, Lesson, Parameter, Settings, shown
from lessons.fan_lifetime.films import Question, as_histogram, fitted_axes, many_studies, one_study
from lessons.fan_lifetime.plan import planned_level
from lessons.scenes.generator_controls import congruential_source
from sampling import Exponential, InputError, Uniforms


@dataclass(frozen=True)
class Example:
    """The two means in months, and whether the uniforms come from a poor generator."""

    label: str
    means: tuple[str, str] = ("50", "25")
    poor: bool = False


EXAMPLES = {
    "fans": Example("Two cooling fans"),
    "close": Example("A close call", ("51", "49")),
    "poor": Example("A poor source of uniforms", poor=True),
}
STUDIES = 100
_VIEWS = {"intervals": "Their intervals", "estimates": "Their histogram"}
_MOST_PAIRS = STUDIES * 50_000
_THRESHOLD = Parameter("threshold", "Threshold", 0.5, (0.05, 0.95), least=0, most=1)
_SIZE = Parameter("size", "Pairs in a study", 500, (10, 1000), 10, least=1, most=50_000, whole=True)


def make_film(settings: Settings) -> Film:
    example = settings.example(EXAMPLES)
    fan1, fan2 = (_fan(settings, number, mean) for number, mean in enumerate(example.means, 1))
    question = Question(fan1, fan2, settings.slider("threshold", _THRESHOLD))
    settings.toggle("theory", "Show the theory")
    left, right, top = settings.axes((0, 200, 0.05), lambda: fitted_axes(question))
    if left != 0:
        raise InputError("The axis of lifetimes must start at 0.")
    if not example.poor:  # no number of pairs mends a poor source
        settings.add("toggle", "plan", "Plan how many pairs")
        if settings.is_on("plan"):
            question = replace(question, level=planned_level(settings))
    repeat = settings.is_on("repeat")
    label = "Back to one study" if repeat else "Repeat the study 100 times"
    settings.add("button", "repeat", label, sends=str(int(not repeat)))
    n = settings.draws(50_000, "Pairs n")
    source = congruential_source(settings) if example.poor else settings.uniforms()
    if example.poor:
        words = "Each uniform is made from the last."
        settings.add("note", "poor", "", text=words, place="top")
    film = one_study(settings, question, n, deepcopy(source), right, top)
    if repeat:
        # A generator with a large modulus is a hundred times slower than the usual one.
        size = settings.slider("size", replace(_SIZE, most=2_000) if example.poor else _SIZE)
        seeds = settings.read("seeds", "", lambda text: _read_seeds(text, int(size)))
        if seeds is None:  # each study goes on where the last stopped
            del settings.values["seeds"]
        sources = [source] * STUDIES if seeds is None else [Uniforms(seed) for seed in seeds]
        film = many_studies(film, question, int(size), sources, own=seeds is None)
        if settings.choice("view", "Show", _VIEWS, inline=True) == "estimates":
            return as_histogram(film, question, int(size))
        return film
    settings.toggle("zoom", "Zoom in on the estimate", default=False)
    return film


def _fan(settings: Settings, number: int, default: str) -> Exponential:
    mean = Parameter("mean", f"Mean {number}", 50, (10, 100), 1, least=0.001, most=1e6)
    months = settings.slider(
        f"fan{number}.mean", mean, default, lambda m: f"rate {shown(1 / m, 3)}"
    )
    return Exponential(1 / months)


def _read_seeds(text: str, size: int) -> list[int] | None:
    """One for each study, as a class's phones give them. "none" is a class that has run none."""
    if not text:
        return None
    words = [] if text == "none" else text.split()
    if not all(word.isascii() and word.isdigit() and len(word) < 20 for word in words):
        raise InputError("It must be whole numbers, with spaces between.")
    if len(words) * size > _MOST_PAIRS:
        raise InputError(f"The studies can have {_MOST_PAIRS:,} pairs in all.")
    return [int(word) for word in words]


LESSON = Lesson(
    "fan_lifetime",
    "Fan lifetimes",
    "Fan 1 costs more, so we buy it only if it usually outlasts fan 2. Race many pairs, and count.",
    make_film,
    Path(__file__).parent,
    number=7,
)
