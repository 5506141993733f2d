"""FORM for all the sections of one limit state at once."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..caching import cached_property
from ..model.case import Case, shape_of
from ..model.sections import Place, Section
from ..numeric import Array, Flag, Real, anywhere
from ..reliability import FormResult, Problem
from ..reliability.design_point.search import Start
from ..reliability.form import searched
from .limit_state import RandomState
from .problem import nominals, section_problem, span_is_random, starts_for, variable_load
from .stacks import Stack, stacks_of

# In standard deviations, the step that ends a search from `near`: of one beam, which leaves under 0.001 in β,
# and of the beams on its curves, which leaves about 0.02.
_CLOSE, _ROUGH = 0.05, 0.25


@dataclass(frozen=True)
class Searches:
    case: Case
    state: RandomState
    sections: Sequence[Place]
    near: Mapping[str, FormResult] = field(default_factory=dict)  # by section, a like beam's: a batch's only starts
    known: Mapping[str, FormResult] = field(default_factory=dict)  # by section, this beam's own, from a batch

    @cached_property
    def results(self) -> dict[str, FormResult]:
        """By section, with no corrosion and no proof load."""
        if all(each.name in self.known and self.known[each.name].converged for each in self.sections):
            return {each.name: self.known[each.name] for each in self.sections}
        results: dict[str, FormResult] = {}
        by_name, shape = {section.name: section for section in self.sections}, shape_of(self.case)
        for stack in stacks_of(self.sections, shape, self.case.design_code, self._apart):
            if len(stack.names) == 1:
                problem = self.problem_of(stack.place)
            else:
                load = variable_load(self.case)
                problem = section_problem(self.case, self.state, stack.place, load, stack.whole_shape)
            near = self._near(stack)
            if near and shape:
                found = searched(problem, near=near, settled=_ROUGH)
            else:
                starts = section_starts(self.case, self.state, [by_name[name] for name in stack.names])
                found = searched(problem, starts, near=near, settled=_CLOSE) if near else searched(problem, starts)
            results |= zip(stack.names, _split(found, stack), strict=True)
        return results

    def problem_of(self, section: Place) -> Problem:
        if section.name not in self._problems:
            self._problems[section.name] = section_problem(self.case, self.state, section, variable_load(self.case))
        return self._problems[section.name]

    @cached_property
    def _problems(self) -> dict[str, Problem]:
        return {}

    def _apart(self, section: Place) -> Hashable:
        """A random span needs each section's own statics, and correlation the same variables in all."""
        if span_is_random(self.case):
            return section.name
        return (self.case.correlation and tuple(map(anywhere, nominals(section).values()))) or None

    def _near(self, stack: Stack) -> FormResult | None:
        """Every design point of these sections in the other beam, unless one of them has none."""
        known = [self.near.get(name) for name in stack.names]
        found = [each.found for each in known if each and each.found and np.isfinite(each.beta).all()]
        if len(found) < len(known):
            return None
        names = list({name: None for each in found for name in each})
        most = max(len(rows) for each in found for rows in each.values())
        points = np.full((len(names), most, len(found), math.prod(stack.shape)), np.nan)
        for index, each in enumerate(found):
            rows = np.array(np.broadcast_arrays(*(each.get(name, 0.0) for name in names)))
            points[:, : rows.shape[1], index] = rows.reshape(*rows.shape[:2], -1)
        blank = np.zeros(stack.whole_shape)
        return FormResult(blank, blank, True, {}, {}, dict(zip(names, points, strict=True)))


def section_starts(case: Case, state: RandomState, sections: Sequence[Place]) -> list[Start]:
    load = variable_load(case)
    starts = starts_for(case, state, load)
    if any(isinstance(each, Section) and each.has_rival_places for each in sections):  # each load may favour its own
        starts += [{load: 4}, {"permanent": 4, load: -1}]
    return starts


def _split(result: FormResult, stack: Stack) -> Iterator[FormResult]:
    if len(stack.names) == 1:
        yield result
        return

    def rows(values: Real | Flag) -> list:
        return list(np.asarray(values)) if stack.shape else np.asarray(values).tolist()

    def by_name(values: Mapping[str, Array]) -> list[dict]:
        return [dict(zip(values, row, strict=True)) for row in zip(*map(rows, values.values()), strict=True)]

    count = len(stack.names)
    ends = {
        name: np.reshape(each, (len(each), count, -1)).swapaxes(0, 1) for name, each in (result.found or {}).items()
    }
    found = by_name(ends if stack.shape else {name: each[..., 0] for name, each in ends.items()})
    alphas, points = (
        by_name({name: np.asarray(each) for name, each in part.items()}) for part in (result.alpha, result.design_point)
    )
    yield from map(
        FormResult, rows(result.beta), rows(result.pf), rows(result.converged), alphas, points, found or [{}] * count
    )
