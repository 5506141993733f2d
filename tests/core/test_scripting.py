"""A script can do what the dashboard does."""

from dataclasses import replace

import numpy as np
import pytest

from rcrel.examples import EXAMPLES
from rcrel_core import Case, InputError, assess, assess_case, beta_curves, load_case, save_case
from rcrel_core.model.statistics import VARIABLES

BEAM = EXAMPLES["office"].beam
FIXED = {name: {"cov": 0} for name in VARIABLES}


def test_statistics_correlation_and_targets_as_a_case_file_has_them():
    rows = FIXED | {"model_flexure": {"cov": 0.2}, "model_load": {"cov": 0.1}}
    edits = {"statistics": rows, "targets": {"flexure": {"beta": 4.7, "years": 1}}}
    apart = assess(BEAM, "ec2", **edits)["flexure"]
    paired = assess(BEAM, "ec2", correlation=[["model_flexure", "model_load", 0.5]], **edits)["flexure"]
    variance = np.log(1.04) + np.log(1.01)  # of the log of a ratio of two lognormals
    assert paired.beta / apart.beta == pytest.approx(np.sqrt(variance / (variance - 2 * np.log(1.01))), abs=1e-4)
    assert apart.target == pytest.approx(3.8, abs=0.04)  # EN 1990, Table B2


@pytest.mark.parametrize("edit", [{"targets": {"flexur": 3}}, {"statistics": {"fyy": {}}}, {"correlation": ["fy"]}])
def test_a_misspelt_setting_is_refused(edit):
    with pytest.raises(InputError, match=next(iter(edit))):
        assess(BEAM, "ec2", **edit)


def test_a_case_survives_a_file(tmp_path):
    case = Case(BEAM, "aci318", statistics={"fy": {"cov": np.float64(0.08)}}, targets={"shear": 4.3}, name="Träger")
    save_case(case, tmp_path / "case.json")
    assert load_case(tmp_path / "case.json") == case
    assert assess_case(case)["shear"].target == 4.3
    with pytest.raises(InputError, match="one beam"):
        save_case(replace(case, beam=replace(BEAM, b=np.array([250, 300]))), tmp_path / "batch.json")


def test_curves_are_the_beams_assessed_one_by_one():
    curves = beta_curves(Case(BEAM, "ec2"), "flexure", {"span": [5, 7], "qk": [6]})
    expected = [assess(replace(BEAM, **{row.input: row.value}), "ec2")["flexure"].beta for row in curves.itertuples()]
    assert list(curves.beta) == pytest.approx(expected, abs=1e-5)
    assert list(curves.change) == pytest.approx([-100 / 6, 100 / 6, -50])
    with pytest.raises(InputError, match="did you mean span"):
        beta_curves(Case(BEAM, "ec2"), "flexure", ["spann"])
