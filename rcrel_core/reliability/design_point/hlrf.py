"""The search for a design point on a smooth surface."""

from dataclasses import dataclass

import numpy as np

from ...numeric import Array
from ..space import Space
from .multistart import Race
from .vectors import Walks, dot, length, skew

_SETTLED = 5e-3  # a step this short ends the search; the error in β is about its square over 2β
_LONGEST_STEP = 8.0
_NUDGE = 0.05  # of the first step, sideways, so that a symmetric problem does not end on a saddle
_LOYALTY = 0.2  # the share of its sideways offset that a start keeps for one step, to stay with its way to fail
_FEW = 48  # finished searches: dropping no more than these costs more than it saves
_CLOSE = 1.5  # steps are extrapolated only when shorter than this,
_SHRINKING = 0.8  # and than this share of the last one,
_STABLE = 0.15  # and where a move takes at least this share of itself off the next step, as near a minimum


@dataclass
class _Descents(Walks):
    base: Array  # the last point that lowered the merit
    step: Array  # the HL-RF step from there
    merit: Array  # there: |u|² / 2 + penalty × |margin|
    penalty: Array
    setbacks: Array  # steps that had to be halved
    going: Array


def descend(space: Space, start: Array, race: Race, limit: int, patience: float) -> Array:
    """HL-RF steps, halved where they do not lower Zhang and Der Kiureghian's merit function.

    A step is judged by the same call that gives the next gradient, so a good step costs nothing extra.
    Results go to `race`. Returns where each search stopped.
    """
    stopped, zeros, everyone = start.copy(), np.zeros(space.size), np.ones(space.size, dtype=bool)
    walks = _Descents(np.arange(space.size), start, start, start, zeros + np.inf, zeros, zeros, everyone)
    for iteration in range(limit):
        u = walks.point
        margin, gradient = space.linearise(u)
        slope = length(gradient)
        alpha = gradient / slope
        beta = margin / slope - dot(alpha, u)
        step = -beta * alpha - u
        stride, half_square, miss = length(step), dot(u, u) / 2, np.abs(margin)
        good = (half_square + walks.penalty * miss <= walks.merit) & (stride < np.inf)
        penalty = (2 * np.abs(beta) + stride + 1) / slope
        trial = u + step * np.minimum(1, _LONGEST_STEP / stride)
        if iteration == 0:
            trial += _NUDGE * np.minimum(stride, 1) * skew(len(u)) + _LOYALTY * (u - alpha * dot(alpha, u))
        elif iteration > 1:
            trial += _extrapolation(walks, step, stride, alpha)

        over = done = walks.going & (stride < _SETTLED)
        if done.any():
            race.finish(walks.row[done], beta[done], alpha[:, done])
        if good.all():
            walks.base, walks.point, walks.step = u, trial, step
            walks.penalty, walks.merit = penalty, half_square + penalty * miss
        else:
            walks.setbacks = walks.setbacks + ~good
            stalled = walks.going & ~done & ~good & ((walks.setbacks > patience) | (iteration == 0))
            race.withdraw(walks.row[stalled])
            over = done | stalled
            walks.base, walks.point = np.where(good, u, walks.base), np.where(good, trial, (u + walks.base) / 2)
            walks.step = np.where(good, step, walks.step)
            walks.penalty = np.where(good, penalty, walks.penalty)
            walks.merit = np.where(good, half_square + penalty * miss, walks.merit)
        if race.tries > 1 and (moved := np.flatnonzero(walks.going & good & race.contested(walks.row))).size:
            over[moved] |= race.gives_way(walks.row[moved], beta[moved], alpha[:, moved], stride[moved])

        if over.any():
            stopped[:, walks.row[over]] = walks.base[:, over]
            walks.going = walks.going & ~over
            keep = np.flatnonzero(walks.going)
            if not keep.size:
                return stopped
            if space.size - keep.size > _FEW:
                space, walks = space.take(keep), walks.only(keep)
    stopped[:, walks.row[walks.going]] = walks.base[:, walks.going]
    return stopped


def _extrapolation(walks: _Descents, step: Array, stride: Array, alpha: Array) -> Array:
    """Along the surface HL-RF gains only a fixed share a step. Anderson's secant rule adds the rest of that series."""
    move, change = walks.point - walks.base, step - walks.step
    move -= alpha * dot(alpha, move)
    change -= alpha * dot(alpha, change)
    steady = (stride < np.minimum(_CLOSE, _SHRINKING * length(walks.step))) & (walks.setbacks == 0)
    steady &= dot(move, change) < -_STABLE * dot(move, move)
    return np.where(steady, -dot(step, change) / dot(change, change), 0) * (move + change)
