"""One way to fail: a section under one leading load, solved, and checked by sampling."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .. import reliability
from ..model.case import METHODS, Case
from ..numeric import pick
from ..reliability import FormResult, Problem, Result, SamplingResult
from ..reliability.updating.survived_load import Credit
from .evidence import proof_test
from .limit_state import RandomState
from .problem import section_problem, starts_for
from .states import targets_of

CHECK_SAMPLES = 4000
SCREENING_SAMPLES = 400  # a first look at the many beams of a large batch
DOUBT = 0.1  # in β, beyond sampling error
BEYOND_DOUBT = 8.0  # past this β, a Pf of 1e-15, a difference decides nothing


@dataclass(frozen=True)
class Mode:
    """Everything is computed when first asked for, and works on a batch as on one beam."""

    case: Case
    state: RandomState
    section: Any
    leading: str | None = None
    confirm: bool | float = True  # check every entry, none, or those within this distance of their target

    @cached_property
    def problem(self) -> Problem:
        return section_problem(self.case, self.state, self.section, self.leading)

    @property
    def starts(self) -> list[dict[str, float]]:
        return starts_for(self.case, self.state, self.leading)

    def solve(self, method: str, **sampling: Any) -> Any:
        options: dict[str, Any] = dict(sampling) if METHODS[method].samples else {}
        if method in ("form", "sorm", "importance_sampling"):
            options["starts"] = self.starts
        if method == "importance_sampling":
            options["around"] = self.form
        return self.with_proof_load(getattr(reliability, method)(self.problem, **options))

    @cached_property
    def credit(self) -> Credit | None:
        """For a proof load, which `problem` knows nothing of."""
        test = proof_test(self.case)
        return test.credit(self) if test else None

    def with_proof_load(self, result: Any) -> Any:
        return self.credit.applied_to(result) if self.credit else result

    @cached_property
    def form(self) -> FormResult:
        return self.solve("form")

    @cached_property
    def result(self) -> Result:
        """By the case's own method."""
        if self.case.method == "form":
            return self.form
        return self.solve(self.case.method, samples=self.case.sample_count)

    @cached_property
    def confirmation(self) -> SamplingResult:
        """NaN for an entry that was not checked."""
        if self.confirm is True:
            return self.solve("importance_sampling", samples=CHECK_SAMPLES, seed=1)
        own, target = self.result.beta, targets_of(self.case)[self.state.name].over_design_life
        near = np.abs(own - target) < self.confirm
        first = self.solve("importance_sampling", samples=SCREENING_SAMPLES, seed=1, where=near)
        unclear = near & ~(np.abs(first.beta - own) < DOUBT / 2)
        second = self.solve("importance_sampling", samples=CHECK_SAMPLES, seed=1, where=unclear)
        return replace(pick(np.asarray(unclear, dtype=int), [first, second]), samples=CHECK_SAMPLES)

    @cached_property
    def disputed(self) -> Any:
        """Whether the quick sampling check contradicts the result."""
        low, high = self.confirmation.beta_interval
        own = self.result.beta_interval if isinstance(self.result, SamplingResult) else (self.result.beta,) * 2
        apart = (own[1] < low - DOUBT) | (own[0] > high + DOUBT)
        return apart & (np.minimum(np.abs(self.result.beta), np.abs(self.confirmation.beta)) < BEYOND_DOUBT)

    @cached_property
    def believed(self) -> Any:
        """The β to act on: sampling's where it contradicts an approximation."""
        return np.where(self.disputed, self.confirmation.beta, self.result.beta)[()]
