"""The Calibrate view, its command and its lesson."""

import argparse
import json

import numpy as np
import pytest

from rcrel.cli import calibrate as command
from rcrel.dashboard.views.learn.factors_lesson import factors_for
from rcrel_core import Gumbel, Lognormal, Normal
from rcrel_core.explore.calibration import calibrate
from tests import peers
from tests.visiting import charts, edit, inputs, rerun, shown, visit


@pytest.fixture(scope="module")
def usual():
    return calibrate("ec2")


def view(query=""):
    return visit("code_comparison", query, **{"comparison-view": "Calibrate"})


def press(app, name):
    app.button(key=f"calibrate-{name}").click()
    return rerun(app)


def test_the_page_finds_what_python_finds_and_carries_it_over(usual):
    app = view()
    assert f"As printed {usual.before['mean_beta']:.2f}" in shown(app)
    press(app, "find")
    assert {name: inputs(app)[name]["value"] for name in usual.factors} == usual.factors
    assert np.mean(charts(app)[0]["figure"]["data"][0]["y"]) == pytest.approx(usual.after["mean_beta"], abs=1e-3)
    assert press(app, "use").session_state.document["factors"] == usual.factors
    assert press(press(app, "reset"), "use").session_state.document["factors"] == {}


def test_factors_that_cannot_be_told_apart_are_not_offered_together():
    app = edit(view("code=aci318"), limit_state="shear", load="wind")
    assert max(len(names.split()) for names, _ in inputs(app)["free"]["options"]) == 2
    assert "phi_flexure" not in inputs(app) and "cannot tell the two apart" in shown(app)
    assert "cannot be told apart" in shown(press(edit(app, lowest=70), "find"))


def test_factors_that_leave_no_design_are_said():
    app = edit(view("code=ts500"), gamma_G=2, gamma_Q=2.8, gamma_c=2, gamma_s=1.5)
    assert "too small for these factors" in shown(app)


def test_the_commands_json(usual, capsys):
    parser = argparse.ArgumentParser()
    command.configure(parser)
    assert command.run(parser.parse_args(["--code", "ec2", "--format", "json"])) == 0
    assert json.loads(capsys.readouterr().out) == {
        "factors": usual.factors,
        "before": usual.before,
        "after": usual.after,
    }


def test_a_beam_designed_with_the_lessons_factors_reaches_the_target_by_openturns():
    permanent, imposed, strength = (each[0] for each in factors_for(4.2, 0.3, np.array([0.6])).values())
    mean = strength * (permanent * 0.4 + imposed * 0.6) / peers.marginal(Lognormal(1, cov=0.1)).computeQuantile(0.05)[0]
    variables = {"R": Lognormal(mean, cov=0.1), "G": Normal(0.4, cov=0.1), "Q": Gumbel(0.74 * 0.6, cov=0.3)}
    assert peers.signed_beta(peers.analyse(variables, "R - G - Q")) == pytest.approx(4.2, abs=0.002)
