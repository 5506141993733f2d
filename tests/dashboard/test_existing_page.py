"""The Existing beam page, the life command and the report's part."""

import json

import pytest

from rcrel.cli.main import main
from rcrel.dashboard.views.existing.inputs import read_results
from rcrel.examples import EXAMPLES
from rcrel.figures import existing
from rcrel_core import Case, save_case
from tests.visiting import address, beta, charts, edit, inputs, rerun, shown, visit

BEAM = next(iter(EXAMPLES.values())).beam
SEA = {"class": "XS3", "cover": 40, "bar": 20, "w_c": 0.5}


def view(app, name):
    return rerun(app, **{"existing-view": name})


@pytest.mark.parametrize(
    ("typed", "results"),
    [
        ("31, 35, 33,", [31, 35, 33]),
        ("31,35,33", [31, 35, 33]),
        ("31,5\t35,25\r\n33", [31.5, 35.25, 33]),
        ("31,5; 35", [31.5, 35]),
        ("[31.5, 35]", [31.5, 35]),
        ("31 −2 nan", [31, -2, "nan"]),
        ("31 MPa, 35MPa", [31, 35]),
        (" ", []),
    ],
)
def test_reading_typed_results(typed, results):
    assert read_results(typed) == results


def test_results_are_typed_in_the_units_shown():
    app = edit(visit("existing_beam", "units=us"), cores="4,500 5000 psi")
    assert app.session_state.document["evidence"]["cores"] == pytest.approx([31.026, 34.474], abs=1e-3)
    assert inputs(app)["cores"]["value"] == "4500, 5000"


def test_evidence_entered_here_reaches_the_flexure_page():
    app = edit(visit("existing_beam"), qk=24)
    before = beta(app)
    assert beta(edit(app, cores="22 25 24")) < before
    assert f"{before:.2f} before the evidence" in shown(app)
    assert beta(edit(view(app, "Proof load"), proof_load=45)) > before
    assert "least proof load" in shown(app) and len(charts(app)) == 2
    other = visit("flexure", address(app))
    assert beta(other) == beta(app)
    assert "3 cores" in shown(other) and "proof load of 45 kN/m" in shown(other)


def test_impossible_input_can_be_mended_where_it_was_typed():
    app = edit(visit("existing_beam"), cores="31, -35")
    assert "Result 2 of cores" in shown(app) and inputs(app)["cores"]["value"] == "31, -35"
    assert "at least two cores" in shown(edit(app, cores="", prior="none"))
    app = edit(view(app, "Corrosion"), **{"class": "XS1"})
    assert "deeper than the bars" in shown(edit(app, cover=70))
    assert len(charts(edit(app, cover=35))) == 3


def test_corrosion_its_parameters_and_the_targets():
    app = edit(view(visit("existing_beam"), "Corrosion"), **{"class": "XS3"})
    assert "spalling" in shown(app) and "No published" in shown(app) and "Not in 100 years" not in shown(app)
    edit(rerun(app, **{"existing-parameters": True}), rate_mean=0)
    assert "Not in 100 years" in shown(app) and "Entered by the user" in shown(app)
    edit(view(app, "Targets"), existing_target="NEN 8700 CC2, rejection")
    assert app.session_state.document["targets"]["shear"] == {"beta": 2.5, "years": 15}


def test_the_life_command(tmp_path, capsys):
    save_case(Case(BEAM, "ec2", evidence={"proof_load": 14.594}, exposure=SEA), path := tmp_path / "pier.json")
    assert main(["life", str(path), "--format", "json", "--units", "us"]) == 0
    output = capsys.readouterr()
    records = json.loads(output.out)
    assert list(records[0]) == ["year", "limit_state", "beta", "beta_annual"]
    assert [(r["limit_state"], r["year"]) for r in records] == [
        (s, y) for s in ("flexure", "shear") for y in range(1, 101)
    ]
    crossed = next(record["year"] for record in records if record["beta"] < 3.8)
    assert f"falls below 3.8 in year {crossed}" in output.err and "1 kip/ft" in output.err


def test_the_report_has_a_part_only_for_what_was_given():
    assert existing.report_parts(Case(BEAM, "ec2")) == []
    parts = existing.report_parts(Case(BEAM, "ec2", evidence={"cores": [31, 35, 33]}, exposure=SEA))
    titles = " ".join(part.title for part in parts if not isinstance(part, str))
    assert "Concrete strength" in titles and "Corrosion parameters" in titles and "test" not in titles


def test_an_unchecked_span_earns_no_tick_and_is_named_in_exports():
    app = visit("existing_beam", "support=fixed")
    assert "✓ Flexure" not in shown(app)
    assert all("The span is not checked" in chart["context"] for chart in charts(app))
    assert "✓ Flexure" in shown(visit("existing_beam", "support=fixed&As_span=1000"))
