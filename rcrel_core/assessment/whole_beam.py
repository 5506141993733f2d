"""The chance that a beam fails anywhere."""

from itertools import combinations

import numpy as np
from scipy import special

from ..reliability.system import margin_correlation, series_beta
from .analysis import Analysis
from .problem import correlation_among


def whole_beam(*analyses: Analysis) -> tuple[float, float]:
    """β of failing at any section of these limit states, and the correlation between the two weakest.

    Ditlevsen's upper bound on the union of their linearised margins, which is exact for two.
    """
    parts = [part for analysis in analyses for part in analysis.parts.values()]
    parts = [part for part in parts if np.isfinite(part.believed) or not part.is_idle(part.mode)]
    if len(parts) < 2 or not all(np.isfinite(part.believed) and np.isfinite(part.form.beta) for part in parts):
        return np.nan, np.nan
    parts.sort(key=lambda part: float(part.believed))
    betas = [float(part.believed) for part in parts]
    correlation = correlation_among(analyses[0].case, {name for part in parts for name in part.form.alpha})
    rho = {
        (i, j): margin_correlation(parts[i].form.alpha, parts[j].form.alpha, correlation)
        for i, j in combinations(range(len(parts)), 2)
    }

    def added(j: int) -> float:
        """At most the chance that part j fails while no weaker one does."""
        return min(
            special.ndtr(-series_beta(betas[i], betas[j], rho[i, j])) - special.ndtr(-betas[i]) for i in range(j)
        )

    beta = series_beta(betas[0], betas[1], rho[0, 1])
    wider = -special.ndtri(special.ndtr(-beta) + sum(map(added, range(2, len(parts)))))
    return (min(float(wider), beta) if np.isfinite(wider) else beta), rho[0, 1]
