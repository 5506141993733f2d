"""Imposed load with snow, against a plain simulation in which the one is renewed every 5 years and the other yearly."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from rcrel import Beam, Case, Gumbel, Lognormal, Normal, assess
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.case_file import from_document, to_document
from rcrel_core.reliability.load_process import RARITY, LoadProcess

OFFICE = Beam(b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12)
COUNT = 200_000


def greatest_load(qk, sk, model_imposed, random):
    """CodeCal's 5-year imposed load and yearly snow."""

    def gumbel(mean, cov, shape):
        scale = mean * cov * 6**0.5 / np.pi
        return random.gumbel(mean - np.euler_gamma * scale, scale, shape).clip(0)

    model_snow = Lognormal(0.81, cov=0.26).from_standard(random.standard_normal(COUNT))
    imposed, snow = gumbel(0.395, 0.488, (10, 1, COUNT)), gumbel(0.475, 0.513, (10, 5, COUNT))
    return (model_imposed * qk * imposed + model_snow * sk * snow).max(axis=(0, 1))


@pytest.mark.parametrize(("state", "qk", "sk"), [("flexure", 24, 14), ("flexure", 4, 26), ("shear", 50, 20)])
def test_beta_against_the_simulated_process(state, qk, sk):
    beam, random = replace(OFFICE, gk=14, qk=qk, sk=sk), np.random.default_rng(0)
    problem = Analysis(Case(replace(beam, sk=None), "ec2"), state).problem
    x = {
        name: each.from_standard(random.standard_normal(COUNT)) if name != "entry" else each
        for name, each in problem.variables.items()
    }
    x |= {"imposed": greatest_load(qk, sk, x["model_imposed"], random) / qk, "model_imposed": 1.0}
    expected = -special.ndtri(np.mean(np.less(*problem.limit_state(**x))))
    assert assess(beam, "ec2", method="importance_sampling")[state].beta == pytest.approx(expected, abs=0.03)
    assert assess(beam, "ec2")[state].beta == pytest.approx(expected, abs=0.06)


@pytest.mark.parametrize(
    ("gk", "qk", "sk", "expected"),
    [(14, 18.25, 8, 3.53), (14, 15.5, 8, 3.88), (14, 15.65, 8, 3.86), (10, 14.7, 11, 3.90), (12, 2, 10, 4.57)],
)
def test_beta_against_a_separate_model_of_the_process(gk, qk, sk, expected):
    beam = replace(OFFICE, gk=gk, qk=qk, sk=sk)
    assert assess(beam, "ec2")["flexure"].beta == pytest.approx(expected, abs=0.06)
    assert assess(beam, "ec2", method="importance_sampling")["flexure"].beta == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("share", [0.02, 0.3, 0.5, 0.77, 1])
def test_the_table_against_a_closed_form(share):
    # In one period the sum of two normal loads is normal.
    process, u = LoadProcess(Normal(3, std=0.3), Normal(2, std=0.2), Normal(1, std=0), 1), np.arange(-2.0, 8)
    first, second = process.loads(RARITY.from_standard(u), share)
    expected = stats.norm(3 - share, np.hypot(0.3 * (1 - share), 0.2 * share)).isf(special.ndtr(-u))
    assert (1 - share) * first + share * second == pytest.approx(expected, rel=2e-3)


def test_with_no_scatter_the_snow_is_a_plain_addition():
    process = LoadProcess(Gumbel(0.74, cov=0.26), Normal(1.2, std=0), Normal(0.8, std=0), 10)
    assert process.loads(np.linspace(1, 4, 7), 0.4)[1] == pytest.approx(0.96, abs=0.005)


def test_beta_falls_smoothly_as_either_load_grows_from_nothing():
    loads = np.linspace(0, 22, 45)
    found = assess(replace(OFFICE, gk=12, qk=loads[:, None], sk=loads[::4]), "ec2")
    for state in ("flexure", "shear", "deflection"):
        beta = found[state].beta
        assert np.diff(beta, axis=0).max() < 1e-3 and np.diff(beta, axis=1).max() < 1e-3
        assert beta[:, 0] == pytest.approx(assess(replace(OFFICE, gk=12, qk=loads), "ec2")[state].beta, abs=2e-3)


def test_the_users_statistics_reach_the_process_or_are_named():
    def flexure(**settings):
        return assess(replace(OFFICE, sk=8), "ec2", **settings)["flexure"]

    usual = flexure()
    for name in ("imposed", "snow", "model_snow"):
        assert flexure(statistics={name: {"cov": 0.4}}).beta < usual.beta - 0.1
    assert flexure(correlation=[["snow", "permanent", 0.5]]).beta < usual.beta - 0.1
    assert [each.kind for each in flexure(statistics={"snow_short": {"cov": 0.9}}).findings] == ["statistic_unused"]
    assert from_document(to_document(Case(OFFICE, "ec2"))).statistics == {}  # so a saved case gets no such note
