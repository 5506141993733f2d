"""The reliability of a structure that weakens while its load is renewed (JCSS Probabilistic Model Code 1, Annex B)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ...numeric import Array
from ..design_point.search import Starts
from ..problem import Problem
from ..results import SamplingResult, shaped
from ..space import Space
from .conditional import Sample, in_one_space, likely_after_test, likely_failures, ratio_error, shares_of

_STEP = 5  # years between evaluations of the margin, after the first few
_PILOT_SAMPLES = 2048
_PILOT_POWERS = (0.6, 0.8, 1.0, 1.0)  # on the weights, round by round: at first no heavy sample may decide a centre
_SAME_PILOT = 1.0  # in β at the start: entries of a batch that are this near share their pilots
_AT_ORIGIN, _AT_START = 0.15, 0.25  # shares of the samples: the first bounds the weights
_BLOCK = 2**13  # samples in memory at once
_NEVER = -1e9  # stands for the logarithm of 0
_HOPELESS = 7.0  # past this hazard under 1 in 1,000 survive, and too few samples are left


class Lifetime(NamedTuple):
    """A row a year, from year 1. Errors are half the 95 % interval, and NaN means that next to none survive."""

    beta: Array  # of failing at any time up to the end of the year
    error: Array
    annual: Array  # of failing in that year, having reached it
    annual_error: Array
    samples: int

    def by(self, year: int) -> SamplingResult:
        """Where next to none survive, it gives only that bound."""
        beta, error = self.beta[year - 1], self.error[year - 1]
        low = np.where(np.isnan(beta), -np.expm1(-_HOPELESS), special.ndtr(-beta - error))
        high = np.where(np.isnan(beta), 1.0, special.ndtr(-beta + error))
        fields = (beta, special.ndtr(-beta), ~np.isnan(beta), low, high)
        beta, pf, converged, low, high = (shaped(np.ravel(each), np.shape(beta)) for each in fields)
        return SamplingResult(beta, pf, converged, (low, high), self.samples)


class _Run(NamedTuple):
    """The samples, and their weighted chances by each knot, shape (knots, samples, entries)."""

    points: Array
    standing: Array
    failed: Array
    from_weakening: Array  # of failures that would not have happened had the structure stayed as it began


def lifetime(
    problem: Problem,
    load: str,
    *,
    years: int,
    period: float = 1,
    renewal: int = 1,
    test: Problem | None = None,
    starts: Starts = (),
    weakening: Mapping[str, float] | None = None,
    watched: Sequence[int] = (),
    samples: int = 4096,
) -> Lifetime:
    """β over the years, for a problem with a constant called `time`, which is 0.

    `load` is the greatest load in `period` years. It takes a new, independent value every `renewal` years, and each
    meets the resistance at the end of its stay. All else is drawn once. `test` was survived at the start.
    `weakening` is a point, in standard deviations, at which the structure weakens fast, and `watched` are the years
    at which β should then be most exact. One that is named twice gets twice the samples.
    """
    knots = np.append(np.arange(_STEP), np.arange(_STEP, years + _STEP, _STEP))
    problem, tested = in_one_space(problem, test) if test else (problem, None)
    space = problem._space
    curves = np.empty((4, years, space.size))
    size = max(_BLOCK // samples, 1)
    with np.errstate(all="ignore"):
        first, axis = likely_failures(space, starts), None
        if tested:
            first, normals = likely_after_test(space, tested, first)
            axis = normals[:, shares_of(first).argmax(axis=0), np.arange(space.size)]
        fast = np.outer(
            [(weakening or {}).get(name, 0) for name in space.marginals], [0.5, 1, 1.5] if weakening else []
        )

        def run(rows: Array, later: Array, count: int, knots: Array) -> _Run:
            centres = np.concatenate([np.zeros((len(first), 1, len(rows))), first[..., rows], later], axis=1)
            rest = np.full(later.shape[1:], 1 - _AT_ORIGIN - _AT_START) / later.shape[1]
            shares = np.vstack([np.full(len(rows), _AT_ORIGIN), _AT_START * shares_of(first[..., rows]), rest])
            along = None if axis is None else axis[:, rows]
            sample = Sample(space.take(rows), load, centres, shares / shares.sum(axis=0), count, along)
            return _run(sample, tested and tested.take(rows), knots, period, renewal)

        def later_failures(entry: int) -> Array:
            """FORM loses its way where weakening has not begun, so pilot samples find them."""
            later, marks = fast, np.unique([0, *watched, years])
            for power in _PILOT_POWERS if weakening else ():
                pilot = run(np.array([entry]), later[..., None], _PILOT_SAMPLES, marks)
                mass = pilot.from_weakening[np.searchsorted(marks, watched or [years]), :, 0].T ** power
                later = np.where(mass.any(axis=0), _centres(pilot.points[..., 0], mass), later[:, -1:])
            return later

        for like in _alike(first):
            later = later_failures(like[len(like) // 2])
            for rows in np.split(like, range(size, len(like), size)):
                found = run(rows, later[..., None].repeat(len(rows), axis=-1), samples, knots)
                for index, row in enumerate(rows):
                    curves[..., row] = _curves(found.standing[..., index], found.failed[..., index], knots, years)
    beta, error, annual, annual_error = curves.reshape(4, years, *problem.shape)
    return Lifetime(beta, error, annual, annual_error, samples)


def _centres(points: Array, mass: Array) -> Array:
    """The weighted means, less the parts that are only noise: each of those would widen the weights for nothing."""
    weights = mass / mass.sum(axis=0)
    means, noise = points @ weights, np.minimum((weights**2).sum(axis=0), 0.25)
    return means * np.maximum(1 - noise / means**2, 0)


def _alike(points: Array) -> list[Array]:
    """The entries of a batch in groups, by the distance to their likeliest failure."""
    distance = np.fmin.reduce(np.linalg.norm(points, axis=0), initial=10)
    order = np.argsort(distance)
    return np.split(order, np.flatnonzero(np.diff(distance[order] // _SAME_PILOT)) + 1)


def _run(sample: Sample, test: Space | None, knots: Array, period: float, renewal: int) -> _Run:
    carried = sample.breaking_load(time=knots[:, None, None])
    carried = np.broadcast_to(carried, (len(knots), *sample.log_weight.shape))
    # A year's load meets the resistance at the end of its stay, or at the knot if that is sooner.
    met = [np.minimum(np.ceil(np.arange(1, knot + 1) / renewal) * renewal, knot) for knot in knots]
    times = np.unique(np.concatenate([[0], *met]))
    if len(times) > len(knots):
        after = np.searchsorted(knots, times).clip(1)
        share = ((times - knots[after - 1]) / np.diff(knots)[after - 1])[:, None, None]
        carried = (1 - share) * carried[after - 1] + share * carried[after]
    log_holds = np.maximum(special.log_ndtr(sample.standardised(carried)) / period, _NEVER)
    log_standing = np.array([log_holds[np.searchsorted(times, each)].sum(axis=0) for each in met])
    log_standing[0] = np.where(carried[0] > 0, 0, _NEVER)
    weight = np.exp(sample.log_weight) * (sample.survives(test) if test else 1)
    failed, unweakened = -weight * np.expm1(log_standing), -weight * np.expm1(knots[:, None, None] * log_holds[0])
    return _Run(sample.points, weight * np.exp(log_standing), failed, np.maximum(failed - 1.001 * unweakened, 0))


def _curves(standing: Array, failed: Array, knots: Array, years: int) -> Array:
    """Of one entry: the four curves of a `Lifetime`."""
    standing, failed = standing[1:], failed[1:]  # what cannot carry its permanent load falls in the first year
    failing = np.maximum(np.diff(failed, axis=0, prepend=0), 0)
    hazards = np.log1p(failing.sum(axis=1) / standing.sum(axis=1))
    yearly = _yearly(np.nan_to_num(hazards, nan=_HOPELESS * _STEP, posinf=_HOPELESS * _STEP))[:years]
    total = np.cumsum(yearly)
    errors = (np.nan_to_num(ratio_error(part.T, standing.T)) for part in (failed, failing))
    spread = [np.interp(np.arange(1, years + 1), knots[1:], error) for error in errors]
    curves = (*_as_beta(total, spread[0]), *_as_beta(yearly, spread[1]))
    return np.where(total < _HOPELESS, curves, np.nan)


def _yearly(hazards: Array) -> Array:
    """The first years are known one by one. Each later step's hazard is shared among its years along the trend."""
    first, later = hazards[:_STEP], hazards[_STEP:]
    rises = np.nan_to_num(np.diff(np.log([first.sum(), *later])), posinf=0, neginf=0)
    before, after = rises, np.append(rises[1:], rises[-1:])
    trend = np.where(before * after > 0, 2 * before * after / (before + after), 0)  # this mean cannot overshoot
    shares = special.softmax(np.outer(trend, np.arange(_STEP) / _STEP), axis=1)
    return np.append(first, later[:, None] * shares)


def _as_beta(hazard: Array, odds_error: Array) -> tuple[Array, Array]:
    """β where the chance of surviving is exp(−hazard), and its error from that of the log odds."""
    beta = special.ndtri_exp(-hazard)
    slope = np.exp(special.log_ndtr(beta) + special.log_ndtr(-beta) + beta**2 / 2) * np.sqrt(2 * np.pi)
    return beta, np.nan_to_num(odds_error * slope)
