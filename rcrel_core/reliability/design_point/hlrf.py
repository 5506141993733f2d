"""Step 2 of the method: the search for a design point on a smooth surface."""

from dataclasses import dataclass

import numpy as np

from ...numeric import Array
from ..space import Space
from .multistart import Multistart
from .vectors import Searches, dot, length, skew

SETTLED = 5e-3  # a step this short ends the search; the error in β is about its square over 2β
_FAR_IN_LOGS = 0.5  # log(R/S) is so steep near a load of zero that steps are short there too, far from failure
_LONGEST_STEP = 8.0
_NUDGE = 0.05  # of the first step, sideways, so that a symmetric problem does not end on a saddle
_KEPT_OFFSET = 0.2  # the share of its sideways offset that a start keeps for one step, to stay with its way to fail
_FEW = 48  # finished searches: dropping no more than these costs more than it saves
_CLOSE = 1.5  # steps are extrapolated only when shorter than this,
_SHRINKING = 0.8  # and than this share of the last one,
_STABLE = 0.15  # and where a move takes at least this share of itself off the next step, as near a minimum


@dataclass
class _HlrfSearches(Searches):
    base: Array  # the last point that lowered the merit
    step: Array  # the HL-RF step from there
    merit: Array  # there: |u|² / 2 + penalty × |margin|
    penalty: Array
    halvings: Array  # steps that had to be halved
    going: Array


def hlrf_search(
    space: Space, start: Array, multistart: Multistart, limit: int, patience: float, settled: float, in_logs: Array
) -> Array:
    """HL-RF steps, halved where they do not lower Zhang and Der Kiureghian's merit function.

    A step is judged by the same call that gives the next gradient, so a good step costs nothing extra.
    Results go to `multistart`. Returns where each search stopped.
    """
    space = space.in_logarithms(in_logs) if in_logs.any() else space
    stopped, zeros, everyone = start.copy(), np.zeros(space.size), np.ones(space.size, dtype=bool)
    searches = _HlrfSearches(np.arange(space.size), start, start, start, zeros + np.inf, zeros, zeros, everyone)
    for iteration in range(limit):
        # The tangent plane here, and the step to its nearest point.
        u = searches.point
        margin, gradient = space.linearise(u)
        slope = length(gradient)
        alpha = gradient / slope
        beta = margin / slope - dot(alpha, u)
        step = -beta * alpha - u

        # Whether the last step lowered the merit, and where the next would go.
        stride, half_square, miss = length(step), dot(u, u) / 2, np.abs(margin)
        good = (half_square + searches.penalty * miss <= searches.merit) & (stride < np.inf)
        penalty = (2 * np.abs(beta) + stride + 1) / slope
        trial = u + step * np.minimum(1, _LONGEST_STEP / stride)
        if iteration == 0:
            trial += _NUDGE * np.minimum(stride, 1) * skew(len(u)) + _KEPT_OFFSET * (u - alpha * dot(alpha, u))
        elif iteration > 1:
            trial += _extrapolation(searches, step, stride, alpha)

        # A short step ends the search. A good one is taken, and a bad one is halved until `patience` runs out.
        done = searches.going & (stride < settled) & ~(in_logs[searches.row] & (miss > _FAR_IN_LOGS))
        stalled, dropped = np.zeros((2, space.size), dtype=bool)
        if done.any():
            multistart.finish(searches.row[done], beta[done], alpha[:, done])
        if good.all():
            searches.base, searches.point, searches.step = u, trial, step
            searches.penalty, searches.merit = penalty, half_square + penalty * miss
        else:
            searches.halvings = searches.halvings + ~good
            stalled = searches.going & ~done & ~good & ((searches.halvings > patience) | (iteration == 0))
            multistart.withdraw(searches.row[stalled])
            searches.base, searches.point = (
                np.where(good, u, searches.base),
                np.where(good, trial, (u + searches.base) / 2),
            )
            searches.step = np.where(good, step, searches.step)
            searches.penalty = np.where(good, penalty, searches.penalty)
            searches.merit = np.where(good, half_square + penalty * miss, searches.merit)
        if (
            multistart.tries > 1
            and (moved := np.flatnonzero(searches.going & good & multistart.has_rival(searches.row))).size
        ):
            dropped[moved] = multistart.drop_redundant(searches.row[moved], beta[moved], alpha[:, moved], stride[moved])

        # Searches that are over leave the arrays.
        if (over := done | stalled | dropped).any():
            stopped[:, searches.row[over]] = searches.base[:, over]
            searches.going = searches.going & ~over
            keep = np.flatnonzero(searches.going)
            if not keep.size:
                return stopped
            if space.size - keep.size > _FEW:
                space, searches = space.take(keep), searches.only(keep)
    stopped[:, searches.row[searches.going]] = searches.base[:, searches.going]
    return stopped


def _extrapolation(searches: _HlrfSearches, step: Array, stride: Array, alpha: Array) -> Array:
    """Along the surface HL-RF gains only a fixed share a step. Anderson's secant rule adds the rest of that series."""
    move, change = searches.point - searches.base, step - searches.step
    move -= alpha * dot(alpha, move)
    change -= alpha * dot(alpha, change)
    steady = (stride < np.minimum(_CLOSE, _SHRINKING * length(searches.step))) & (searches.halvings == 0)
    steady &= dot(move, change) < -_STABLE * dot(move, move)
    return np.where(steady, -dot(step, change) / dot(change, change), 0) * (move + change)
