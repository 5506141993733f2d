from dataclasses import replace

import numpy as np
import pytest

from rcrel.examples import EXAMPLES
from rcrel_core import Beam
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.states import RANDOM, targets_of
from rcrel_core.explore.sweeps import (
    beta_over,
    changed_values,
    design_for_target,
    inputs_for,
    relative_curves,
    value_of,
)
from rcrel_core.model.targets import Target

OFFICE = EXAMPLES["office"]
LIGHT = replace(OFFICE, beam=replace(OFFICE.beam, Asv=56.5))  # so that some spacing falls short of the target


def alone(case, state, **changes):
    return Analysis(replace(case, beam=Beam(**changed_values(case.beam, changes))), state)


@pytest.mark.parametrize("state", RANDOM)
@pytest.mark.parametrize("example", ["tee", "doubly"])
def test_a_curve_equals_its_beams_solved_one_at_a_time(state, example):
    case = EXAMPLES[example]
    for name, betas in relative_curves(case, state, np.array([-15.0, 15.0])).items():
        expected = [
            alone(case, state, **{name: factor * value_of(case.beam, name)}).form.beta for factor in (0.85, 1.15)
        ]
        assert betas == pytest.approx(expected, abs=1e-4), name


def test_a_family_of_load_ratios_and_spans():
    betas = beta_over(OFFICE, "flexure", {"load_ratio": np.array([0.5, 2]), "span": np.array([[5.0], [7.0]])})
    assert betas[1, 0] == pytest.approx(
        Analysis(replace(OFFICE, beam=replace(OFFICE.beam, gk=6, span=7)), "flexure").form.beta
    )


def test_an_impossible_beam_is_a_gap():
    betas = beta_over(EXAMPLES["tee"], "flexure", {"bf": np.array([200.0, 1200.0])})
    assert list(np.isnan(betas)) == [True, False]


@pytest.mark.parametrize(
    ("state", "name", "worse"),
    [("flexure", "As", 0.99), ("flexure", "qk", 1.01), ("shear", "sv", 1.01), ("deflection", "d", 0.99)],
)
def test_the_designed_value_just_reaches_the_target(state, name, worse):
    design, target = design_for_target(LIGHT, state, name), targets_of(OFFICE)[state].beta
    assert (
        alone(LIGHT, state, **{name: design.value}).believed
        >= target
        > alone(LIGHT, state, **{name: worse * design.value}).believed
    )


def test_the_design_follows_sampling_where_it_overrules_the_method():
    case = replace(LIGHT, method="fosm")
    design = design_for_target(case, "shear", "sv")
    assert alone(case, "shear", sv=design.value).confirmation.beta == pytest.approx(3.8, abs=0.02)


def test_no_value_in_range_is_said_plainly():
    design = design_for_target(replace(OFFICE, targets={"flexure": Target(6)}), "flexure", "fck")
    assert (design.value, design.all_meet) == (None, False)
    assert design_for_target(OFFICE, "shear", "fyv").all_meet


def test_only_inputs_that_count_are_offered():
    assert "bf" not in inputs_for(OFFICE, "flexure")
    assert inputs_for(EXAMPLES["study1"], "shear")[-2:] == ["Vg", "Vq"]
