"""The chance that a beam fails anywhere."""

import numpy as np
from scipy import special

from ..reliability.system import margin_correlations, series_beta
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
    betas = np.array([part.believed for part in parts])
    correlation = correlation_among(analyses[0].case, {name for part in parts for name in part.form.alpha})
    rho = margin_correlations([part.form.alpha for part in parts], correlation)
    either = series_beta(betas[:, None], betas, rho)
    # At most the chance that each further part fails while no weaker one does.
    added = [np.min(special.ndtr(-either[:j, j]) - special.ndtr(-betas[:j])) for j in range(2, len(parts))]
    beta, wider = float(either[0, 1]), -special.ndtri(special.ndtr(-either[0, 1]) + sum(added))
    return (min(float(wider), beta) if np.isfinite(wider) else beta), float(rho[0, 1])
