"""Calibration. R1 is the Eurocode benchmark as JCSS CodeCal 2.0 prints it."""

from dataclasses import replace

import numpy as np
import pytest

from rcrel.examples import EXAMPLES
from rcrel_core import Beam, InputError, assess, form
from rcrel_core.codes import CODES
from rcrel_core.explore.calibration import calibrate, fit_factors, outcome
from rcrel_core.explore.family import Family
from tests import codecal

OFFICE = EXAMPLES["office"]
FEW = [0.1, 0.4, 0.7]


def test_r1_the_betas_of_the_eurocodes_as_printed():
    beta = form(codecal.problem(1.35, 1.5)).beta
    assert beta[codecal.CONCRETE_BENDING].mean(axis=(1, 2)) == pytest.approx([3.42, 3.15, 3.78], abs=0.006)
    assert (codecal.WEIGHTS * beta).sum() == pytest.approx(3.74, abs=0.006)


@pytest.mark.parametrize(
    ("start", "printed"),
    [
        ({"gamma_G": 1.35, "gamma_Q": 1.5}, [1.22, 1.75]),
        ({"gamma_G": 1.35, "wind": 1.5, "snow": 1.5, "imposed": 1.5}, [1.19, 1.94, 2.35, 1.60]),
    ],
)
def test_r1_the_optimum(start, printed):
    def design(factors):
        permanent, *variable = factors.values()
        return codecal.problem(permanent, np.reshape(variable, (-1, 1, 1))), (), True

    fitted = fit_factors(design, start, dict.fromkeys(start, (1, 3)), codecal.WEIGHTS, 3.8)
    assert list(fitted.values()) == pytest.approx(printed, abs=0.006)


def test_no_neighbour_of_the_optimum_is_nearer_the_target():
    found = calibrate("ec2", 4.1, shares=FEW, weights=[5, 2, 1])
    family = Family(OFFICE, shares=FEW, weights=[5, 2, 1])
    best = np.array(list(found.factors.values()))
    distances = [
        outcome(family, dict(zip(found.factors, best + step, strict=True))).distance(4.1)
        for step in ((0, 0), (0.03, 0), (-0.03, 0), (0, 0.04), (0, -0.04), (0.03, -0.05), (-0.03, 0.05))
    ]
    assert np.argmin(distances) == 0
    assert found.after["mean_beta"] == pytest.approx(
        np.average(found.situations.beta_after, weights=found.situations.weight)
    )
    assert found.after["mean_beta"] == pytest.approx(4.1, abs=0.03)
    assert found.steel > 1 and found.notes == []


def test_a_beam_sized_by_hand_has_the_familys_beta():
    # The first beam: d 350, b 210, C25, M = 0.27 b d² √fc, 40 % imposed. Eurocode 2's block, solved for As.
    moment = 0.27 * 210 * 350**2 * 5
    design = (1.2 * 0.6 + 1.8 * 0.4) * moment
    steel = 210 * 350 * (25 / 1.5) * (1 - np.sqrt(1 - 2 * design / (210 * 350**2 * 25 / 1.5))) / (500 / 1.15)
    beam = Beam(b=210, h=400, d=350, As=steel, fck=25, fy=500, Mg=0.6e-6 * moment, Mq=0.4e-6 * moment)
    factors = {"gamma_G": 1.2, "gamma_Q": 1.8}
    checked, found = assess(beam, "ec2", factors=factors)["flexure"], outcome(Family(OFFICE, shares=[0.4]), factors)
    assert checked.utilisation == pytest.approx(1)
    assert (found.steel[0, 0], found.beta[0, 0]) == pytest.approx((steel, checked.beta), rel=1e-4)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("state", ["flexure", "shear"])
def test_every_beam_of_the_family_is_sized_exactly(code, state):
    found = outcome(Family(replace(OFFICE, code=code), state, shares=FEW), {})
    assert found.exact.all() and np.isfinite(found.beta).all()


@pytest.mark.parametrize(("load", "printed"), [("imposed", 3.78), ("snow", 3.15), ("wind", 3.42)])
def test_real_beams_come_near_codecals_concrete_bending(load, printed):
    # Its shares are of mean loads, and its beam is one number, so this is a check of sense and not of digits.
    mean, ratio = (
        np.linspace(0.1, 0.7, 10),
        dict(zip(("wind", "snow", "imposed"), codecal.Q_K.ravel(), strict=True))[load],
    )
    family = Family(OFFICE, load=load, shares=mean * ratio / (mean * ratio + 1 - mean))
    assert outcome(family, {}).summary()["mean_beta"] == pytest.approx(printed, abs=0.15)


@pytest.mark.parametrize(
    ("code", "combination", "load", "action"),
    [
        ("ec2", "6.10ab", "snow", max(1.35 * 0.8 + 0.75 * 0.2, 0.85 * 1.35 * 0.8 + 1.5 * 0.2)),
        ("ec2", "6.10ab", "wind", 1.35 * 0.8 + 0.9 * 0.2),
        ("bs8110", "6.10", "wind", 1.4),
        ("ts500", "6.10", "wind", 1.4 * 0.8),
        ("aci318", "6.10", "snow", 1.2 * 0.8 + 1.6 * 0.2),
    ],
)
def test_each_load_has_its_codes_combination(code, combination, load, action):
    own = Family(replace(OFFICE, code=code, combination=combination), load=load, shares=[0.2]).sized({})
    same = Family(replace(OFFICE, code=code), shares=[0.2]).sized({"gamma_G": action, "gamma_Q": action})
    assert own.steel == pytest.approx(same.steel)


def test_a_target_out_of_reach_is_said():
    found = calibrate("ec2", 1.0, shares=FEW)
    assert found.factors == {"gamma_G": 1, "gamma_Q": 1}
    assert "γ_G stopped at the end of its range" in found.notes[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"free": ["gamma_G", "gamma_Q", "gamma_s"]}, "cannot tell the two apart"),
        ({"free": ["gamma_c", "alpha_cc"]}, "cannot be told apart"),
        ({"shares": [0.4]}, "cannot be told apart"),
        ({"shares": [0.0]}, "gamma_Q does not move β"),
        ({"free": ["phi_flexure"]}, "use one of gamma_G"),
        ({"free": []}, "at least one"),
        ({"free": 3}, "free is 3"),
        ({"factors": {"gamma_G": 1.2}}, "both free and given"),
        ({"factors": {"phi_shear": 0.8}}, "phi_shear"),
        ({"shares": [10, 70]}, "from 0 to 1"),
        ({"shares": "all"}, "list of numbers"),
        ({"weights": [1, 2]}, "one for each share"),
        ({"target": np.nan}, "target is nan"),
        ({"load": "snwo"}, "did you mean snow"),
        ({"limit_state": "deflection"}, "flexure, shear"),
    ],
)
def test_what_cannot_be_calibrated_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        calibrate("ec2", **{"shares": FEW} | options)
