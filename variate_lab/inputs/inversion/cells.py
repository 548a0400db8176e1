"""Cutting the line into cells so small that a polynomial inverts the cdf in each."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from sampling.arrays import Floats
from sampling.errors import InputError
from variate_lab.inputs.inversion.graph import Work
from variate_lab.inputs.inversion.grids import subdivided, ulp

LogDensity = Callable[[Floats], Floats]

DEGREE = 5
NEGLIGIBLE = 1e-18  # less than the smallest uniform number's share
_AIM = 2e-11  # the u-error that a cell aims for
_ROUNDS = 60  # of splitting; each at least halves a cell, and a float has 53 bits
_MOST_CELLS = 40_000  # ordinary densities need a few hundred
_INSET = 4  # floats that the end nodes keep from a cell's ends, where a density may be infinite
_CORRECTABLE = 500  # floats across a cell, from which a node's rounding is a small shift
_WORST_CURVE = 0.01  # a polynomial that errs by this share of its cell gives way to a line
_TRUSTED = 0.1  # a mass counts toward the total once its relative error is below this
_LIGHT_AIM = 1e-5  # a light cell's u-error, as a share of its own mass
_FINEST = 512  # floats across the narrowest cell in which quadrature's nodes stay apart
_SAFETY, _MOST_PARTS = 1.2, 12  # a cell is split a little finer than predicted, and not too finely

# Chebyshev's points in [0, 1]. The even ones fix a cell's inverse and the odd ones test it.
NODES = (1 - np.cos(np.linspace(0, np.pi, 2 * DEGREE + 1))) / 2
_SERIES = np.linalg.inv(chebyshev.chebvander(2 * NODES - 1, 2 * DEGREE))
_INTEGRAL = chebyshev.chebint(_SERIES, lbnd=-1, scl=0.5)
_RUNNING = chebyshev.chebvander(2 * NODES - 1, 2 * DEGREE + 1) @ _INTEGRAL
_SLOPE = chebyshev.chebvander(2 * NODES - 1, 2 * DEGREE - 1) @ chebyshev.chebder(_SERIES, scl=2)

_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
GAUSS_NODES, GAUSS_WEIGHTS = (_ROOTS + 1) / 2, _WEIGHTS / 2


class Measured(NamedTuple):
    """A row a cell: its nodes as shares of its width, and the mass up to each."""

    shares: Floats
    running: Floats
    mass_error: Floats  # how wrong the masses may be


class Cells(NamedTuple):
    """A row a cell. `inverse` holds the coefficients of t, t², … for a share t of its mass."""

    low: Floats
    high: Floats
    running: Floats
    inverse: Floats

    @property
    def mass(self) -> Floats:
        return self.running[:, -1]


def _product(rows: Floats, matrix: NDArray[Any]) -> Floats:
    """rows @ matrix.T, without waking the threads of a linear algebra library."""
    return np.asarray(np.einsum("ij,kj->ik", rows, matrix))


def integrated(log_density: LogDensity, low: Floats, high: Floats) -> Measured:
    """Measure cells by Clenshaw–Curtis quadrature, staying just inside their ends."""
    width = (high - low)[:, None]
    grain = ulp(np.maximum(np.abs(low), np.abs(high)))[:, None]
    inset = np.minimum(_INSET * grain, width / 2)
    x = np.clip(low[:, None] + width * NODES, low[:, None] + inset, high[:, None] - inset)
    f = np.exp(log_density(x) + np.log(width))
    # Each x was rounded to a float. The slope tells what f is at the node that was meant.
    moved = np.where(width > _CORRECTABLE * grain, (x - low[:, None]) / width - NODES, 0)
    seen = f
    for _ in range(3):  # the shift is below 1/500, so three rounds leave less than 1e-8 of it
        f = np.maximum(seen - _product(f, _SLOPE) * moved, 0)
    mass_error = np.abs(_product(f, _SERIES[-2:])).sum(axis=1)
    return Measured(np.broadcast_to(NODES, f.shape), _product(f, _RUNNING), mass_error)


def share_below(running: Floats, share: Floats) -> Floats:
    """The share of each cell's mass that lies below a share of its width."""
    series = _product(running / running[:, -1:], _SERIES)
    return np.asarray(chebyshev.chebval(2 * share - 1, series.T, tensor=False)).clip(0, 1)


def _inverted(measured: Measured) -> tuple[Floats, Floats]:
    """Each cell's inverse, by Newton's divided differences, and its u-error."""
    mass = measured.running[:, -1]
    t, s = (measured.running / mass[:, None]).T, measured.shares.T
    t[0] = 0
    knots, differences = t[::2], s[::2].copy()
    for k in range(1, DEGREE + 1):
        differences[k:] = (differences[k:] - differences[k - 1 : -1]) / (knots[k:] - knots[:-k])
    powers = np.zeros_like(differences)
    for k in range(DEGREE, -1, -1):
        powers = np.concatenate([differences[k : k + 1], powers[:-1]]) - knots[k] * powers
    guess = np.zeros_like(t[1::2])
    for coefficient in powers[:0:-1]:
        guess = (guess + coefficient) * t[1::2]
    steepness = np.diff(t[::2], axis=0) / np.diff(s[::2], axis=0)
    error = (np.abs(guess - s[1::2]) * steepness).max(axis=0)
    straight_error = np.nan_to_num(np.abs(t - s).max(axis=0), nan=1)
    rising = (np.diff(t, axis=0) > 0).all(axis=0) & (powers[1] > 0)
    straight = ~(rising & (error < np.minimum(straight_error, _WORST_CURVE)))
    powers[:, straight] = 0
    powers[1, straight] = 1
    return powers[1:].T, np.where(straight, straight_error, error) * mass


def resolve(
    measure: Callable[[Floats, Floats], Measured],
    low: Floats,
    high: Floats,
    work: Work,
    noise: float = 0.0,
) -> Cells:
    """Split cells until each is accurate. Their masses must add up to 1 or more.

    `noise` is the rounding error in a mass that is measured as a difference.
    """
    done: list[Cells] = []
    settled, count = 0.0, 0
    for round_ in range(_ROUNDS):
        work.spend(1_000_000 + 2500 * len(low))
        measured = measure(low, high)
        mass = measured.running[:, -1]
        if not np.isfinite(mass).all():
            raise unresolved(low[np.argmin(np.isfinite(mass))])
        inverse, error = _inverted(measured)
        total = max(1.0, settled + mass[measured.mass_error < _TRUSTED * mass].sum())
        floats = (high - low) / np.maximum(np.spacing(np.abs(low / 2 + high / 2)), 1e-305)
        # Light cells aim for five digits, which keeps far tails true, unless rounding forbids it.
        least = min(max(10 * NEGLIGIBLE, 100 * noise) * 8.0 ** max(0, round_ - 1), _AIM / 10)
        allowed = np.clip(_LIGHT_AIM * mass, least * total, _AIM * total)
        # No error need be below the mass of one float. A mass must be better, since masses add up.
        one_float = mass / floats
        excess = np.maximum(
            error / (allowed + one_float), measured.mass_error / (allowed / 4 + one_float / 1e4)
        )
        finest = 1 if noise else _FINEST
        good = ~(excess > 1) | (floats < 2 * finest)
        kept = good & (mass > 0)
        done.append(Cells(low[kept], high[kept], measured.running[kept], inverse[kept]))
        settled, count = settled + mass[kept].sum(), count + kept.sum()
        if good.all():
            columns = [np.concatenate(lots) for lots in zip(*done, strict=True)]
            order = np.argsort(columns[0])
            return Cells(*(column[order] for column in columns))
        needed = np.ceil(_SAFETY * excess ** (1 / (DEGREE + 1)))  # the error falls as width⁶
        parts = np.minimum(needed.clip(2, _MOST_PARTS), floats // finest)[~good]
        if count + parts.sum() > _MOST_CELLS:
            break
        low, high = subdivided(low[~good], high[~good], parts.astype(np.intp), bool(noise))
    raise unresolved(float(np.median(low)))


def unresolved(place: float) -> InputError:
    return InputError(
        f"The formula can't be resolved near {place:.6g}: it changes too fast there, or rounding "
        "errors drown it. Try another way to write it, or shift and rescale the variable."
    )
