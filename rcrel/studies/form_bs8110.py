"""Study 3: FORM on BS 8110's design checks, with their safety factors left in."""

from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd

from rcrel.figures.exhibits import Curves, Exhibit, Listing, Series, target_level
from rcrel_core.numeric import Real
from rcrel_core.reliability import Gamma, Normal, Problem, form

from .base import UNDER_ASSUMPTIONS, Assumption, Compared, Settings, Study

# Table 1: symbol, unit, mean and COV.
TABLE_1 = {
    "As": ("A_s", "mm²", 1176, 0.015), "d": ("d", "mm", 450, 0.04), "L": ("L", "m", 6, 0.05),
    "fy": ("f_y", "MPa", 460, 0.05), "qk": ("q_k", "kN/m", 8.5, 0.30), "b": ("b", "mm", 275, 0.04),
    "fcu": ("f_cu", "MPa", 30, 0.18), "rho": ("ρ", "", 0.01, 0.16), "Asv": ("A_sv", "mm²", 100, 0.015),
    "sv": ("s_v", "mm", 150, 0.04), "fyv": ("f_yv", "MPa", 250, 0.05),
}  # fmt: skip


def _moment(v: SimpleNamespace) -> Real:
    return (1.4 * v.a + 1.6) * v.qk * v.L**2 / 8 * 1e6


def _shear(v: SimpleNamespace) -> tuple[Real, Real]:
    vc = 0.79 / 1.25 * np.cbrt(100 * v.As / (v.b * v.d)) * (400 / v.d) ** 0.25
    return 0.87 * v.fyv * v.Asv + vc * v.b * v.sv, v.sv * v.qk * (1.4 * v.a + 1.6) * 1000 * v.L / (2 * v.d)


def _deflection(v: SimpleNamespace) -> tuple[Real, Real]:
    return 20 * (0.55 + (477 - 5 / 8 * v.fy) / (120 * (_moment(v) / (v.b * v.d**2) + 0.9))), 1000 * v.L / v.d


EQUATIONS: dict[int, tuple[str, Callable[[SimpleNamespace], tuple[Real, Real]]]] = {
    6: ("concrete", lambda v: (0.156 * v.fcu * v.b * v.d**2, _moment(v))),
    7: ("concrete, by ρ", lambda v: (0.156 * v.fcu * v.d * v.As / v.rho, _moment(v))),
    10: ("steel", lambda v: (0.8265 * v.fy * v.As * v.d, _moment(v))),
    12: ("steel, by ρ", lambda v: (0.8265 * v.fy * v.rho * v.b * v.d**2, _moment(v))),
    22: ("shear", _shear),
    30: ("deflection", _deflection),
}
# The paper tabulates no β. These are OpenTURNS 1.28's, at each (span, load ratio).
POINTS = ((6, 0.2), (6, 0.9), (8, 0.2), (8, 12.5 / 8.5))
REFERENCE = {
    6: (3.4314, 2.4046, 1.9945, 0.2037),
    7: (3.1803, 2.1519, 1.7552, 0.0640),
    10: (3.7095, 2.1243, 1.5753, -0.5450),
    12: (3.0741, 1.9099, 1.4729, -0.3497),
    22: (4.2230, 2.4400, 2.9751, 0.4861),
    30: (4.6555, 3.7070, 1.1546, -0.3040),
}
FIGURES = {
    2: (6, "L"), 3: (10, "L"), 4: (10, "d"), 5: (6, "d"), 6: (6, "qk"), 7: (10, "qk"), 8: (7, "rho"), 9: (12, "rho"),
    10: (22, "L"), 11: (22, "qk"), 12: (22, "Asv"), 13: (30, "L"), 14: (30, "d"), 15: (30, "qk"), 16: (30, "b"),
}  # fmt: skip
_FAMILY = np.array([5, 6, 7, 8, 9]) / 6  # times the mean


def problem(equation: int, settings: Settings, **means: Real) -> Problem:
    chosen = {name: mean for name, (_, _, mean, _) in TABLE_1.items()} | dict(settings) | means
    covs = {name: settings.get(f"{name}_cov", cov) for name, (*_, cov) in TABLE_1.items()}
    variables = {name: (Gamma if name == "qk" else Normal)(chosen[name], cov=covs[name]) for name in TABLE_1}
    return Problem({**variables, "a": chosen["a"]}, lambda **v: EQUATIONS[equation][1](SimpleNamespace(**v)))


def compare(settings: Settings) -> Iterator[Compared]:
    spans, ratios = np.array(POINTS).T
    for equation, (name, _) in EQUATIONS.items():
        betas = form(problem(equation, settings, L=spans, a=ratios)).beta
        for (span, ratio), reference, beta in zip(POINTS, REFERENCE[equation], np.asarray(betas), strict=True):
            yield Compared(f"Equation {equation} ({name}), β at L = {span} m, a = {ratio:.3g}", reference, beta, 0.002)


def design_points(settings: Settings) -> Iterator[Exhibit]:
    rows = []
    for equation, (name, _) in EQUATIONS.items():
        result = form(problem(equation, settings))
        point = {
            f"{symbol} ({unit})".removesuffix(" ()"): result.design_point[key] if result.alpha[key] else np.nan
            for key, (symbol, unit, *_) in TABLE_1.items()
        }
        rows.append({"Limit state": f"{equation}, {name}", "β": result.beta, **point})
    note = "The factors stay in, so β measures the chance of breaching the design check, not of collapse."
    yield Listing("The six limit states and their design points", pd.DataFrame(rows), note)


def families(numbers: range, settings: Settings) -> Iterator[Exhibit]:
    ratios = np.linspace(0.1, 1.5, 15)
    for number in numbers:
        equation, key = FIGURES[number]
        symbol, unit, mean, _ = TABLE_1[key]
        values = settings.get(key, mean) * _FAMILY
        betas = form(problem(equation, settings, a=ratios, **{key: values[:, None]})).beta
        if key == "Asv":
            symbol, unit, values = "A_sv/s_v", "mm²/mm", values / TABLE_1["sv"][2]
        series = [
            Series(f"{symbol} = {value:.3g} {unit}", ratios, row)
            for value, row in zip(values, np.asarray(betas), strict=True)
        ]
        title = f"Figure {number}: equation {equation} ({EQUATIONS[equation][0]})"
        yield Curves(title, "Load ratio a = g_k/q_k", series, levels=target_level(3.8))


STUDY = Study(
    title="FORM on the design checks (BS 8110)",
    citation="Reliability analysis of a singly reinforced concrete rectangular beam with uncertain parameters. "
    "Annals of Faculty Engineering Hunedoara.",
    asked="How does the β of one simply supported beam change with the ratio of dead to imposed load, for several "
    "spans, depths, loads and amounts of steel? BS 8110's checks for bending, "
    "shear and span/depth are the limit states.",
    status=UNDER_ASSUMPTIONS,
    reason="The paper gives curves but no table, so the reference is OpenTURNS 1.28 on its equations and Table 1, with "
    "γ = 1.25 and f_yv in equation 22 and f_s = 5/8 f_y in equation 30. "
    "The values within each family of curves are our choice.",
    slips=(
        "The beam of the text (7.5 m, a = 1.47) is not the beam of Table 1 (6 m, a = 0.2).",
        "The text has β falling as ρ or A_sv/s_v rises. That follows only from equation 7, where a higher ρ at a fixed "
        "A_s means a narrower beam; equations 12 and 22 give the opposite.",
        "Figure 11 has the same caption as Figure 10. Here it varies the imposed load.",
    ),
    assumptions={
        "a": Assumption("Load ratio at the design points", 0.2, (0.1, 1.5, 0.05)),
        "L": Assumption("Span", 6.0, (4, 9, 0.5), unit="m"),
        "d": Assumption("Effective depth", 450, (350, 650, 10), unit="mm"),
        "qk": Assumption("Imposed load", 8.5, (4, 15, 0.5), unit="kN/m"),
        "qk_cov": Assumption("COV of the imposed load", 0.30, (0.1, 0.5, 0.01)),
        "fcu_cov": Assumption("COV of the concrete strength", 0.18, (0.05, 0.25, 0.01)),
    },
    compare=compare,
    sections={
        "Bending, Figures 2–9": partial(families, range(2, 10)),
        "Shear, Figures 10–12": partial(families, range(10, 13)),
        "Deflection, Figures 13–16": partial(families, range(13, 17)),
        "Design points": design_points,
    },
    reference="OpenTURNS",
    example="study3",
)
