"""The web's own weight and the combination factor. Expected moments are w L² / 8, by hand."""

import json
import warnings
from dataclasses import replace

import pandas as pd
import pytest

from rcrel import Beam, Case, InputError, assess, assess_schedule, calibrate, load_case, save_case
from rcrel.dashboard.shell.share_link import to_query
from tests.visiting import case_in_link, edit, inputs, visit

TEE = Beam(b=300, h=550, d=500, bf=1200, hf=150, As=1500, fck=30, fy=500, span=6, gk=18, qk=12)
WEIGHTS = [("web", 25 * 0.3 * 0.4), (True, 25 * (0.3 * 0.55 + 0.9 * 0.15)), (False, 0)]


def moment(permanent, variable=1.5 * 12):
    return pytest.approx((1.35 * permanent + variable) * 36 / 8)


@pytest.mark.parametrize(("choice", "weight"), WEIGHTS)
def test_self_weight(choice, weight, tmp_path):
    case = Case(replace(TEE, self_weight=choice), "ec2")
    assert assess(case.beam, "ec2")["flexure"].design_action == moment(18 + weight)
    save_case(case, tmp_path / "tee.json")
    assert json.loads((tmp_path / "tee.json").read_text())["beam"]["self_weight"] == choice
    assert load_case(tmp_path / "tee.json") == case_in_link(to_query(case)) == case


def test_a_beam_with_no_flange_is_all_web():
    beam = replace(TEE, bf=None, hf=None, self_weight="web")
    assert assess(beam, "ec2")["flexure"].design_action == moment(18 + 25 * 0.3 * 0.55)
    with pytest.raises(InputError, match=r"self_weight is 'slab'.*\"web\""):
        replace(TEE, self_weight="slab")


def test_a_schedule_may_mix_the_three():
    row = {name: value for name, value in vars(TEE).items() if value is not None}
    rows = [row | {"id": str(choice), "self_weight": choice} for choice, _ in WEIGHTS]
    with warnings.catch_warnings(action="ignore"):
        table = assess_schedule(pd.DataFrame(rows), code="ec2").query("limit_state == 'flexure'").set_index("id")
    assert [table.design_action[str(choice)] for choice, _ in WEIGHTS] == [moment(18 + each) for _, each in WEIGHTS]


def test_the_panel_does_not_count_a_new_flange_twice_and_keeps_a_choice():
    def held(app):
        return app.session_state.document["beam"]["self_weight"]

    app = edit(visit("flexure"), flanged=True)
    assert (held(app), inputs(app)["own_weight"]["value"]) == ("web", "web")
    assert held(edit(app, own_weight=True)) is True
    assert held(edit(edit(app, flanged=False), flanged=True)) is True


@pytest.mark.parametrize("psi", [0, 0.7, 1])
def test_the_combination_factor(psi):
    beam, factors = replace(TEE, self_weight=False, gk=60, qk=6), {"psi_0": psi}
    with_snow = assess(replace(beam, sk=20), "ec2", factors=factors)["flexure"]
    assert with_snow.design_action == moment(60, 1.5 * 20 + 1.5 * psi * 6)
    by_6_10a = assess(beam, "ec2", factors=factors, combination="6.10ab")["flexure"]
    assert by_6_10a.design_action == moment(60, 1.5 * psi * 6)
    assert "has no psi_0" in assess(beam, "aci318", factors=factors)["flexure"].notes


def test_calibration_offers_the_combination_factor_only_where_it_acts():
    assert "psi_0" in calibrate("ec2", combination="6.10ab", factors={"psi_0": 1}).printed
    with pytest.raises(InputError, match="psi_0 does not act"):
        calibrate("ec2", factors={"psi_0": 1})
