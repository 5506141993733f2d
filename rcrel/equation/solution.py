"""An equation solved by its method, and checked by sampling that owes nothing to that method."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from rcrel_core import reliability
from rcrel_core.assessment.analysis import standing_of
from rcrel_core.assessment.findings import beyond_data, is_conclusive, method_findings, samples_unused
from rcrel_core.assessment.mode import CHECK_SAMPLES, believed_beta, contradicts
from rcrel_core.caching import cached_property
from rcrel_core.errors import InputError
from rcrel_core.explore.sweeps import CURVE_SAMPLES, curve_method
from rcrel_core.messages import Detail, Finding, Message
from rcrel_core.model.case import METHODS
from rcrel_core.numeric import Array, Real
from rcrel_core.reliability import FormResult, Problem, Result, SamplingResult

from .equation import Equation, Parameter
from .undefined import chance_of_nan, culprit

_COUNTS, _ENOUGH = (20_000, 500_000), 50  # samples of Monte Carlo in the check; more while a side has under so many
_AT_A_LEVEL = 2000  # samples of subset simulation in the check
_MATTERS, _WORTH_A_WORD = 1e-2, 1e-4  # the chance of no value, over that of failure
_PATIENCE = 5.0  # seconds for the curves of one chart, on a server that others share
_NO_RESULT = Result(np.nan, np.nan, False)
_MEND = "a root, a logarithm or a power needs a positive value, so use a lognormal variable or max(x, 0)"


@dataclass(frozen=True)
class Solution:
    """Everything is computed when first asked for."""

    equation: Equation
    method: str
    samples: int | None = None  # by default, as in Python

    @cached_property
    def form(self) -> FormResult:
        return reliability.form(self.equation.problem)

    def solve(self, method: str, samples: int | None = None) -> Result:
        return self.form if method == "form" else _solved(self.equation.problem, method, samples)

    @cached_property
    def result(self) -> Result:
        """By its own method, unless no β would mean anything."""
        result = _NO_RESULT if self.obstacle else self.solve(self.method, self.samples)
        if isinstance(result, SamplingResult) and not result.converged and self.method != "monte_carlo":
            return _NO_RESULT  # the check has found failures, so it went the wrong way and its bound is false
        return result

    @cached_property
    def _check(self) -> tuple[str, SamplingResult]:
        """Importance sampling can miss a narrow way to fail, so a plain count stands beside it."""
        problem = self.equation.problem
        weighted = reliability.importance_sampling(problem, samples=CHECK_SAMPLES, seed=1)
        for samples in _COUNTS:
            count = reliability.monte_carlo(problem, samples=samples, seed=1)
            is_sharper = _width(count) < _width(weighted)
            if not (count.converged and (is_sharper or contradicts(count, weighted))):
                break
            if samples * min(count.pf, 1 - count.pf) >= _ENOUGH or (samples == _COUNTS[-1] and weighted.converged):
                return "monte_carlo", count
        if weighted.converged:
            return "importance_sampling", weighted
        return "subset_simulation", reliability.subset_simulation(problem, samples=_AT_A_LEVEL, seed=1)

    @property
    def check_method(self) -> str:
        return self._check[0]

    @property
    def sampler(self) -> str:
        return "Monte Carlo" if self.check_method == "monte_carlo" else METHODS[self.check_method].label.lower()

    @property
    def confirmation(self) -> SamplingResult:
        return self._check[1]

    @cached_property
    def disputed(self) -> bool:
        return not self.obstacle and bool(contradicts(self.confirmation, self.result))

    @cached_property
    def believed(self) -> float:
        """The β to act on: sampling's where it contradicts the method."""
        return np.nan if self.obstacle else float(believed_beta(self.result, self.confirmation))

    @property
    def target(self) -> float:
        return self.equation.document["target"]

    @property
    def standing(self) -> str:
        return str(standing_of(self.result, self.believed, self.target))

    @property
    def conclusive(self) -> bool:
        return bool(is_conclusive(self.findings))

    @cached_property
    def obstacle(self) -> Finding | None:
        """Why there can be no β by any method."""
        equation, means = self.equation, self.equation.means
        if not np.isfinite(np.array(equation.formulas(**means))).all():
            text = "{culprit}, so there is no β"
            remedy = "look for a division by 0, a root of a negative value, or a huge power"
            details = {"culprit": culprit(equation, means, or_infinite=True)}
            return Finding("not_a_number", text, details, remedy, leaves_open=True)
        if not equation.random:
            text, remedy = "Nothing is random, so there is no β", "give a variable a distribution and some scatter"
            return Finding("nothing_random", text, remedy=remedy, leaves_open=True)
        if self._share_undefined > _MATTERS:
            return self._undefined("not_a_number", "so there is no β")
        if not self.confirmation.converged:
            return _one_sided(self.confirmation)
        return None

    @cached_property
    def _nan(self) -> tuple[float, Mapping[str, Real]]:
        return chance_of_nan(self.equation.problem, self.form)

    @property
    def _share_undefined(self) -> float:
        return self._nan[0] and self._nan[0] / float(np.fmax(self.confirmation.pf, 1e-300))

    def _undefined(self, kind: str, outcome: str) -> Finding:
        text = "{culprit}. That has a chance of about {chance:.1g}, " + outcome
        details = {"culprit": culprit(self.equation, self._nan[1])}
        return Finding(kind, text, {**details, "chance": self._nan[0]}, _MEND, leaves_open=kind == "not_a_number")

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        found = [self.obstacle] if self.obstacle else self._on_the_result()
        return (*(each for each in found if each.where), *self.equation.findings)

    def _on_the_result(self) -> Iterator[Finding]:
        yield from method_findings(self)
        yield beyond_data(self.believed)
        text = "The verdict turns on the method: {sampler} gives β = {beta:z.2f}, on the other side of the target."
        details: dict[str, Detail] = {"sampler": self.sampler, "beta": float(self.confirmation.beta)}
        differs = (self.confirmation.beta >= self.target) != (self.believed >= self.target)
        yield Finding("near_the_target", text, details, where=differs and self.result.converged, leaves_open=True)
        if self._share_undefined > _WORTH_A_WORD:
            yield self._undefined("seldom_a_number", "too small to move β")
        yield from samples_unused(self.method, self.samples)

    def beta_over(self, changes: Mapping[Parameter, Real]) -> Array:
        """For every combination that `changes` broadcast to, unchecked; NaN where there is no result."""
        shape, method = np.broadcast_shapes(*map(np.shape, changes.values())), curve_method(self.method)
        try:
            problem, possible = self.equation.varied(changes)
        except InputError:  # a correlation that some of them cannot have
            return np.full(shape, np.nan)
        result = _solved(_within(_PATIENCE, problem), method, CURVE_SAMPLES)
        return np.where(possible & np.isfinite(result.beta), result.beta, np.nan)


def _solved(problem: Problem, method: str, samples: int | None) -> Result:
    """`samples` is for a method that takes any."""
    options = {"samples": samples} if samples and METHODS[method].samples else {}
    return getattr(reliability, method)(problem, **options)


def _width(result: SamplingResult) -> float:
    low, high = result.beta_interval
    return float(high) - float(low)


def _within(seconds: float, problem: Problem) -> Problem:
    """The same problem, which is refused once it has taken so long."""
    deadline = time.monotonic() + seconds

    def limit_state(**values: Real) -> tuple[Real, Real]:
        if time.monotonic() > deadline:
            text, remedy = "These curves take more than {seconds:g} s", "choose fewer of them, or FORM or FOSM"
            raise InputError(Message("too_slow", text, {"seconds": seconds}, remedy))
        return problem.limit_state(**values)

    return Problem(problem.variables, limit_state, problem.correlation)


def _one_sided(check: SamplingResult) -> Finding:
    kind, text = "no_failure_region", "No failure region was found: R stayed at or above S wherever the search went"
    if check.pf_interval[0] > 0.5:
        kind, text = "no_safe_region", "It always fails: R stayed below S wherever the search went"
    return Finding(kind, f"{text}, so there is no β. Check the units, and which side is which.", leaves_open=True)
