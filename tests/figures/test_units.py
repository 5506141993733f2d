"""US units. Expected values are from the factors in NIST Special Publication 811, appendix B."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from rcrel.figures import units
from rcrel.figures.converted import converted
from rcrel.figures.exhibits import Bars, Curves, Histograms, Series, Surface, Verbatim
from rcrel.figures.text import quantity, rich
from rcrel_core.model.fields import FIELDS
from tests.visiting import charts, inputs, shown, visit


@pytest.fixture(autouse=True)
def in_us_units():
    with units.using("us"):
        yield


@pytest.mark.parametrize(
    ("metric", "about", "name", "size"),
    [
        ("mm²", "", "in²", 645.16),
        ("mm⁴", "", "in⁴", 416231.4),
        ("kN", "", "kip", 4.448222),
        ("kN·m", "", "kip·ft", 1.355818),
        ("kN/m", "", "kip/ft", 14.59390),
        ("kN/m²", "", "psf", 0.04788026),
        ("kN/m³", "", "pcf", 0.1570875),
        ("mm²/mm", "", "in²/ft", 645.16 / 304.8),
        ("MPa", "f_ck", "psi", 0.006894757),
        ("MPa", "f_yv", "ksi", 6.894757),
        ("MPa", "The stirrups' strength ρ_w·f_yv", "psi", 0.006894757),
        ("days", "", "days", 1),
    ],
)
def test_units(metric, about, name, size):
    assert units.unit(metric, about) == (name, pytest.approx(size, rel=1e-6))


@pytest.mark.parametrize(
    ("metric", "us"),
    [
        ("d is 615.95 mm and h is 609.6 mm: make d less.", "d is 24.25 in and h is 24 in: make d less."),
        ("fy is 50 MPa: give from 100 to 2,000 MPa.", "fy is 7.25 ksi: give from 14.5 to 290 ksi."),
        ("27.579 MPa on the 304.8 × 508 mm section", "4,000 psi on the 12 × 20 in section"),
        ("Passes: 135.6 of 271.2 kN·m, −3.048 m", "Passes: 100 of 200 kip·ft, −10 ft"),
        ("4 × 20 mm, 12 to 32 mm bars, 5 more, 3 mm/h, B2 m", None),
        ("Moment (kN·m) of 'B1 300 mm'", None),
        (Verbatim("Lintel, 6 m"), None),
    ],
)
def test_sentences(metric, us):
    assert rich(metric) == units.sentence(us or metric) == (us or metric)


def test_a_quantity_is_rounded_once():
    assert quantity(99.56, "kN·m", 3) == "73.4 kip·ft"  # 99.6 kN·m would give 73.5


@pytest.mark.parametrize("name", FIELDS)
def test_every_slider_is_round_possible_and_shows_what_was_typed(name):
    field, unit = units.field(FIELDS[name])
    low, high, step = field.usual
    assert not any(metric in field.unit for metric in ("mm", "kN", "Pa"))
    assert FIELDS[name].limits[0] <= unit.stored(low) < unit.stored(high) <= FIELDS[name].limits[1]
    for typed in np.arange(low, high, step).round(9):
        assert unit.shown(unit.stored(typed)) == pytest.approx(typed, rel=1e-11)


def test_tables_keep_the_users_text():
    frame = pd.DataFrame({"Beam": ["6 m lintel"], "Span (m)": [3.048], "β": [3.8], "Notes": ["Over 254 mm."]})
    expected = {"Beam": "6 m lintel", "Span (ft)": pytest.approx(10), "β": 3.8, "Notes": "Over 10 in."}
    assert units.table(units.table(frame)).iloc[0].to_dict() == expected
    rows = pd.DataFrame({"of": ["f_y", "d"], "unit": ["MPa", "mm"], "value": [413.6854, 254], "α": [0.5, 0.1]})
    found = units.by_row(rows, "unit", ["value"], about="of").round(4)
    assert found.to_numpy().tolist() == [["f_y", "ksi", 60, 0.5], ["d", "in", 10, 0.1]]


def test_an_axis_and_its_numbers_are_converted_together():
    mm = np.array([25.4, 254])
    curves = converted(Curves("", "d (mm)", [Series("", mm, mm, band=(mm, mm))], "δ (mm)", {"Limit": 50.8}))
    assert (curves.x, curves.y, curves.levels) == ("d (in)", "δ (in)", {"Limit": 2})
    bars = converted(Bars("", "δ (mm)", ["a", "b"], {"δ": mm}))
    sides = converted(Histograms("", "δ (mm)", mm, mm))
    surface = converted(converted(Surface("", "b (mm)", "ψ", mm, mm, mm, 3.8, (25.4, 25.4))))
    line = curves.series[0]
    for numbers in (line.x, line.y, *line.band, bars.series["δ"], sides.resistance, sides.load, surface.xs):
        assert numbers == pytest.approx([1, 10])
    assert (surface.now, surface.ys[0], surface.beta[0]) == ((1, 25.4), 25.4, 25.4)


def test_one_visitors_choice_is_not_anothers():
    with ThreadPoolExecutor() as other:
        assert other.submit(quantity, 254, "mm").result() == "254 mm"
    assert quantity(254, "mm") == "10 in"


@pytest.mark.parametrize("page", ["overview", "shear", "deflection", "code_comparison", "existing_beam", "learn"])
def test_nothing_on_a_page_is_left_metric(page):
    app = visit(page, "units=us&sv=450&fck=100&humidity=50")  # with cautions that quote a value
    everything = shown(app) + json.dumps([charts(app), inputs(app)], ensure_ascii=False)
    assert re.search(r"\b(kip|psi)\b", everything)
    assert re.findall(r"\b(?:mm|mm²|kN|MPa)\b|\d m\b|\(m\)", everything) == []
