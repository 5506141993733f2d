"""What a proof load adds to β, and the findings that say when evidence has changed it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from ..caching import cached_property
from ..mechanics.spans import Loads
from ..messages import Detail, Finding, Quantity
from ..model import cores
from ..model.case import Case
from ..model.evidence import PROOF_LOAD
from ..model.places import named
from ..model.sections import Place, Section
from ..numeric import Array, Flag, Real
from ..reliability import Distribution, Problem, form
from ..reliability.updating.survived_load import Credit, credit_for_test
from .limit_state import RandomState
from .problem import section_problem, starts_for
from .states import STRENGTHS

if TYPE_CHECKING:
    from .mode import Mode

LEAST_SURVIVAL = 0.01  # a test that the beam was less likely to survive says that the inputs are wrong
_FAR_FROM_BREAKING = 5  # times the test's effect: a section this strong is safe even if FORM cannot reach its failure


def problem_in_test(case: Case, state: RandomState, section: Place, load: Real) -> Problem:
    """The section under its permanent load and a known line load."""
    assert isinstance(section, Section), "a limit state of collapse is judged at sections"
    problem = section_problem(case, state, section.under_line_load(), "imposed")
    variables = {**problem.variables, "imposed": load, "model_imposed": 1.0}
    return Problem(variables, problem.limit_state, problem.correlation)


class ProofTest:
    """A line load, or an array of them, that every section of the beam has survived."""

    def __init__(self, case: Case, load: Real):
        self.case, self.load = case, load

    @cached_property
    def sections(self) -> list[tuple[RandomState, Place]]:
        beam, code = self.case.beam, self.case.design_code
        states = (state for state in STRENGTHS.values() if not state.missing_input(beam))
        return [(state, each) for state in states for each in state.as_built(beam, code)]

    @cached_property
    def _solved(self) -> dict[tuple[str, str], tuple[Problem, Array]]:
        """Each section's problem and its β of surviving, by limit state and section."""
        solved = {}
        for state, section in self.sections:
            problem = problem_in_test(self.case, state, section, self.load)
            beta = form(problem, starts=starts_for(self.case, state, "imposed")).beta
            if np.isnan(beta).any():
                means = {k: v.mean if isinstance(v, Distribution) else v for k, v in problem.variables.items()}
                resistance, effect = problem.limit_state(**means)
                beta = np.where(np.isnan(beta) & (resistance > _FAR_FROM_BREAKING * effect), np.inf, beta)
            solved[state.name, section.name] = problem, np.where(section.exists, beta, np.inf)
        return solved

    @cached_property
    def breaking(self) -> Array:
        """The chance before the test. Taking the sections as independent errs on the high side."""
        return -np.expm1(sum(special.log_ndtr(beta) for _, beta in self._solved.values()))

    @property
    def credible(self) -> Array:
        return self.breaking <= 1 - LEAST_SURVIVAL

    def counts_at(self, section: Place) -> Array:
        """With no variable load to come, the lightest test would make failure impossible, so it does not count."""
        return self.credible & (section.characteristic.imposed + section.characteristic.snow > 0)

    def credit(self, mode: "Mode") -> Credit:
        if mode.limit_state.serviceability or not (counts := self.counts_at(mode.section)).any():
            return Credit(np.zeros(()), np.zeros(()))
        test, beta = self._solved[mode.limit_state.name, mode.section.name]
        found = credit_for_test(mode.problem, test, mode.load, beta, mode.starts)
        return Credit(*(np.where(counts, part, 0) for part in found))

    def _fails_unloaded(self, state: RandomState, section: Place) -> Flag:
        code = self.case.design_code
        permanent = [Loads(each.permanent, 0.0) for each in code.combinations]
        drawn = next(each for each in state.sections(self.case.beam, code) if each.name == section.name)
        checks = state.verify(drawn, self.case.beam, replace(code, combine=lambda *_: permanent))
        return reduce(or_, (check.utilisation > 1 for check in checks))

    def findings(self, state: RandomState) -> Iterator[Finding]:
        details: dict[str, Detail] = {"load": PROOF_LOAD.of(self.load)}
        sections = [section for of, section in self.sections if of is state]
        counts = reduce(or_, map(self.counts_at, sections))
        text = "β allows for the beam having carried a proof load of {load} on top of its permanent load."
        text += " It is taken to have lain on the whole beam at once." if self.case.beam.spans else ""
        yield Finding("proof_load_counted", text, details, where=counts)
        text = "The beam as described was more likely to break under that load than to carry it: check both."
        yield Finding("proof_load_unlikely", text, details, where=counts & (self.breaking > 0.5), leaves_open=True)
        yield Finding(
            "proof_load_incredible",
            "The beam as described could hardly have survived a proof load of {load} (a chance under {least}), "
            "so β takes no credit for it. Check the load, its unit and the beam.",
            details | {"least": Quantity(100 * LEAST_SURVIVAL, "%")},
            where=self.breaking > 1 - LEAST_SURVIVAL,
            leaves_open=True,
        )
        for section in sections:
            yield Finding(
                "proof_load_on_weak_beam",
                "The credit for the proof load rests on a beam that fails the code under its permanent load alone",
                details,
                "check its drawing and its loads",
                part=section.name,
                where=self.counts_at(section) & section.exists & self._fails_unloaded(state, section),
                leaves_open=True,
            )
            yield Finding(
                "proof_load_idle",
                "No variable load acts at {section}, so the proof load of {load} earns no credit there.",
                details | {"section": named(section.name)},
                part=section.name,
                where=self.credible & section.exists & ~self.counts_at(section),
            )
        text = "FORM did not converge under the proof load of {load}, so β takes no credit for it."
        yield Finding("proof_load_unsolved", text, details, where=np.isnan(self.breaking))


def proof_test(case: Case) -> ProofTest | None:
    return ProofTest(case, case.evidence["proof_load"]) if "proof_load" in case.evidence else None


def evidence_findings(case: Case, state: RandomState, test: ProofTest | None) -> Iterator[Finding]:
    """Every output says when evidence changes β, and when something that was given does not."""
    if "cores" in case.evidence and "fck" not in state.variables:
        yield Finding("cores_unused", "The cores do not change this β, which owes nothing to the concrete's strength.")
    elif count := len(case.evidence.get("cores", ())):
        source = "1 core" if count == 1 else "{count} cores"
        replaced = ", not from the statistics entered for it" if "fck" in case.statistics else ""
        text = f"β takes the concrete's strength from {source}{replaced}; the code check keeps f_ck."
        yield Finding("cores_used", text, {"count": count})
        yield from cores.doubts(case.evidence, cores.grade_of(case))
    if test and state.serviceability:
        text = "The proof load does not change this β: surviving it says nothing of {state}."
        yield Finding("proof_load_unused", text, {"state": state.noun})
    elif test:
        yield from test.findings(state)
