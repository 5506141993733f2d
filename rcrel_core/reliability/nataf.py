"""The Nataf model: correlated variables as transformed, correlated standard normals."""

from collections.abc import Mapping
from functools import cache
from numbers import Real as Number

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from scipy import special

from ..errors import InputError
from ..messages import Detail, Message, joined
from ..numeric import Array, Real, find_root
from .distributions import Distribution

Correlation = Mapping[tuple[str, str], float]
_TERMS = 30


def correlation_matrix(names: list[str], correlation: Correlation) -> Array:
    """The full matrix, once every pair is known to be valid and the whole to be possible."""
    matrix = np.eye(len(names))
    for pair, value in correlation.items():
        if not (isinstance(pair, tuple) and len(pair) == len(set(pair)) == 2 and set(pair) <= set(names)):
            details = {"pair": str(pair), "choices": ", ".join(names)}
            remedy = "name two different variables of {choices}"
            raise InputError(Message("not_a_pair", "Correlation of {pair}", details, remedy), "correlation")
        if not (isinstance(value, Number) and abs(float(value)) < 1):
            raise correlation_error(
                "out_of_range", pair, "is {value}", "give a number between -1 and 1", value=str(value)
            )
        if correlation.get((pair[1], pair[0]), value) != value:
            raise correlation_error("given_twice", pair, "is given twice, differently", "keep one")
        i, j = map(names.index, pair)
        matrix[i, j] = matrix[j, i] = value
    _require_positive_definite(matrix, names, correlation)
    return matrix


def normal_cholesky(marginals: Mapping[str, Distribution], correlation: Correlation) -> Array:
    """Cholesky factors, shape (entries, n, n), of the correlation between the underlying normals."""
    names = list(marginals)
    equivalents = {pair: _equivalent(marginals, pair, value) for pair, value in correlation.items()}
    matrix = np.tile(np.eye(len(names)), (max(rho.size for rho in equivalents.values()), 1, 1))
    for pair, rho in equivalents.items():
        i, j = map(names.index, pair)
        matrix[:, i, j] = matrix[:, j, i] = rho
    _require_positive_definite(matrix, names, correlation)
    return np.linalg.cholesky(matrix)


def _equivalent(marginals: Mapping[str, Distribution], pair: tuple[str, str], rho: float) -> Array:
    """Mehler's formula makes the variables' correlation a power series in that of the normals."""
    series = _hermite_terms(marginals[pair[0]]) * _hermite_terms(marginals[pair[1]])
    series[1] += ~series.any(axis=0)  # with a constant, any correlation is the same

    def excess(normal_rho: Real) -> Array:
        return polynomial.polyval(normal_rho, series, tensor=False) - rho

    lowest, highest = excess(-1.0).max() + rho, excess(1.0).min() + rho
    if not lowest < rho < highest:
        text, remedy = (
            "is {value}, which their distributions cannot have",
            "give a value between {low:.3f} and {high:.3f}",
        )
        raise correlation_error("out_of_range", pair, text, remedy, value=rho, low=lowest, high=highest)
    return find_root(excess, -1.0, 1.0, np.full(series.shape[1], float(rho)))


@cache
def _quadrature() -> tuple[Array, Array]:
    nodes, weights = hermite_e.hermegauss(64)
    basis = hermite_e.hermevander(nodes, _TERMS) / np.sqrt(special.factorial(np.arange(_TERMS + 1)))
    basis[:, 0] = 0
    return nodes[:, None], basis.T * weights / weights.sum()


def _hermite_terms(marginal: Distribution) -> Array:
    nodes, projection = _quadrature()
    varies = marginal.std > 0
    scaled = (marginal.from_standard(nodes) - marginal.mean) / np.where(varies, marginal.std, 1)
    return projection @ (scaled * varies)


def _require_positive_definite(matrix: Array, names: list[str], correlation: Correlation) -> None:
    values, vectors = np.linalg.eigh(matrix.reshape(-1, len(names), len(names)))
    worst = values[:, 0].argmin()
    if values[worst, 0] <= 1e-10:
        involved = {name for name, part in zip(names, vectors[worst, :, 0], strict=True) if abs(part) > 1e-6}
        pairs = (
            Message("", "`{first}` and `{second}` ({rho:g})", {"first": first, "second": second, "rho": rho})
            for (first, second), rho in correlation.items()
            if {first, second} <= involved
        )
        text = (
            "These correlations cannot hold together (the matrix is not positive definite): {pairs}. "
            "Weaken one of them, or correlate the pairs they imply."
        )
        raise InputError(Message("impossible_correlations", text, {"pairs": joined(pairs, "; ")}), "correlation")


def correlation_error(kind: str, pair: tuple[str, str], text: str, remedy: str, **details: Detail) -> InputError:
    details |= {"first": pair[0], "second": pair[1]}
    return InputError(Message(kind, "Correlation of `{first}` and `{second}` " + text, details, remedy), "correlation")
