"""Ways to fail, found from the sign of the margin alone.

A search follows gradients, so it misses a step, and a part of a system whose margin is in far smaller units.
"""

import numpy as np

from ..numeric import Array
from .design_point.vectors import length
from .space import Space

_WIDENINGS, _EACH = (1.5, 2.0, 3.0), 2000  # of every standard deviation, and the samples with each
_WALKERS, _STEPS = 240, 40
_SLACK = 0.3  # standard deviations before a design point's tangent plane that still count as behind it
_TOO_FAR = 2.0  # beyond the nearest design point, where a way to fail adds under 1 %
_ALIKE = 0.5  # the cosine between two directions that are one way to fail
_MOST = 12  # centres


def centres_of_failure(space: Space, known: Array) -> Array:
    """Of one problem, shape (variables, centres), filled up with NaN.

    Those behind the `known` design points are left out. Where the median point fails, they are the centres of survival.
    """
    count, random = len(space.marginals), np.random.default_rng(0)
    median_is_safe = space.margin(np.zeros((count, 1))) >= 0

    def is_far(u: Array) -> Array:
        return (space.margin(u[..., None])[:, 0] >= 0) != median_is_safe

    def unexplained(u: Array) -> Array:
        behind = known.T @ u > (length(known) * (length(known) - _SLACK))[:, None]
        return u[:, ~behind.any(axis=0)]

    wide = random.standard_normal((count, len(_WIDENINGS) * _EACH)) * np.repeat(_WIDENINGS, _EACH)
    u = unexplained(wide[:, is_far(wide)])[:, :_WALKERS]
    # Each walks at random without leaving the region, and so drifts to where that is likeliest.
    spread, total = np.full(u.shape[1], 0.5), np.zeros(u.shape)
    for step in range(_STEPS if u.size else 0):
        proposal = np.sqrt(1 - spread**2) * u + spread * random.standard_normal(u.shape)
        accepted = is_far(proposal)
        u, spread = np.where(accepted, proposal, u), np.minimum(spread * np.where(accepted, 1.2, 0.9), 0.9)
        total += u * (step >= _STEPS // 2)
    centres = _grouped(unexplained(total / (_STEPS // 2)))
    return np.where(length(centres) > np.fmin.reduce(length(known)) + _TOO_FAR, np.nan, centres)


def _grouped(points: Array) -> Array:
    """The mean of each group that lies in one direction, from the nearest point outward."""
    centres = np.full((len(points), _MOST), np.nan)
    points = points[:, np.argsort(length(points))]
    for index in range(_MOST):
        if not points.size:
            break
        directions = points / length(points)
        alike = directions[:, 0] @ directions > _ALIKE
        alike = directions[:, alike].mean(axis=1) @ directions > _ALIKE * length(directions[:, alike].mean(axis=1))
        alike[0] = True
        centres[:, index], points = points[:, alike].mean(axis=1), points[:, ~alike]
    return centres
