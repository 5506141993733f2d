"""Shear equations set against laboratory tests: their accuracy, and their caution as a β."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from rcrel_core.numeric import Real
from rcrel_core.reliability import Lognormal, Normal, Problem, form

from .published import means_of, predicted, strip
from .shear_equations import Equation, equations

SLENDER = 2.5  # a/d
# Table 3 of the paper, case 1. Case 2 has 0.15 for fc.
PAPER_COVS = {"fc": 0.10, "fyw": 0.10, "rho_w": 0.15, "rho": 0.10, "d": 0.03, "a_d": 0.03, "vu": 0.04}
CASES = {1: PAPER_COVS, 2: PAPER_COVS | {"fc": 0.15}}
_LOGNORMAL = ("fc", "fyw", "vu")


def reasons_left_out(equation: Equation, tests: pd.DataFrame) -> np.ndarray:
    reasons = {
        "it needs stirrups": ("stirrups" in equation.needs) & (tests.rho_w == 0),
        "it needs the tension steel": ("rho" in equation.needs) & tests.rho.isna(),
        "it needs the shear span": ("a_d" in equation.needs) & tests.a_d.isna(),
        f"it is for slender beams, a/d ≥ {SLENDER}": (equation.id in ("zsutty", "aci318-11")) & (tests.a_d < SLENDER),
    }
    return np.select(list(reasons.values()), list(reasons), "")


def margin_problem(equation: Equation, tests: pd.DataFrame, covs: Mapping[str, float]) -> Problem:
    """Measured minus predicted stress: β says how surely the equation stays below the test."""
    means = means_of(tests)
    variables = {name: (Lognormal if name in _LOGNORMAL else Normal)(means[name], cov=covs[name]) for name in means}

    def limit_state(**v: Real) -> tuple[Real, Real]:
        m = strip(v, {name: v[f"mean_{name}"] for name in means})
        return v["vu"], equation.shear(m) / m.d

    return Problem(variables | {f"mean_{name}": means[name] for name in means}, limit_state)


def judge_equations(
    tests: pd.DataFrame, covs: Mapping[str, float] = PAPER_COVS, cot_theta: float = 1.0, ids: Iterable[str] = ()
) -> pd.DataFrame:
    """One row for each beam and equation. `row` is the beam's place in `tests`."""
    parts = []
    for equation in map(equations(cot_theta).__getitem__, ids or equations()):
        left_out = reasons_left_out(equation, tests)
        used = left_out == ""
        stress, beta = np.full((2, len(tests)), np.nan)
        if used.any():
            stress[used] = predicted(equation, tests[used])
            beta[used] = form(margin_problem(equation, tests[used], covs)).beta
        measured = tests.vu.to_numpy()
        columns = {
            "row": np.arange(len(tests)),
            "id": tests.id.to_numpy(),
            "equation": equation.id,
            "measured": measured,
        }
        parts.append(
            pd.DataFrame(
                columns | {"predicted": stress, "ratio": measured / stress, "beta": beta, "left_out": left_out}
            )
        )
    return pd.concat(parts, ignore_index=True)


def ranking(judged: pd.DataFrame) -> pd.DataFrame:
    """The most cautious equation first. Bias and COV are those of test ÷ prediction."""
    summary = judged.groupby("equation", sort=False).agg(
        n=("ratio", "count"),
        mean_beta=("beta", "mean"),
        min_beta=("beta", "min"),
        max_beta=("beta", "max"),
        bias=("ratio", "mean"),
        cov=("ratio", "std"),
    )
    summary["cov"] /= summary["bias"]
    summary.insert(0, "name", [equations()[id].name for id in summary.index])
    return summary.sort_values("mean_beta", ascending=False, kind="stable").rename_axis("id").reset_index()


def in_a_sentence(summary: pd.DataFrame) -> str:
    """Caution beside accuracy, in one sentence."""
    if summary["cov"].isna().all() or summary.mean_beta.isna().all():
        return "Scatter needs at least two tests that an equation applies to."
    cautious, accurate = summary.loc[summary.mean_beta.idxmax()], summary.loc[summary["cov"].idxmin()]
    return (
        f"{cautious['name']} is the most cautious (mean β {cautious.mean_beta:.2f}, tests at {cautious.bias:.2f} times "
        f"its prediction), and {accurate['name']} has the least scatter (COV {accurate['cov']:.3f}): "
        "a high β shows caution, not accuracy."
    )


def left_out_notes(judged: pd.DataFrame) -> list[str]:
    counts = judged[judged.left_out != ""].groupby(["equation", "left_out"], sort=False).size()
    return [f"{equations()[id].name} leaves out {count} beam(s): {reason}." for (id, reason), count in counts.items()]
