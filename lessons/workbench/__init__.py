"""The workbench: the visitor's own distribution, on the scenes of the lessons."""

from dataclasses import dataclass, replace
from pathlib import Path

from lessons.authoring import Film, Floats, Lesson, Sampled, Settings, seed_of
from lessons.scenes.inversion import Words, inversion_film
from lessons.scenes.partition.film import Style, partition_film
from lessons.scenes.rejection.film import Staging, rejection_film
from lessons.workbench.controls import forget, listed
from lessons.workbench.examples import EXAMPLES, KINDS, Example, first_of
from lessons.workbench.kinds import formula, swap_tables
from lessons.workbench.labels import with_labels
from lessons.workbench.proposals import choose_proposal
from lessons.workbench.tables import TABLE_KEYS, pasted, uploaded
from lessons.workbench.target import Target
from sampling.distributions.base import DiscreteDistribution
from variate_lab.stage.settings import MOST_DRAWS

METHODS = {"inversion": "Inversion", "rejection": "Accept–reject"}
# Nanoseconds for a film's tries, by their estimated cost. Overflow can make it six times that.
_MOST_WORK = 120_000_000
_UNREAD = "This is made-up data. Open the link on the workbench to see why its table is not read."
_NEW_TARGET = {"kind", "f", *TABLE_KEYS}


@dataclass(frozen=True)
class Bench:
    """A film's subject: what was sampled, from which proposal if any, and the values drawn."""

    target: Target
    proposal: Target | None
    x: Floats


def make_film(settings: Settings) -> Film:
    labels = {key: example.label for key, example in EXAMPLES.items()}
    example = EXAMPLES[settings.choice("example", "Example", labels, place="top")]
    if _NEW_TARGET & set(settings.edited):
        typed = settings.texts.get("proposal") == "typed"
        forget(settings, "axes", "c", *([] if typed else ["g."]))
    if "method" in settings.edited:
        forget(settings, "axes")
    kind = listed(settings, "kind", "Given as", KINDS, example.kind)
    method = listed(settings, "method", "Method", METHODS, example.method)
    target = _target(settings, kind, example if kind == example.kind else first_of(kind))
    axes = settings.texts.pop("axes", None) if target.made_up else None
    proposal = choose_proposal(settings, target) if method == "rejection" else None
    distribution, proposed = target.distribution, proposal.distribution if proposal else None
    if proposal:
        _limit_draws(settings, target.cost + proposal.cost)
        staging = Staging(names=target.names)
        film = rejection_film(settings, distribution, proposal.distribution, staging)
    elif isinstance(distribution, DiscreteDistribution):
        style = Style(fractions=target.reading is not None, names=target.names)
        film = partition_film(settings, distribution, style)
    else:
        film = inversion_film(settings, distribution, Words())
    if target.made_up:  # the link's axes wait for the real data
        del settings.values["axes"]
        settings.values |= {"axes": axes} if axes else {}
    if target.made_up and "data" in settings.values:  # a lecture's step hides the question
        film = replace(film, verdicts=[_UNREAD] * max(1, len(film.verdicts)))
    if target.labels:
        film = with_labels(film, target, seed_of(settings))
    sampled = Sampled("your distribution", distribution, proposed, target.labels)
    bench = Bench(target, proposal, film.subject.x)
    return replace(film, subject=bench, sampled=None if target.made_up else sampled)


def _target(settings: Settings, kind: str, example: Example) -> Target:
    swap_tables(settings, kind)
    if kind == "file":
        return uploaded(settings)
    if kind == "data":
        return pasted(settings, example.text)
    return formula(settings, kind, example)


def _limit_draws(settings: Settings, cost: int) -> None:
    """Shorten the film of a slow distribution, so that no visitor holds up the others."""
    most = int(float(f"{_MOST_WORK / max(cost, 1):.0e}"))
    if most < MOST_DRAWS and Settings(settings.texts).draws() > most:
        settings.texts["n"] = str(most)
        settings.notices.append(f"Each try is slow to work out, so n is at most {most:,}.")


LESSON = Lesson(
    "workbench",
    "Your own distribution",
    "Type a formula, paste a table or upload a file, and watch it being sampled.",
    make_film,
    Path(__file__).parent,
)
