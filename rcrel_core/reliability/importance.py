"""Importance sampling around every design point that a spread of searches finds."""

import numpy as np
from scipy import special

from ..numeric import Array, Flag
from .design_point.search import Starts, design_points, origins, plain_step
from .design_point.vectors import dot, length
from .problem import Problem, space_of
from .results import FormResult, SamplingResult, points_of, shaped
from .scouting import centres_of_failure
from .space import Space, whole_number

_CHUNK = 8192  # samples drawn at a time
_AT_ONCE = 16_000  # values at a time: few enough to stay in cache
_FEWEST_HITS = 10
_DISTINCT = 0.3  # standard deviations between two design points that both get samples
_WIDE, _WIDE_STEPS = 0.5, 12  # differences that reach over noise, and the steps taken with them


def importance_sampling(
    problem: Problem,
    *,
    samples: int = 20_000,
    seed: int | None = 0,
    starts: Starts | None = None,
    around: FormResult | None = None,
    where: Flag = True,
) -> SamplingResult:
    """Sample a mixture of unit normals, one at each design point, so that every way to fail counts.

    The entries of a batch share their random numbers.

    Args:
        problem: one `Problem`, or a batch.
        samples: how many to draw.
        seed: of the random numbers; None for new ones each time.
        starts: as for `form`. By default the searches start from points all round the medians, and widened samples
            look for any way to fail that they miss.
        around: FORM's result for this problem, to sample at its design points without a search.
        where: the entries of a batch to sample; the others get no result.

    >>> from rcrel import Normal, Problem, importance_sampling
    >>> problem = Problem({"R": Normal(300, std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> round(importance_sampling(problem).beta, 1)
    3.0
    """
    space, samples = space_of(problem), whole_number(samples, "samples")
    scouts = starts is None and around is None and bool(space.marginals)
    if starts is None:
        starts = _spread(list(space.marginals))
    try:
        rows = np.flatnonzero(np.broadcast_to(where, problem.shape))
    except ValueError:
        raise ValueError(f"where has shape {np.shape(where)}: give one that broadcasts to {problem.shape}.") from None
    beta, low, high = estimates = np.array([[np.nan], [0.0], [1.0]]).repeat(space.size, axis=1)
    known = None if around is None else points_of(around, "around", tuple(space.marginals), problem.shape)
    if rows.size:
        part = space if rows.size == space.size else space.take(rows)
        points = design_points(part, starts, 60).points() if known is None else known[..., rows]
        with np.errstate(all="ignore"):
            points = _with_smoothed(part, points, starts)
            if scouts:
                missed = [centres_of_failure(one, points[..., entry]) for entry, one in enumerate(part.blocks(1))]
                points = np.concatenate([points, np.stack(missed, axis=-1)], axis=1)
            estimates[:, rows] = _estimate(part, *_mixture(points), samples, seed)
    fields = (beta, special.ndtr(-beta), ~np.isnan(beta), low, high)
    beta, pf, converged, low, high = (shaped(values, problem.shape) for values in fields)
    return SamplingResult(beta, pf, converged, (low, high), samples)


def _spread(names: list[str]) -> Starts:
    """Both ends of every axis, and of some directions between them, 4 standard deviations out."""
    directions = np.vstack([np.eye(len(names)), np.random.default_rng(0).standard_normal((12, len(names)))])
    points = 4 * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    return [dict(zip(names, point, strict=True)) for point in (*points, *-points)]


def _with_smoothed(space: Space, points: Array, starts: Starts) -> Array:
    """A noisy or rounded function has no design point, but wide differences still find where it fails."""
    lost = np.flatnonzero(np.isnan(points).any(axis=0).all(axis=0))
    if not lost.size:
        return points
    extra = np.full((len(points), 1 + len(starts), space.size), np.nan)
    for entry in lost:
        one = space.take(np.array([entry]))
        u = last = origins(one, starts)
        for _ in range(_WIDE_STEPS):
            u, last = plain_step(one, u, _WIDE), u
        extra[..., [entry]] = np.where(length(u - last) < _WIDE, u, np.nan)
    return np.concatenate([points, extra], axis=1)


def _mixture(points: Array) -> tuple[Array, Array]:
    """Distinct design points, nearest first, and their shares; the origin alone where none was found."""
    points = np.take_along_axis(points, np.argsort(length(points), axis=0)[None], axis=1)
    used = np.isfinite(length(points))
    for index in range(1, len(used)):
        close = length(points[:, :index] - points[:, index, None]) <= _DISTINCT
        used[index] &= ~(close & used[:index]).any(axis=0)
    used[0] = True
    points, used = np.nan_to_num(points[:, used.any(axis=1)]), used[used.any(axis=1)]
    # The root of each probability: a lesser mode gets more than its share, in case FORM underrates it.
    return points, special.softmax(np.where(used, special.log_ndtr(-length(points)) / 2, -np.inf), axis=0)


def _estimate(space: Space, centres: Array, shares: Array, samples: int, seed: int | None) -> tuple[Array, ...]:
    # The far region is the one worth sampling: that is survival when the median point fails.
    median_fails: Array = (space.margin(np.zeros((len(centres), 1))) < 0) & centres.any(axis=(0, 1))
    size, sums = max(_AT_ONCE // min(samples, _CHUNK), 1), np.zeros((3, space.size))
    for draws in space.normals(seed, samples, _CHUNK, "mixture component"):
        normals, chance = draws[:-1], special.ndtr(draws[-1])
        for index, block in enumerate(space.blocks(size)):
            rows = slice(index * size, (index + 1) * size)
            weights = _weights(block, centres[..., rows], shares[:, rows], median_fails[rows], normals, chance)
            sums[:, rows] += weights.sum(axis=1), (weights**2).sum(axis=1), np.count_nonzero(weights, axis=1)
    total, total_square, hits = sums
    log_far = np.log(total / samples) - dot(centres[:, 0], centres[:, 0]) / 2
    error = 1.96 * np.sqrt(np.maximum(total_square / total**2 - 1 / samples, 0))
    low, high, beta = np.exp(log_far - error), np.minimum(np.exp(log_far + error), 1), -special.ndtri_exp(log_far)
    found = np.where(median_fails, (-beta, 1 - high, 1 - low), (beta, low, high))
    return tuple(np.where((hits >= _FEWEST_HITS) & (log_far < 0), found, [[np.nan], [0.0], [1.0]]))


def _weights(space: Space, centres: Array, shares: Array, median_fails: Array, normals: Array, chance: Array) -> Array:
    """Shape (entries, samples); zero outside the far region. Scaled by exp(β²/2), so that they do not underflow."""
    used = np.flatnonzero(shares.any(axis=1))
    centres, shares = centres[:, used].T, shares[used].T  # (entries, centres, variables) and (entries, centres)
    component = (np.cumsum(shares, axis=1)[:, :-1, None] < chance).sum(axis=1)
    chosen = component[:, None] == np.arange(shares.shape[1])[:, None]
    u = normals + (centres.swapaxes(1, 2) @ chosen.astype(float) if len(used) > 1 else centres.swapaxes(1, 2))
    # The samples stay adjacent in memory, which keeps NumPy's inner loops long.
    far = (space.margin(u.transpose(1, 2, 0)).T >= 0) == median_fails[:, None]
    half_squares = (centres**2).sum(axis=2, keepdims=True) / 2
    exponents = centres @ u - half_squares - half_squares[:, :1] + np.log(shares)[..., None]
    return np.where(far, 1 / np.exp(exponents).sum(axis=1), 0)
