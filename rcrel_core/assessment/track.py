"""A slider's positions, solved in batches ahead of the hand, since FORM is little slower on many beams than on one."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.beam import beam_from, given
from ..model.case import Case
from ..model.faults import faults
from ..model.fields import NUMBERS
from ..numeric import Array
from ..reliability import FormResult
from .limit_state import RandomState
from .searches import Searches

_AHEAD = 48  # notches in a batch: more would be felt as a pause
_MOST_KEPT = 16  # batches


class _Stretch(NamedTuple):
    start: Case
    moving: dict[str, Array]  # the inputs that the slider moves, at each position
    results: dict[str, FormResult]  # by section

    def at(self, case: Case, values: dict[str, float]) -> dict[str, FormResult]:
        same = [np.abs(values.get(name, np.nan) / along - 1) < 1e-9 for name, along in self.moving.items()]
        positions = np.flatnonzero(np.all(same, axis=0))
        if not (positions.size and _apart_from(self.start, self.moving) == _apart_from(case, self.moving)):
            return {}
        return {name: _entry(each, positions[0]) for name, each in self.results.items()}


class Track:
    """Of one limit state."""

    def __init__(self, state: RandomState):
        self.state, self._last = state, dict[str, float]()
        self._stretches: deque[_Stretch] = deque(maxlen=_MOST_KEPT)

    @property
    def laid_from(self) -> Case | None:
        """The frame that solved the last batch."""
        return self._stretches[0].start if self._stretches else None

    def follow(self, case: Case, notch: float) -> dict[str, FormResult]:
        """This very case's results by section, or none. `notch` is the slider's step; with 0, no batch is solved."""
        values = {name: value for name, value in given(case.beam).items() if name in NUMBERS}
        last, self._last = self._last, values
        for stretch in self._stretches:
            if results := stretch.at(case, values):
                return results
        if not (notch and (moving := _positions_ahead(case, last, notch))):
            return {}
        batch = replace(case, beam=beam_from(given(case.beam) | moving))
        searches = Searches(batch, self.state, self.state.as_built(batch.beam, batch.design_code))
        self._stretches.appendleft(_Stretch(case, moving, searches.results))
        return self._stretches[0].at(case, values)


def _positions_ahead(case: Case, last: dict[str, float], notch: float) -> dict[str, Array]:
    """Empty unless the beam has moved by a few whole notches from its `last` values.

    A faster hand would leave a batch before it had paid.
    """
    values = given(case.beam)
    moves = {name: values[name] - before for name, before in last.items() if values.get(name, before) != before}
    counts = {round(abs(move) / notch, 4) for move in moves.values()}
    if len(counts) != 1 or counts.pop() not in range(1, _AHEAD // 2 + 1):
        return {}
    moving = {name: values[name] + np.sign(move) * notch * np.arange(_AHEAD + 1) for name, move in moves.items()}
    # With none of a load or of a steel, a beam has other variables than its neighbours.
    possible = np.all([np.abs(along) > notch / 2 for along in moving.values()], axis=0)
    for fault in faults(values | moving):
        possible &= np.logical_not(fault.where)
    return {name: along[possible] for name, along in moving.items()} if possible.sum() > 1 else {}


def _apart_from(case: Case, inputs: dict[str, Array]) -> dict[str, object]:
    return vars(case) | {"beam": {name: value for name, value in given(case.beam).items() if name not in inputs}}


def _entry(result: FormResult, index: int) -> FormResult:
    beta, pf, converged = (np.asarray(each)[index].item() for each in (result.beta, result.pf, result.converged))
    alpha, point, found = (
        {name: np.asarray(each)[..., index].tolist() for name, each in (part or {}).items()}
        for part in (result.alpha, result.design_point, result.found)
    )
    return FormResult(beta, pf, converged, alpha, point, found)
