"""A series system of two limit states, to first order."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import special

from ..numeric import Array, Real
from .nataf import Correlation, correlation_matrix

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


def margin_correlations(alphas: Sequence[Mapping[str, Real]], correlation: Correlation) -> Array:
    """Between each two linearised margins, from their FORM α by name."""
    names = list({name: None for alpha in alphas for name in alpha})
    matrix = correlation_matrix(names, {pair: rho for pair, rho in correlation.items() if set(pair) <= set(names)})
    rows = np.array([[alpha.get(name, 0.0) for name in names] for alpha in alphas])
    covariance = rows @ matrix @ rows.T
    deviations = np.sqrt(np.diag(covariance))
    return np.clip(covariance / np.outer(deviations, deviations), -1, 1)


def series_beta(first: Real, second: Real, rho: Real) -> Array:
    """β of failing either way. Plackett's identity gives the joint term without cancellation."""
    weaker, stronger, reach = np.broadcast_arrays(np.minimum(first, second), np.maximum(first, second), np.arcsin(rho))
    angles = np.multiply.outer((_NODES + 1) / 2, reach)
    exponents = (weaker**2 - 2 * weaker * stronger * np.sin(angles) + stronger**2) / (2 * np.cos(angles) ** 2)
    extra = reach * np.tensordot(_WEIGHTS, np.exp(-exponents), 1) / (4 * np.pi)
    only_stronger = np.maximum(special.ndtr(-stronger) * special.ndtr(weaker) - extra, 0)
    from_survival = special.ndtri(special.ndtr(weaker) - only_stronger)
    beta = np.where(weaker < 0, from_survival, -special.ndtri(special.ndtr(-weaker) + only_stronger))
    return np.where(np.isfinite(beta), np.minimum(beta, weaker), weaker)[()]
