import numpy as np
import openturns as ot
import pytest
from scipy import optimize, stats

from rcrel_core import Lognormal, Normal, Problem, form, fosm, importance_sampling, monte_carlo, sorm, subset_simulation
from rcrel_core.reliability.system import series_beta
from tests import peers


@pytest.mark.parametrize("method", [fosm, form, sorm, monte_carlo, importance_sampling, subset_simulation])
def test_correlated_normals_have_a_closed_form(method):
    problem = Problem({"R": Normal(10, std=2), "S": Normal(6, std=1)}, lambda R, S: (R, S), {("S", "R"): 0.6})
    exact = method in (fosm, form, sorm)
    assert method(problem).beta == pytest.approx(4 / (5 - 2 * 0.6 * 2) ** 0.5, abs=1e-5 if exact else 0.05)


def test_nataf_for_a_batch_of_lognormals_has_a_closed_form():
    cov = np.array([0, 0.2, 0.8])
    problem = Problem(
        {"R": Lognormal(30, cov=0.4), "S": Lognormal(10, cov=cov)}, lambda R, S: (R, S), {("R", "S"): -0.5}
    )
    r, s = np.log(1.16), np.log1p(cov**2)
    expected = (np.log(3) - r / 2 + s / 2) / np.sqrt(r + s - 2 * np.log1p(-0.5 * 0.4 * cov))
    assert form(problem).beta == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_nataf_agrees_with_openturns(seed):
    variables = peers.random_flexure(seed, 0.5)
    G, Q = (peers.marginal(variables[name]) for name in "GQ")

    def pearson(rho):  # by OpenTURNS' own integration
        return ot.JointDistribution(
            [G, Q], ot.NormalCopula(ot.CorrelationMatrix([[1, rho], [rho, 1]]))
        ).getCorrelation()[0, 1]

    matrix = ot.CorrelationMatrix(7)
    matrix[5, 6] = optimize.brentq(lambda rho: pearson(rho) - 0.6, 0.5, 0.8, xtol=1e-5)
    expected = peers.signed_beta(peers.analyse(variables, copula=ot.NormalCopula(matrix)))
    assert form(peers.flexure_problem(variables, {("G", "Q"): 0.6})).beta == pytest.approx(expected, abs=1e-3)


def test_alpha_does_not_depend_on_the_order_of_the_variables():
    R, S = Normal(10, std=2), Lognormal(4, std=1)
    first, second = (
        form(Problem(v, lambda R, S: (R, S), {("R", "S"): 0.7})).alpha for v in ({"R": R, "S": S}, {"S": S, "R": R})
    )
    assert first == pytest.approx(second, abs=1e-4)
    assert first["R"] > 0 > first["S"]


@pytest.mark.parametrize(
    ("correlation", "words"),
    [
        (
            {("a", "b"): 0.9, ("b", "c"): 0.9, ("a", "c"): -0.9, ("d", "e"): 0.1},
            r"definite\): a and b \(0.9\); b and c \(0.9\); a and c \(-0.9\)\.",
        ),
        ({("a", "z"): 0.5}, "two different variables"),
        ({("a", "b"): 1.5}, "a and b is 1.5"),
        ({("a", "b"): 0.5, ("b", "a"): 0.4}, "twice"),
        ({("d", "e"): -0.9}, "cannot have"),
    ],
)
def test_impossible_correlations_name_their_pairs(correlation, words):
    variables = dict.fromkeys("abc", Normal(1, std=1)) | dict.fromkeys("de", Lognormal(1, cov=1))
    with pytest.raises(ValueError, match=words):
        Problem(variables, lambda a, **_: (a, 0), correlation)


@pytest.mark.parametrize(
    ("first", "second", "rho"), [(2, 2.5, 0.6), (1, 1, -0.4), (-1, 0.5, 0.8), (3, 3, 0), (2, 2.02, 0.999)]
)
def test_a_series_system_matches_scipys_bivariate_normal(first, second, rho):
    survives = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([first, second])
    assert series_beta(first, second, rho) == pytest.approx(stats.norm.ppf(survives), abs=1e-4)
