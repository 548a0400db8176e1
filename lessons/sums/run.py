"""A sampler's run on stage, with a way back to the uniforms of any one draw."""

import copy
from collections.abc import Callable
from functools import cache, partial
from typing import TypeVar

import numpy as np

from lessons.authoring import Floats, Ints, Settings, shared
from sampling import Binomial, Gamma, Geometric, Uniforms
from sampling.methods.sums import Sums
from sampling.numerics.guards import refuse_costly

Story = TypeVar("Story", Binomial, Geometric, Gamma)

MOST_SPENT = 20_000_000  # uniforms for one film, so that the stage answers within a second
_BLOCK = 2**18


class Run:
    """The `record` of n draws. `spent[i]` counts the uniforms up to the end of draw i.

    The sampler keeps no uniforms, so the few that are shown come from a second pass over them.
    """

    def __init__(
        self, settings: Settings, sampler: Callable[[Story, int, Uniforms], Sums], story: Story
    ) -> None:
        self.n = settings.draws(label="Draws")
        self.source = settings.uniforms()
        refuse_costly(story, self.n, MOST_SPENT)
        self._start = copy.deepcopy(self.source)
        self.record = sampler(story, self.n, self.source)
        self.spent = np.cumsum(self.record.cost)
        self._replays = cache(lambda width: shared(partial(self._replay, width)))

    def uniforms(self, rows: Ints, width: int) -> Floats:
        """A row for each of these draws: `width` uniforms, from its first one on."""
        return self._replays(width)(rows)

    def _replay(self, width: int, rows: Ints) -> Floats:
        places = (self.spent[rows] - self.record.cost[rows])[:, None] + np.arange(width)
        source, found = copy.deepcopy(self._start), np.empty(places.shape)
        end = int(places.max(initial=-1)) + 1
        for first in range(0, end, _BLOCK):
            block = source.take(min(_BLOCK, end - first))
            here = (places >= first) & (places < first + _BLOCK)
            found[here] = block[places[here] - first]
        return found
