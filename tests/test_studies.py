"""Expected values are the papers' printed ones, or an independent recomputation where said."""

import numpy as np
import pytest
from scipy import stats

from rcrel.studies import STUDIES, doubly_reinforced, fosm_sensitivity, monte_carlo_flexure, shear_ranking, verification
from rcrel.studies.published import published_tests
from rcrel.studies.ranking import judge_equations, ranking
from rcrel_core import form, fosm


@pytest.fixture(scope="module")
def record():
    return verification()


def test_study_1_headline_values():
    flexure, shear = (
        fosm_sensitivity.sweep(state, STUDIES[1].defaults, np.zeros(1))[1] for state in ("flexure", "shear")
    )
    assert (fosm(flexure).beta[0, 0], fosm(shear).beta[0, 0]) == pytest.approx((2.82727, 7.31798), abs=1e-5)
    assert form(flexure).beta[0, 0] == pytest.approx(2.859, abs=5e-4)  # OpenTURNS
    assert stats.norm.sf(2.82727) == pytest.approx(0.002347, abs=5e-7)


@pytest.mark.parametrize(
    ("study", "words", "count", "tolerance"),
    [(1, r", β in", 65, 1e-4), (3, "Equation", 24, 0.002), (4, "printed Pf", 16, 0.004)],
)
def test_printed_values_are_reproduced(record, study, words, count, tolerance):
    rows = record[(record.study == study) & record.quantity.str.contains(words)]
    assert len(rows) == count
    assert rows.difference.abs().max() <= tolerance
    assert "FAILED" not in set(record.status)


def test_study_2_against_an_independent_recomputation():
    grid = doubly_reinforced.assessed(STUDIES[2].defaults)
    assert len(grid) == 240
    # That one designs with a fixed 353 MPa in the top bars; this one with Fig. 23A.
    assert list(grid.flexure.agg(["min", "mean", "max"])) == pytest.approx([4.16, 5.77, 7.94], abs=0.05)
    assert grid.as_printed.mean() == pytest.approx(8.0, abs=0.05)
    designed = doubly_reinforced.assessed(STUDIES[2].defaults | {"stirrups": "Designed for the shear"})
    assert designed.shear.min() > 0 > grid.shear.min()


def test_study_4_is_bounded_by_the_scatter_of_its_resistance():
    results = monte_carlo_flexure.simulated(STUDIES[4].defaults | {"samples": 50_000})
    assert results.bound.iloc[0] == pytest.approx(1 / np.sqrt(0.15**2 + 0.03**2 + 0.1**2), abs=0.1)
    assert (results.moments < results.bound).all()
    assert results.form.to_numpy() == pytest.approx(results.counted.to_numpy(), abs=0.15)


def test_study_5_beam_by_beam():
    first, second = (shear_ranking.computed(case, STUDIES[5].defaults) for case in (1, 2))
    assert first.size + second.size == 588
    assert first.notna().all(axis=None) and second.notna().all(axis=None)
    gap = (first.round(2) - shear_ranking.printed(1)).abs().round(2)
    assert (gap["aci318-11"] <= 0.02).sum() >= 47
    assert first.loc["C-1", "aci318-11"] == pytest.approx(3.70, abs=0.005)
    for id, most in {
        "ts500-cracking": 0.02,
        "en1992-2004": 0.10,
        "env1992-variable": 0.10,
        "env1992-standard": 0.33,
    }.items():
        assert gap[id].max() <= most
    # Means recomputed with OpenTURNS.
    assert list(first.mean()) == pytest.approx([4.09, 2.22, 8.87, 4.98, 8.87, 2.21], abs=0.01)
    assert list(second[["aci318-11", "ts500-cracking", "zsutty"]].mean()) == pytest.approx([3.92, 2.09, 2.15], abs=0.01)


def test_accuracy_of_the_equations_against_an_independent_recomputation():
    summary = ranking(judge_equations(published_tests(), cot_theta=2.5)).set_index("id")
    expected = {
        "aci318-11": (1.465, 0.117),
        "ts500-cracking": (1.217, 0.128),
        "env1992-standard": (1.618, 0.105),
        "zsutty": (1.201, 0.078),
    }
    for id, pair in expected.items():
        assert tuple(summary.loc[id, ["bias", "cov"]]) == pytest.approx(pair, abs=6e-4)
    assert summary.mean_beta["en1992-2004"] == pytest.approx(2.58, abs=0.01)
    for id, pair in {"is456": (1.36, 0.10), "bs8110": (1.22, 0.09), "ec2": (1.58, 0.27)}.items():
        assert tuple(summary.loc[id, ["bias", "cov"]]) == pytest.approx(pair, abs=0.005)
    assert tuple(summary.loc["chord", ["bias", "cov"]]) == pytest.approx((1.18, 0.10), abs=0.005)
