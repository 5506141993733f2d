"""Study 1: how far each variable moves the FOSM β of one beam."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from rcrel.figures.exhibits import Bars, Curves, Exhibit, Listing, Series
from rcrel_core.explore.sweeps import INPUTS, one_at_a_time
from rcrel_core.numeric import Array, Real
from rcrel_core.reliability import Normal, Problem, form, fosm

from .base import REPRODUCED, Assumption, Compared, Settings, Study, comparison_table
from .published import shipped_table

CHARACTERISTIC = {
    "flexure": {"As": 601.083, "b": 300, "d": 500, "fck": 25, "fy": 415, "M": 118.33},
    "shear": {"tau_c": 0.4194, "b": 300, "d": 500, "fy": 415, "Asv": 100.53, "sv": 300, "V": 77.473},
}
_TITLES = {name: field.title for name, field in INPUTS.items()} | {
    "M": "Moment M (kN·m)", "V": "Shear force V (kN)", "tau_c": "Concrete shear strength τ_c (MPa)",
}  # fmt: skip
_SYMBOLS = {name: field.symbol for name, field in INPUTS.items()} | {"M": "M", "V": "V", "tau_c": "τ_c"}
_PRINTED_STEPS = np.array([-20, -10, 0, 10, 20])
# Tables 1 and 2 with, then without, partial factors: x/d, moment coefficient, and steel (%) for M20 to M40.
_LIMITS = {
    250: (
        (0.5313, 0.148, 1.759, 2.198, 2.638, 3.078, 3.518),
        (0.5185, 0.220, 2.242, 2.802, 3.362, 3.923, 4.483),
    ),
    415: (
        (0.4791, 0.138, 0.955, 1.194, 1.433, 1.672, 1.911),
        (0.4620, 0.201, 1.203, 1.504, 1.805, 2.106, 2.406),
    ),
    500: (
        (0.4560, 0.133, 0.755, 0.943, 1.132, 1.321, 1.510),
        (0.4375, 0.193, 0.946, 1.182, 1.419, 1.655, 1.891),
    ),
}


def equation_20(As: Real, b: Real, d: Real, fck: Real, fy: Real, M: Real) -> tuple[Real, Real]:
    return (As * fy * d - 0.77 * (As * fy) ** 2 / (b * fck)) / 1e6, M


def equation_27(tau_c: Real, b: Real, d: Real, fy: Real, Asv: Real, sv: Real, V: Real) -> tuple[Real, Real]:
    return (1.5 * tau_c * b * d + fy * Asv * d / sv) / 1e3, V


def moments(state: str, settings: Settings) -> tuple[dict[str, float], dict[str, float]]:
    """The means and the COVs."""
    covs = {name: settings["load_cov" if name in "MV" else "cov"] for name in CHARACTERISTIC[state]}
    means = {
        name: value / (1 + (1.645 if name in "MV" else -1.645) * covs[name])
        for name, value in CHARACTERISTIC[state].items()
    }
    return means, covs


def sweep(state: str, settings: Settings, percents: Array) -> tuple[dict[str, float], Problem]:
    """The means, and a problem with one row for each variable, moved at a fixed COV."""
    means, covs = moments(state, settings)
    moved = one_at_a_time(means, list(means), 1 + percents / 100)
    equation: Callable = equation_20 if state == "flexure" else equation_27
    return means, Problem({name: Normal(moved[name], cov=covs[name]) for name in means}, equation)


def printed_tables(state: str) -> pd.DataFrame:
    table = shipped_table("fosm_printed_beta.csv")
    return table[table.state == state]


def limiting_sections(settings: Settings) -> Iterator[Compared]:
    grades = np.arange(20, 45, 5)
    quantities = ["1, x/d", "1, moment coefficient", *(f"2, steel % for M{grade}" for grade in grades)]
    for fy, both in _LIMITS.items():
        for printed, kind, block, steel in zip(
            both, ("factored", "unfactored"), (0.36, 0.5404), (0.87, 1), strict=True
        ):
            k = 0.0035 / (0.0055 + steel * fy / 200_000)
            computed = [k, block * k * (1 - 0.42 * k), *(100 * block * k * grades / (steel * fy))]
            for quantity, old, new in zip(quantities, printed, computed, strict=True):
                yield Compared(f"Table {quantity}, Fe {fy}, {kind}", old, new, 1e-4 if "x/d" in quantity else 1e-3)


def compare(settings: Settings) -> Iterator[Compared]:
    for state, summary in (("flexure", 18), ("shear", 19)):
        betas = fosm(sweep(state, settings, _PRINTED_STEPS)[1]).beta
        for (_, row), computed in zip(printed_tables(state).iterrows(), np.asarray(betas), strict=True):
            what = f"{state}, {_SYMBOLS[row.variable]}"
            for step, beta in zip(_PRINTED_STEPS, computed, strict=True):
                yield Compared(f"Table {row.table}, β in {what} {step:+d} %", row[str(step)], beta, 1e-4)
            yield Compared(f"Table {summary}, range of β in {what}", row["range"], np.ptp(computed), 1e-4)
    yield from limiting_sections(settings)


def figures(state: str, settings: Settings) -> Iterator[Exhibit]:
    percents = np.linspace(-1, 1, 21) * settings["reach"]
    means, problem = sweep(state, settings, percents)
    by_fosm, by_form = np.asarray(fosm(problem).beta), np.asarray(form(problem).beta)
    for index, (_, row) in enumerate(printed_tables(state).iterrows()):
        mean, printed = means[row.variable], row[list(map(str, _PRINTED_STEPS))].to_numpy(dtype=float)
        series = [
            Series("FOSM", mean * (1 + percents / 100), by_fosm[index]),
            Series("FORM", mean * (1 + percents / 100), by_form[index]),
            Series("Printed", mean * (1 + _PRINTED_STEPS / 100), printed, "points"),
        ]
        yield Curves(
            f"Figure {row.table - 3}: β in {state} against mean {_SYMBOLS[row.variable]}",
            _TITLES[row.variable],
            series,
        )


def rankings(settings: Settings) -> Iterator[Exhibit]:
    for state in CHARACTERISTIC:
        means, problem = sweep(state, settings, np.array([-1, 1]) * settings["reach"])
        ranges = {"FOSM": np.ptp(fosm(problem).beta, axis=1), "FORM": np.ptp(form(problem).beta, axis=1)}
        ranges["Printed, ±20 %"] = printed_tables(state)["range"].to_numpy()
        order = np.argsort(-ranges["FOSM"], kind="stable")
        names = [_SYMBOLS[list(means)[index]] for index in order]
        title = f"Ranking in {state}, means moved ±{settings['reach']:g} %"
        yield Bars(title, "Range of β", names, {name: values[order] for name, values in ranges.items()})


def tables_1_and_2(settings: Settings) -> Iterator[Exhibit]:
    table = comparison_table(limiting_sections(settings)).iloc[:, :4].rename(columns=str.capitalize)
    yield Listing("Tables 1 and 2: limiting sections", table)


STUDY = Study(
    title="FOSM sensitivity (IS 456)",
    citation="N. Dharmesh and L. Govindaraju (2023). "
    "Sensitivity analysis of RC beam under flexure and shear by FOSM method.",
    asked="Which quantities matter most to the safety of one fixed-ended beam? Each mean is moved by up to 20 % "
    "in turn, at a fixed COV, and the FOSM β is noted for flexure and for shear.",
    status=REPRODUCED,
    reason="All 65 values of Tables 5 to 17 follow from equations 20 and 27 to within 0.0001.",
    slips=(
        "The printed Pf of 0.002353 is a little above Φ(−2.82727) = 0.002347.",
        "τ_c = 0.4194 MPa is taken as given; equation 16 leads to 0.446 MPa.",
        "Table 1 prints 0.220 for Fe 250 without factors, where its formula gives 0.219.",
    ),
    assumptions={
        "cov": Assumption("COV of sizes and strengths", 0.05, (0.01, 0.15, 0.01)),
        "load_cov": Assumption("COV of the load", 0.25, (0.05, 0.5, 0.01)),
        "reach": Assumption("Change of each mean (± %)", 20, (5, 40, 5)),
    },
    compare=compare,
    sections={
        "Ranking of variables": rankings,
        "Flexure, Figures 2–7": partial(figures, "flexure"),
        "Shear, Figures 8–14": partial(figures, "shear"),
        "Tables 1–2": tables_1_and_2,
    },
    example="study1",
)
