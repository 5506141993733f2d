"""The short cuts that keep a drag live. Each is held to the plain calculation that it stands in for."""

from dataclasses import replace

import numpy as np
import pytest

from rcrel import Case, assess_case, form
from rcrel.examples import EXAMPLES
from rcrel_core.assessment.analysis import Analysis, analyses_of
from rcrel_core.assessment.drag import Drag
from rcrel_core.assessment.states import RANDOM, STATES
from rcrel_core.explore.comparison import under_each_code
from rcrel_core.explore.sweeps import changed_beam, percent_curves
from rcrel_core.model.statistics import Statistic
from rcrel_core.model.targets import Target

OFFICE = EXAMPLES["office"]
BEAMS = {
    "simple": {},
    "thin web": {"b": 200, "fck": 20, "sv": 100, "gk": 30, "qk": 68},
    "propped": {"support": "propped", "As_span": 800, "Pq": 60, "Px": 2, "bf": 1200, "hf": 120},
    "three spans": {"span": None, "spans": [5, 6, 7], "As_span": 900, "sk": 4, "Pg": 20, "Pq": 10},
    "overhang": {"span": None, "spans": [6, 4], "As_spans": [1100, 600], "right_overhang": 2},
}


def case_of(name, **settings):
    return replace(OFFICE, beam=replace(OFFICE.beam, **BEAMS[name]), **settings)


def moved(case, **changes):
    return replace(case, beam=changed_beam(case.beam, changes))


@pytest.mark.parametrize("state", RANDOM)
@pytest.mark.parametrize("name", ["propped", "three spans", "overhang"])
def test_sections_solved_together_are_as_solved_alone(name, state):
    for mode in Analysis(case_of(name), state).modes:
        assert mode.form.beta == pytest.approx(form(mode.problem, starts=mode.starts).beta, abs=1e-4, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "state", "lever", "values"),
    [
        ("simple", "flexure", "As", np.linspace(3500, 5500, 7)),  # from yielding steel to crushing concrete
        ("simple", "shear", "sv", [200, 220, 900, 880, 100]),  # two leaps
        ("thin web", "shear", "Asv", np.arange(130, 190, 8)),  # the strut takes over from the stirrups
        ("simple", "deflection", "qk", np.linspace(0.5, 12, 7)),
        ("propped", "shear", "Px", np.linspace(0.3, 5.7, 7)),  # the load crosses to the other end
        ("three spans", "flexure", "As_span", np.linspace(900, 1500, 5)),  # a support takes over from a span
        ("overhang", "deflection", "d", np.linspace(500, 400, 5)),
    ],
)
def test_every_frame_is_the_beams_own_result(name, state, lever, values):
    drag = Drag()
    for value in values:
        case = moved(case_of(name), **{lever: float(value)})
        frame, alone = Analysis(case, state, drag=drag), Analysis(case, state)
        assert frame.result.beta == pytest.approx(alone.result.beta, abs=0.005)
        assert (frame.standing, frame.conclusive) == (alone.standing, alone.conclusive)
        assert frame.check.utilisation == alone.check.utilisation


@pytest.mark.parametrize(
    ("name", "lever", "notch", "values", "on_the_track"),
    [
        ("three spans", "d", 5, [500, 510, 545, 900, 520, 480, 481], [0, 1, 1, 0, 1, 1, 0]),  # h moves with d
        ("three spans", "sk", 0.5, [4, 3, 0.5, 0], [0, 1, 1, 0]),  # with no snow the beam has other variables
        ("propped", "Px", 0.1, [4, 4.5, 5.9], [0, 1, 1]),  # the track stops where the beam does
        ("overhang", "spans.2", 0.1, [4, 3.5, 1.5], [0, 1, 1]),
    ],
)
def test_a_position_solved_ahead_of_the_hand_is_the_beams_own_result(name, lever, notch, values, on_the_track):
    drag, states = Drag(notch=notch), [state for state in RANDOM if name != "three spans" or state != "deflection"]
    for value, expected in zip(values, on_the_track, strict=True):
        for state in states:
            case = moved(case_of(name), **{lever: float(value)})
            frame, alone = Analysis(case, state, drag=drag), Analysis(case, state)
            assert bool(frame.mode.searches.known) == expected
            assert frame.result.beta == pytest.approx(alone.result.beta, abs=0.005)
            assert frame.form.alpha == pytest.approx(alone.form.alpha, abs=0.02)
            assert (frame.standing, frame.section_name) == (alone.standing, alone.section_name)


def test_a_frame_solves_one_batch_at_most():
    drag = Drag(notch=0.5)
    frames = [analyses_of(moved(OFFICE, qk=qk), RANDOM, drag) for qk in (12, 13, 14, 15)]
    assert [sum(bool(each.mode.searches.known) for each in frame.values()) for frame in frames] == [0, 1, 2, 3]


def test_a_position_of_another_case_is_not_taken_from_the_track():
    drag = Drag(notch=10)
    for As in (1200, 1220):
        assert Analysis(moved(OFFICE, As=As), "flexure", drag=drag).modes
    for other in (moved(OFFICE, As=1250, qk=20), moved(replace(OFFICE, uncertainty="jcss"), As=1260)):
        frame = Analysis(other, "flexure", drag=drag)
        assert frame.result.beta == pytest.approx(Analysis(other, "flexure").result.beta, abs=0.005)


def test_a_way_to_fail_that_was_far_behind_is_found_once_it_leads():
    case, drag = moved(OFFICE, As=3000, gk=35, qk=25), Drag()
    for fck in np.linspace(34, 16, 10):  # the steel yields, and then the concrete crushes
        frame = Analysis(moved(case, fck=fck), "flexure", drag=drag)
        assert frame.result.beta == pytest.approx(Analysis(frame.case, "flexure").result.beta, abs=0.005)


def test_a_narrow_pass_is_sampled_in_every_frame():
    drag, target = Drag(), Analysis(OFFICE, "flexure").believed - 0.2
    for As in (1256, 1250, 1245):
        frame = Analysis(moved(replace(OFFICE, targets={"flexure": Target(target)}), As=As), "flexure", drag=drag)
        assert frame.confirmation.beta == pytest.approx(Analysis(frame.case, "flexure").confirmation.beta, abs=0.01)


def test_while_sampling_overrules_form_it_does_so_in_every_frame():
    beam = replace(OFFICE.beam, As=1800, gk=40, qk=5)
    case, drag = Case(beam, "is456", "study3", statistics={"fy": Statistic("normal", 1, 0.12)}), Drag()
    for gk in (40, 40.1, 40.2):
        frame = Analysis(moved(case, gk=gk), "flexure", drag=drag)
        assert frame.disputed
        assert frame.believed == pytest.approx(assess_case(frame.case)["flexure"].beta, abs=0.005)


@pytest.mark.parametrize(("name", "state"), [("simple", "shear"), ("three spans", "flexure")])
def test_a_moving_curve_lies_on_the_still_one(name, state):
    drag = Drag()
    for qk in (12.0, 13.0, 15.0):  # the later curves start from the earlier
        case = moved(case_of(name), qk=qk)
        percents, moving = percent_curves(Analysis(case, state, drag=drag), "form")
    every, still = percent_curves(Analysis(case, state), "form")
    assert moving.keys() == still.keys()
    for lever, betas in moving.items():
        assert betas == pytest.approx(still[lever][np.isin(every, percents)], abs=0.05, nan_ok=True)


def test_a_moving_curve_has_a_section_that_only_its_other_beams_have():
    beam = replace(OFFICE.beam, span=None, spans=[5, 6, 4.5], As_span=900, shear_at="d", Pg=50, Pq=80, Px=5.4)
    frame, alone = (Analysis(replace(OFFICE, beam=beam), "shear", drag=drag) for drag in (Drag(), None))
    nearer = Analysis(moved(frame.case, Px=0.8 * 5.4), "shear")
    assert nearer.section_name not in [section.name for section in alone.sections]
    assert percent_curves(frame, "form")[1]["Px"][0] == pytest.approx(nearer.result.beta, abs=0.02)


@pytest.mark.parametrize("name", BEAMS)
def test_another_code_finds_in_borrowed_sections_what_it_would_in_its_own(name):
    case = case_of(name)
    for state in (state for state in STATES if not STATES[state].missing_input(case.beam)):
        first = Analysis(case, state)
        for own in under_each_code(replace(case, model="code")).values():
            borrowed, fresh = (
                {check.part: (check.utilisation, check.passed) for check in each.checks}
                for each in (first.under(own), Analysis(own, state))
            )
            assert borrowed == fresh
