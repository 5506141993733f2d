"""The second-order reliability method."""

import numpy as np
from scipy import special

from ..numeric import Array
from .design_point.noise import around_points, zigzags
from .design_point.search import Starts, nearest
from .problem import Problem, space_of
from .results import Result, from_beta
from .space import Space, whole_number

_STEPS = (2e-3, 1e-2, 0.3)  # that the curvature is measured with, in standard deviations
_DIFFERENCE = 1e-4  # for its gradients: wider than FORM's, as a curvature magnifies noise
_SAME = 0.01  # in β
_HARMLESS = 1e-5  # noise in the slope


def sorm(problem: Problem, *, starts: Starts = (), max_iterations: int = 100) -> Result:
    """FORM corrected for the curvature at its design point, by Hohenbichler and Rackwitz's formula.

    There is no result without a converged design point, on a kink, for a noisy function, or where
    the surface curves toward the origin too tightly for the formula.

    Args:
        problem: one `Problem`, or a batch.
        starts, max_iterations: as for `form`.

    >>> from rcrel import Normal, Problem, sorm
    >>> problem = Problem({"R": Normal(300, std=30), "S": Normal(150, std=40)}, lambda R, S: (R, S))
    >>> round(sorm(problem).beta, 3)
    3.0
    """
    limit, betas = whole_number(max_iterations, "max_iterations"), []
    for block in space_of(problem).blocks(256):
        beta, alpha = nearest(block, starts, limit)
        if block.marginals:
            with np.errstate(all="ignore"):
                beta = np.where(np.isinf(beta), beta, _if_smooth(block, beta, alpha))
        betas.append(beta)
    return Result(*from_beta(np.concatenate(betas), problem.shape))


def _if_smooth(space: Space, beta: Array, alpha: Array) -> Array:
    """On a kink the curvature depends on the step it is measured with. On a ripple it may take a wide step to show."""
    fine, coarse, wide = (_corrected(space, beta, alpha, step) for step in _STEPS)
    steady = np.abs(fine - coarse) < _SAME
    suspect = steady & ~(np.abs(fine - wide) < _SAME)
    return np.where(steady & ~zigzags(space, around_points(-beta * alpha), alpha, suspect, _HARMLESS), fine, np.nan)


def _corrected(space: Space, beta: Array, alpha: Array, step: float) -> Array:
    count = len(alpha)
    offsets = step * np.hstack([np.eye(count), -np.eye(count)])
    _, gradients = space.linearise((-beta * alpha)[:, None] + offsets[..., None], _DIFFERENCE)
    slope = np.linalg.norm(gradients.mean(axis=1), axis=0)
    hessian = (gradients[:, :count] - gradients[:, count:]).T / (2 * step * slope[:, None, None])
    tangent = np.eye(count) - alpha.T[:, :, None] * alpha.T[:, None, :]
    bending = tangent @ (hessian + hessian.transpose(0, 2, 1)) @ tangent / 2
    known = np.isfinite(bending).all(axis=(1, 2))
    curvatures = np.linalg.eigvalsh(np.where(known[:, None, None], bending, 0))
    # With β < 0 the formula holds for the safe region, which is the far one.
    side, log_tail = np.where(beta < 0, -1, 1), special.log_ndtr(-np.abs(beta))
    hazard = np.exp(-(beta**2) / 2 - log_tail) / np.sqrt(2 * np.pi)
    log_tail -= np.log1p((side * hazard)[:, None] * curvatures).sum(axis=1) / 2
    return np.where(known & (log_tail < 0), -side * special.ndtri_exp(log_tail), np.nan)
