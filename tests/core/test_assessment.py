from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from rcrel.examples import EXAMPLES
from rcrel_core import Beam, InputError, Problem, assess, assess_case, form, importance_sampling, subset_simulation
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.sizing import size
from rcrel_core.assessment.states import RANDOM
from rcrel_core.assessment.whole_beam import whole_beam
from rcrel_core.codes import CODES
from rcrel_core.model.case import Case
from rcrel_core.model.statistics import UNCERTAINTIES, VARIABLES, Statistic
from rcrel_core.model.targets import Target
from rcrel_core.reliability.importance import _spread
from rcrel_core.reliability.monte_carlo import sample_sides

OFFICE = EXAMPLES["office"]


def test_the_reference_betas_of_an_exact_eurocode_design():
    share = np.array([0.1, 0.3, 0.5, 0.7])
    beam = size(replace(OFFICE.beam, Mg=150 * (1 - share), Mq=150 * share), CODES["ec2"]).beam
    # Published with the default statistics, from an independent FORM.
    assert assess(beam, "ec2")["flexure"].beta == pytest.approx([3.86, 4.11, 3.79, 3.49], abs=0.005)


def test_study_1s_beam_with_its_statistics():
    assert Analysis(EXAMPLES["study1"], "flexure").result.beta == pytest.approx(2.827, abs=0.02)  # printed


@pytest.mark.parametrize("name", [name for name in EXAMPLES if not name.startswith("study")])
def test_the_examples_pass_their_codes_without_a_warning(name):
    for result in assess_case(EXAMPLES[name]).values():
        assert (result.passes_code, result.notes) == (True, "")


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("state", RANDOM)
def test_form_finds_the_nearest_design_point_of_random_beams(code, state, random_beams):
    analysis = Analysis(Case(random_beams(7, 30), code), state)
    assert analysis.form.converged.all()
    searched = form(analysis.problem, starts=_spread(list(analysis.form.alpha))[::3]).beta
    matters = np.abs(searched) < 8
    assert analysis.form.beta[matters] == pytest.approx(searched[matters], abs=0.02)


@pytest.mark.parametrize("state", RANDOM)
def test_the_believed_beta_matches_subset_simulation(state):
    analysis = Analysis(EXAMPLES["house"], state)
    assert analysis.believed == pytest.approx(subset_simulation(analysis.problem).beta, abs=0.1)


def test_sampling_overrules_form_where_steel_and_concrete_both_can_fail():
    beam = replace(OFFICE.beam, As=1800, gk=40, qk=5)
    analysis = Analysis(Case(beam, "is456", "study3", statistics={"fy": Statistic("normal", 1, 0.12)}), "flexure")
    truth = subset_simulation(analysis.problem).beta
    assert analysis.form.beta - truth > 0.15
    assert analysis.disputed
    assert analysis.believed == pytest.approx(truth, abs=0.05)
    between = replace(analysis.case, targets={"flexure": Target(truth + 0.1)})
    assert Analysis(between, "flexure").standing == "below target"


def test_the_whole_beam_matches_sampling_both_ways_to_fail_together():
    case = replace(OFFICE, beam=replace(OFFICE.beam, As=1000, Asv=56.5, sv=275))
    analyses = [Analysis(case, state) for state in ("flexure", "shear")]
    flexure, shear = (analysis.problem for analysis in analyses)

    def either(**v):
        return np.minimum(np.divide(*flexure.limit_state(**v)), np.divide(*shear.limit_state(**v))), 1

    beta, rho = whole_beam(*analyses)
    assert beta == pytest.approx(
        importance_sampling(Problem(shear.variables | flexure.variables, either)).beta, abs=0.06
    )
    assert beta < min(analysis.believed for analysis in analyses) - 0.1
    assert 0.2 < rho < 0.9


def test_the_whole_beam_when_a_load_acts_in_one_mode_only():
    beam = replace(OFFICE.beam, Mg=140, Mq=0, Vg=60, Vq=70)
    flexure, shear = (
        Analysis(Case(beam, "ec2", correlation={("fy", "fyv"): 0.8}), state) for state in ("flexure", "shear")
    )
    union = stats.norm.sf([flexure.believed, shear.believed]).sum()  # the modes seldom coincide
    assert whole_beam(flexure, shear)[0] == pytest.approx(stats.norm.isf(union), abs=0.01)


def test_negative_strengths_and_sizes_fail():
    wild = {name: Statistic("normal", 1, 0.9) for name in ("fck", "b")}
    problem = Analysis(replace(OFFICE, statistics=wild), "flexure").problem
    resistance, load = sample_sides(problem, 5000)
    assert (resistance < load).mean() > 1 - stats.norm.cdf(1 / 0.9) ** 2


@pytest.mark.parametrize("code", CODES)
def test_a_normal_concrete_strength_bounds_beta_in_shear(code, random_beams):
    # With a COV of 0.18 the strength, and so the web, is gone at 1 / 0.18 standard deviations.
    assert Analysis(Case(random_beams(7), code, "study3"), "shear").form.beta.max() < 1 / 0.18


def test_the_same_concrete_under_another_code():
    assert OFFICE.under("is456").beam.fck == 37.5
    assert OFFICE.under("is456").under("aci318").beam.fck == pytest.approx(30)


def test_a_yearly_target_over_50_years():
    assert Target(4.7, 1).over_design_life == pytest.approx(3.8, abs=0.04)  # EN 1990, Table B2


@pytest.mark.parametrize("model", UNCERTAINTIES)
def test_every_model_is_whole_and_names_its_sources(model):
    assert set(UNCERTAINTIES[model].rows) == set(VARIABLES)
    assert model == "eurocode" or "Borrowed" in UNCERTAINTIES[model].rows["model_deflection"].source
    assert np.isfinite([assess(OFFICE.beam, "ec2", uncertainty=model)[state].beta for state in RANDOM]).all()


def test_moments_alone_leave_shear_unassessed():
    results = assess(Beam(b=300, h=550, d=500, As=1200, fck=30, fy=500, Mg=80, Mq=50), "ec2")
    assert results["flexure"].design_action == pytest.approx(1.35 * 80 + 1.5 * 50)
    assert [results[state].verdict for state in ("shear", "deflection")] == ["not assessed"] * 2


@pytest.mark.parametrize(
    ("changes", "state", "words"),
    [
        ({"fck": 100}, "flexure", "outside the 12 to 90"),
        ({"span": 1}, "shear", "deep beam"),
        ({"h": 2000, "d": 1900, "As": 4000}, "shear", "95 to 1750 mm of the tests"),
    ],
)
def test_outside_a_formulas_range_it_computes_and_warns(changes, state, words):
    result = assess(replace(OFFICE.beam, **changes), "ec2")[state]
    assert np.isfinite(result.beta)
    assert words in result.notes


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"d": 550}, "d", "d is 550 mm and h is 550 mm"),
        ({"d": np.array([500, 600])}, "d", "d is 600 mm"),
        ({"As": 0}, "As", "As is 0 mm²"),
        ({"qk": -1}, "qk", "qk is -1 kN/m"),
        ({"b": np.nan}, "b", "b is nan"),
        ({"b": "300"}, "b", "give a number in mm"),
        ({"span": 6000}, "span", "span is 6000 m"),
        ({"bf": 900}, "hf", "needs both"),
        ({"sv": None}, "sv", "sv is missing"),
        ({"support": "fixd"}, "support", "did you mean fixed"),
        ({"gk": None, "qk": None}, "gk", "no loads"),
        ({"b": np.ones(2) * 300, "As": np.ones(3) * 900}, "", "broadcast"),
    ],
)
def test_an_impossible_beam_names_the_field_and_the_value(changes, field, words):
    with pytest.raises(InputError, match=words) as caught:
        replace(OFFICE.beam, **changes)
    assert caught.value.field == field
