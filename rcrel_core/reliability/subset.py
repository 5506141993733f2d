"""Subset simulation (Au and Beck, 2001) with adaptive conditional sampling (Papaioannou et al., 2015)."""

import numpy as np
from scipy import special

from ..numeric import Array
from .problem import Problem, space_of
from .results import SamplingResult, binomial_interval, sampling_result
from .space import Space, standard_normals, whole_number

_LEVEL_PROBABILITY = 0.1
_MOST_LEVELS = 30  # reaches β ≈ 11


def subset_simulation(problem: Problem, *, samples: int = 20_000, seed: int | None = 0) -> SamplingResult:
    """Reach a rare failure through a chain of likelier events, with `samples` at each level.

    It needs no design point and no gradient, so it suits kinks and several ways to fail.

    Args:
        problem: one `Problem`, or a batch.
        samples: at each level; at least 100.
        seed: of the random numbers; None for new ones each time.

    >>> from rcrel import Normal, Problem, subset_simulation
    >>> problem = Problem({"R": Normal(300, std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> round(subset_simulation(problem).beta, 1)
    3.0
    """
    space, samples = space_of(problem), whole_number(samples, "samples", 100)
    with np.errstate(all="ignore"):
        pf, low, high = np.array([_estimate(entry, samples, seed) for entry in space.blocks(1)]).T
    return sampling_result(pf, low, high, samples, problem.shape)


def _margin(space: Space, u: Array) -> Array:
    return np.nan_to_num(space.margin(u[..., None])[:, 0], nan=-np.inf)


def _estimate(space: Space, samples: int, seed: int | None) -> tuple[float, float, float]:
    streams = space.streams(seed)
    u = standard_normals(streams, samples)
    margin, family = _margin(space, u), np.arange(samples)
    probability, spread = 1.0, 0.6
    for level in range(_MOST_LEVELS):
        threshold = max(np.quantile(margin, _LEVEL_PROBABILITY, method="higher"), 0)
        kept = margin < threshold
        if threshold > 0 and not kept.any():  # a plateau: step onto it, then look for a way down
            threshold = np.nextafter(threshold, np.inf)
            kept = margin < threshold
        if level == 0 and (threshold == 0 or kept.all()):
            failures = np.count_nonzero(margin < 0)
            low, high = binomial_interval(np.array(failures), samples)
            return failures / samples, float(low), float(high)
        if not kept.any() or (kept.all() and threshold > 0):
            break
        probability *= kept.mean()
        if threshold == 0:
            factor = _error_factor(family[kept], samples)
            return probability, probability / factor, min(probability * factor, 1)
        length = -(-samples // kept.sum())
        family = np.tile(family[kept], length)
        u, margin, spread = _grow_chains(space, streams, u[:, kept], margin[kept], threshold, length, spread)
    return 0.0, 0.0, min(probability * _error_factor(family, samples), 1)


def _grow_chains(
    space: Space,
    streams: list[np.random.Generator],
    u: Array,
    margin: Array,
    threshold: float,
    length: int,
    spread: float,
) -> tuple[Array, Array, float]:
    points, margins = [], []
    for step in range(2 * length):
        proposal = np.sqrt(1 - spread**2) * u + spread * standard_normals(streams, len(margin))
        proposed = _margin(space, proposal)
        accepted = proposed < threshold
        u, margin = np.where(accepted, proposal, u), np.where(accepted, proposed, margin)
        spread = min(spread * np.exp((accepted.mean() - 0.4) / 2), 1)
        if step % 2:  # every second state: narrow failure regions need the better mixing
            points.append(u)
            margins.append(margin)
    return np.hstack(points), np.concatenate(margins), spread


def _error_factor(family: Array, samples: int) -> float:
    """95 % factor on the estimate. Descendants of different first samples are all but independent,
    so the scatter between these families holds the correlation within and between levels."""
    concentration = ((np.bincount(family) / len(family)) ** 2).sum()
    quantile = special.stdtrit(max(1 / concentration - 1, 1), 0.975)
    return float(np.exp(quantile * np.sqrt(max(concentration - 1 / samples, 0))))
