"""Study 2: the FORM β of a grid of doubly reinforced beams designed to IS 456."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from rcrel.bars import bar_area
from rcrel.figures.exhibits import Curves, Exhibit, Listing, Series, target_level
from rcrel_core.assessment.sizing import size
from rcrel_core.codes import is456
from rcrel_core.model.beam import Beam
from rcrel_core.model.loads import own_weight
from rcrel_core.model.members import member_of
from rcrel_core.model.targets import INTERNATIONAL_RANGES
from rcrel_core.numeric import Real
from rcrel_core.reliability import Gumbel, Normal, Problem, form

from .base import NOT_REPRODUCIBLE, Assumption, Compared, Settings, Study
from .published import shipped_table

DEPTHS = {4.0: 300, 4.5: 350, 5.0: 350, 5.5: 400, 6.0: 400}
LIVE_LOADS = {"Residential": 2.0, "Commercial": 4.0}  # kN/m²
LOAD_CASES = {"L1": (1, 0), "L2": (2, 0), "L3": (1, 1), "L4": (2, 1)}  # slabs and walls carried
DIAMETERS = (12, 16, 20, 25, 30, 32)
WIDTH, STIRRUP = 200.0, bar_area(2, 8)
_PRINTED = {"flexure": (5.70, 0.82, 4.11, 7.30, 5.02), "shear": (4.48, 0.79, 3.51, 6.7, 2.96)}
_STIRRUPS = ("The paper's fixed spacing", "Designed for the shear")
_CODE = replace(is456.CODE, deepest_axis=lambda m: is456.balanced_axis(m.fy))  # the grid keeps x/d unrounded


def design(settings: Settings) -> pd.DataFrame:
    """Every beam of the grid, from its slab and wall loads to its steel."""
    grid = pd.DataFrame(
        product(LIVE_LOADS, DEPTHS, LOAD_CASES, DIAMETERS), columns=["occupancy", "span", "case", "bar"]
    )
    slabs, walls = np.array([LOAD_CASES[case] for case in grid.case]).T
    span, inset = grid.span.to_numpy(), 20 + 8 + grid.bar.to_numpy() / 2
    floor, h = (
        slabs * settings["tributary"] * span,
        np.array([settings[f"depth_{value}"] for value in span], dtype=float),
    )
    dead = floor * (25 * span / 25 + 1) + walls * settings["masonry"] * (0.230 + 2 * 0.012) * (3 - 0.3)
    live, spacing = floor * grid.occupancy.map(LIVE_LOADS).to_numpy(), np.minimum(0.75 * (h - inset), 300)
    trial = Beam(
        b=WIDTH,
        h=h,
        d=h - inset,
        As=100,
        Asv=STIRRUP,
        sv=spacing,
        fck=25,
        fy=415,
        span=span,
        gk=dead,
        qk=live,
    )
    beam = size(trial, _CODE).beam
    if settings["stirrups"] == _STIRRUPS[1]:
        spacing = np.minimum(spacing, beam.sv * np.divide(STIRRUP, beam.Asv))
    tau_c = is456.concrete_shear_stress(member_of(beam, _CODE))
    return grid.assign(
        h=h,
        d=beam.d,
        dc=inset,
        dead=dead + own_weight(beam),
        live=live,
        As=beam.As,
        Asc=beam.Asc,
        sv=spacing,
        tau_c=tau_c,
    )


def equilibrium(
    fy: Real, fc: Real, w: Real, d: Real, dc: Real, As: Real, Asc: Real, span: Real, **_: Real
) -> tuple[Real, Real]:
    force = (As - Asc) * fy
    return Asc * fy * (d - dc) + force * (d - force / (1.7 * fc * WIDTH)), w * span**2 / 8 * 1e6


def equation_9(
    fy: Real, fc: Real, w: Real, d: Real, dc: Real, As: Real, Asc: Real, span: Real, **_: Real
) -> tuple[Real, Real]:
    return As * fy * (d - dc) + (As - Asc) * fy * (d - As * fy / (1.7 * fc * WIDTH)), w * span**2 / 8 * 1e6


def equation_11(fy: Real, w: Real, d: Real, sv: Real, tau_c: Real, span: Real, **_: Real) -> tuple[Real, Real]:
    return tau_c * WIDTH * d + fy * STIRRUP * d / sv, w * span / 2 * 1e3


def assessed(settings: Settings) -> pd.DataFrame:
    """The grid, with a β for each doubly reinforced beam, under Table 4's statistics."""
    grid = design(settings)
    beams = grid[grid.Asc > 0]
    variables = {name: beams[name].to_numpy() for name in ("d", "dc", "As", "Asc", "span", "sv", "tau_c")}
    variables |= {"fy": Normal(468.9, cov=0.05), "fc": Normal(30.28, cov=0.145)}
    variables |= {"dead": Normal(beams.dead, cov=0.05), "live": Gumbel(beams.live, cov=settings["live_cov"])}

    def beta(equation: Callable) -> pd.Series:
        problem = Problem(variables, lambda dead, live, **v: equation(w=dead + live, **v))
        return pd.Series(form(problem).beta, beams.index)

    return grid.assign(flexure=beta(equilibrium), as_printed=beta(equation_9), shear=beta(equation_11))


def bar_effect(grid: pd.DataFrame) -> pd.DataFrame:
    """Per cent change of β from 12 to 32 mm bars, where both beams are doubly reinforced."""
    small, large = (grid[grid.bar == bar].set_index(["occupancy", "span", "case"])[list(_PRINTED)] for bar in (12, 32))
    return (100 * (large / small - 1).abs()).dropna()


def compare(settings: Settings) -> Iterator[Compared]:
    grid = assessed(settings)
    for state, printed in _PRINTED.items():
        computed = (*grid[state].agg(["mean", "std", "min", "max"]), bar_effect(grid)[state].mean())
        names = (
            "mean β",
            "standard deviation of β",
            "least β",
            "greatest β",
            "mean change from 12 to 32 mm bars (%)",
        )
        for name, old, new in zip(names, printed, computed, strict=True):
            yield Compared(f"{state.capitalize()}, {name}", old, new)
    yield Compared("Flexure by equation 9 as printed, mean β", _PRINTED["flexure"][0], grid.as_printed.mean())
    yield Compared("Share of beams that are doubly reinforced", 306 / 480, (grid.Asc > 0).mean())


def summary(settings: Settings) -> Iterator[Exhibit]:
    grid = assessed(settings)
    names = {
        "flexure": "Flexure, by equilibrium",
        "as_printed": "Flexure, equation 9 as printed",
        "shear": "Shear",
    }
    ordered = {label: np.sort(grid[column].dropna()) for column, label in names.items()}
    series = [Series(label, np.linspace(0, 100, len(betas)), betas) for label, betas in ordered.items()]
    yield Curves(
        "β of the doubly reinforced beams, in order",
        "Share of the beams (%)",
        series,
        levels={"Proposed target 4": 4.0},
    )
    rows = [(label, betas.min(), betas.mean(), betas.max()) for label, betas in ordered.items()]
    rows += [(f"Printed, {state}", low, mean, high) for state, (mean, _, low, high, _) in _PRINTED.items()]
    rows += [(f"Target, {name}", low, np.nan, high) for name, (low, high) in INTERNATIONAL_RANGES.items()]
    yield Listing(
        "Beside the printed values and the international targets",
        pd.DataFrame(rows, columns=["Source", "Least β", "Mean β", "Greatest β"]),
    )


def against_diameter(state: str, settings: Settings) -> Iterator[Exhibit]:
    grid = assessed(settings).dropna(subset=state)
    for span, beams in grid[grid.occupancy == settings["occupancy"]].groupby("span"):
        series = [
            Series(case, rows.bar.to_numpy(), rows[state].to_numpy(), "marked") for case, rows in beams.groupby("case")
        ]
        yield Curves(
            f"β in {state}, {span:g} m span, {settings['occupancy'].lower()}",
            "Bar diameter (mm)",
            series,
            levels=target_level(4),
        )


def change_table(settings: Settings) -> Iterator[Exhibit]:
    printed = shipped_table("doubly_printed_change.csv").set_index(["occupancy", "span", "case"])
    table = printed.add_suffix(", printed").join(bar_effect(assessed(settings)).add_suffix(", computed"), how="outer")
    table = table.sort_index(axis=1).reset_index().rename(columns={"span": "span (m)"}).rename(columns=str.capitalize)
    yield Listing("Tables 5 to 8: change of β from 12 to 32 mm bars (%)", table, "A gap is a singly reinforced beam.")


def designs(settings: Settings) -> Iterator[Exhibit]:
    grid = assessed(settings)
    titles = {
        "occupancy": "Occupancy", "span": "Span (m)", "case": "Case", "bar": "Bar (mm)", "kind": "Reinforced",
        "h": "h (mm)", "dead": "Dead (kN/m)", "live": "Live (kN/m)", "As": "Tension steel (mm²)",
        "Asc": "Top steel (mm²)", "sv": "Spacing (mm)", "flexure": "β, flexure", "as_printed": "β, equation 9",
        "shear": "β, shear",
    }  # fmt: skip
    table = grid.assign(kind=np.where(grid.Asc > 0, "doubly", "singly"))[list(titles)].rename(columns=titles)
    yield Listing("The designed beams", table, "L1 and L2 carry a slab on one side and on both; L3 and L4 add a wall.")


STUDY = Study(
    title="Doubly reinforced beams (IS 456)",
    citation="A. M. Kulkarni and D. Datta (2020). Reliability-based assessment of doubly reinforced beams for limit "
    "state of collapse. Current Science 119(6), 944–953. doi:10.18520/cs/v119/i6/944-953.",
    asked="What β does IS 456 give doubly reinforced beams, and does the bar size matter? Beams are designed for "
    "five spans, four load cases, two occupancies and six bar diameters, and a target of 4 is proposed.",
    status=NOT_REPRODUCIBLE,
    reason="The width of slab that each beam carries and the depth at each span are not given. With the assumptions "
    "stated here the mean β in flexure comes close; the shear values and the effect of the bar size do not.",
    slips=(
        "Equation 9 has the tension steel in its first term, where equilibrium needs the compression steel, and so "
        "counts it twice. The printed β lie nearer to equilibrium, so the slip may be in the typesetting alone.",
        "At the fixed stirrup spacing of Table 3, the heavily loaded beams fail IS 456's own shear check.",
        "The text counts 480 beams; the grid it describes has 240, each with two limit states.",
    ),
    assumptions={
        "occupancy": Assumption("Occupancy in the figures", "Commercial", choices=tuple(LIVE_LOADS)),
        "stirrups": Assumption("Stirrups", _STIRRUPS[0], choices=_STIRRUPS),
        "tributary": Assumption("Slab carried on each side ÷ span", 1 / 3, (0.2, 0.5, 1 / 60)),
        "masonry": Assumption("Weight of the wall", 20, (15, 24, 1), unit="kN/m³"),
        "live_cov": Assumption("COV of the live load", 0.3, (0.1, 0.5, 0.05)),
        **{
            f"depth_{span}": Assumption(f"Depth at {span:g} m", depth, (300, 450, 25), unit="mm")
            for span, depth in DEPTHS.items()
        },
    },
    compare=compare,
    sections={
        "Summary": summary,
        "Flexure, Figures 3–4": partial(against_diameter, "flexure"),
        "Shear, Figures 5–6": partial(against_diameter, "shear"),
        "12 to 32 mm bars": change_table,
        "Designed beams": designs,
    },
)
