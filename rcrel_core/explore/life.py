"""β year by year, as the bars and stirrups of one beam corrode."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ..assessment.analysis import Analysis
from ..assessment.evidence import STRENGTHS, problem_in_test, proof_test
from ..assessment.mode import Mode
from ..errors import InputError
from ..mechanics import corrosion
from ..model.beam import batch_shape
from ..model.case import Case
from ..model.evidence import stirrup_diameter
from ..model.exposure import CLASSES, TESTED_RATIOS, parameters_of
from ..model.statistics import MODELS
from ..model.targets import DESIGN_LIFE
from ..numeric import Array, Real, data_frame
from ..reliability import Problem
from ..reliability.updating.lifetime import Lifetime, lifetime

if TYPE_CHECKING:
    import pandas as pd

YEARS = np.arange(1, 101)
LEFT_OUT = (
    "The bars rust evenly: pitting, loss of bond, cracking and spalling are left out, and each would lower β. "
    "No published β(t) for a corroding beam was found to check these curves against."
)
_RENEWAL = {"imposed": 5, "snow": 1}  # years for which a load stays
_VARIABLE_LOADS = {"imposed", "imposed_short", "snow", "snow_short"}
# A beam that rusts early and fast, in standard deviations, where the sampling begins to look.
_RUSTING = {"cover": -2, "rate": 2, "ageing": -1, "critical": -1, "surface_error": 0.7, "inverse_resistance": 1.2}
_ONSET_SAMPLES = 10_000


def strengths(case: Case) -> dict[str, Analysis]:
    """The limit states of collapse that this beam's inputs allow."""
    if shape := batch_shape(case.beam):
        raise InputError(f"beam is a batch of shape {shape}: give one beam.", "beam")
    return {name: Analysis(case, name) for name, state in STRENGTHS.items() if not state.missing_input(case.beam)}


def life_of(analysis: Analysis) -> Lifetime:
    """In each year, that of the worst section and leading load."""
    samples = 8192 // len(analysis.modes) if analysis.case.exposure else 2048
    curves = np.array([_mode_life(mode, samples) for mode in analysis.modes])
    worst = np.nan_to_num(curves[:, ::2], nan=-np.inf).argmin(axis=0).repeat(2, axis=0)
    return Lifetime(*np.take_along_axis(curves, worst[None], axis=0)[0])


def life_curves(case: Case) -> "pd.DataFrame":
    """β over the next 100 years, in the columns year, limit_state, beta (cumulative) and beta_annual."""
    return life_table({name: life_of(analysis) for name, analysis in strengths(case).items()})


def life_table(lives: Mapping[str, Lifetime]) -> "pd.DataFrame":
    return data_frame(
        {"year": YEARS, "limit_state": name, "beta": life.beta, "beta_annual": life.annual}
        for name, life in lives.items()
    )


def first_below(betas: Array, target: float) -> int | None:
    below = ~(betas >= target)
    return int(YEARS[below.argmax()]) if below.any() else None


def chances_begun(case: Case) -> dict[str, Array]:
    """That corrosion has begun by each year, at the main bars and at any stirrups."""
    random = np.random.default_rng(0)
    rows = parameters_of(case.exposure).items()
    drawn = {name: row.variable.from_standard(random.standard_normal(_ONSET_SAMPLES)) for name, row in rows}
    depths = {"Main bars": 0.0} | ({"Stirrups": stirrup_diameter(case.exposure, case.beam)} if case.beam.Asv else {})
    ages = YEARS + case.exposure.get("age", 0)
    return {
        name: np.searchsorted(np.sort(_onset(case.exposure, drawn, nearer)), ages) / _ONSET_SAMPLES
        for name, nearer in depths.items()
    }


def life_notes(case: Case) -> Iterator[str]:
    """Cautions on the curves, beside those on β itself."""
    exposure = case.exposure
    if not MODELS[case.uncertainty].period.startswith(str(DESIGN_LIFE)):
        yield f"These statistics state no period: their loads are taken to be the greatest in {DESIGN_LIFE} years."
    if not exposure:
        return
    low, *_, high = TESTED_RATIOS[CLASSES[exposure["class"]].agent]
    if not low <= exposure["w_c"] <= high:
        yield f"The concrete's permeability is extrapolated: its source covers w/c from {low:g} to {high:g}."
    centre, room = exposure["cover"] + exposure["bar"] / 2, case.beam.h - case.beam.d
    if centre > room + 0.5:
        yield f"The cover and bar put the bars' centre {centre:g} mm deep, but h − d is {room:g} mm: check them."


def _onset(exposure: Mapping[str, Any], v: Mapping[str, Real], nearer: float) -> Array:
    """The age at which steel that lies `nearer` the surface than the main bars begins to rust."""
    cover = v["cover"] - nearer
    if CLASSES[exposure["class"]].agent == "chloride":
        diffusion = v["environment"] * v["test_method"] * v["curing"] * v["diffusion"]
        surface = v["surface"] * exposure["w_c"] + v["surface_error"]
        return corrosion.chloride_initiation(cover, diffusion, v["ageing"], surface, v["critical"])
    inverse = v["test_method"] * v["inverse_resistance"] * corrosion.MM2_A_YEAR + v["test_error"]
    curing = (np.maximum(v["curing_days"], 1) / 7) ** v["curing_exponent"]
    speed = corrosion.carbonation_speed(inverse, v["co2"] / 1000, v["humidity"], curing)
    weather = corrosion.weather_exponent(v["wet_days"] * v["driving_rain"], v["rain_exponent"])
    return corrosion.carbonation_initiation(cover, speed, weather)


def ageing(case: Case, problem: Problem) -> Problem:
    """The same problem `time` years from today. Bars and stirrups share their concrete and their rate of rusting."""
    exposure = case.exposure
    rust = {name: row.variable for name, row in parameters_of(exposure).items()} if exposure else {}

    def corroded(time: Real, **values: Real) -> tuple[Real, Real]:
        if drawn := {name: values.pop(name) for name in rust}:
            age, stirrup = time + exposure.get("age", 0), stirrup_diameter(exposure, case.beam)
            for names, diameter, nearer in ((("As", "Asc"), exposure["bar"], 0), (("Asv",), stirrup, stirrup)):
                if present := values.keys() & names:
                    left = corrosion.area_left(diameter, drawn["rate"] / 1000, age - _onset(exposure, drawn, nearer))
                    values |= {name: values[name] * left for name in present}
        return problem.limit_state(**values)

    return Problem({**problem.variables, **rust, "time": 0.0}, corroded, problem.correlation)


def _mode_life(mode: Mode, samples: int) -> Lifetime:
    case, load = mode.case, mode.leading or "imposed"
    test = None
    if (proof := proof_test(case)) and proof.counts_at(mode.section):
        test = ageing(case, problem_in_test(case, mode.state, mode.section, proof.load))
    elif case.exposure.get("age"):  # it stands today, which is a test under its permanent load
        unloaded = dict.fromkeys(mode.problem.variables.keys() & _VARIABLE_LOADS, 0.0)
        test = ageing(case, Problem(mode.problem.variables | unloaded, mode.problem.limit_state))
    return lifetime(
        ageing(case, mode.problem),
        load,
        years=len(YEARS),
        period=DESIGN_LIFE,
        renewal=_RENEWAL[load],
        test=test,
        starts=mode.starts,
        weakening=_RUSTING if case.exposure else None,
        samples=samples,
    )
