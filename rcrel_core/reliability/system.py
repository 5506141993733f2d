"""A series system of two limit states, to first order."""

from collections.abc import Mapping

import numpy as np
from scipy import integrate, special

from ..numeric import Real
from .nataf import Correlation, correlation_matrix


def margin_correlation(first: Mapping[str, Real], second: Mapping[str, Real], correlation: Correlation) -> float:
    """Correlation of two linearised margins, from their FORM α by name."""
    names = list({**first, **second})
    matrix = correlation_matrix(names, {pair: rho for pair, rho in correlation.items() if set(pair) <= set(names)})
    alphas = np.array([[alpha.get(name, 0.0) for name in names] for alpha in (first, second)])
    covariance = alphas @ matrix @ alphas.T
    return float(np.clip(covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]), -1, 1))


def series_beta(first: float, second: float, rho: float) -> float:
    """β of failing either way. Plackett's identity gives the joint term without cancellation."""

    def joint_density(angle: float) -> float:
        form = first**2 - 2 * first * second * np.sin(angle) + second**2
        return np.exp(-form / (2 * np.cos(angle) ** 2)) / (2 * np.pi)

    weaker, stronger = sorted((first, second))
    extra = integrate.quad(joint_density, 0, np.arcsin(rho), epsabs=0, epsrel=1e-8)[0]
    only_stronger = max(special.ndtr(-stronger) * special.ndtr(weaker) - extra, 0)
    if weaker < 0:
        beta = special.ndtri(special.ndtr(weaker) - only_stronger)
    else:
        beta = -special.ndtri(special.ndtr(-weaker) + only_stronger)
    return min(float(beta), weaker) if np.isfinite(beta) else weaker
