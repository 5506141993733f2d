"""One limit state of one case: the code check and the reliability of its worst part."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..caching import cached_property
from ..messages import Finding
from ..model.beam import batch_shape
from ..model.case import Case, shape_of
from ..model.sections import Place
from ..numeric import Array, Flag, Index, Real, Text, highest, pick
from ..reliability import FormResult, Problem, Result, SamplingResult
from .code_check import CodeCheck, worst_of, worst_part
from .corrosion import corrodes
from .drag import Drag
from .evidence import ProofTest, proof_test
from .findings import findings_of, is_conclusive
from .limit_state import RandomState
from .mode import Mode
from .searches import Searches
from .stacks import Stack, stacks_of
from .states import RANDOM, STATES, targets_of

IDLE = 0.1  # below this utilisation, a section with no β is taken to be too safe for the search to reach its failure
MEETS, BELOW, NO_RESULT, WAITING = "meets target", "below target", "no result", "waiting"
_Result = TypeVar("_Result", bound=Result)


class Analysis:
    """Everything is computed when first asked for, and works on a batch as on one beam."""

    sampler = "importance sampling"

    def __init__(
        self,
        case: Case,
        state: str,
        confirm: bool | float = True,
        test: ProofTest | None = None,
        drag: Drag | None = None,
    ):
        """`confirm`: sampling checks every β, none, or those within this distance of their target.

        `test` is the case's proof test, where another analysis has it already.
        `drag` makes this one of its frames, which decides what sampling checks.
        """
        self.case, self.state, self.confirm, self.drag = case, state, confirm, drag
        self.code, self.limit_state = case.design_code, STATES[state]
        self.proof_test = test or proof_test(case)
        self.curves: dict[Hashable, dict[str, Array]] = {}  # what `sweeps` has solved,
        self.inputs: list[str] = []  # and what it found can have a curve

    def under(self, case: Case, drag: Drag | None = None) -> "Analysis":
        """Of the same beam and concrete under another code. Where it can, it takes over these sections' statics."""
        alike = self.limit_state.has_the_same_sections_under_any_code(case.beam)
        return _UnderAnotherCode(self, case, drag) if alike else Analysis(case, self.state, drag=drag)

    @property
    def random_state(self) -> RandomState:
        """The limit state, if it is one that has a β."""
        return RANDOM[self.state]

    @property
    def method(self) -> str:
        return self.case.method

    @property
    def target(self) -> float:
        return targets_of(self.case)[self.state].over_design_life

    @cached_property
    def sections(self) -> Sequence[Place]:
        return self.limit_state.sections(self.case.beam, self.code)

    @cached_property
    def stacks(self) -> list[Stack]:
        return stacks_of(self.sections, batch_shape(self.case.beam), self.code)

    @cached_property
    def checks(self) -> list[CodeCheck]:
        return self.limit_state.checks_of(self.stacks, [each.name for each in self.sections], self.case.beam, self.code)

    @cached_property
    def check(self) -> CodeCheck:
        return worst_of(self.checks)

    @property
    def most_utilised(self) -> Text:
        return worst_part(self.checks)

    @cached_property
    def modes(self) -> list[Mode]:
        if self.state not in RANDOM:
            return []
        sections = self.random_state.as_built(self.case.beam, self.code, self.sections)
        if self.drag:
            return self.drag.modes(self.case, self.random_state, sections, self.proof_test)
        searches = Searches(self.case, self.random_state, sections)
        return [Mode(self.case, self.random_state, each, searches, self.confirm, self.proof_test) for each in sections]

    @property
    def waits(self) -> bool:
        return bool(self.modes) and self.modes[0].waits

    @property
    def corrodes(self) -> bool:
        return self.state in RANDOM and corrodes(self.case, self.random_state)

    @cached_property
    def uncorroded(self) -> "Analysis":
        """The same with no exposure."""
        return Analysis(replace(self.case, exposure={}), self.state, self.confirm, self.proof_test)

    @cached_property
    def parts(self) -> dict[str, "Analysis"]:
        return {check.part: _Part(self, check) for check in self.checks}

    @cached_property
    def companions(self) -> list["Analysis"]:
        return [Analysis(self.case, name, test=self.proof_test) for name in self.limit_state.companions]

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return findings_of(self)

    @property
    def conclusive(self) -> Flag:
        return is_conclusive(self.findings)

    def _weakest(self, results: Sequence[Result], betas: Sequence[Real]) -> Index:
        """Entry by entry, the index of the mode that governs. One with no result does, unless it is idle."""
        if len(results) == 1:
            return 0
        weakness = []
        for mode, result, beta in zip(self.modes, results, betas, strict=True):
            bound = result.beta_interval[0] if isinstance(result, SamplingResult) else -np.inf
            if np.isnan(beta).any():
                beta = np.where(np.isnan(beta), np.where(self.is_idle(mode), np.inf, bound), beta)
            weakness.append(np.where(mode.section.exists, -beta, -np.inf))
        return highest(weakness, tie=1e-6)

    def is_idle(self, mode: Mode) -> Flag:
        """Whether the mode's section hardly counts."""
        own = (check.utilisation for check in self.checks if check.part == mode.section.name)
        return next(own, self.check.utilisation) < IDLE

    def _worst(self, results: Sequence[_Result]) -> _Result:
        return _picked(self._weakest(results, [result.beta for result in results]), results)

    def solve(self, method: str, samples: int) -> Result:
        return self._worst([mode.solve(method, samples) for mode in self.modes])

    @cached_property
    def governing(self) -> Index:
        """Entry by entry, the index of the mode with the lowest believed β."""
        if len(self.modes) == 1:
            return 0
        return self._weakest([mode.result for mode in self.modes], [mode.believed for mode in self.modes])

    @property
    def mode(self) -> Mode:
        """The one that governs; in a batch, that governs most often."""
        return self.modes[np.bincount(np.ravel(self.governing)).argmax()]

    @property
    def section_name(self) -> Text:
        """Of the section that governs β."""
        return np.array([mode.section.name for mode in self.modes], dtype=object)[self.governing]

    @property
    def problem(self) -> Problem:
        return self.mode.problem

    @cached_property
    def form(self) -> FormResult:
        """For one beam, of the mode that governs. A batch is spared the sampling that settles that."""
        return self._worst([mode.form for mode in self.modes]) if shape_of(self.case) else self.mode.form

    @cached_property
    def result(self) -> Result:
        """By the case's own method."""
        return _picked(self.governing, [mode.result for mode in self.modes])

    @cached_property
    def confirmation(self) -> SamplingResult:
        return pick(self.governing, [mode.confirmation for mode in self.modes])

    @cached_property
    def disputed(self) -> Flag:
        return pick(self.governing, [mode.disputed for mode in self.modes])

    @cached_property
    def believed(self) -> Real:
        """The β to act on: sampling's where it contradicts an approximation."""
        return pick(self.governing, [mode.believed for mode in self.modes])

    @property
    def believed_pf(self) -> Real:
        return np.where(self.disputed, self.confirmation.pf, self.result.pf)[()]

    @cached_property
    def standing(self) -> Text:
        return WAITING if self.waits else standing_of(self.result, self.believed, self.target)


def standing_of(result: Result, believed: Real, target: float) -> Text:
    """MEETS, BELOW or NO_RESULT. Sampling that saw no failure may still settle it."""
    low, high = result.beta_interval if isinstance(result, SamplingResult) else (np.nan, np.nan)
    meets = np.where(np.isnan(believed), low, believed) >= target
    below = np.where(np.isnan(believed), high, believed) < target
    return np.where(meets, MEETS, np.where(below, BELOW, NO_RESULT))[()]


class _Part(Analysis):
    """One section, or one criterion, by itself. A criterion that β is not about has no modes."""

    def __init__(self, whole: Analysis, check: CodeCheck):
        super().__init__(whole.case, whole.state, whole.confirm, whole.proof_test, whole.drag)
        # The whole is not kept: a circle of references would hold a batch's arrays until the next collection.
        self._sections, self._check = whole.sections, check
        self._modes = [mode for mode in whole.modes if mode.section.name == check.part]
        self._uncorroded = whole.uncorroded if whole.corrodes and not whole.waits else None

    @property
    def uncorroded(self) -> Analysis:
        return self._uncorroded.parts[self._check.part] if self._uncorroded else self

    @property
    def sections(self) -> Sequence[Place]:
        return self._sections

    @property
    def checks(self) -> list[CodeCheck]:
        return [self._check]

    @property
    def modes(self) -> list[Mode]:
        return self._modes


class _UnderAnotherCode(Analysis):
    def __init__(self, first: Analysis, case: Case, drag: Drag | None):
        super().__init__(case, first.state, drag=drag)
        self._first = first
        self._own = {"fck": case.beam.fck, "cylinder_ratio": self.code.cylinder_ratio, "factors": self.code.replaced}

    @cached_property
    def sections(self) -> Sequence[Place]:
        return [each.changed(**self._own) for each in self._first.sections]

    @cached_property
    def checks(self) -> list[CodeCheck]:
        first = self._first
        if self.code is first.code:
            return first.checks
        stacks = [replace(each, place=each.place.changed(**self._own)) for each in first.stacks]
        return self.limit_state.checks_of(stacks, [each.name for each in first.sections], self.case.beam, self.code)


def _picked(index: Index, results: Sequence[_Result]) -> _Result:
    """Modes have different variables and starts, so the points that their searches found cannot be merged."""
    return pick(index, [replace(each, found=None) if isinstance(each, FormResult) else each for each in results])


def analyses_of(case: Case, states: Iterable[str], drag: Drag | None = None) -> dict[str, Analysis]:
    """Those of these limit states that the beam's inputs allow. They share one proof test."""
    test, possible = proof_test(case), (name for name in states if not STATES[name].missing_input(case.beam))
    return {name: Analysis(case, name, test=test, drag=drag) for name in possible}
