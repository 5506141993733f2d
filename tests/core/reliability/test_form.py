"""FOSM, FORM and SORM. Expected values are closed forms, or OpenTURNS where named."""

import dataclasses

import numpy as np
import openturns as ot
import pytest
from scipy import stats

from rcrel_core import Gumbel, Lognormal, Normal, Problem, Uniform, form, fosm, sorm
from tests import peers

METHODS = (fosm, form, sorm)
XY = {"x": Normal(0, std=1), "y": Normal(0, std=1)}


def r_and_s(R, S, **others):
    return Problem({"R": R, "S": S, **others}, lambda R, S, **_: (R, S))


@pytest.mark.parametrize("method", METHODS)
def test_beta_is_negative_when_the_median_fails(method):
    result = method(r_and_s(Normal(8, std=1), Normal(10, std=1)))
    assert result.converged is True
    assert (result.beta, result.pf) == pytest.approx((-(2**0.5), stats.norm.cdf(2**0.5)), abs=1e-6)


def test_equal_means_give_zero_at_once():
    assert form(r_and_s(Normal(5, std=1), Normal(5, std=2)), max_iterations=1).beta == 0


def test_two_lognormals_alpha_and_design_point():
    result = form(r_and_s(Lognormal(300, cov=0.1), Lognormal(100, cov=0.3), k=2.0))
    r, s = np.log(1.01), np.log(1.09)
    assert result.beta == pytest.approx((np.log(3) - r / 2 + s / 2) / np.sqrt(r + s), abs=1e-6)
    assert result.alpha == pytest.approx({"R": np.sqrt(r / (r + s)), "S": -np.sqrt(s / (r + s))}, abs=1e-4)
    assert result.design_point["R"] == pytest.approx(result.design_point["S"], rel=1e-6)
    assert result.design_point["k"] == 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.beta = 0


def test_random_beams_agree_with_openturns():
    betas = []
    for seed, share in enumerate(np.linspace(0.25, 1.3, 48)):
        variables = peers.random_flexure(seed, share)
        betas.append(form(peers.flexure_problem(variables)).beta)
        assert betas[-1] == pytest.approx(peers.signed_beta(peers.analyse(variables)), abs=1e-3)
    assert min(betas) < -1
    assert max(betas) > 8


@pytest.mark.parametrize("seed", range(8))
def test_sorm_agrees_with_openturns(seed):
    variables = peers.random_flexure(seed, 0.45 + 0.05 * seed)
    expected = peers.analyse(variables, method=ot.SORM).getGeneralisedReliabilityIndexHohenbichler()
    assert sorm(peers.flexure_problem(variables)).beta == pytest.approx(expected, abs=1e-3)


def test_sorm_of_the_opposite_event_is_the_opposite():
    def beta(sign):
        return sorm(Problem(XY, lambda x, y: (sign * (2.5 - x + 0.2 * y**2), 0))).beta

    assert beta(-1) == pytest.approx(-beta(1), abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_units_and_unused_variables_change_nothing(method, unit):
    R, S = Lognormal(300, cov=0.1), Gumbel(150, std=30)
    scaled = Problem({"idle": Gumbel(1, std=5), "R": R, "S": S}, lambda idle, R, S: (unit * R, unit * S))
    assert method(scaled).beta == pytest.approx(method(r_and_s(R, S)).beta, abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_a_batch_keeps_its_shape_across_blocks(method):
    means, spreads = np.linspace(2, 20, 700)[:, None], np.array([1, 2, 3, 4.0])
    result = method(r_and_s(Normal(means, std=spreads), Normal(6, std=1)))
    assert result.beta == pytest.approx((means - 6) / np.hypot(spreads, 1), abs=1e-4)


@pytest.mark.parametrize("method", [form, sorm])
def test_impossible_or_certain_failure_gives_no_number_and_spares_the_batch(method):
    result = method(r_and_s(Uniform([2, -3, 0.5], [3, -2, 1.5]), Uniform(0, 1)))
    assert list(result.converged) == [False, False, True]
    assert np.isnan([result.beta[:2], result.pf[:2]]).all()
    assert result.beta[2] == pytest.approx(method(r_and_s(Uniform(0.5, 1.5), Uniform(0, 1))).beta)


@pytest.mark.parametrize("method", METHODS)
def test_with_nothing_random_the_outcome_is_certain(method):
    assert list(method(r_and_s(Normal([3, 1], std=0), 2)).pf) == [0, 1]


@pytest.mark.parametrize("method", [form, sorm])
def test_the_iteration_cap_is_not_convergence(method):
    result = method(peers.flexure_problem(peers.random_flexure(0, 0.4)), max_iterations=2)
    assert not result.converged
    assert np.isnan(result.beta)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_design_point_on_a_kink(sign):
    reach = np.linspace(1, 4, 30)
    problem = Problem(XY | {"a": reach}, lambda x, y, a: (sign * np.maximum(a - x, 5 * (2 - y)), 0))
    assert form(problem).beta == pytest.approx(sign * np.hypot(reach, 2), abs=1e-4)
    assert not sorm(problem).converged.any()


@pytest.mark.parametrize(
    ("margin", "beta"),
    [
        (lambda x, y: 3 - x * y, 6**0.5),  # no slope at the origin
        (lambda x, y: 3 - y - 0.5 * x**2, 5**0.5),  # (0, 3) is a saddle, not the nearest point
        (lambda x, y: 3 - y + 2 * (x - 0.1) ** 2 - 0.02, None),  # so curved that plain HL-RF cycles
        (lambda x, y: np.sqrt(4 + x) - 0.5, 3.75),  # the first step lands where the root is NaN
    ],
)
def test_awkward_surfaces(margin, beta):
    x = np.linspace(-1, 1, 200_001)
    beta = beta or np.hypot(x, 2.98 + 2 * (x - 0.1) ** 2).min()
    assert form(Problem(XY, lambda x, y: (margin(x, y), 0))).beta == pytest.approx(beta, abs=1e-4)


@pytest.mark.parametrize("load", [1e-9, 1e-4, 0.01])
def test_a_median_load_of_next_to_nothing(load):
    """A lognormal resistance against a normal load: the least distance along the line R = S, by direct search."""
    spread, u = np.log1p(0.1**2) ** 0.5, np.linspace(-4, 0, 40_001)
    beta = np.hypot(u, 4 * np.exp(spread * u - spread**2 / 2) - load).min()
    problem = Problem({"R": Lognormal(4, cov=0.1), "S": Normal(load, std=1)}, lambda R, S: (R, S))
    assert form(problem).beta == pytest.approx(beta, abs=1e-4)


def test_further_starts_find_the_nearer_way_to_fail():
    problem = Problem(XY, lambda x, y: (np.minimum(4 - x, 10 * (3 - y)), 0))
    assert form(problem, starts=[{"y": 5}]).beta == pytest.approx(3)


@pytest.mark.parametrize(
    ("variables", "function", "words"),
    [
        ({"R": Normal([1, 2], std=1), "S": [1, 2, 3]}, lambda R, S: (R, S), "broadcast"),
        (XY, lambda x, z: (x, z), "keywords x, y"),
        (XY, lambda x, y: x - y, r"\(g, 0\)"),
        (XY, lambda x, y: (x, y * np.arange(3)), "among the variables"),
        ({"R": "high"}, lambda R: (R, 0), "R is 'high'"),
    ],
)
def test_unusable_problems_are_refused(variables, function, words):
    with pytest.raises(ValueError, match=words):
        Problem(variables, function)
