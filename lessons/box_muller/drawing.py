"""The pairs that a preset draws, and the standalone programs that draw them too."""

import numpy as np

from lessons.authoring import (
    Code,
    Floats,
    Program,
    Settings,
    number,
    printed,
    program,
    seed_of,
    seeded,
)
from lessons.box_muller.examples import Example
from lessons.scenes.generator_controls import congruential_source
from sampling import box_muller
from sampling.uniforms import put_back

_TRANSFORM = Code(
    """
    r = np.sqrt(-2 * np.log(u[:, 0]))
    theta = 2 * np.pi * u[:, 1]
    z1 = r * np.sin(theta)
    z2 = r * np.cos(theta)
    """,
    """
    r <- sqrt(-2 * log(u[, 1]))
    theta <- 2 * pi * u[, 2]
    z1 <- r * sin(theta)
    z2 <- r * cos(theta)
    """,
)


class Pairs:
    """Ask for the settings that follow a view's own, and draw the `record` of n pairs."""

    def __init__(self, settings: Settings, example: Example) -> None:
        settings.toggle("theory", "Show the theory")
        n = settings.draws(label="Pairs n")
        # From a small seed, the first few u₁ would be tiny, and their points off the picture.
        poor = congruential_source(settings, a="7", seed="123456789") if example.poor else None
        source = poor or settings.uniforms()
        self._seed = poor or seed_of(settings)
        self._first = () if settings.own_source else example.first_pair
        source.take(len(self._first))
        put_back(source, np.array(self._first))
        self.record = box_muller(2 * n, source)

    def program(self, ending: Code, name: str, values: Floats) -> Program:
        """Make the pairs, then run a view's `ending`, which leaves these values under this name."""
        n = len(self.record.r)
        python = f"u = rng.random(({n}, 2))"
        r = f"u <- matrix(runif(2 * {n}), ncol = 2, byrow = TRUE)"
        if first := ", ".join(map(number, self._first)):
            python += f"\nu[0] = {first}  # the pair worked by hand"
            r += f"\nu[1, ] <- c({first})  # the pair worked by hand"
        return program(
            "Box–Muller: each row of two uniforms becomes two standard normals.",
            seeded(self._seed),
            Code(python, r),
            _TRANSFORM,
            ending,
            printed(name),
            results={"z1": self.record.z1, "z2": self.record.z2, name: values},
        )
