"""The mean-value first-order second-moment method."""

import numpy as np

from ..numeric import Array
from .design_point.noise import zigzags
from .nataf import correlation_matrix
from .problem import Problem, space_of
from .results import Result, from_beta
from .space import Space

_STEP = 1e-4
_WIDE_STEP, _SAME = 0.6, 0.02  # noise is looked for where β from so wide a difference is not the same
_HARMLESS = 0.001  # noise in the slope, which is the same share of β


def fosm(problem: Problem) -> Result:
    """The first-order second-moment method: the mean margin over its standard deviation, by a tangent at the means.

    Only means and spreads count, so β depends on how the limit state is written. There is no result where noise or
    rounding spoils the tangent.

    Args:
        problem: one `Problem`, or a batch.

    >>> from rcrel import Normal, Problem, fosm
    >>> problem = Problem({"R": Normal(300, std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> round(fosm(problem).beta, 3)
    3.0
    """
    names = list(space_of(problem).marginals)
    pairs = {pair: rho for pair, rho in problem.correlation.items() if set(pair) <= set(names)}
    matrix = correlation_matrix(names, pairs) if pairs else np.eye(len(names))
    with np.errstate(all="ignore"):
        beta = np.concatenate([_beta(block, matrix) for block in problem._space.blocks(1024)])
    return Result(*from_beta(beta, problem.shape))


def _beta(space: Space, correlation: Array) -> Array:
    count = len(space.marginals)
    both_ways = np.hstack([np.eye(count), -np.eye(count)])
    offsets = np.hstack([np.zeros((count, 1)), _STEP * both_ways, _WIDE_STEP * both_ways])
    margins = _around_the_means(space, slice(None), offsets[..., None])
    margin, ends = margins[0], margins[1:].reshape(2, 2, count, space.size)
    slopes = (ends[:, 0] - ends[:, 1]) / (2 * np.array([_STEP, _WIDE_STEP]))[:, None, None]
    beta, wide = margin / np.sqrt(np.einsum("kim,ij,kjm->km", slopes, correlation, slopes))
    suspect = np.isfinite(beta) & ~(np.abs(beta - wide) < _SAME)
    found = np.isfinite(beta) & ~zigzags(space, _around_the_means, slopes[1], suspect, _HARMLESS)
    # A flat tangent says nothing about safety unless nothing varies.
    return np.where(space.certain(), np.sign(margin + (margin == 0)) * np.inf, np.where(found, beta, np.nan))


def _around_the_means(space: Space, rows: Array | slice, offsets: Array) -> Array:
    pairs = zip(space.marginals.items(), offsets, strict=True)
    values = {name: marginal.mean + marginal.std * offset for (name, marginal), offset in pairs}
    return space.margin_of(values, (offsets.shape[1], space.size))
