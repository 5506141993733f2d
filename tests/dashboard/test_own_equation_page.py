"""Own equation, without a browser. For normal R and S, β is (μR − μS) ÷ √(σR² + σS² − 2ρ σR σS)."""

import json
from urllib.parse import urlencode

import pytest

from rcrel.dashboard.views.own_equation.examples import EXAMPLES
from tests.dashboard.test_frames import ask
from tests.equation.test_solving import normal, problem
from tests.visiting import address, beta, charts, edit, inputs, rerun, shown, visit

R_AND_S = problem("R", "S", {"R": normal(300, 30), "S": normal(150, 40)})


def opened(content, query=""):
    return visit("own_equation", f"{urlencode({'view.equation': json.dumps(content)})}&{query}")


def write(app, side, text):
    app.text_area(f"formula-{side}").set_value(text)
    return rerun(app)


def test_the_variables_fill_themselves_and_no_value_is_made_up():
    app = write(opened(R_AND_S), "load", "w = G + Q\nw*k")
    assert "give a value for G, Q and k" in app.info[0].value and "β =" not in shown(app)
    edit(app, **{"G.value": 25, "Q.value": 50, "k.value": 2, "Q.distribution": "normal"})
    edit(app, **{"Q.spread": "std"})
    assert inputs(app)["Q.std"]["value"] == 5
    assert beta(edit(app, **{"Q.std": 20})) == 3
    assert "S.mean" not in inputs(app)
    assert inputs(write(app, "load", "S"))["S.std"]["value"] == 40  # it was only put aside


def test_a_correlation_is_added_moved_and_removed():
    app = edit(opened(R_AND_S), correlate=("R", "S"))
    assert beta(edit(app, **{"R S": -0.5})) == pytest.approx(150 / 3700**0.5, abs=0.005)
    assert beta(write(write(app, "load", "150"), "load", "S")) == pytest.approx(150 / 3700**0.5, abs=0.005)
    assert beta(edit(app, **{"R S remove": True})) == 3


def test_the_address_holds_the_problem_even_while_it_is_faulty():
    app = write(edit(opened(R_AND_S), **{"R.mean": 350}), "load", "S + (1")
    again = visit("own_equation", address(app))
    assert "Load, line 1, column 5" in again.error[0].value and not charts(again)
    assert beta(write(again, "load", "S")) == 4


def test_the_formulas_can_be_hidden_and_the_caption_has_no_comments():
    app = edit(opened(problem("% a step\na = x.^2; % squared\n\n2*a - 1;")), folded=True)
    assert not app.text_area and charts(app)[0]["context"].count("Resistance: a = x^2; 2*a-1. Load: 0. x normal") == 1
    assert edit(app, folded=False).text_area[1].value == "0"


def test_a_damaged_link_is_reported():
    assert "not the link" in visit("own_equation", "view.equation=%7B%22format").warning[0].value


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_has_every_view_and_can_be_undone(name):
    app = opened(R_AND_S)
    app.selectbox("example").select(name)
    assert len(charts(rerun(app, detail="Design point"))) == 4
    assert "sampling agrees" in shown(app) and app.text_area[1].value == EXAMPLES[name]["load"]
    first, second = list(app.selectbox("curve-own").options)[1:3]
    app.selectbox("curve-own").select(first)
    rerun(app).selectbox("family-own").select(second)
    assert len(set(charts(rerun(app, detail="All methods", histograms="margin"))[0]["table"]["Series"])) == 6
    app.button[0].click()
    assert beta(rerun(app)) == 3


def test_a_drag_solves_and_checks_each_frame():
    app = opened(problem("a - x1*x2", variables={"a": 9, "x1": normal(0, 1), "x2": normal(0, 1)}))
    frame = ask(app, values={"a.value": 3.0, "target": 2.4})  # TNO's RP75: FORM gives √6, and the truth is 2.33
    assert all(words in frame["html"]["cards"] for words in ("By sampling; FORM gives 2.45", "Below target"))
    assert set(frame["charts"]) == {"sensitivity", "histograms"}
    assert "x1, σ, is -1" in ask(app, values={"x1.std": -1})["problem"]
    frame = ask(app, values={"x1.std": 0, "x2.std": 0})
    assert "No β" in frame["html"]["cards"] and set(frame["left"]) == {"sensitivity", "histograms"}


def test_with_no_failure_region_there_is_no_beta_and_no_chart():
    app = opened(problem("5 + x^2"))
    assert "No failure region" in shown(app) and "β =" not in shown(app) and not charts(app)


@pytest.mark.parametrize("size", [1e-12, 2e11])
def test_the_sliders_and_histograms_suit_any_units(size):
    app = opened(
        problem("R", "S", {"R": normal(3 * size, 0.3 * size), "S": normal(1.5 * size, 0.4 * size)}), "units=us"
    )
    row = inputs(app)["R.mean"]
    assert row["min"] == 0 and 1.5 < row["max"] / row["value"] < 5 and 40 <= row["max"] / row["step"] <= 250
    assert (beta(app), charts(app)[1]["figure"]["layout"]["xaxis"]["range"][1] < 10 * size) == (3, True)


def test_a_load_effect_over_many_orders_of_magnitude_has_its_charts():
    app = opened(problem("1", "1e20^(x - 4)"))  # it fails where x > 4
    assert (beta(app), len(charts(app))) == (1, 2)


def test_a_users_text_stays_text():
    app = opened(
        problem("x # <img src=x>", name="<b>**B7**</b>", unit="<i>kN</i>", variables={"x": normal(3, 1), "<u>": 1})
    )
    everything = "".join(each.proto.body for each in app.get("html")) + json.dumps(charts(app))
    assert not any(tag in everything for tag in ("<img", "<b>**", "<i>kN", "<u>"))
    assert "&lt;b&gt;**B7**" in everything
