"""Turn uniform random numbers into draws from any distribution.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from sampling.congruential import Congruential
from sampling.continuous import (
    Beta,
    Cauchy,
    Exponential,
    Gamma,
    Laplace,
    Normal,
    Pareto,
    Uniform,
    Weibull,
)
from sampling.counting import Bernoulli, Binomial, Geometric, Poisson
from sampling.data import from_data, from_file
from sampling.envelope import envelope_constant
from sampling.errors import InputError
from sampling.estimates import draws_needed, estimate_mean, estimate_probability
from sampling.inversion import inverse_transform
from sampling.normals import box_muller
from sampling.piecewise import PiecewiseCdf
from sampling.rejection import accept_reject
from sampling.sums import binomial_by_trials, gamma_by_exponentials, geometric_by_trials
from sampling.table import Discrete
from sampling.typed import from_cdf, from_pdf, from_pmf
from sampling.uniforms import Uniforms

__all__ = [
    "Bernoulli",
    "Beta",
    "Binomial",
    "Cauchy",
    "Congruential",
    "Discrete",
    "Exponential",
    "Gamma",
    "Geometric",
    "InputError",
    "Laplace",
    "Normal",
    "Pareto",
    "PiecewiseCdf",
    "Poisson",
    "Uniform",
    "Uniforms",
    "Weibull",
    "accept_reject",
    "binomial_by_trials",
    "box_muller",
    "draws_needed",
    "envelope_constant",
    "estimate_mean",
    "estimate_probability",
    "from_cdf",
    "from_data",
    "from_file",
    "from_pdf",
    "from_pmf",
    "gamma_by_exponentials",
    "geometric_by_trials",
    "inverse_transform",
]
