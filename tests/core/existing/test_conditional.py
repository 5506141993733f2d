"""Survived loads and β over time, against quadrature and plain Monte Carlo."""

import numpy as np
import pytest
from scipy import special, stats

from rcrel_core.mechanics.corrosion import area_left, chloride_initiation
from rcrel_core.reliability import Gumbel, Lognormal, Normal, Problem, form
from rcrel_core.reliability.updating.lifetime import lifetime
from rcrel_core.reliability.updating.survived_load import credit_for_test

FIXED = {"R": Lognormal(200, std=20), "G": Normal(70, std=7)}
YEARLY = Gumbel(30, std=10)
FIFTY_YEARS = Gumbel(30 + 10 * 6**0.5 / np.pi * np.log(50), std=10)
STEADY = Problem({**FIXED, "Q": YEARLY, "time": 0}, lambda R, G, Q, time: (R, G + Q))


def under(problem, **loads):
    return Problem(problem.variables | loads, problem.limit_state)


def credit(problem, loads, load):
    test = under(problem, **loads)
    return credit_for_test(problem, test, load, form(test).beta)


def test_the_survived_load_of_deltares():
    # Deltares Probabilistic Library, TestLoadStrengthSurvived. It expects 1.43 and 1.87; these are by quadrature.
    problem = Problem({"R": Normal(7, std=1), "S": Normal(5, std=1)}, lambda R, S: (R, S))
    before = form(problem)
    assert before.beta == pytest.approx(1.414214)
    assert credit(problem, {"S": 6}, "S").applied_to(before).beta == pytest.approx(1.855235, abs=0.003)


def test_proof_loads_against_quadrature():
    problem = Problem({**FIXED, "Q": FIFTY_YEARS}, lambda R, G, Q: (R, G + Q))
    test = {"Q": np.array([1.0, 80, 100, 120])}
    assert credit(problem, test, "Q").beta(2.962777) == pytest.approx([2.962777, 3.0844, 3.400439, 3.858592], abs=0.01)
    assert special.ndtr(-form(under(problem, **test)).beta[1:]) == pytest.approx([0.004862, 0.07096, 0.3295], rel=0.05)
    assert lifetime(STEADY, "Q", years=50, test=under(STEADY, Q=100)).beta[-1] == pytest.approx(3.400439, abs=0.01)


def test_a_load_that_is_correlated_with_the_resistance():
    # The closed form: R − S and R are jointly normal.
    problem = Problem({"S": Normal(5, std=1), "R": Normal(7, std=1)}, lambda R, S: (R, S), {("R", "S"): 0.5})
    joint = stats.multivariate_normal([2, -7], [[1, -0.5], [-0.5, 1]]).cdf([0, -6])
    expected = -special.ndtri(joint / special.ndtr(1))
    assert credit(problem, {"S": 6}, "S").beta(2.0) == pytest.approx(expected, abs=0.005)


def test_years_survived_against_quadrature():
    standing = special.ndtr(lifetime(STEADY, "Q", years=70).beta)
    assert special.ndtri(standing[[49]]) == pytest.approx(2.962777, abs=0.01)
    assert special.ndtri(standing[69] / standing[19]) == pytest.approx(2.972673, abs=0.01)


def corroding(R, G, Q, c, D, Cs, Ccr, i, time):
    return R * area_left(20, 0.0116 * i, time - chloride_initiation(c, D, 0, Cs, Ccr)), G + Q


# Enright and Frangopol's (1998) chloride statistics.
RUST = {"c": (50.8, 0.2), "D": (129, 0.1), "Cs": (0.10, 0.1), "Ccr": (0.04, 0.1), "i": (2, 0.2)}
RUST = {name: Lognormal(mean, cov=cov) for name, (mean, cov) in RUST.items()}


def test_a_corroding_beam():
    # Computed separately with 2¹⁹ Sobol points; no published case was found.
    life = lifetime(Problem({**FIXED, **RUST, "Q": YEARLY, "time": 0}, corroding), "Q", years=50, weakening={"c": -2})
    years = np.array([1, 10, 30, 50]) - 1
    assert life.beta[years] == pytest.approx([3.997847, 3.413539, 2.909511, 2.29059], abs=0.02)
    assert life.annual[years] == pytest.approx([3.997847, 3.988062, 3.610988, 3.105853], abs=0.02)


def test_a_load_that_stays_five_years_against_plain_monte_carlo():
    problem = Problem({**FIXED, **RUST, "Q": FIFTY_YEARS, "time": 0}, corroding)
    life = lifetime(problem, "Q", years=100, period=50, renewal=5, weakening={"c": -2})
    random, count = np.random.default_rng(1), 100_000
    drawn = {name: variable.from_standard(random.standard_normal(count)) for name, variable in (FIXED | RUST).items()}
    scale = 10 * 6**0.5 / np.pi
    loads = random.gumbel(30 + scale * (np.log(5) - np.euler_gamma), scale, (20, count))
    broken = np.logical_or.accumulate(np.less(*corroding(**drawn, Q=loads, time=np.arange(5, 101, 5)[:, None])))
    assert life.beta[49::5] == pytest.approx(-special.ndtri(broken.mean(axis=1))[9:], abs=0.03)
    assert np.cumsum(special.log_ndtr(life.annual)) == pytest.approx(special.log_ndtr(life.beta))
