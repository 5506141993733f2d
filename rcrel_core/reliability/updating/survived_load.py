"""What surviving a known load proves: P(failure | survival) = P(failure) × P(survival | failure) ÷ P(survival)."""

from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy import special

from ...numeric import Array, Real
from ..design_point.search import Starts
from ..problem import Problem
from ..results import Result, SamplingResult, shaped
from ..space import Space
from .conditional import Sample, in_one_space, likely_after_test, likely_failures, ratio_error, shares_of

_Result = TypeVar("_Result", bound=Result)
_SAMPLES = {4: 4096, 64: 1024, 1024: 256, np.inf: 128}  # for each entry, in batches up to these sizes
_BLOCK = 2**14  # samples in memory at once


class Credit(NamedTuple):
    """The logarithm of the factor by which a survived test lowers Pf, and half its 95 % interval."""

    log_factor: Array
    error: Array

    def beta(self, before: Real, errors: float = 0.0) -> Array:
        """β after the test. `errors` of 1 or −1 give the ends of its interval."""
        factor = np.minimum(self.log_factor - errors * self.error, 0)
        return np.where(factor == 0, before, -special.ndtri_exp(special.log_ndtr(-before) + factor))[()]

    def applied_to(self, result: _Result) -> _Result:
        """A design point and its α stay those of the untested structure."""
        beta, pf = np.asarray(self.beta(result.beta)), np.asarray(result.pf * np.exp(self.log_factor))
        changes: dict[str, Any] = {"beta": shaped(beta, beta.shape), "pf": shaped(pf, pf.shape)}
        if isinstance(result, SamplingResult):
            low, high = result.pf_interval
            factors = np.exp(np.minimum([self.log_factor - self.error, self.log_factor + self.error], 0))
            changes["pf_interval"] = (low * factors[0], high * factors[1])
        return replace(result, **changes)


def credit_for_test(problem: Problem, test: Problem, load: str, beta_test: Real, starts: Starts = ()) -> Credit:
    """`load` is the future's variable load, and `beta_test` the β of surviving the test.

    P(survival | failure) is sampled. As a factor on any method's Pf it leaves that unchanged by a trifling test.
    """
    both, tested = in_one_space(problem, test)
    space = both._space
    count = next(count for size, count in _SAMPLES.items() if space.size <= size)
    with np.errstate(all="ignore"):
        failures = likely_failures(space, starts)
        corners, normals = likely_after_test(space, tested, failures)
        parts = []
        for start in range(0, space.size, _BLOCK // count):
            rows = np.arange(start, min(start + _BLOCK // count, space.size))
            points = (values[..., rows] for values in (failures, corners, normals))
            parts.append(_survivors_among_failures(space.take(rows), tested.take(rows), load, count, *points))
    log_share, error = np.concatenate(parts, axis=1).reshape(2, *both.shape)
    return Credit(np.minimum(log_share - special.log_ndtr(beta_test), 0), np.nan_to_num(error))


def _survivors_among_failures(
    space: Space, test: Space, load: str, count: int, failures: Array, corners: Array, normals: Array
) -> Array:
    shares = shares_of(corners)
    axis = normals[:, shares.argmax(axis=0), np.arange(space.size)]
    centres = np.concatenate([failures, corners], axis=1)
    sample = Sample(space, load, centres, np.concatenate([shares_of(failures) / 4, shares * 3 / 4]), count, axis)
    failing = sample.log_weight + special.log_ndtr(-sample.standardised(sample.breaking_load()[0]))
    logs = np.stack([np.where(sample.survives(test), failing, -np.inf), failing])
    totals = special.logsumexp(logs, axis=1)
    log_share = np.where(np.isfinite(totals[1]), totals[0] - totals[1], 0)
    return np.stack([log_share, ratio_error(*np.exp(logs - totals[:, None]))])
