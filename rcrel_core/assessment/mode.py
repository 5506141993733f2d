"""One way to fail: one section, solved, and checked by sampling."""

from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

import numpy as np

from .. import reliability
from ..caching import cached_property
from ..model.case import Case
from ..model.sections import Place
from ..model.targets import DESIGN_LIFE
from ..numeric import Flag, Real, anywhere, pick
from ..reliability import FormResult, Problem, Result, SamplingResult
from ..reliability.design_point.search import Start
from ..reliability.updating.lifetime import Lifetime
from ..reliability.updating.survived_load import Credit
from .corrosion import corrodes, section_life
from .evidence import ProofTest
from .limit_state import RandomState
from .problem import variable_load
from .searches import Searches, section_starts
from .states import targets_of

CHECK_SAMPLES = 4000
SCREENING_SAMPLES = 400  # a first look at the many beams of a large batch
DOUBT = 0.1  # in β, beyond sampling error
BEYOND_DOUBT = 8.0  # past this β, a Pf of 1e-15, a difference decides nothing
_UNSOLVED = FormResult(np.nan, np.nan, False, {}, {})
_Result = TypeVar("_Result", bound=Result)


class Checked(Protocol):
    """A method's result beside sampling's: a beam's `Analysis`, or the solution of a user's own equation."""

    @property
    def method(self) -> str: ...
    @property
    def sampler(self) -> str:
        """The check's method, in words."""

    @property
    def result(self) -> Result: ...
    @property
    def confirmation(self) -> SamplingResult: ...
    @property
    def disputed(self) -> Flag: ...
    @property
    def believed(self) -> Real: ...


@dataclass(frozen=True)
class Mode:
    """Everything is computed when first asked for, and works on a batch as on one beam."""

    case: Case
    limit_state: RandomState
    section: Place
    searches: Searches  # FORM, shared with the other sections
    confirm: bool | float = True  # check every entry, none, or those within this distance of their target
    proof_test: ProofTest | None = None
    hurried: bool = False  # it is a frame of a drag

    @property
    def waits(self) -> bool:
        """Whether it is too slow to solve in a hurry."""
        return self.hurried and (self.corrodes or bool(self.proof_test and not self.limit_state.serviceability))

    @property
    def load(self) -> str:
        return variable_load(self.case)

    @cached_property
    def problem(self) -> Problem:
        """With no corrosion and no proof load."""
        return self.searches.problem_of(self.section)

    @property
    def starts(self) -> list[Start]:
        return section_starts(self.case, self.limit_state, [self.section])

    def solve(self, method: str, samples: int) -> Result:
        """`samples` is for a method that takes any. Corrosion has a method of its own."""
        if self.waits:
            return _UNSOLVED
        if self.corrodes:
            return self._corroded
        match method:
            case "form":
                return self.form
            case "importance_sampling":
                return self._sampled(samples)
            case "sorm":
                return self.with_proof_load(reliability.sorm(self.problem, starts=self.starts))
            case "fosm":
                return self.with_proof_load(reliability.fosm(self.problem))
        return self.with_proof_load(getattr(reliability, method)(self.problem, samples=samples))

    def _sampled(self, samples: int, seed: int = 0, where: Flag = True) -> SamplingResult:
        found = reliability.importance_sampling(
            self.problem, samples=samples, seed=seed, starts=self.starts, around=self.form, where=where
        )
        return self.with_proof_load(found)

    @property
    def corrodes(self) -> bool:
        return corrodes(self.case, self.limit_state)

    @cached_property
    def life(self) -> Lifetime:
        """β year by year."""
        return section_life(self)

    @cached_property
    def _corroded(self) -> SamplingResult:
        return self.life.by(DESIGN_LIFE)

    @cached_property
    def credit(self) -> Credit | None:
        """For a proof load, which `problem` knows nothing of."""
        return self.proof_test.credit(self) if self.proof_test else None

    def with_proof_load(self, result: _Result) -> _Result:
        return self.credit.applied_to(result) if self.credit else result

    @cached_property
    def form(self) -> FormResult:
        """With no corrosion."""
        return _UNSOLVED if self.waits else self.with_proof_load(self.searches.results[self.section.name])

    @cached_property
    def result(self) -> Result:
        """By the case's own method."""
        return self.solve(self.case.method, self.case.sample_count)

    @cached_property
    def confirmation(self) -> SamplingResult:
        """NaN for an entry that was not checked."""
        if self.corrodes and not self.waits:
            return self._corroded
        if self.confirm is True:
            return self._sampled(CHECK_SAMPLES, seed=1)
        own, target = self.result.beta, targets_of(self.case)[self.limit_state.name].over_design_life
        near = np.abs(own - target) < self.confirm
        if not anywhere(near):
            return _unchecked(own)
        first = self._sampled(SCREENING_SAMPLES, seed=1, where=near)
        unclear = near & ~(np.abs(first.beta - own) < DOUBT / 2)
        second = self._sampled(CHECK_SAMPLES, seed=1, where=unclear)
        return replace(pick(np.asarray(unclear, dtype=int), [first, second]), samples=CHECK_SAMPLES)

    @cached_property
    def disputed(self) -> Flag:
        return contradicts(self.confirmation, self.result)

    @cached_property
    def believed(self) -> Real:
        return believed_beta(self.result, self.confirmation)


def _unchecked(like: Real) -> SamplingResult:
    zeros = np.zeros_like(like)[()]
    return SamplingResult(zeros + np.nan, zeros + np.nan, zeros > 0, (zeros, zeros + 1), 0)


def contradicts(check: SamplingResult, result: Result) -> Flag:
    """Whether the quick sampling check lies clear of the result.

    Sampling errs by missing failures, so those that the result itself has sampled are never set aside.
    """
    low, high = check.beta_interval
    if isinstance(result, SamplingResult):
        apart = result.beta_interval[0] > high + DOUBT
    else:
        apart = (result.beta < low - DOUBT) | (result.beta > high + DOUBT)
    return apart & (np.minimum(np.abs(result.beta), np.abs(check.beta)) < BEYOND_DOUBT)


def believed_beta(result: Result, check: SamplingResult) -> Real:
    """The β to act on: sampling's where it contradicts an approximation."""
    return np.where(contradicts(check, result), check.beta, result.beta)[()]
