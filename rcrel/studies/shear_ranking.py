"""Study 5: six shear equations ranked by their β against 49 tests."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from rcrel.figures.exhibits import Bars, Exhibit, Listing

from .base import UNDER_ASSUMPTIONS, Assumption, Compared, Settings, Study
from .published import published_tests, shipped_table
from .ranking import CASES, judge_equations
from .shear_equations import equations

# The printed mean β of cases 1 and 2, and how closely the equation follows from the paper's Table 1.
PRINTED_MEANS = {
    "aci318-11": (4.10, 3.93, 0.02),
    "ts500-cracking": (2.22, 2.09, 0.02),
    "en1992-2004": (8.84, 8.84, 0.10),
    "env1992-standard": (4.87, 4.49, np.nan),
    "env1992-variable": (8.84, 8.84, 0.10),
    "zsutty": (1.76, 1.70, np.nan),
}


def printed(case: int) -> pd.DataFrame:
    table = shipped_table("shear_printed_beta.csv")
    return table[table.case == case].set_index("id")[list(PRINTED_MEANS)]


def computed(case: int, settings: Settings) -> pd.DataFrame:
    covs = CASES[case] | {"rho_w": settings["rho_w_cov"], "vu": settings["vu_cov"]}
    judged = judge_equations(published_tests(), covs, settings["cot_theta"], PRINTED_MEANS)
    return judged.pivot(index="id", columns="equation", values="beta").reindex_like(printed(case))


def compare(settings: Settings) -> Iterator[Compared]:
    for case in CASES:
        old, new = printed(case), computed(case, settings)
        for id, (*means, tolerance) in PRINTED_MEANS.items():
            what = f"Table {case + 3}, {equations()[id].name}"
            yield Compared(f"{what}: mean β", means[case - 1], new[id].mean(), tolerance)
            yield Compared(f"{what}: least β", old[id].min(), new[id].min(), tolerance)
            yield Compared(f"{what}: greatest β", old[id].max(), new[id].max(), tolerance)


def rankings(settings: Settings) -> Iterator[Exhibit]:
    ranks = {}
    for case in CASES:
        old, new = printed(case), computed(case, settings)
        means = pd.DataFrame(
            {
                "Printed": {id: values[case - 1] for id, values in PRINTED_MEANS.items()},
                "Computed": new.mean(),
            }
        )
        means = means.sort_values("Printed", ascending=False)
        names = [equations()[id].name for id in means.index]
        yield Bars(
            f"Mean β of the 49 beams, case {case}",
            "Mean β",
            names,
            {name: means[name].to_numpy() for name in means},
        )
        for statistic in ("mean", "min", "max"):
            pair = (table.agg(statistic).round(2).rank(method="dense", ascending=False) for table in (old, new))
            ranks[f"Case {case}, {statistic}"] = [f"{a:g} / {b:g}" for a, b in zip(*pair, strict=True)]
    table = pd.DataFrame({"Equation": [equations()[id].name for id in PRINTED_MEANS], **ranks})
    yield Listing(
        "Table 6: rank from the printed β / from the computed β",
        table,
        "The ranking rewards caution, not accuracy.",
    )


def beam_by_beam(case: int, settings: Settings) -> Iterator[Exhibit]:
    old, new = printed(case), computed(case, settings)
    columns: dict[str, pd.Series] = {}
    for id in PRINTED_MEANS:
        columns |= {f"{equations()[id].name}: printed": old[id], f"{equations()[id].name}: computed": new[id]}
        columns[f"{equations()[id].name}: difference"] = new[id] - old[id]
    yield Listing(
        f"Table {case + 3}: β with a COV of {CASES[case]['fc']} for the concrete",
        pd.DataFrame(columns).round(2).reset_index(names="Beam"),
    )


STUDY = Study(
    title="Shear equations against 49 tests",
    citation="S. Alacalı, G. Arslan and A. İbiş (2024). Reliability analysis of shear strength equations of RC beams. "
    "Sigma Journal of Engineering and Natural Sciences 42(1), 141–152.",
    asked="Which shear equation is least likely to promise more than a beam delivers? For each of 49 tested beams, "
    "FORM gives the β of measured minus predicted strength, and six equations are ranked by it.",
    status=UNDER_ASSUMPTIONS,
    reason="With cot θ = 1, which the paper does not state, four of the six equations follow from its tables. The "
    "ENV 1992 standard method comes near with the mean ρ capped at 0.02. Zsutty's column does not follow from Table 1.",
    slips=(
        "Beam C-1 has 3.97 for ACI 318 in Table 4, where 3.70 is computed.",
        "Zsutty's column of Table 4 averages 1.72, against a printed mean of 1.76. "
        "Its offsets from the computed values go by test series.",
        "In Table 5, ST18 has 8.50 for ENV 1992 though that equation does not depend on the concrete here, and 3.94 "
        "for Zsutty after 2.30 in Table 4; R8 has 3.05 for the standard method after 4.56.",
        "In Table 6, case 2, the rankings by minimum and by maximum appear to have changed places.",
    ),
    assumptions={
        "cot_theta": Assumption("Strut angle, cot θ", 1.0, (1.0, 2.5, 0.1)),
        "rho_w_cov": Assumption("COV of the stirrup ratio", 0.15, (0.02, 0.25, 0.01)),
        "vu_cov": Assumption("COV of the measured strength", 0.04, (0.01, 0.15, 0.01)),
    },
    compare=compare,
    sections={
        "Ranking, Table 6": rankings,
        "Case 1, Table 4": partial(beam_by_beam, 1),
        "Case 2, Table 5": partial(beam_by_beam, 2),
    },
)
