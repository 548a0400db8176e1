"""Turn uniform random numbers into draws from any distribution.

The names in `__all__` are the public interface; the modules behind them are not.
"""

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
from sampling.errors import InputError
from sampling.inversion import inverse_transform
from sampling.piecewise import PiecewiseCdf
from sampling.table import Discrete
from sampling.uniforms import Uniforms

__all__ = [
    "Bernoulli",
    "Beta",
    "Binomial",
    "Cauchy",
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
    "inverse_transform",
]
