"""Step 4 of the method: the search for a design point on a kink, where single tangents send HL-RF to and fro."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ...numeric import Array
from ..space import Space
from .vectors import TOLERANCE, Searches, dot, length, skew

_PLANES = 4
_ACTIVE_SETS = np.array(list(product([0.0, 1.0], repeat=_PLANES)))[1:]
_LONGEST_STEP = 2.0
_SETTLED = 10 * TOLERANCE  # a step this short ends the search,
_FRESH = 30 * TOLERANCE  # if the tangents that decide it were taken this near
_STALE = 3  # steps' lengths: an anchor further away is drawn toward the point,
_PULL = 0.6  # by this share of the way
_CLEAR = 0.1  # a search with a shorter step, this much further than its rival, cannot be the nearest
_RIDGE = 1e-11  # keeps parallel planes solvable
_PRICE_OF_A_PLANE = 1e-9  # of equal answers, the one with the fewest planes wins


@dataclass
class _PlaneSearches(Searches):
    side: Array  # 1 where the median point is safe, −1 where it fails
    anchors: Array  # (variables, planes, searches): where the tangent planes are taken
    newest: Array  # which of them lies at `point`


def cutting_plane_search(space: Space, start: Array, side: Array, rival: Array, limit: int) -> tuple[Array, Array]:
    """Keep a few tangent planes, and step to the nearest point that fails them all.

    Their anchors are drawn toward that point, so the search ends with fresh tangents from each side.
    It is given up where the point is clearly further than `rival`, the |β| that another start has reached.
    """
    betas, alphas = np.full(space.size, np.nan), np.full(start.shape, np.nan)
    anchors = start[:, None].repeat(_PLANES, axis=1)
    searches = _PlaneSearches(np.arange(space.size), start, side, anchors, np.zeros(space.size, dtype=int))
    for iteration in range(limit):
        heading, weights = _beyond_every_plane(space, searches)
        stride, reach = length(heading - searches.point), length(searches.point[:, None] - searches.anchors)
        age = np.where(weights > 0, reach, 0).max(axis=0)
        done = (age < _FRESH) & weights.any(axis=0) & (stride < _SETTLED)
        done |= (stride < _CLEAR) & (length(heading) - age - _CLEAR > rival[searches.row])
        beta = (searches.side * length(heading))[done]
        betas[searches.row[done]], alphas[:, searches.row[done]] = beta, -heading[:, done] / beta
        if done.all():
            break
        searches.point = searches.point + (heading - searches.point) * np.minimum(1, _LONGEST_STEP / stride)
        stale = reach > np.maximum(_STALE * stride, _SETTLED)
        searches.anchors = searches.anchors + _PULL * stale * (searches.point[:, None] - searches.anchors)
        # The least useful plane gives way: the furthest idle one, or else the lightest.
        searches.newest = np.where(weights > 0, weights, -reach).argmin(axis=0)
        # Just beside the point: a difference taken across the kink belongs to neither side.
        beside = searches.point + TOLERANCE * (-1) ** iteration * skew(len(start))
        searches.anchors[:, searches.newest, np.arange(space.size)] = beside
        if done.any():
            keep = np.flatnonzero(~done)
            space, searches = space.take(keep), searches.only(keep)
    return betas, alphas


def _beyond_every_plane(space: Space, searches: _PlaneSearches) -> tuple[Array, Array]:
    """The nearest point that fails all the tangent planes, and each plane's weight in it."""
    margin, gradient = (searches.side * values for values in space.linearise(searches.anchors))
    # Each plane's margin at the present point, where the newest one's is the true margin.
    height = margin + dot(gradient, searches.point[:, None] - searches.anchors)
    here = height[searches.newest, np.arange(space.size)]
    # A tangent that overshoots the margin here would block the way: lower it by as much again.
    height = here - np.abs(here - height)
    slope = length(gradient)
    # A plane that could not be taken gets no normal and a negative distance, so it is never active.
    normals = np.nan_to_num(gradient / slope, posinf=0, neginf=0)
    distances = np.nan_to_num(height / slope - dot(normals, searches.point[:, None]), nan=-1, posinf=-1, neginf=-1)
    weights = _multipliers(normals, distances)
    return -(normals * weights).sum(axis=1), weights


def _multipliers(normals: Array, distances: Array) -> Array:
    """Lagrange multipliers of the nearest point beyond every plane, by trying each active set."""
    mask = _ACTIVE_SETS[:, None, :]
    gram = np.einsum("ikm,ilm->mkl", normals, normals) * mask[..., None] * mask[..., None, :]
    gram += (1 - mask + _RIDGE)[..., None] * np.eye(_PLANES)
    weights = np.linalg.solve(gram, (distances.T * mask)[..., None])[..., 0]
    worth = (weights * distances.T).sum(axis=-1) - _PRICE_OF_A_PLANE * mask.sum(axis=-1)
    best = np.where((weights >= 0).all(axis=-1), worth, -np.inf).argmax(axis=0)
    return np.maximum(weights[best, np.arange(len(best))].T, 0)
