"""Turn uniform random numbers into draws from any distribution.

The names in `__all__` are the public interface; the modules behind them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sampling.congruential import Congruential
from sampling.distributions.continuous import (
    Beta,
    Cauchy,
    Exponential,
    Gamma,
    Laplace,
    Normal,
    Pareto,
    Triangular,
    Uniform,
    Weibull,
)
from sampling.distributions.counting import (
    Bernoulli,
    Binomial,
    DiscreteUniform,
    Geometric,
    NegativeBinomial,
    Poisson,
)
from sampling.distributions.from_normals import ChiSquared, Lognormal, StudentT
from sampling.distributions.piecewise import PiecewiseCdf
from sampling.distributions.table import Discrete
from sampling.errors import InputError
from sampling.estimates import draws_needed, estimate_mean, estimate_probability
from sampling.methods.arrivals import poisson_process, single_server_queue
from sampling.methods.composition import composition
from sampling.methods.inversion import inverse_transform
from sampling.methods.normals import box_muller
from sampling.methods.rejection import accept_reject
from sampling.methods.sums import binomial_by_trials, gamma_by_exponentials, geometric_by_trials
from sampling.numerics.envelope import envelope_constant
from sampling.uniforms import Uniforms
from sampling.variance_reduction import (
    antithetic_variates,
    control_variates,
    importance_sampling,
    monte_carlo,
)

_ELSEWHERE = {
    "check_draws": "judge.targets",
    "from_cdf": "inputs.typed",
    "from_pdf": "inputs.typed",
    "from_pmf": "inputs.typed",
    "from_data": "inputs.data",
    "from_file": "inputs.data",
}

if TYPE_CHECKING:
    from variate_lab.inputs.data import from_data, from_file
    from variate_lab.inputs.typed import from_cdf, from_pdf, from_pmf
    from variate_lab.judge.targets import check_draws
else:

    def __getattr__(name: str) -> object:
        """The readers of formulas and files, and the judge, are loaded when first used."""
        if name not in _ELSEWHERE:
            raise AttributeError(f"module 'sampling' has no attribute {name!r}")
        return getattr(import_module(f"variate_lab.{_ELSEWHERE[name]}"), name)


def __dir__() -> list[str]:
    return __all__


__all__ = [
    "Bernoulli",
    "Beta",
    "Binomial",
    "Cauchy",
    "ChiSquared",
    "Congruential",
    "Discrete",
    "DiscreteUniform",
    "Exponential",
    "Gamma",
    "Geometric",
    "InputError",
    "Laplace",
    "Lognormal",
    "NegativeBinomial",
    "Normal",
    "Pareto",
    "PiecewiseCdf",
    "Poisson",
    "StudentT",
    "Triangular",
    "Uniform",
    "Uniforms",
    "Weibull",
    "accept_reject",
    "antithetic_variates",
    "binomial_by_trials",
    "box_muller",
    "check_draws",
    "composition",
    "control_variates",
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
    "importance_sampling",
    "inverse_transform",
    "monte_carlo",
    "poisson_process",
    "single_server_queue",
]
