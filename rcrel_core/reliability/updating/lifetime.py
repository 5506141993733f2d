"""The reliability of a structure that weakens while its load is renewed (JCSS Probabilistic Model Code 1, Annex B)."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from ...numeric import Array
from ..design_point.search import Starts
from ..problem import Problem
from ..space import Space
from .conditional import Sample, in_one_space, likely_after_test, likely_failures, ratio_error, shares_of

_STEP = 5  # years between evaluations of the margin, after the first few
_PILOTS = 2
_WATCHED = (0.02, 0.05, 0.1, 0.2, 0.4, 1.0)  # shares of the horizon by which the pilots look for failures
_AT_ORIGIN, _AT_START = 0.15, 0.25  # shares of the samples: the first bounds the weights
_NEVER = -1e9  # stands for the logarithm of 0
_HOPELESS = 7.0  # past this hazard under 1 in 1,000 survive, and too few samples are left


class Lifetime(NamedTuple):
    """One value a year, from year 1. Errors are half the 95 % interval, and NaN means that next to none survive."""

    beta: Array  # of failing at any time up to the end of the year
    error: Array
    annual: Array  # of failing in that year, having reached it
    annual_error: Array


class _Run(NamedTuple):
    """The samples, and their weighted chances by each knot, shape (knots, samples)."""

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
    samples: int = 4096,
) -> Lifetime:
    """β over the years, for one problem with a constant called `time`, which is 0.

    `load` is the greatest load in `period` years. It takes a new, independent value every `renewal` years, and each
    meets the resistance at the end of its stay. All else is drawn once. `test` was survived at the start.
    `weakening` is a point, in standard deviations, at which the structure weakens fast.
    """
    knots = np.append(np.arange(_STEP), np.arange(_STEP, years + _STEP, _STEP))
    problem, tested = in_one_space(problem, test) if test else (problem, None)
    space = problem._space
    with np.errstate(all="ignore"):
        first, axis = likely_failures(space, starts), None
        if tested:
            first, normals = likely_after_test(space, tested, first)
            axis = normals[:, shares_of(first).argmax()]

        def run(later: Array, count: int) -> _Run:
            centres = np.hstack([np.zeros((len(first), 1)), first[..., 0], later])
            rest = np.full(later.shape[1], 1 - _AT_ORIGIN - _AT_START) / later.shape[1]
            shares = np.concatenate([[_AT_ORIGIN], _AT_START * shares_of(first)[:, 0], rest])
            sample = Sample(space, load, centres[..., None], shares[:, None] / shares.sum(), count, axis)
            return _run(sample, tested, knots, period, renewal)

        # FORM loses its way where weakening has not begun, so pilot samples find the later failures.
        later = np.outer(
            [(weakening or {}).get(name, 0) for name in space.marginals], [0.5, 1, 1.5] if weakening else []
        )
        for _ in range(_PILOTS if weakening else 0):
            pilot = run(later, min(samples // 4, 1024))
            # The power keeps one heavy sample from deciding a centre.
            mass = pilot.from_weakening[np.searchsorted(knots, years * np.array(_WATCHED))].T ** 0.75
            later = np.where(mass.any(axis=0), pilot.points @ mass / mass.sum(axis=0), later[:, -1:])
        return _curves(run(later, samples), knots, years)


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
    log_holds = np.maximum(special.log_ndtr(sample.standardised(carried))[..., 0] / period, _NEVER)
    log_standing = np.array([log_holds[np.searchsorted(times, each)].sum(axis=0) for each in met])
    log_standing[0] = np.where(carried[0, :, 0] > 0, 0, _NEVER)
    weight = (np.exp(sample.log_weight) * (sample.survives(test) if test else 1))[:, 0]
    failed, unweakened = -weight * np.expm1(log_standing), -weight * np.expm1(knots[:, None] * log_holds[0])
    return _Run(
        sample.points[..., 0], weight * np.exp(log_standing), failed, np.maximum(failed - 1.001 * unweakened, 0)
    )


def _curves(run: _Run, knots: Array, years: int) -> Lifetime:
    standing, failed = run.standing[1:], run.failed[1:]  # what cannot carry its permanent load falls in the first year
    failing = np.maximum(np.diff(failed, axis=0, prepend=0), 0)
    hazards = np.log1p(failing.sum(axis=1) / standing.sum(axis=1))
    yearly = _yearly(np.nan_to_num(hazards, nan=_HOPELESS * _STEP, posinf=_HOPELESS * _STEP))[:years]
    total = np.cumsum(yearly)
    errors = (np.nan_to_num(ratio_error(part.T, standing.T)) for part in (failed, failing))
    spread = [np.interp(np.arange(1, years + 1), knots[1:], error) for error in errors]
    curves = (*_as_beta(total, spread[0]), *_as_beta(yearly, spread[1]))
    return Lifetime(*(np.where(total < _HOPELESS, curve, np.nan) for curve in curves))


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
