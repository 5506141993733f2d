"""The Overview shows where a beam would fail."""

import json
import re

import pytest

from rcrel.dashboard.shell.share_link import to_query
from rcrel.examples import EXAMPLES
from rcrel_core.model.beam import Beam
from rcrel_core.model.case import Case
from tests.visiting import charts, shown, visit

FIXED = "support=fixed&span=7&gk=22&sv=150"


def labels(chart):
    return " ".join(note["text"] for note in chart["figure"]["layout"]["annotations"])


def test_a_weak_span_is_named_and_marked():
    app = visit("overview", f"{FIXED}&As_span=226")
    assert "Flexure, span, governs" in shown(app)
    assert re.search(r"✓ Support: β = 4.8.*✕ Span: β = −0", labels(charts(app)[0]))


def test_an_unchecked_span_is_said_in_the_notes_and_on_the_chart():
    app = visit("overview", FIXED)
    assert "The span was not checked" in shown(app) and "the span is not checked" in charts(app)[0]["title"]


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_example_is_drawn(example):
    app = visit("overview", to_query(EXAMPLES[example]))
    assert len(charts(app)) == 2 and not app.error
    assert ("In the span" in shown(app)) == (EXAMPLES[example].beam.support in ("simple", "continuous"))


def test_moments_with_no_span_have_no_envelope():
    case = Case(Beam(b=300, h=550, d=500, As=1200, fck=30, fy=500, Mg=80, Mq=50), "ec2")
    app = visit("overview", to_query(case))
    assert not charts(app) and "Shear needs the permanent shear Vg and the imposed shear Vq" in shown(app)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (FIXED, "Not conclusive: midspan is not checked"),
        ("exposure=class:XS3,cover:40,bar:20,w_c:0.5", "Not conclusive: deflection leaves out corrosion"),
    ],
)
def test_a_pass_that_leaves_something_out_earns_no_tick(query, words):
    text = shown(visit("overview", query))
    assert words in text and "Meets target" in text and "✓ Flexure" not in text


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("", "This beam passes Eurocode 2 and meets its target β."),
        ("code=aci318", "This beam fails ACI 318 in deflection but meets its target β."),
        ("As=600", "This beam fails Eurocode 2 in flexure and deflection and is below its target β in flexure and"),
        ("support=fixed", "meets its target β; this is not conclusive, because midspan is not checked."),
        ("support=continuous&left_span=6&As_span=900", "target β; its neighbours are not checked."),
        ("spans=6&right_overhang=1&As_span=1257", "β; upward deflection is not checked (right overhang)."),
        ("spans=6,1.8,6&As_span=1257", "the top steel must run through (span 2)"),
        ("spans=7,2.5&As_span=1257", "because support C lifts"),
        ("exposure=class:XC3,cover:40,bar:20,w_c:0.5", "meets its target β, with corrosion; this is not"),
    ],
)
def test_the_overview_leads_with_the_whole_verdict(query, sentence):
    assert sentence in shown(visit("overview", query)).split("Flexure")[0]


@pytest.mark.parametrize("page", ["overview", "flexure", "shear", "deflection", "code_comparison", "existing_beam"])
def test_nothing_is_green_unless_it_is_conclusive(page):
    app = visit(page, "support=continuous&right_span=1.5&As_span=804")
    assert "Not conclusive: a support lifts" in shown(app)
    assert "rc-good" not in "".join(re.sub("(?s)<style>.*</style>", "", each.proto.body) for each in app.get("html"))
    assert "✓" not in json.dumps([chart["figure"] for chart in charts(app)], ensure_ascii=False)


def test_a_card_names_the_rule_that_it_fails_by():
    assert "Fails Eurocode 2: ductility, x/d (support B)" in shown(visit("overview", "spans=5,6,5&As_span=900&As=2500"))


def test_a_place_where_nothing_is_checked_has_no_tick():
    assert re.search(r"Right overhang\s+rises", shown(visit("overview", "spans=6&right_overhang=1&As_span=1257")))
    app = visit("overview", "spans=8,1,8&As_span=1257")
    assert "no sagging" in labels(charts(app)[0]) and "50.00" not in labels(charts(app)[0])


def test_a_card_names_the_most_utilised_place_where_that_is_not_the_place_of_beta():
    text = shown(visit("overview", "spans=5,6,8.3,7,5,4&As_span=900&right_overhang=2"))
    assert re.search(r"Deflection, right overhang[^✓✕]*utilisation 0\.\d\d \(span 3\)", text)
