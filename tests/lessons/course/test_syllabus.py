"""The syllabus as one table: each example, its preset, and the `sampling` call that reproduces it.

A `Value` quotes the lesson's reading. The numbers in «…» must be those that `sampling` gives, and
those on stage, to the last digit written.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from urllib.parse import parse_qsl

import numpy as np
import pytest
from scipy import integrate, stats

import sampling as s
from harness.presets import film_of
from lessons.course import BY_PATH, START
from sampling.congruential import Congruential
from sampling.distributions.half_normal import HalfNormal
from sampling.estimates import estimate_probability
from sampling.methods.normals import box_muller
from sampling.methods.rejection import accept_reject, signed_tries
from sampling.methods.sums import (
    binomial_by_trials,
    gamma_by_exponentials,
    geometric_by_trials,
)
from sampling.numerics.envelope import envelope_constant, find_envelope
from sampling.numerics.guards import mean_cost
from variate_lab.stage.downsample import chosen

DRAWS = 300


@dataclass(frozen=True)
class Value:
    """Words of the reading, their numbers by `call`, and where the film holds the same numbers."""

    words: str
    call: Callable[[], object] | None = None
    stage: Callable[..., object] | None = None


class Example:
    """A link, the call `sampler(n, uniforms)` that gives a column of its draws, and its values."""

    def __init__(self, link, sampler, *values, column="x"):
        self.link, self.sampler, self.values, self.column = link, sampler, values, column


# Calls.


def inverted(distribution):
    return lambda n, u: s.inverse_transform(distribution, n, u).x


def made(method, *given, **options):
    return lambda n, u: method(*given, n, u, **options).x


def generated(*numbers):
    return lambda n, _: Congruential(*numbers).take(n)


def normal_by_rejection(n, uniforms):
    return signed_tries(SIZE, WAIT, n, uniforms, envelope_constant(SIZE, WAIT)).x


def normal_by_the_rule(n, uniforms):
    u1, u2, u3 = uniforms.take(3 * n).reshape(n, 3).T
    y = -np.log1p(-u1)
    return np.where(u3 < 1 / 2, -y, y)[u2 <= np.exp(-((y - 1) ** 2) / 2)]


def by_hand(method, *given):
    return method(*given, 1, s.Uniforms.scripted([0.8, 0.5, 0.25])).x


def worked_pair():
    return box_muller(2, s.Uniforms.scripted([0.15, 0.16]))


def lifetimes(n, uniforms):
    return FAN1.quantile(uniforms.take(2 * n)[::2])


def share_won(uniforms):
    u1, u2 = uniforms.take(100_000).reshape(-1, 2).T
    return np.mean(FAN1.quantile(u1) > FAN2.quantile(u2))


def chance_of_winning():
    return integrate.quad(lambda t: (1 - FAN1.cdf(t)) * FAN2.pdf(t), 0, math.inf, epsabs=1e-12)[0]


def standard_error():
    return math.sqrt(chance_of_winning() * (1 - chance_of_winning()) / 50_000)


def planes(triples):
    return len(np.unique(triples @ [9, -6, 1]))


# Places in a film.


def constant(name):
    return lambda film: film.constants[name]


def drawn(k, *names):
    return lambda film: [chosen(film.steps[name], np.array([k - 1]))[0] for name in names]


def dragged(*us):
    def outputs(film):
        rows = film.what_ifs[0].along_y.rows
        return rows["x"][np.searchsorted(rows["u"], us)]

    return outputs


def period(film):
    return float(film.constants["period"].removeprefix("period ").replace(",", ""))


def figure(label):
    return lambda film: next(float(row.exact) for row in film.figures if row.label == label)


def cuts(count):
    return lambda film: [cut for cut in film.tables["pieces"]["hi"] if cut > 0][:count]


def chances(film):
    return film.tallies["outputs"].bins["p"][1:-1]


FLAT, THREE = s.Uniform(0, 1), s.Discrete([1, 2, 3], [2 / 6, 3 / 6, 1 / 6])
BY_CDF, EQUAL = s.Discrete([1, 2, 4], [0.1, 0.6, 0.3]), s.Discrete([1, 2, 3], [1 / 3] * 3)
COIN, TWO_TRIALS, POISSON = s.Bernoulli(3 / 4), s.Binomial(2, 1 / 4), s.Poisson(1)
WAIT, POLYNOMIAL, SIZE = s.Exponential(1), s.Beta(2, 4), HalfNormal()
FAN1, FAN2 = s.Exponential(0.02), s.Exponential(0.04)
FULL_SIZE, RANDU, POOR = (16807, 0, 2**31 - 1), (65539, 0, 2**31), (3, 0, 2**31 - 1)

# fmt: off
SYLLABUS = [
    # 1. The uniform source
    Example("uniform?example=density", inverted(FLAT),
        Value("the probability is «0.3»", lambda: FLAT.cdf(0.5) - FLAT.cdf(0.2)),
        Value(r"«0» & \text{if } a < 0, \\ a & \text{if } 0 \le a \le 1, \\ «1» & \text{if } a > 1",
              lambda: FLAT.cdf([-0.25, 1.25]), lambda film: film.tables["cdf"]["F"][::3]),
        Value("seed 7: «0.6251», «0.8972», «0.7757»",
              lambda: s.Uniforms(7).take(3), lambda film: film.steps["u"][:3]),
        *map(Value, ["| Python |", "| R |", "| MATLAB |", "| C |", "| Java |", "| JavaScript |"]),
        *map(Value, ["| Spreadsheet |", "Miller and Childers", "2nd edition, chapter 12"]),
        column="u"),
    Example("uniform?example=stretch", lambda n, u: -1 + 3 * u.take(n),
        Value(r"X = a + (b - a)\,U"), Value("(X - a)/(b - a)")),
    Example("uniform?example=dial", generated(5, 3, 16),
        Value("| 1 | 8 | «8» | 0.5 | | 2 | 43 | «11» | 0.6875 | | 3 | 58 | «10» | 0.625 | "
              "| 4 | 53 | «5» | 0.3125 |",
              lambda: Congruential(5, 3, 16).states(4), lambda film: film.steps["state"][:4]),
        Value("Here it is «16»", lambda: Congruential(5, 3, 16).cycle.period, period),
        column="u"),
    Example("uniform?example=short-cycle", generated(6, 1, 20),
        Value("$a = 6$, $c = 1$, $m = 20$ has period «5»",
              lambda: Congruential(6, 1, 20).cycle.period, period),
        column="u"),
    Example("uniform?example=lattice", generated(37, 1, 256), column="u"),
    Example("uniform?example=full-size", generated(*FULL_SIZE),
        Value("the state «1043618065»",
              lambda: Congruential(*FULL_SIZE, seed=1).state(10_000), drawn(10_000, "state")),
        Value("period is «2,147,483,646»", lambda: Congruential(*FULL_SIZE).cycle.period, period),
        column="u"),
    Example("uniform?example=randu", generated(*RANDU),
        Value("$a = 65539$, $c = 0$ and $m = 2^{31}$"), column="u"),
    Example("uniform?example=randu-triples", lambda n, _: Congruential(*RANDU).take(3 * n)[::3],
        Value("lie on «15» planes",
              lambda: planes(Congruential(*RANDU).take(30_000).reshape(-1, 3)),
              lambda film: planes(film.subject["left"])),
        column="lcg_u1"),

    # 2. Discrete partitioning
    Example("discrete?example=three", inverted(THREE),
        Value("| 1, 2, 3 | «2/6», «3/6», «1/6» |", lambda: THREE.pmf([1, 2, 3]), chances),
        Value("| «1/3», «5/6» |", lambda: THREE.cdf([1, 2]), cuts(2))),
    Example("discrete?example=cdf", inverted(BY_CDF),
        Value("| 1, 2, 4 | «0.1», «0.6», «0.3» |", lambda: BY_CDF.pmf([1, 2, 4]), chances),
        Value("| «0.1», «0.7» |", lambda: BY_CDF.cdf([1, 2]), cuts(2)),
        Value("P(X = 3) = «0»", lambda: BY_CDF.pmf(3))),
    Example("discrete?example=bernoulli", inverted(COIN),
        Value("| 0, 1 | «1/4», «3/4» |", lambda: COIN.pmf([0, 1]), chances),
        Value("3/4 | «1/4» |", lambda: COIN.cdf(0), cuts(1))),
    Example("discrete?example=bernoulli-flipped", made(binomial_by_trials, s.Binomial(1, 3 / 4)),
        Value(r"1 if $u \le p$")),
    Example("discrete?example=binomial", inverted(TWO_TRIALS),
        Value("| «9/16», «6/16», «1/16» |", lambda: TWO_TRIALS.pmf([0, 1, 2]), chances),
        Value("| «9/16», «15/16» |", lambda: TWO_TRIALS.cdf([0, 1]), cuts(2))),
    Example("discrete?example=poisson", inverted(POISSON),
        Value("«0.367879», «0.735759», «0.919699», «0.981012», …",
              lambda: POISSON.cdf([0, 1, 2, 3]), cuts(4))),
    Example("discrete?example=geometric", inverted(s.Geometric(0.3)), Value("(1 - p)^{k-1}p")),
    Example("discrete?example=geometric", lambda n, u: np.ceil(np.log1p(-u.take(n)) / np.log(0.7)),
        Value(r"\lceil \frac{\ln(1 - u)}{\ln(1 - p)} \right\rceil")),
    Example("discrete?example=geometric-going-on&d.p=0.6", inverted(s.Geometric(0.4)),
        Value("p^{k-1}(1 - p)")),

    # 3. Continuous inversion
    Example("inversion?example=exponential", inverted(WAIT),
        Value(r"x = -\ln(1 - u)/\lambda"), Value(r"-\ln(u)/\lambda"),
        Value(r"| 0.25 | 0.5 | 0.8 | 1 |"),
        Value(r"$\ln(4/3)$ = «0.287682» | «0.693147» | «1.609438» | «∞» |",
              lambda: WAIT.quantile([0.25, 0.5, 0.8, 1]), dragged(0.25, 0.5, 0.8, 1))),
    Example("inversion?example=exponential&view=proof", inverted(WAIT),
        Value(r"P(X \le c) = P\big(U \le F(c)\big) = F(c)")),
    Example("inversion?example=exponential&view=backward",
        lambda n, u: WAIT.cdf(inverted(WAIT)(n, u)), Value("$F(X)$ is uniform"), column="u"),
    Example("inversion?example=laplace", inverted(s.Laplace(0, 1)),
        Value("meet at height $«1/2»$", lambda: s.Laplace(0, 1).cdf(0))),
    Example("inversion?example=laplace",
        lambda n, u: [np.log(2 * v) if v < 1 / 2 else -np.log(2 * (1 - v)) for v in u.take(n)],
        Value(r"\ln(2u) & \text{if } u < 1/2, \\ -\ln\big(2(1 - u)\big)")),
    Example("inversion?example=uniform", inverted(s.Uniform(-1, 2)), Value("$a + (b - a)u$")),
    Example("inversion?example=weibull", inverted(s.Weibull(2, 1))),
    Example("inversion?example=weibull&d.scale=1.5",
        lambda n, u: 1.5 * (-np.log1p(-u.take(n))) ** (1 / 2), Value(r"s\,(-\ln(1 - u))^{1/k}")),
    Example("inversion?example=pareto", inverted(s.Pareto(3, 1))),
    Example("inversion?example=pareto&d.scale=1.5",
        lambda n, u: 1.5 / (1 - u.take(n)) ** (1 / 3), Value(r"m/(1 - u)^{1/\alpha}")),
    Example("inversion?example=cauchy", inverted(s.Cauchy(0, 1))),
    Example("inversion?example=cauchy&d.loc=1&d.scale=2",
        lambda n, u: 1 + 2 * np.tan(np.pi * (u.take(n) - 1 / 2)),
        Value(r"m + s \tan(\pi(u - \tfrac12))")),
    Example("inversion?example=normal", inverted(s.Normal(0, 1))),
    Example("inversion?example=normal&d.mean=1&d.sd=2",
        lambda n, u: 1 + 2 * stats.norm.ppf(u.take(n)), Value(r"\mu + \sigma\,\Phi^{-1}(u)")),
    Example("inversion?example=jump",
        inverted(s.PiecewiseCdf([(0, 0), (1, 1 / 2), (1, 2 / 3), (2, 2 / 3), (3, 1)])),
        Value(r"F^{-1}(u) = \min\{x : F(x) \ge u\}")),
    Example("inversion?example=bernoulli", inverted(COIN),
        Value("| 0 | 0.1 | 0.25 | 0.5 | 0.8 | 1 |"),
        Value("| «−∞» | «0» | «0» | «1» | «1» | «1» |",
              lambda: COIN.quantile([0, 0.1, 0.25, 0.5, 0.8, 1]),
              dragged(0, 0.1, 0.25, 0.5, 0.8, 1))),

    # 4. Accept–reject
    Example("accept_reject?example=three", made(accept_reject, THREE, EQUAL),
        Value("$c = «3/2»$", lambda: envelope_constant(THREE, EQUAL), constant("c")),
        Value("Proposed and kept | «2/9» | «3/9» | «1/9» |",
              lambda: THREE.pmf([1, 2, 3]) / envelope_constant(THREE, EQUAL)),
        Value("Here it is «2/3»", lambda: 1 / envelope_constant(THREE, EQUAL))),
    Example("accept_reject?example=polynomial", made(accept_reject, POLYNOMIAL, FLAT),
        Value("20y(1 - y)^3"),
        Value("F(y) = «10»y^2 - «20»y^3 + «15»y^4 - «4»y^5",
              lambda: abs(np.polyfit(t := np.linspace(0, 1, 9), POLYNOMIAL.cdf(t), 5)[3::-1])),
        Value("= «135/64» = «2.109375»",
              lambda: envelope_constant(POLYNOMIAL, FLAT), constant("c")),
        Value("at $y = «1/4»$", lambda: find_envelope(POLYNOMIAL, FLAT).at)),
    Example("accept_reject?example=ride", made(accept_reject, s.Gamma(2, 2), WAIT),
        Value("c = 4/e = «1.472»", lambda: envelope_constant(s.Gamma(2, 2), WAIT), constant("c"))),
    Example("accept_reject?example=normal", normal_by_rejection,
        Value(r"\sqrt{2e/\pi}$ = «1.315489»", lambda: envelope_constant(SIZE, WAIT), constant("c")),
        Value("largest at $y = «1»$", lambda: find_envelope(SIZE, WAIT).at)),
    Example("accept_reject?example=normal", normal_by_the_rule,
        Value(r"u_2 \le e^{-(y - 1)^2/2}"), Value("third uniform")),
    Example("accept_reject?example=normal-rate&g.rate=0.6",
        lambda n, u: signed_tries(
            SIZE, s.Exponential(0.6), n, u, math.sqrt(2 / math.pi) * math.exp(0.6**2 / 2) / 0.6
        ).x,
        Value(r"\sqrt{2/\pi}\;\frac{e^{\lambda^2/2}}{\lambda}"),
        Value(r"least at $\lambda = «1»$", lambda: min(
            (0.5, 0.99, 1, 1.01, 1.5), key=lambda rate: envelope_constant(SIZE, s.Exponential(rate))
        ))),
    Example("accept_reject?example=cauchy&c=2",
        made(accept_reject, s.Cauchy(0, 1), s.Normal(0, 1.5), c=2),
        Value("A normal can't cover a Cauchy")),

    # 5. Sums and counts
    Example("sums?example=binomial", made(binomial_by_trials, s.Binomial(10, 0.3)),
        Value("Binomial(10, 0.3) | «10» |",
              lambda: mean_cost(s.Binomial(10, 0.3)), figure("uniforms per draw")),
        Value("success, success | «2» |",
              partial(by_hand, binomial_by_trials, s.Binomial(3, 0.6)))),
    Example("sums?example=geometric", made(geometric_by_trials, s.Geometric(0.25)),
        Value("Geometric(0.25) | «4» | $1/p$ on average |",
              lambda: mean_cost(s.Geometric(0.25)), figure("uniforms per draw")),
        Value("failure, success | «3» |", partial(by_hand, geometric_by_trials, s.Geometric(0.3)))),
    Example("sums?example=gamma", made(gamma_by_exponentials, s.Gamma(3, 1)),
        Value("Gamma(3, 1) | «3» |", lambda: mean_cost(s.Gamma(3, 1)), figure("uniforms per draw")),
        Value("| «2.590267» |", partial(by_hand, gamma_by_exponentials, s.Gamma(3, 1)))),
    Example("sums?example=mixture", made(s.composition, [s.Normal(0, 1), s.Normal(4, 1)], [.3, .7]),
        Value(r"0.7 \times 4 = «2.8»$", stage=figure("mean"))),

    # 6. Box–Muller
    Example("box_muller?example=standard", lambda n, u: box_muller(2 * n, u).z2,
        Value(r"Z_1 &= R \sin\Theta, & Z_2 &= R \cos\Theta"), Value("swap the sine and the cosine"),
        Value("with mean «2» (rate 1/2)", lambda: s.Exponential(1 / 2).mean),
        column="z2"),
    Example("box_muller?example=worked",
        lambda n, u: [*worked_pair().z1, *box_muller(2 * n, u).z1[1:]],
        Value("| 0.15 | 0.16 | «1.947881» |", lambda: worked_pair().r, drawn(1, "r")),
        Value("| «1.644650» | «1.043727» |", lambda: worked_pair().x, drawn(1, "z1", "z2"))),
    Example("box_muller?example=scaled", lambda n, u: 1 + 2 * box_muller(2 * n, u).z1,
        Value("Normal(1, «4»)",
              lambda: s.Normal(1, 2).variance, lambda film: figure("sd of *x*")(film) ** 2)),
    Example("box_muller?example=poor",
        lambda n, _: box_muller(2 * n, Congruential(7, 0, 2**31 - 1, 123456789)).z1),

    # 7. Fan lifetimes
    Example("fan_lifetime?example=fans", lifetimes,
        Value("lasts «50» months", lambda: FAN1.mean, figure("mean 1")),
        Value("lasts «25»", lambda: FAN2.mean, figure("mean 2")),
        Value("P(X_1 > X_2) > 0.5"), Value(r"\frac{0.04}{0.02 + 0.04} = \frac23"),
        Value("turns out to be «2/3»", chance_of_winning),
        Value("with «50,000» pairs", stage=lambda film: film.n),
        Value("standard error is «0.002108»", standard_error),
        Value("33,480 wins. Its estimate, «0.6696», is «1.39» standard errors", lambda: [
            share := estimate_probability(33_480, 50_000).value,
            (share - chance_of_winning()) / standard_error(),
        ]),
        Value("«63%» of fans", lambda: FAN1.cdf(FAN1.mean)),
        column="x1"),
    Example("fan_lifetime?example=poor", lambda n, _: lifetimes(n, Congruential(*POOR)),
        Value("about «0.62»", lambda: share_won(Congruential(*POOR)), drawn(50_000, "estimate")),
        column="x1"),
]
# fmt: on


def lesson_of(link):
    return BY_PATH[link.partition("?")[0]]


@cache
def opened(link):
    done = film_of(lesson_of(link), **dict(parse_qsl(link.partition("?")[2])))
    assert not done.settings.notices
    return done.film


def reading_of(lesson):
    files = sorted(lesson.folder.glob("*.md"))
    return " ".join(" ".join(file.read_text("utf-8") for file in files).split())


def stated(text):
    """A written number, give or take half of its last place. Tenths and fractions are exact."""
    if text.endswith("∞"):
        return -math.inf if text.startswith("−") else math.inf
    digits, unit = text.replace(",", "").removesuffix("%"), 0.01 if text.endswith("%") else 1
    decimals = len(digits.partition(".")[2])
    slack = unit * 10**-decimals / 2 if decimals > 1 or unit != 1 else 1e-6
    return pytest.approx(float(Fraction(digits)) * unit, rel=0, abs=slack)


@pytest.mark.parametrize("example", SYLLABUS, ids=lambda example: example.link)
def test_the_preset_draws_what_the_call_does(example):
    shown = chosen(opened(example.link).steps[example.column], np.arange(DRAWS)).astype(float)
    kept = shown[~np.isnan(shown)]  # a rejected try has no value
    assert len(kept) > DRAWS / 3
    called = np.asarray(example.sampler(DRAWS, s.Uniforms(7)))
    np.testing.assert_allclose(kept, called[: len(kept)], rtol=1e-9)


@pytest.mark.parametrize(
    ("link", "value"),
    [(example.link, value) for example in SYLLABUS for value in example.values],
    ids=lambda part: part if isinstance(part, str) else part.words[:30],
)
def test_the_reading_states_what_the_call_and_the_preset_give(link, value):
    assert re.sub("[«»]", "", value.words) in reading_of(lesson_of(link))
    numbers = [stated(text) for text in re.findall("«(.*?)»", value.words)]
    found = [value.call()] if value.call else []
    found += [value.stage(opened(link))] if value.stage else []
    assert bool(found) == bool(numbers)
    for values in found:
        assert np.broadcast_to(values, len(numbers)).tolist() == numbers


def test_no_finite_c_makes_a_normal_cover_a_cauchy():
    assert envelope_constant(s.Cauchy(0, 1), s.Normal(0, 1.5)) == math.inf
    assert opened("accept_reject?example=cauchy&c=2").constants["wrong"]


def test_the_table_of_methods_gives_each_cost():
    geometric, c = s.Geometric(0.25), 135 / 64
    costs = {
        "discrete?example=three": ("1", 1),
        "inversion?example=exponential": ("1", 1),
        "accept_reject?example=polynomial": ("2*c* on average", 2 * c),
        "sums?example=binomial": ("*n*", 10),
        "sums?example=geometric": ("1/*p* on average", 1 / geometric.p),
        "sums?example=gamma": ("*r*", 3),
        "sums?example=mixture": ("2", 2),
    }
    rows = dict(re.findall(r"\]\((\S+)\) \|.*\| (.+) \|$", START.reading("methods"), re.M))
    samplers = {example.link: example.sampler for example in SYLLABUS}
    for link, (words, cost) in costs.items():
        uniforms = s.Uniforms(7)
        samplers[link](50_000, uniforms)
        assert rows[link] == words
        # The two costs that are random have standard errors under 0.4% of their means.
        assert uniforms.used / 50_000 == pytest.approx(cost, rel=0.02)
    box_muller(50_000, uniforms := s.Uniforms(7))
    assert (rows["box_muller?example=standard"], uniforms.used) == ("1 (2 for a pair)", 50_000)
