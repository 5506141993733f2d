"""Step 6 of the method: telling a noisy or rounded limit state from one that is smooth between its kinks.

A few values show whether the slope at a point is the same near and far. Where it is not, the function
is traced along lines at many scales: kinks bend a line a few times, and noise makes it zigzag.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ...numeric import Array
from ..space import Space

# The margin of some entries (a part of the batch, and its rows), at offsets in standard deviations from their points.
Around: TypeAlias = Callable[[Space, Array | slice, Array], Array]
_REACHES = np.array([0.01, 3.1e-6, 1.37e-4, 0.3])[:, None]  # how far each variable moves, both ways, to give a slope
_AGREES = np.array([0.0, 1e-4, 1e-4, 0.01])[:, None]  # share by which a smooth function's may differ from the first
_IDLE_REACH = 5  # times further for a variable with no slope, which may be between two roundings
_SPACINGS = np.concatenate([np.geomspace(0.22, 0.03, 5), np.geomspace(0.008, 1.5e-6, 6)])[:, None]
_TRACE = _SPACINGS * (np.arange(-15, 15) + 0.3 * np.sin(np.arange(30) ** 2))  # uneven, so that no ripple keeps step
_CURVING = 0.3  # times the spacing squared: the share of the slope by which a smooth function's bends may vary
_MOST_TURNS = 7  # from bending one way to bending the other
_AT_ONCE = 48  # entries traced in one call


def around_points(points: Array) -> Around:
    """For points of standard space, one an entry."""
    return lambda part, rows, offsets: part.margin(points[:, None, rows] + offsets)


def uneven(space: Space, around: Around, gradient: Array) -> Array:
    """Entries whose slope depends on the distance it is taken over: there is a kink nearby, or noise."""
    line = _lines(gradient, 1) * np.where(gradient == 0, _IDLE_REACH, 1)[:, None]
    ahead, behind = np.split(around(space, slice(None), np.vstack([_REACHES, -_REACHES]) * line), 2)
    slopes = (ahead - behind) / _REACHES
    return ~(np.abs(slopes - slopes[0]) <= _AGREES * np.abs(slopes[0])).all(axis=0)


def zigzags(space: Space, around: Around, gradient: Array, suspect: Array, harmless: float) -> Array:
    """Which of the suspect entries have noise that moves their slope by more than the share `harmless`."""
    noisy, suspects = np.zeros(space.size, dtype=bool), np.flatnonzero(suspect)
    for first in range(0, len(suspects), _AT_ONCE):
        rows = suspects[first : first + _AT_ONCE]
        offsets = _lines(gradient[:, rows], len(_TRACE))[:, :, None] * _TRACE[..., None]
        values = around(space.take(rows), rows, offsets.reshape(len(gradient), _TRACE.size, -1))
        # The change of slope from one spacing to the next, less the line's steady curvature.
        slopes = np.diff(values.reshape(*_TRACE.shape, -1), axis=1) / np.diff(_TRACE)[..., None]
        bends = np.nan_to_num(np.diff(slopes, axis=1) / (_TRACE[:, 2:] - _TRACE[:, :-2])[..., None] * 2)
        bends = (bends - np.median(bends, axis=1, keepdims=True)) * _SPACINGS[..., None]
        least = (harmless + _CURVING * _SPACINGS**2) * np.abs(np.nan_to_num(slopes[2])).mean(axis=0)
        # Count how often a bend that is large enough to matter goes the other way from the last one.
        turns, last = np.zeros((2, *least.shape))
        for way in np.sign(bends).swapaxes(0, 1) * (np.abs(bends).swapaxes(0, 1) > least):
            turns += way * last < 0
            last = np.where(way == 0, last, way)
        noisy[rows] = (turns > _MOST_TURNS).any(axis=0)
    return noisy


def _lines(gradient: Array, count: int) -> Array:
    """Directions, shape (variables, count, entries), each moving the variables in its own ratio.

    The even ones go uphill in every variable, so they are never level. The odd ones cross them.
    """
    amounts = 0.7 + 0.3 * np.sin(np.arange(1, len(gradient) + 1)[:, None] ** 2 * (1 + 2 * np.arange(count)))
    amounts[1::2, 1::2] *= -1
    return np.where(gradient < 0, -1, 1)[:, None] * amounts[..., None]
