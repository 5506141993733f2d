import json
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from rcrel_core import (
    Exponential,
    Gumbel,
    Lognormal,
    Normal,
    Problem,
    Uniform,
    importance_sampling,
    monte_carlo,
    subset_simulation,
)

METHODS = (monte_carlo, importance_sampling, subset_simulation)
BENCHMARKS = json.loads((Path(__file__).parents[2] / "fixtures/reliability_benchmarks.json").read_text())["problems"]
FUNCTIONS = {
    "sqrt": np.sqrt,
    "sin": np.sin,
    "pi": np.pi,
    "max": np.maximum,
    "min": lambda *parts: reduce(np.minimum, parts),
}


def benchmark(entry):
    def variable(dist, **spec):
        return (
            Uniform(**spec)
            if dist == "uniform"
            else {"normal": Normal, "lognormal": Lognormal}[dist](spec["mean"], std=spec["sd"])
        )

    code = compile(entry["g"].replace("^", "**"), entry["id"], "eval")
    return Problem(
        {name: variable(**spec) for name, spec in entry["variables"].items()}, lambda **x: (eval(code, FUNCTIONS, x), 0)
    )


def r_and_s(R, S):
    return Problem({"R": R, "S": S}, lambda R, S: (R, S))


@pytest.mark.parametrize("method", [importance_sampling, subset_simulation])
@pytest.mark.parametrize("entry", BENCHMARKS, ids=lambda entry: entry["id"])
def test_the_tno_benchmarks(method, entry):
    for seed in range(3):
        assert method(benchmark(entry), samples=20_000, seed=seed).beta == pytest.approx(entry["beta"], abs=0.1)


@pytest.mark.parametrize("count", [2, 8, 30])
@pytest.mark.parametrize("scale", [1e3, 1e9])
def test_importance_sampling_finds_a_margin_in_smaller_units(count, scale):
    def system(**values):
        first, *others = values.values()
        return np.minimum(5.5 - first, scale * (4.2 - sum(others) / len(others) ** 0.5)), 0

    problem = Problem({f"x{index}": Normal(0, std=1) for index in range(count)}, system)
    assert importance_sampling(problem).beta == pytest.approx(stats.norm.isf(stats.norm.sf([4.2, 5.5]).sum()), abs=0.05)


@pytest.mark.parametrize(
    ("count", "variable", "margin", "pf"),
    [
        (30, Normal(0, std=1), lambda x: 5 - sum(x) / 30**0.5, stats.norm.sf(5)),
        (20, Exponential(1), lambda x: sum(x) - 8.951, stats.gamma(20).cdf(8.951)),
        (5, Normal(0, std=1), lambda x: 30 - sum(part**2 for part in x), stats.chi2(5).sf(30)),
        (1, Normal(0, std=1), lambda x: np.ceil(4 - x[0]) - 0.5, stats.norm.sf(4)),  # a staircase
    ],
)
def test_subset_simulation_on_others_of_their_kind(count, variable, margin, pf):
    problem = Problem({f"x{i}": variable for i in range(count)}, lambda **x: (margin(list(x.values())), 0))
    assert subset_simulation(problem, samples=20_000, seed=1).beta == pytest.approx(stats.norm.isf(pf), abs=0.1)


@pytest.mark.parametrize(
    ("method", "samples"), [(monte_carlo, 30_000), (importance_sampling, 1000), (subset_simulation, 2000)]
)
def test_intervals_cover_the_truth_95_times_in_100(method, samples):
    scale = 30 * 6**0.5 / np.pi
    load = stats.gumbel_r(150 - np.euler_gamma * scale, scale)
    truth = integrate.quad(lambda r: stats.norm.pdf(r, 310, 30) * load.sf(r), 0, 600)[0]
    problem = r_and_s(Normal(310, std=30), Gumbel(150, std=30))
    intervals = np.array([method(problem, samples=samples, seed=seed).pf_interval for seed in range(400)])
    # 400 trials of a 95 % chance have a standard deviation of 1.1 %.
    assert 0.92 <= np.mean((intervals[:, 0] < truth) & (truth < intervals[:, 1])) <= 0.98


def test_monte_carlo_interval_is_scipys_exact_one():
    result = monte_carlo(r_and_s(Normal(3, std=1), 0), samples=20_001, seed=4)
    assert result.pf_interval == pytest.approx(
        tuple(stats.binomtest(round(result.pf * 20_001), 20_001).proportion_ci())
    )


@pytest.mark.parametrize("method", METHODS)
def test_impossible_failure_gives_a_bound_and_never_zero(method):
    result = method(r_and_s(Uniform(2, 3), Uniform(0, 1)), samples=1000)
    assert not result.converged
    assert np.isnan([result.beta, result.pf]).all()
    assert result.pf_interval[0] == 0 < result.pf_interval[1]


@pytest.mark.parametrize("method", METHODS)
def test_certain_failure_gives_no_beta(method):
    result = method(r_and_s(Uniform(0, 1), Uniform(2, 3)), samples=1000)
    assert np.isnan(result.beta)
    assert result.pf_interval[1] == 1


@pytest.mark.parametrize("method", METHODS)
def test_a_nan_sample_is_never_safe(method):
    problem = Problem({"x": Normal(2, std=1)}, lambda x: (np.sqrt(x), -1))
    assert method(problem, samples=20_000).beta == pytest.approx(2, abs=0.06)


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_fixes_the_result_whatever_else_is_in_the_batch(method):
    batch = method(r_and_s(Normal([8, 12], std=1), Normal(10, std=1)), samples=20_000, seed=7)
    alone, other = (method(r_and_s(Normal(12, std=1), Normal(10, std=1)), samples=20_000, seed=seed) for seed in (7, 8))
    assert batch.beta == pytest.approx([-(2**0.5), 2**0.5], abs=0.05)
    assert batch.pf[1] == pytest.approx(alone.pf, rel=1e-6)
    assert alone.pf != other.pf


@pytest.mark.parametrize("method", METHODS)
def test_unused_variables_and_units_change_nothing(method):
    R, S = Normal(12, std=1), Gumbel(9, std=1)
    wider = Problem({"idle": Normal(0, std=1), "R": R, "S": S}, lambda idle, R, S: (1e9 * R, 1e9 * S))
    assert method(wider, samples=5000).beta == pytest.approx(method(r_and_s(R, S), samples=5000).beta, abs=1e-3)


def test_importance_sampling_reaches_a_very_safe_problem():
    assert importance_sampling(r_and_s(Normal(45, std=1), 0)).beta == pytest.approx(45, abs=0.01)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("options", [{"samples": 0}, {"samples": 2.5}, {"samples": "many"}, {"seed": -1}])
def test_bad_options_are_named(method, options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} is"):
        method(r_and_s(Normal(3, std=1), 0), **options)
