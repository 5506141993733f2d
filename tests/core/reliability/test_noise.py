"""Noisy and rounded limit states. The expected β is the smooth problem's, by OpenTURNS or by quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

from rcrel_core import Gumbel, Lognormal, Normal, Problem, form, fosm, importance_sampling, sorm
from tests import peers

R_AND_S = {"R": Lognormal(420, cov=0.12), "S": Gumbel(190, std=35)}


def rounded(value, step):
    return np.round(value / step) * step


SPOILT = {
    "ripple": lambda R, S, size, rate, step: (R * (1 + size * np.sin(rate * (R + 0.35 * S))), S),
    "ripple in a margin": lambda R, S, size, rate, step: (R - S * (1 + size * np.sin(rate * S)), 0),
    "white noise": lambda R, S, size, rate, step: (R * (1 + size * (np.sin(1e9 * (R + S)) * 4e4 % 2 - 1)), S),
    "rounded resistance": lambda R, S, size, rate, step: (rounded(R, step), S),
    "rounded load": lambda R, S, size, rate, step: (R, rounded(S, step)),
    "rounded margin": lambda R, S, size, rate, step: (rounded(R - S, step), 0),
}


@pytest.mark.parametrize("method", [fosm, form, sorm])
@pytest.mark.parametrize("kind", SPOILT)
def test_the_smooth_beta_or_none(method, kind):
    random = np.random.default_rng(0)
    size, rate, step = (10 ** random.uniform(*powers, 120) for powers in ((-9, -1.3), (0, 8), (-7, 1.3)))
    size[0], rate[0], step[0] = 1e-3, 2e5, 1
    beta = method(Problem(R_AND_S | {"size": size, "rate": rate, "step": step}, SPOILT[kind])).beta
    if method is fosm:
        smooth = 230 / np.hypot(420 * 0.12, 35)
    elif method is form:
        smooth = peers.signed_beta(peers.analyse(R_AND_S, "R - S"))
    else:
        smooth = peers.analyse(R_AND_S, "R - S", method=peers.ot.SORM).getGeneralisedReliabilityIndexHohenbichler()
    assert not (np.abs(beta - smooth) > 0.05).any()
    size[:], step[:] = 1e-13, 1e-12  # no more than floating point's own rounding, which must not cost a result
    beta = method(Problem(R_AND_S | {"size": size, "rate": np.minimum(rate, 1e3), "step": step}, SPOILT[kind])).beta
    assert beta == pytest.approx(smooth, abs=0.01)


@pytest.mark.parametrize("method", [fosm, form, sorm])
def test_noise_in_one_entry_spares_the_rest(method):
    problem = Problem(R_AND_S | {"size": [0, 1e-3], "rate": 2e5, "step": 1}, SPOILT["ripple"])
    assert list(method(problem).converged) == [True, False]


@pytest.mark.parametrize("method", [fosm, form, sorm])
def test_kinks_nearby_are_not_noise(method):
    def margin(x, y, at):
        return 3 - y + 0.3 * np.abs(x - at) - 0.3 * (at - x) + 0.2 * np.maximum(x - 2 * at, 0), 0

    problem = Problem({"x": Normal(0, std=1), "y": Normal(0, std=1), "at": np.linspace(0.05, 1, 40)}, margin)
    assert method(problem).beta == pytest.approx(3, abs=1e-4)  # the plane y = 3 holds up to x = at


@pytest.mark.parametrize("kind", SPOILT)
def test_importance_sampling_sees_through_noise(kind):
    spread, scale = np.sqrt(np.log1p(0.12**2)), 35 * 6**0.5 / np.pi
    resistance = stats.lognorm(spread, scale=420 / np.hypot(1, 0.12))
    load = stats.gumbel_r(190 - np.euler_gamma * scale, scale)
    pf = integrate.fixed_quad(lambda r: resistance.pdf(r) * load.sf(r), 150, 700, n=60)[0]
    problem = Problem(R_AND_S | {"size": 1e-3, "rate": 2e5, "step": 1}, SPOILT[kind])
    for options in ({}, {"around": form(problem), "starts": ()}):
        assert importance_sampling(problem, samples=4000, **options).beta == pytest.approx(stats.norm.isf(pf), abs=0.05)
