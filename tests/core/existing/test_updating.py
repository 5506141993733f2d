"""Updating from test results, against published examples and closed forms."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from rcrel_core.reliability import Problem, form
from rcrel_core.reliability.bounded import Beta
from rcrel_core.reliability.updating.normal_gamma import LogStudent, NormalGamma


@pytest.mark.parametrize(("results", "pf"), [([], 0.0115), ([350], 0.0095)])
def test_fabers_bar(results, pf):
    # Faber, ETH lecture notes on risk and safety, Examples 12.2 and 12.4: the mean is N(350, 10), σ is 17.5 MPa.
    known = NormalGamma(350, (17.5 / 10) ** 2, 17.5, np.inf)
    known = known.updated(results) if results else known
    assert special.ndtr((304.15 - known.m) / known.scale) == pytest.approx(pf, abs=5e-5)


def test_hoffs_midges():
    # Hoff (2009), A First Course in Bayesian Statistical Methods, chapter 5.
    known = NormalGamma(1.9, 1, 0.1, 1).updated([1.64, 1.70, 1.72, 1.74, 1.82, 1.82, 1.82, 1.90, 2.08])
    assert (known.m, known.n, known.s**2, known.nu) == pytest.approx((1.814, 10, 0.015, 10), abs=5e-4)


def test_table_d1_of_en_1990():
    unknown = {3: 3.37, 4: 2.63, 5: 2.33, 6: 2.18, 8: 2.00, 10: 1.92, 20: 1.76, 30: 1.73}
    known = {1: 2.31, 2: 2.01, 3: 1.89, 4: 1.83, 5: 1.80, 6: 1.77, 8: 1.74, 10: 1.72, 20: 1.68, 30: 1.67}
    for prior, printed in ((NormalGamma(), unknown), (NormalGamma(s=1.0, nu=np.inf), known)):
        for n, k in printed.items():
            results = np.arange(n)
            s = prior.s or results.std(ddof=1)
            assert (results.mean() - prior.updated(results).fractile(0.05)) / s == pytest.approx(k, abs=0.02)


def test_three_cylinders_of_c25():
    # The JCSS prior for ready-mixed C25, with its formulas worked separately; no published example was found.
    prior = NormalGamma(3.65, 3, 0.12, 10)
    known = prior.updated(np.log([30, 33, 36]))
    assert known == pytest.approx((3.571871, 6, 0.1231813, 13))
    assert np.exp([prior.fractile(0.05), known.fractile(0.05)]) == pytest.approx([29.9299, 28.1134], abs=1e-4)


def test_results_may_come_in_any_groups():
    results, prior = np.random.default_rng(0).normal(3.5, 0.2, 9), NormalGamma(3.65, 3, 0.12, 10)
    assert prior.updated(results[:4]).updated(results[4:]) == pytest.approx(prior.updated(results))


def test_one_result_and_no_prior_is_refused():
    with pytest.raises(ValueError, match="no scatter"):
        NormalGamma().updated([3.5])


@pytest.mark.parametrize("nu", [2, 13])
def test_form_on_the_log_t_is_exact(nu):
    known, loads = NormalGamma(3.5, 6, 0.12, nu), np.array([8.0, 20, 40])
    result = form(Problem({"f": LogStudent(known, 200), "s": loads}, lambda f, s: (f, s)))
    exact = stats.t(nu, 3.5, 0.12 * np.sqrt(7 / 6))
    assert result.pf == pytest.approx(exact.cdf(np.log(loads)), rel=1e-4)
    assert integrate.quad(known.density, 3, 3.6)[0] == pytest.approx(exact.cdf(3.6) - exact.cdf(3))


def test_the_beta_distribution_is_scipys():
    u = np.array([-5.0, -1, 0, 2, 5])
    exact = stats.beta(2, 5)
    assert Beta(exact.mean(), std=exact.std()).from_standard(u) == pytest.approx(exact.ppf(special.ndtr(u)))
    assert Beta(0.0, std=0).from_standard(u) == pytest.approx(0)
