"""Every section and every load counts. Expected values are simpler beams with the same effects, or plain sampling."""

from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd
import pytest

from rcrel.examples import EXAMPLES
from rcrel.figures.envelopes import envelope_of
from rcrel_core import (
    Beam,
    Case,
    InputError,
    Problem,
    assess,
    beta_curves,
    importance_sampling,
)
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.sizing import span_steel_for
from rcrel_core.assessment.states import STATES
from rcrel_core.assessment.verdict import assessment_of
from rcrel_core.assessment.whole_beam import whole_beam
from rcrel_core.codes import CODES
from rcrel_core.mechanics.spans import TWO_SECTIONS
from rcrel_core.model.faults import GIVEN_EFFECTS

FIXED = Beam(
    b=300, h=550, d=500, As=1257, Asc=226, Asv=100.5, sv=150, fck=30, fy=500, span=7, support="fixed", gk=22, qk=12
)
SIMPLE = replace(FIXED, support="simple", Asc=0, span=6, gk=18)
MIDDLE = replace(EXAMPLES["continuous"].beam, spans=None, span=7.2, support="continuous", left_span=6, right_span=7.2)


def flexure(beam, **settings):
    return assessment_of(Analysis(Case(beam, "ec2", **settings), "flexure"))


def figures(found):
    return found.beta, found.utilisation


def test_a_weak_span_governs_and_is_named():
    found = flexure(replace(FIXED, As_span=226, bf=900, hf=100))
    alone = flexure(replace(SIMPLE, As=226, bf=900, hf=100, Mg=27.625 * 49 / 24, Mq=12 * 49 / 24))
    assert (found.section, found.verdict, list(found.parts)) == (
        "span",
        "below target, fails code",
        ["support", "span"],
    )
    assert figures(found) == pytest.approx(figures(alone), abs=1e-5)
    assert figures(found.parts["support"]) == pytest.approx(figures(flexure(replace(FIXED, bf=900, hf=100))))


def test_without_the_span_steel_every_output_says_so():
    found = assess(FIXED, "ec2")
    assert found["flexure"].beta == pytest.approx(4.81, abs=0.005)  # as in release 1.0
    assert all("span was not checked" in found[state].notes for state in ("flexure", "deflection", "span_depth"))
    assert "Mg_span" in flexure(replace(FIXED, As_span=900, gk=None, qk=None, Mg=100, Mq=50)).notes


@pytest.mark.parametrize("support", ["fixed", "propped"])
def test_given_moments_are_the_line_loads_that_cause_them(support):
    loaded = replace(FIXED, support=support, As_span=900, sk=5)
    (hogging, sagging), w = {"fixed": (1 / 12, 1 / 24), "propped": (1 / 8, 9 / 128)}[support], (26.125, 12, 5)
    moments = {
        name: share * 49 * load
        for names, share in ((GIVEN_EFFECTS["M"], hogging), (GIVEN_EFFECTS["M_span"], sagging))
        for name, load in zip(names, w, strict=True)
    }
    expected, found = assess(loaded, "aci318"), assess(replace(loaded, gk=None, qk=None, sk=None, **moments), "aci318")
    for state in ("flexure", "deflection"):
        assert figures(found[state]) == pytest.approx(figures(expected[state]), abs=1e-4)


def test_no_neighbours_make_a_simple_beam_even_inside_a_batch():
    continuous = replace(
        SIMPLE,
        support="continuous",
        As=900,
        As_span=1257,
        left_span=np.array([0, 5, 5]),
        right_span=np.array([0, 0, 6]),
    )
    batch = assess(continuous, "ec2")
    alone = [
        assess(SIMPLE, "ec2"),
        *(assess(replace(continuous, left_span=5, right_span=right), "ec2") for right in (0, 6)),
    ]
    for state, found in batch.items():
        for index, each in enumerate(alone):
            assert (found.beta[index], found.utilisation[index]) == pytest.approx(
                figures(each[state]), abs=1e-4, nan_ok=True
            )
            assert found.verdict[index] == each[state].verdict


def test_a_short_span_between_long_ones():
    found = assess(replace(FIXED, support="continuous", span=2.5, left_span=7, right_span=7, As_span=400, qk=2), "ec2")
    assert (found["flexure"].section, np.isfinite(found["flexure"].beta)) == ("support", True)
    assert "must run through" in found["flexure"].notes
    assert "lift this span" in found["deflection"].notes


def test_shear_at_d_unless_the_point_load_is_nearer():
    beam = replace(SIMPLE, self_weight=False, shear_at="d", Pq=30, Px=np.array([2.0, 0.4]))
    found, w = assess(beam, "ec2")["shear"], 1.35 * 18 + 1.5 * 12
    assert found.design_action == pytest.approx([2.5 * w + 45 * 4 / 6, 3 * w + 45 * 5.6 / 6])
    assert ["not at d" in note for note in found.notes] == [False, True]


def test_is456_takes_shear_at_d_only_with_no_point_load_within_2_d():
    # 22.6.2.1. β keeps one rule under every code.
    beam = replace(SIMPLE, self_weight=False, shear_at="d", Pq=30, Px=np.array([1.05, 0.95]))
    found = assess(replace(beam, fck=37.5), "is456")["shear"]
    assert found.design_action == pytest.approx([1.5 * (2.5 * 30 + 30 * 4.95 / 6), 1.5 * (3 * 30 + 30 * 5.05 / 6)])
    assert found.beta == pytest.approx(assess(beam, "ec2")["shear"].beta, abs=1e-4)


def test_shear_beside_a_load_has_the_bottom_steel_in_tension():
    loads = {"Px": 1.75, "Pg": 74, "Pq": 45, "gk": 6, "qk": 2, "self_weight": False}
    beam = replace(FIXED, **loads, As=1963, Asc=603, As_span=603, sv=200, fck=25, fy=415)
    found = assess(beam, "is456")["shear"]
    # By hand: 171.6 kN beside the load, against 66.7 from Table 19 at 0.40 % and 90.7 from the stirrups.
    assert (found.section, found.passes_code) == ("span", False)
    assert found.utilisation == pytest.approx(171.6 / 157.4, abs=0.005)
    assert found.beta == pytest.approx(3.92, abs=0.02)  # a separate model with the same statistics
    assert list(assess(replace(beam, As_span=1963), "is456")["shear"].parts) == ["support"]


@pytest.mark.parametrize("model", ["best", "code"])
def test_stirrups_lose_their_credit_as_they_part(model):
    def beta(**stirrups):
        return assess(replace(SIMPLE, **stirrups), "is456", model=model)["shear"].beta

    spacings = np.array([200, 375, 562.5, 750, 2000])  # 0.75 d, and half-way to 1.5 d
    assert beta(Asv=spacings / 2, sv=spacings) == pytest.approx(
        beta(Asv=np.array([100, 100, 50, 0, 0]), sv=200), abs=0.01
    )
    assert "a judgement" in assess(replace(SIMPLE, sv=400), "ec2")["shear"].notes


def test_the_best_estimate_of_flexure_is_the_same_under_every_code():
    case = Case(replace(SIMPLE, As=4500, gk=48, qk=32, fck=25), "ec2", model="code")
    betas = [Analysis(replace(case, model="best").under(code), "flexure").believed for code in CODES]
    assert betas == pytest.approx([Analysis(case, "flexure").believed] * len(CODES), abs=1e-5)


def test_the_greatest_load_cracks_a_beam_that_the_sustained_load_does_not():
    analysis = Analysis(Case(replace(SIMPLE, b=600, h=300, d=260, As=1005, gk=0.5, qk=6), "ec2"), "deflection")
    values = {name: getattr(each, "mean", each) for name, each in analysis.problem.variables.items()}

    def sag(permanent, imposed):
        return analysis.problem.limit_state(**values | {"permanent": permanent, "imposed": imposed})[1]

    # The same sustained load, 5 + 0.3 × 12 kN/m, with a greatest of 17 and of 8.6.
    assert sag(1, 2) > 1.2 * sag(8.6 / 5, 0)
    assert analysis.believed == pytest.approx(1.38, abs=0.06)  # a separate model with the same statistics


def test_the_web_is_still_checked_for_crushing_at_the_support():
    crushing = 0.9 * 150 * 0.528 * 20 / 2  # (6.9) at 45°
    beam = replace(SIMPLE, self_weight=False, shear_at="d", Asv=900, gk=0, qk=crushing / 4.5 * np.array([0.997, 1.003]))
    assert list(STATES["shear"].check(beam, CODES["ec2"]).passed) == [True, False]


@pytest.mark.parametrize(
    ("state", "power", "changes"),
    [
        ("flexure", 2, {}),
        ("shear", 1, {}),
        ("deflection", 4, {"gk": 1, "qk": 0, "shrinkage": 0}),
        ("flexure", 1, {"gk": 0, "qk": 0, "Pq": 50}),
    ],
)
def test_a_random_span_scales_the_load_effect(state, power, changes):
    problem = Analysis(Case(replace(SIMPLE, self_weight=False, **changes), "ec2", "study3"), state).problem
    means = {
        name: getattr(variable, "mean", 0) if name != "entry" else 0 for name, variable in problem.variables.items()
    }
    drawn, longer = (problem.limit_state(**means | {"span": span})[1] for span in (6, 6.6))
    assert longer / drawn == pytest.approx(1.1**power)


def test_the_whole_beam_covers_every_section():
    case = Case(replace(FIXED, support="propped", As=1500, As_span=830, sv=220), "ec2")
    analyses = [Analysis(case, state) for state in ("flexure", "shear")]
    problems = [mode.problem for analysis in analyses for mode in analysis.modes]
    steel = [problem.variables["As"].mean for problem in problems]

    def anywhere(As, **v):
        ratios = [
            np.divide(*problem.limit_state(As=As * area / 1500, **v))
            for problem, area in zip(problems, steel, strict=True)
        ]
        return reduce(np.minimum, ratios), 1

    variables = problems[2].variables | problems[0].variables
    beta = whole_beam(*analyses)[0]
    assert len(problems) == 4
    assert beta == pytest.approx(importance_sampling(Problem(variables, anywhere)).beta, abs=0.08)
    assert beta < min(analysis.believed for analysis in analyses) - 0.05


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("support", TWO_SECTIONS)
def test_the_offered_span_steel_passes(code, support):
    case = Case(replace(FIXED, support=support, left_span=6 if support == "continuous" else None), code)
    span = STATES["flexure"].checks(replace(case.beam, As_span=span_steel_for(case)), case.design_code)[1]
    assert span.passed and span.utilisation > 0.8


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"Pq": 10, "Px": 7}, "Px", "off the span of 6 m"),
        ({"support": "cantilever", "left_span": 4}, "left_span", "choose continuous"),
        ({"As_span": 900}, "As_span", "give it as As"),
        ({"Mq_span": 9}, "Mq_span", "has one section"),
        ({"support": "continuous"}, "left_span", "needs a neighbour"),
        ({"gk": None, "qk": None, "span": None, "Pq": 10}, "span", "Pq needs it"),
        ({"Vsnow": 10}, "Vg", "Vsnow needs it"),
        ({"shear_at": "face"}, "shear_at", "support, d"),
        ({"partitions": "yes"}, "partitions", "true or false"),
        ({"humidity": 0.5}, "humidity", "20 to 100"),
    ],
)
def test_impossible_input_names_the_field_and_the_remedy(changes, field, words):
    with pytest.raises(InputError, match=words) as caught:
        replace(SIMPLE, **changes)
    assert caught.value.field == field


def test_every_input_of_a_whole_beam_has_a_curve_that_moves():
    beam = replace(MIDDLE, As_span=620, sk=4, Pg=20, Pq=20, Px=3, humidity=60, age_at_loading=28)
    curves = pd.concat(beta_curves(Case(beam, "ec2"), state) for state in ("flexure", "deflection"))
    moving = curves.groupby("input").beta.nunique()
    assert curves.beta.notna().all()
    assert {"As_span", "left_span", "right_span", "sk", "Pg", "Pq", "Px", "humidity", "age_at_loading"} <= set(
        moving[moving > 5].index
    )


@pytest.mark.parametrize(
    "changes", [{}, {"shear_at": "d"}, {"Mg": 200, "Mq": 90, "Mg_span": 90, "Mq_span": 60, "Vg": 90, "Vq": 50}]
)
@pytest.mark.parametrize("state", ["flexure", "shear"])
def test_the_critical_sections_lie_on_the_drawn_envelope(state, changes):
    beam = replace(MIDDLE, right_span=0, Pq=40, Px=5, **changes)
    drawn = envelope_of(Analysis(Case(beam, "ec2"), state))
    edges = np.where(drawn.marks > 0, *(np.interp(drawn.mark_xs, drawn.xs, edge) for edge in (drawn.high, drawn.low)))
    assert drawn.marks == pytest.approx(edges, rel=2e-3)
