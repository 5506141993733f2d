"""β year by year, as the bars and stirrups of one beam corrode."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..assessment.analysis import Analysis, analyses_of
from ..assessment.evidence import problem_in_test
from ..assessment.mode import Mode
from ..assessment.states import STRENGTHS
from ..mechanics import corrosion
from ..messages import Finding, Quantity
from ..model.beam import require_one
from ..model.case import Case, checked
from ..model.evidence import stirrup_diameter
from ..model.exposure import CLASSES, TESTED_RATIOS, Exposure, parameters_of
from ..model.statistics import UNCERTAINTIES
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


def strength_analyses(case: Case) -> dict[str, Analysis]:
    """The limit states of collapse that this beam's inputs allow."""
    require_one(case.beam, "give one beam")
    return analyses_of(case, STRENGTHS)


def life_of(analysis: Analysis) -> Lifetime:
    """In each year, that of the worst section and leading load."""
    samples = 8192 // len(analysis.modes) if analysis.case.exposure else 2048
    curves = np.array([_mode_life(mode, samples) for mode in analysis.modes])
    worst = np.nan_to_num(curves[:, ::2], nan=-np.inf).argmin(axis=0).repeat(2, axis=0)
    return Lifetime(*np.take_along_axis(curves, worst[None], axis=0)[0])


def life_curves(case: Case) -> "pd.DataFrame":
    """β in flexure and shear for each of the next 100 years, as the steel corrodes.

    Args:
        case: of one beam. Its `exposure` gives the "class" (XC3, XC4, XS1, XS2, XS3 or XS3-splash), the "cover" to
            the main bars and their diameter "bar" in mm, the water/cement ratio "w_c", and any "age" in years.
            Without one nothing corrodes. Its `evidence` counts too.

    Returns:
        A pandas DataFrame with the columns year, limit_state, beta (of failing by that year) and beta_annual.

    >>> from rcrel import Beam, Case, life_curves
    >>> beam = Beam(b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12)
    >>> table = life_curves(Case(beam, "ec2", exposure={"class": "XS3", "cover": 40, "bar": 20, "w_c": 0.45}))
    >>> flexure = table[table.limit_state == "flexure"].set_index("year").beta
    >>> bool(flexure[1] > 3.8 > flexure[50])
    True
    """
    return life_table({name: life_of(analysis) for name, analysis in strength_analyses(checked(case)).items()})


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


def life_findings(case: Case) -> Iterator[Finding]:
    """On the curves, beside those on β itself."""
    exposure = case.exposure
    if UNCERTAINTIES[case.uncertainty].own_formulas:
        text = "These statistics state no period: their loads are taken to be the greatest in {years} years."
        yield Finding("period_assumed", text, {"years": DESIGN_LIFE})
    if not exposure:
        return
    low, *_, high = TESTED_RATIOS[CLASSES[exposure["class"]].agent]
    if not low <= exposure["w_c"] <= high:
        text = "The concrete's permeability is extrapolated: its source covers w/c from {low:g} to {high:g}."
        yield Finding("permeability_extrapolated", text, {"low": low, "high": high})
    centre, room = exposure["cover"] + exposure["bar"] / 2, case.beam.h - case.beam.d
    if centre > room + 0.5:
        text = "The cover and bar put the bars' centre {centre} deep, but h − d is {room}: check them."
        yield Finding("cover_contradicts_depth", text, {"centre": Quantity(centre, "mm"), "room": Quantity(room, "mm")})


def _onset(exposure: Exposure, v: Mapping[str, Real], nearer: float) -> Array:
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
    if (proof := mode.proof_test) and proof.counts_at(mode.section):
        test = ageing(case, problem_in_test(case, mode.limit_state, mode.section, proof.load))
    elif case.exposure.get("age"):  # it stands today, which is a test under its permanent load
        unloaded = dict.fromkeys(mode.problem.variables.keys() & _VARIABLE_LOADS, 0.0)
        test = ageing(case, Problem({**mode.problem.variables, **unloaded}, mode.problem.limit_state))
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
