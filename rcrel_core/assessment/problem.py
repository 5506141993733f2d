"""One section of a limit state as a reliability problem, with no safety factors."""

import math
from collections.abc import Mapping

import numpy as np

from ..mechanics.member import Member, new_sheet, symbols_of
from ..mechanics.sheet import Sheet
from ..mechanics.spans import Loads
from ..model.beam import batch_shape
from ..model.case import Case
from ..model.cores import concrete, concrete_starts
from ..model.sections import Place
from ..model.statistics import DECLARED, VARIABLES
from ..numeric import Array, Real, take
from ..reliability import Problem
from .limit_state import Built, RandomState

_SMALLEST = 1e-6  # a size or strength sampled below zero means none of it, which fails
_KINDS = {kind: kind for kind in Loads._fields} | {"imposed_short": "imposed", "snow_short": "snow"}  # by variable


def load_variables(leading: str | None) -> tuple[str, ...]:
    """By Turkstra's rule one variable load leads, at its 50-year maximum. With None there is no snow."""
    variable = {None: ("imposed",), "imposed": ("imposed", "snow_short"), "snow": ("imposed_short", "snow")}[leading]
    return ("permanent", *variable, "model_imposed", *(("model_snow",) if leading else ()), "model_load", "span")


def starts_for(case: Case, state: RandomState, leading: str | None) -> list[dict[str, float]]:
    """A normal concrete strength with a wide spread adds a way to fail: by being next to nothing."""
    renamed = {"imposed": leading or "imposed"}
    starts = [{renamed.get(name, name): u for name, u in start.items()} for start in state.starts]
    if "fck" not in state.variables:
        return starts
    distribution, _, cov, _ = case.rows["fck"]
    if distribution == "normal" and not isinstance(cov, str) and cov > 0.1:
        starts.append({"fck": -0.9999 / cov})
    return starts + concrete_starts(case)


def nominals(section: Place) -> dict[str, Real]:
    """The nominal value of every variable. A load is a multiple of its characteristic value, so that is 1."""
    declared = {name: variable.nominal for name, variable in DECLARED.items()}
    of_the_beam = {name: getattr(section.member, name, declared.get(name, 1.0)) for name in VARIABLES}
    return of_the_beam | {name: float(np.any(effect)) for name, effect in characteristic_effects(section).items()}


def characteristic_effects(section: Place) -> dict[str, Real]:
    """What each load variable is a multiple of, in kN and m."""
    return {name: getattr(section.characteristic, kind) for name, kind in _KINDS.items()}


class Sides:
    """The function that the solvers call. They pass the random values, and `entry` to say whose they are."""

    def __init__(self, case: Case, state: RandomState, section: Place):
        self.state, self.section, self.predictor = state, section, case.predictor
        self.shape = batch_shape(case.beam)
        self.span_is_random = case.rows["span"].bias != 1 or case.rows["span"].cov != 0
        self._last: tuple[Array | None, Place] = (None, section)

    def __call__(self, entry: Array, **values: Real) -> tuple[Real, Real]:
        return self._sides(self._of(entry), values)

    def sheet_at(self, point: Mapping[str, Real]) -> Sheet:
        """The steps at one point of a single beam, such as the design point."""
        sheet = new_sheet(self.section.member)
        self._sides(self.section.on_sheet(sheet), point)
        return sheet

    def _of(self, entry: Array) -> Place:
        """A solver asks for the same entries many times running."""
        if not self.shape:
            return self.section
        asked, section = self._last
        if asked is not entry:
            section = take(self.section, self.shape, entry.astype(int))
            self._last = (entry, section)
        return section

    def _sides(self, section: Place, values: Mapping[str, Real]) -> tuple[Real, Real]:
        actual = {
            name: np.maximum(value, 0 if name in ("Asc", "Asv") else _SMALLEST)
            for name, value in values.items()
            if name in Member.__dataclass_fields__
        }
        m = section.member.sampled(**actual)
        if m.sheet is not None:
            m.sheet.known.update(symbols_of(m))
        loads: dict[str, Real] = dict.fromkeys(Loads._fields, 0.0)
        for name in _KINDS.keys() & values.keys():
            model = values.get(f"model_{_KINDS[name]}", 1.0)  # the permanent load has none of its own
            loads[_KINDS[name]] = np.maximum(values["model_load"] * model * values[name], 0)
        theta = m.note("θ", values[self.state.model_factor], "", "Model factor")
        stretch = m.span / m.drawn.span if self.span_is_random else None
        resistance, load = self.state.sides(section, Built(m, self.predictor, theta, Loads(**loads), stretch, values))
        return resistance / self.state.per_unit, load / self.state.per_unit


def section_problem(case: Case, state: RandomState, section: Place, leading: str | None) -> Problem:
    rows, nominal, sides = case.rows, nominals(section), Sides(case, state, section)
    names = (*state.variables, *load_variables(leading))
    random = {name: rows[name].variable(nominal[name], section.member, sides.predictor) for name in names}
    random |= {name: updated for name, updated in concrete(case).items() if name in random}
    entries = np.arange(math.prod(sides.shape)).reshape(sides.shape)
    correlation = {pair: rho for pair, rho in case.correlation.items() if set(pair) <= set(random)}
    return Problem({**random, "entry": entries}, sides, correlation)
