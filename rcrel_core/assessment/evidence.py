"""What a proof load adds to β, and the notes that say when evidence has changed it."""

from collections.abc import Iterator
from functools import cached_property, lru_cache, reduce
from operator import or_
from typing import Any

import numpy as np
from scipy import special

from ..model import cores
from ..model.case import Case
from ..numeric import Array, Real
from ..reliability import Distribution, Problem, form
from ..reliability.updating.survived_load import Credit, credit_for_test
from .limit_state import Caution, RandomState
from .problem import section_problem, starts_for
from .states import RANDOM

LEAST_SURVIVAL = 0.01  # a test that the beam was less likely to survive says that the inputs are wrong
_FAR_FROM_BREAKING = 5  # times the test's effect: a section this strong is safe even if FORM cannot reach its failure
STRENGTHS = {name: state for name, state in RANDOM.items() if not state.serviceability}


def problem_in_test(case: Case, state: RandomState, section: Any, load: Real) -> Problem:
    """The section under its permanent load and a known line load."""
    problem = section_problem(case, state, section.under_line_load(), None)
    variables = {**problem.variables, "imposed": load, "model_imposed": 1.0}
    return Problem(variables, problem.limit_state, problem.correlation)


class ProofTest:
    """A line load, or an array of them, that every section of the beam has survived."""

    def __init__(self, case: Case, load: Real):
        self.case, self.load = case, load
        states = (state for state in STRENGTHS.values() if not state.missing_input(case.beam))
        self.sections = [(state, each) for state in states for each in state.sections(case.beam, case.design_code)]

    @cached_property
    def _solved(self) -> dict[tuple[str, str], tuple[Problem, Array]]:
        """Each section's problem and its β of surviving, by limit state and section."""
        solved = {}
        for state, section in self.sections:
            problem = problem_in_test(self.case, state, section, self.load)
            beta = form(problem, starts=starts_for(self.case, state, None)).beta
            if np.isnan(beta).any():
                means = {k: v.mean if isinstance(v, Distribution) else v for k, v in problem.variables.items()}
                resistance, effect = problem.limit_state(**means)
                beta = np.where(np.isnan(beta) & (resistance > _FAR_FROM_BREAKING * effect), np.inf, beta)
            solved[state.name, section.name] = problem, np.where(section.exists, beta, np.inf)
        return solved

    @cached_property
    def breaking(self) -> Any:
        """The chance before the test. Taking the sections as independent errs on the high side."""
        return -np.expm1(sum(special.log_ndtr(beta) for _, beta in self._solved.values()))

    @property
    def credible(self) -> Any:
        return self.breaking <= 1 - LEAST_SURVIVAL

    def counts_at(self, section: Any) -> Any:
        """With no variable load to come, the lightest test would make failure impossible, so it does not count."""
        return self.credible & (section.characteristic.imposed + section.characteristic.snow > 0)

    def credit(self, mode: Any) -> Credit:
        if mode.state.serviceability or not (counts := self.counts_at(mode.section)).any():
            return Credit(np.zeros(()), np.zeros(()))
        test, beta = self._solved[mode.state.name, mode.section.name]
        found = credit_for_test(mode.problem, test, mode.leading or "imposed", beta, mode.starts)
        return Credit(*(np.where(counts, part, 0) for part in found))

    def cautions(self, state: RandomState) -> Iterator[Caution]:
        load, ignored = f"proof load of {self.load:g} kN/m", "so β takes no credit for it"
        sections = [section for of, section in self.sections if of is state]
        counts = reduce(or_, map(self.counts_at, sections))
        yield Caution(counts, f"β allows for the beam having carried a {load} on top of its permanent load.")
        yield Caution(
            counts & (self.breaking > 0.5),
            "The beam as described was more likely to break under that load than to carry it: check both.",
        )
        yield Caution(
            self.breaking > 1 - LEAST_SURVIVAL,
            f"The beam as described could hardly have survived a {load} (a chance under {100 * LEAST_SURVIVAL:g} %), "
            f"{ignored}. Check the load, its unit and the beam.",
        )
        for section in sections:
            unloaded = self.credible & section.exists & ~self.counts_at(section)
            yield Caution(
                unloaded, f"No variable load acts at the {section.name}, so the {load} earns no credit there."
            )
        yield Caution(np.isnan(self.breaking), f"FORM did not converge under the {load}, {ignored}.")


class _Same:
    """A case as a key, by identity: a batch has no hash."""

    def __init__(self, case: Case):
        self.case = case

    def __hash__(self) -> int:
        return id(self.case)

    def __eq__(self, other: Any) -> bool:
        return self.case is other.case


@lru_cache(maxsize=8)
def _test_of(key: _Same) -> ProofTest:
    return ProofTest(key.case, key.case.evidence["proof_load"])


def proof_test(case: Case) -> ProofTest | None:
    """The case's own, solved once for all its sections and limit states."""
    return _test_of(_Same(case)) if "proof_load" in case.evidence else None


def evidence_notes(case: Case, state: RandomState) -> Iterator[Caution]:
    """Every output says when evidence changes β, and when something that was given does not."""
    if count := len(case.evidence.get("cores", ())):
        source = "1 core" if count == 1 else f"{count} cores"
        replaced = ", not from the statistics entered for it" if "fck" in case.statistics else ""
        yield Caution(True, f"β takes the concrete's strength from {source}{replaced}; the code check keeps f_ck.")
        yield from (Caution(*doubt) for doubt in cores.doubts(case.evidence, cores.grade_of(case)))
    if "proof_load" in case.evidence and state.serviceability:
        yield Caution(True, f"The proof load does not change this β: surviving it says nothing of {state.name}.")
    elif test := proof_test(case):
        yield from test.cautions(state)
    if case.exposure:
        yield Caution(True, corrosion_note(case, state))


def corrosion_note(case: Case, state: RandomState) -> str:
    text = f"This β leaves out corrosion in exposure {case.exposure['class']}, and may be much too high"
    return f"{text}." if state.serviceability else f"{text}: the Existing beam page and rcrel life include it."
