"""Any distribution's quantile function and density, as code."""

from collections.abc import Sequence
from functools import singledispatch

from lessons.programs.named import beta_polynomial, formulas_of
from lessons.programs.text import Code, function, joined, listed
from sampling import Discrete, PiecewiseCdf
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import parameters_of

MOST_LISTED = 2_000  # a longer table is read from a file

_FROM_FILE = Code(
    """
    # Too many values to list. Save yours as table.csv, with no header: one number
    # a line, or a value, a comma and its count or probability.
    rows = np.loadtxt("table.csv", delimiter=",", ndmin=2)
    values, place = np.unique(rows[:, 0], return_inverse=True)
    weights = np.bincount(place, rows[:, 1] if rows.shape[1] > 1 else None)
    chances = weights / weights.sum()
    """,
    """
    # Too many values to list. Save yours as table.csv, with no header: one number
    # a line, or a value, a comma and its count or probability.
    rows <- read.csv("table.csv", header = FALSE)
    values <- sort(unique(rows[[1]]))
    weights <- rowsum(if (ncol(rows) > 1) rows[[2]] else rep(1, nrow(rows)), rows[[1]])
    chances <- as.vector(weights) / sum(weights)
    """,
)


@singledispatch
def quantile_code(distribution: Distribution, name: str = "inverse_cdf") -> Code:
    """Define `name(u)`, the least x with F(x) ≥ u."""
    return function(name, "u", _parameters(distribution), formulas_of(distribution).quantile)


@singledispatch
def density_code(distribution: Distribution, name: str = "f") -> Code:
    """Define `name(x)`: the density, or P(X = x). A counting family expects a whole x."""
    if polynomial := beta_polynomial(distribution):
        return function(name, "x", {}, polynomial)
    return function(name, "x", _parameters(distribution), formulas_of(distribution).density)


def _parameters(distribution: Distribution) -> dict[str, float]:
    return {p.name: getattr(distribution, p.name) for p in parameters_of(distribution)}


def partition_code(table: Discrete, name: str, values: Sequence[float | str] = ()) -> Code:
    """Define `name(u)`, the value whose piece holds u. `values` replace the table's own."""
    search = Code(
        """
        cuts = np.cumsum(chances)[:-1]
        values[np.searchsorted(cuts, u)]  # a u on a cut goes to the piece below
        """,
        """
        cuts <- head(cumsum(chances), -1)
        values[findInterval(u, cuts, left.open = TRUE) + 1]  # a u on a cut goes to the piece below
        """,
    )
    return function(name, "u", {}, joined(_columns(table, values), search))


def _columns(table: Discrete, values: Sequence[float | str] = ()) -> Code:
    if len(table.values) > MOST_LISTED and not (values or table.labelled):
        return _FROM_FILE
    return joined(listed("values", values or table.values), listed("chances", table.probabilities))


@quantile_code.register
def _table_quantile(table: Discrete, name: str = "inverse_cdf") -> Code:
    return partition_code(table, name)


@density_code.register
def _table_mass(table: Discrete, name: str = "f") -> Code:
    look_up = Code(
        """
        i = np.searchsorted(values[:-1], x)
        np.where(values[i] == x, chances[i], 0)
        """,
        "ifelse(x %in% values, chances[match(x, values)], 0)",
    )
    if table.labelled:  # they are in no order that a search could use
        look_up = Code("(np.asarray(x)[..., None] == values) @ chances", look_up.r)
    return function(name, "x", {}, joined(_columns(table), look_up))


def _corners(cdf: PiecewiseCdf) -> Code:
    remark = "# The cdf joins these corners with straight lines."
    return joined(Code(remark, remark), listed("xs", cdf._x), listed("Fs", cdf._height))


@quantile_code.register
def _piecewise_quantile(cdf: PiecewiseCdf, name: str = "inverse_cdf") -> Code:
    between = Code(
        """
        i = np.searchsorted(Fs, u)  # the first corner that is as high as u
        xs[i] - (Fs[i] - u) / (Fs[i] - Fs[i - 1]) * (xs[i] - xs[i - 1])
        """,
        """
        i <- findInterval(u, Fs, left.open = TRUE) + 1  # the first corner that is as high as u
        xs[i] - (Fs[i] - u) / (Fs[i] - Fs[i - 1]) * (xs[i] - xs[i - 1])
        """,
    )
    return function(name, "u", {}, joined(_corners(cdf), between))


@density_code.register
def _piecewise_density(cdf: PiecewiseCdf, name: str = "f") -> Code:
    slope = Code(
        """
        slopes = np.diff(Fs) / np.where(np.diff(xs) > 0, np.diff(xs), np.inf)
        np.array([0, *slopes, 0])[np.searchsorted(xs, x, side="right")]
        """,
        "c(0, diff(Fs) / diff(xs), 0)[findInterval(x, xs) + 1]",
    )
    return function(name, "x", {}, joined(_corners(cdf), slope))
