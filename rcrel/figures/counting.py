"""Monte Carlo as its sample grows, and what its count of failures shows."""

from collections.abc import Callable

import numpy as np

from rcrel_core.reliability import Problem, SamplingResult
from rcrel_core.reliability.monte_carlo import counted, running_count

from .exhibits import Series
from .text import fixed, number

_FEW = 10  # failures


def counted_series(
    problem: Problem, samples: int, seed: int = 0, progress: Callable[[float], object] | None = None
) -> tuple[Series, SamplingResult]:
    """Monte Carlo's β and its 95 % interval as the sample grows, and the final result."""
    history: list[tuple[int, SamplingResult]] = []
    reported = 0.0
    for drawn, failures in running_count(problem, samples, seed):
        if not history or drawn > 1.1 * history[-1][0] or drawn == samples:
            history.append((drawn, counted(problem, drawn, failures)))
        if progress and drawn / samples > reported + 0.02:
            progress(reported := drawn / samples)
    sizes, betas = np.array([(drawn, result.beta) for drawn, result in history]).T
    low, high = np.array([result.beta_interval for _, result in history]).T
    return Series("Counted failures", sizes, betas, band=(low, high)), history[-1][1]


def with_its_bound(series: Series) -> list[Series]:
    """Until the samples fall on both sides there is no β, but there is a bound, which rises with them."""
    assert series.band
    low, high = series.band
    known = np.isfinite(series.y)
    if known.all():
        return [series]
    name, bound = ("95 % lower bound", low) if np.isfinite(low[0]) else ("95 % upper bound", high)
    limit = Series(name, series.x, bound)
    return [series._replace(style="marked"), limit] if known.any() else [limit]


def in_words(result: SamplingResult, expected_pf: float) -> str:
    """`result` is the count as it stands, and `expected_pf` another method's."""
    (low, high), samples = map(fixed, result.beta_interval), f"{result.samples:,} samples"
    if result.pf * result.samples >= _FEW:
        expected_pf = float(result.pf)
    needed = f" About {number(100 / expected_pf, 2)} samples would show 100 failures." if expected_pf > 0 else ""
    if np.isnan(result.pf):
        return f"None of {samples} failed, which shows only that β is above {low}.{needed}"
    if not result.converged:
        return f"All {samples} failed, which shows only that β is below {high}."
    failures = round(float(result.pf) * result.samples)
    if failures < _FEW:
        return f"Only {failures} of {samples} failed, so β could be anywhere from {low} to {high}.{needed}"
    return f"{failures:,} of {samples} failed: β lies between {low} and {high}.{needed if failures < 100 else ''}"
