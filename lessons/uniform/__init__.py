"""The uniform source: its presets, and the controls of their generators."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.scenes.generator_controls import first_state
from lessons.uniform.density import density_film
from lessons.uniform.generator import generator_film
from lessons.uniform.stretch import stretch_film
from lessons.uniform.triples import TURN, triples_film
from sampling import Uniforms
from sampling.congruential import Congruential
from variate_lab.stage.random_source import LABELS, read_whole

_RANDU = ("65539", "0", "2^31")


@dataclass(frozen=True)
class Example:
    label: str
    make_film: Callable[[Settings], Film]


def _numbers(settings: Settings, defaults: tuple[str, str, str], reach: int) -> list[int]:
    """a, c and m: on sliders that go up to `reach`, or in boxes if that is 0."""
    numbers = []
    for (name, label), default in zip(LABELS.items(), defaults, strict=True):
        key, parse = f"lcg.{name}", partial(read_whole, name)
        if reach:  # not `settings.slider`, whose floats would round a typed 2^64-1
            number = settings.read(key, default, parse)
            low, high = (2, reach) if name == "m" else (0, reach - 1)
            ends = {"low": low, "high": high, "step": 1, "number": min(number, high)}
            settings.add("slider", key, label, note="", **ends)
        else:
            number = settings.text(key, label, default, parse)
        numbers.append(number)
    return numbers


def _generator(defaults: tuple[str, str, str], reach: int, settings: Settings) -> Film:
    a, c, m = _numbers(settings, defaults, reach)
    settings.toggle("theory", "Show the theory")
    n = settings.draws()
    return generator_film(Congruential(a, c, m, first_state(settings)), n)


def _triples(settings: Settings) -> Film:
    """Two generators run here: the Seed box starts the usual one, and the other has its own."""
    settings.dial("turn", TURN)
    a, c, m = _numbers(settings, _RANDU, 0)
    seed = settings.text("lcg.seed", "Left cube’s seed", "1", partial(read_whole, "The seed"))
    settings.toggle("theory", "Show the theory")
    n = settings.draws(label="Triples n")
    return triples_film(Congruential(a, c, m, seed), Uniforms(settings.seed()), n)


EXAMPLES = {
    "density": Example("Uniform from 0 to 1", density_film),
    "stretch": Example("Stretched from a to b", stretch_film),
    "dial": Example("A tiny generator", partial(_generator, ("5", "3", "16"), 32)),
    "short-cycle": Example("A short cycle", partial(_generator, ("6", "1", "20"), 32)),
    "lattice": Example("A lattice of pairs", partial(_generator, ("37", "1", "256"), 256)),
    "full-size": Example("A full-size generator", partial(_generator, ("16807", "0", "2^31-1"), 0)),
    "randu": Example("RANDU in pairs", partial(_generator, _RANDU, 0)),
    "randu-triples": Example("RANDU in triples", _triples),
}


def make_film(settings: Settings) -> Film:
    return settings.example(EXAMPLES).make_film(settings)


LESSON = Lesson(
    "uniform",
    "The uniform source",
    "Everything starts from a random number u, spread evenly between 0 and 1.",
    make_film,
    Path(__file__).parent,
    number=1,
)
