"""The frames of a moving slider, each of which is solved from where the last one ended."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..model.case import Case, shape_of
from ..model.sections import Place
from ..reliability import FormResult
from .evidence import ProofTest
from .findings import NEAR_TARGET
from .limit_state import RandomState
from .mode import Mode
from .searches import Searches
from .states import targets_of
from .track import Track

_UNSAMPLED_FRAMES = 11  # between two that are sampled
_LEAP = 1.0  # in β: after a greater change the last curves are no guide
_REACH = 0.175  # in β for each per cent of an input: a section further behind the lowest does not overtake it
_ByShape = dict[tuple[str, tuple[int, ...]], FormResult]  # by section, and the shape of the batch
_Solver = Callable[..., list[Mode]]  # of sections, from `Searches`' near and known results


@dataclass
class Drag:
    """A frame is one position of a `Track`, or else is searched from the last design points and each way to fail.

    Its lowest β is sampled in the first frame and now and then, and in every frame of a dispute or a narrow pass.
    A β with corrosion or a proof load waits.
    """

    found: dict[str, dict[str, FormResult]] = field(default_factory=dict)  # by limit state and section
    percent: float = np.inf  # how far the curves reach
    notch: float = 0.0  # the slider's step, if it is known
    _tracks: dict[str, Track] = field(default_factory=dict)  # by limit state, as are the rest
    _until_sampled: dict[str, int] = field(default_factory=dict)  # frames
    _on_curves: dict[str, _ByShape] = field(default_factory=dict)

    def modes(self, case: Case, state: RandomState, sections: Sequence[Place], test: ProofTest | None) -> list[Mode]:
        """Of the next frame; or of a batch of beams about this frame's, to draw curves from."""

        def unsampled(sections: Sequence[Place], *results: dict[str, FormResult]) -> list[Mode]:
            searches = Searches(case, state, sections, *results)
            return [Mode(case, state, each, searches, False, test, hurried=True) for each in sections]

        if shape := shape_of(case):
            return self._of_curves(state, sections, shape, unsampled)
        return self._of_frame(case, state, sections, unsampled)

    def _of_curves(
        self, state: RandomState, sections: Sequence[Place], shape: tuple[int, ...], unsampled: _Solver
    ) -> list[Mode]:
        last, known = self.found.get(state.name, {}), self._on_curves.setdefault(state.name, {})
        near = last | {name: each for (name, own), each in known.items() if own == shape}
        limit = _lowest(last) + _REACH * self.percent if last else np.inf
        behind = {name for name, each in last.items() if each.beta > limit}
        modes = unsampled([each for each in sections if each.name not in behind] or sections, near)
        known |= {(name, shape): each for name, each in modes[0].searches.results.items() if np.all(each.converged)}
        return modes

    def _of_frame(self, case: Case, state: RandomState, sections: Sequence[Place], unsampled: _Solver) -> list[Mode]:
        last, left = self.found.get(state.name, {}), self._until_sampled.get(state.name, 0)
        modes = unsampled(sections, last)
        if modes[0].waits:
            return modes
        # One batch a frame, so that the limit states' pauses do not add up.
        notch = 0.0 if any(each.laid_from is case for each in self._tracks.values()) else self.notch
        if known := self._tracks.setdefault(state.name, Track(state)).follow(case, notch):
            modes = unsampled(sections, last, known)
        lowest = _lowest(modes[0].searches.results)
        if np.isnan(lowest) and last:
            modes = unsampled(sections, {})
        margin = float(np.min([mode.result.beta for mode in modes])) - targets_of(case)[state.name].over_design_life
        if not (left and (margin < 0 or margin >= NEAR_TARGET)):
            modes = _sampled(modes)
        if not (left and abs(lowest - _lowest(last)) < _LEAP):
            self._on_curves[state.name] = {}
        # The limit states start out of step, so that a frame is seldom sampled in two.
        left = left - 1 if left else max(_UNSAMPLED_FRAMES - (0 if last else 2 * state.rank), 0)
        self.found[state.name] = modes[0].searches.results
        self._until_sampled[state.name] = 0 if any(mode.disputed for mode in modes) else left
        return modes

    def within(self, percent: float) -> "Drag":
        """For curves that reach so far. It leaves out the sections that cannot govern on them."""
        return replace(self, percent=percent)


def _lowest(results: dict[str, FormResult]) -> float:
    """NaN if any is."""
    return float(np.min([each.beta for each in results.values()]))


def _sampled(modes: list[Mode]) -> list[Mode]:
    """The lowest β is checked, and all of them if that is disputed or any is missing."""
    checked = [replace(mode, confirm=True) for mode in modes]
    betas = np.array([mode.result.beta for mode in modes])
    lowest = int(np.argmin(betas))
    if np.isnan(betas).any() or checked[lowest].disputed:
        return checked
    return [checked[lowest] if index == lowest else mode for index, mode in enumerate(modes)]
