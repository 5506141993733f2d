"""Conditional sampling: draw what stays fixed over a structure's life, and integrate the variable load exactly.

The margin must fall with that load. A test is a problem of its own, which shares its
random variables by name and has its own constants. Points have the shape (variables, samples, entries).
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy import special

from ...numeric import Array, Real
from ..design_point.search import Starts, design_points
from ..distributions import Distribution
from ..problem import Problem
from ..space import Space

_TESTED = "tested "  # marks the constant that belongs to the test
_GRID = np.arange(-9, 37, 0.125)[:, None]  # standard normal values at which the load's distribution is inverted
# And those at which the margin is evaluated, beside no load: a few, and more where it does not fall in a line.
_FEW_PROBES, _MORE_PROBES = (
    np.array([[0.0], [5.0]]),
    np.array([-6, -3.5, -1.8, -0.5, 0.7, 1.7, 2.7, 3.7, 5, 7])[:, None],
)
_UNBREAKABLE = 1e30
_CORNER_STEPS, _LONGEST_STEP = 6, 5.0


def in_one_space(problem: Problem, test: Problem) -> tuple[Problem, Space]:
    """The problem, widened to the batch of the test; and the margin that the test left, over the same variables."""
    own = {name: _TESTED + name for name, value in test.variables.items() if not isinstance(value, Distribution)}

    def in_service(**values: Real) -> tuple[Real, Real]:
        return problem.limit_state(**{name: values[name] for name in problem.variables})

    def in_test(**values: Real) -> tuple[Real, Real]:
        return test.limit_state(**{name: values[own.get(name, name)] for name in test.variables})

    carried = {alias: test.variables[name] for name, alias in own.items()}
    both = Problem({**problem.variables, **carried}, in_service, problem.correlation)
    return both, replace(both._space, limit_state=in_test)


def likely_failures(space: Space, starts: Starts) -> Array:
    """A point for each start, shape (variables, starts, entries): NaN if it is lost, the origin if that fails."""
    beta, alpha = design_points(space, starts, 60)
    return -np.maximum(beta, 0) * alpha


def likely_after_test(space: Space, test: Space, points: Array) -> tuple[Array, Array]:
    """From each point, the nearest that survives the test and fails in service, and the test's normal there."""
    for _ in range(_CORNER_STEPS):
        (margin, gradient), (spare, rise) = space.linearise(points), test.linearise(points)
        normals = np.stack([-gradient, rise])
        slopes = np.linalg.norm(normals, axis=1)
        normals /= slopes[:, None]
        # Both conditions as tangent planes: normal · u ≥ distance.
        distances = np.stack([margin, -spare]) / slopes + (normals * points).sum(axis=1)
        cosine = (normals[0] * normals[1]).sum(axis=0)
        both = (distances - cosine * distances[::-1]) / np.maximum(1 - cosine**2, 1e-9)
        farther = np.maximum(distances, 0) * (distances >= distances[::-1])
        step = (np.where((both > 0).all(axis=0), both, farther)[:, None] * normals).sum(axis=0) - points
        points = points + np.nan_to_num(step * np.minimum(1, _LONGEST_STEP / np.linalg.norm(step, axis=0)))
    return points, normals[1]


def shares_of(points: Array) -> Array:
    """Each start's share of the samples: by the root of its chance, so that a lesser way to fail is not missed."""
    chance = special.log_ndtr(-np.linalg.norm(points, axis=0)) / 2
    return special.softmax(np.nan_to_num(chance, nan=-1e9, neginf=-1e9), axis=0)


@lru_cache(maxsize=8)
def _sobol(dimensions: int, count: int) -> Array:
    from scipy.stats import qmc  # takes longer to import than all that `assess` needs

    return qmc.Sobol(dimensions, seed=0).random(count).T + 2.0**-32


class Sample:
    """Quasi-random points from unit normals at `centres` (variables, centres, entries), with their weights.

    `count` is a power of 2. The points lie most evenly along `axis`.
    """

    def __init__(self, space: Space, load: str, centres: Array, shares: Array, count: int, axis: Array | None = None):
        self.space, self.load = space, load
        size = len(space.marginals)
        uniform = _sobol(size + 1, count)
        u = special.ndtri(uniform[1:, :, None])
        if axis is not None:
            mirror = np.nan_to_num(axis) - np.eye(size, 1)
            mirror /= np.maximum(np.linalg.norm(mirror, axis=0), 1e-12)
            u = u - 2 * mirror[:, None] * (u[..., 0].T @ mirror)
        centres = np.nan_to_num(centres, posinf=0, neginf=0)
        if load in space.marginals:
            # The one direction that moves the load and nothing else is left out of the sampling.
            row = list(space.marginals).index(load)
            along = np.eye(size)[:, [row]] if space.cholesky is None else np.linalg.inv(space.cholesky)[..., row].T
            self._spread = 1 / np.linalg.norm(along, axis=0)
            along = (along * self._spread)[:, None]
            u, centres = (points - along * (along * points).sum(axis=0) for points in (u, centres))
        chosen = (uniform[0, :, None, None] > np.cumsum(shares, axis=0)[:-1]).sum(axis=1)
        u = u + centres[:, chosen, np.arange(space.size)]
        exponents = np.einsum("ike,ise->kse", centres, u) - (centres**2).sum(axis=0)[:, None] / 2
        self.log_weight: Array = -special.logsumexp(exponents + np.log(shares)[:, None], axis=0)
        self.points, self.values = u, space.constants | space.physical(u)
        if load in space.marginals:
            self._expected = space.correlate(u)[row]

    def survives(self, test: Space) -> Array:
        return test.margin_of({name: self.values[name] for name in test.marginals}, self.log_weight.shape) > 0

    def breaking_load(self, **changes: Array) -> Array:
        """The load that just breaks each sample; below 0 if none is needed. `changes` may add one leading axis."""
        loads, margins = self._probed(_FEW_PROBES, changes)
        drops = margins[:-1] - margins[1:]
        slopes = drops / np.diff(loads, axis=0)
        if len(slopes) > 1 and not np.allclose(slopes[0], slopes[1], rtol=1e-6, equal_nan=True):
            loads, margins = self._probed(_MORE_PROBES, changes)
            drops = margins[:-1] - margins[1:]
        roots = np.where(drops > 0, loads[:-1] + margins[:-1] / drops * np.diff(loads, axis=0), _UNBREAKABLE)
        crossed = (margins[1:-1] > 0).sum(axis=0)  # the stretch in which it passes 0, or else the nearest
        root = np.take_along_axis(roots, crossed[None], axis=0)[0]
        return np.where((margins[0] > 0) | (drops[0] > 0), root, -_UNBREAKABLE)

    def _probed(self, at: Array, changes: Mapping[str, Array]) -> tuple[Array, Array]:
        marginal = self.space.marginals.get(self.load)
        probes = np.atleast_2d(np.maximum(marginal.from_standard(at), 0) if marginal else self.values[self.load])
        # The load has an axis of its own, so that the resistance is computed once.
        loads = np.vstack([0 * probes[:1], probes])[:, None, None]
        margins = np.subtract(*self.space.limit_state(**{**self.values, **changes, self.load: loads}))
        return loads, np.broadcast_to(margins, np.broadcast_shapes(margins.shape, loads.shape, self.log_weight.shape))

    def standardised(self, load: Array) -> Array:
        """The standard normal value that is as rarely exceeded as `load`, given the rest of the sample."""
        if self.load not in self.space.marginals:
            return np.where(load > self.values[self.load], np.inf, -np.inf)
        table = self.space.marginals[self.load].from_standard(_GRID)
        if (table == table[:, :1]).all():
            z = np.interp(load, table[:, 0], _GRID[:, 0])
        else:
            z = np.stack([np.interp(load[..., i], column, _GRID[:, 0]) for i, column in enumerate(table.T)], axis=-1)
        return np.select([load <= 0, load >= _UNBREAKABLE], [-np.inf, np.inf], (z - self._expected) / self._spread)


def ratio_error(part: Array, whole: Array) -> Array:
    """Half the 95 % interval of log(Σ part / Σ whole) over the samples, which lie along the last axis but one.

    It is the formula for independent points, which overstates the error of quasi-random ones.
    """
    deviations = part / part.sum(axis=-2, keepdims=True) - whole / whole.sum(axis=-2, keepdims=True)
    return 1.96 * np.sqrt((deviations**2).sum(axis=-2))
