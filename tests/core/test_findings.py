"""Findings and errors are data, and each reader gets them in their own words."""

import json
import pickle
import re
from dataclasses import asdict, replace

import numpy as np
import pytest

from rcrel import Beam, Case, Finding, InputError, assess
from rcrel.cli.wording import FLAGS, TERMINAL
from rcrel.figures import units, wording
from rcrel.figures.wording import PAGE
from rcrel_core.assessment.findings import by_entry
from rcrel_core.messages import Message
from tests.serving import ROOT

OFFICE = Beam(b=300, h=550, d=500, As=1257, Asv=100.5, sv=200, fck=30, fy=500, span=6, gk=18, qk=12)
SEA = {"class": "XS3", "cover": 40, "bar": 20, "w_c": 0.45}
SOURCE = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("rcrel_core/**/*.py"))
# A beam's changes, the code, the settings, and kinds that they must give.
DOUBTFUL = [
    ({"support": "fixed", "Px": 2}, "aci318", {"exposure": SEA}, "span_unchecked other_tradition corrosion_counted"),
    (
        {"support": "fixed", "As_span": 900, "gk": None, "qk": None, "Mg": 50, "Mq": 50},
        "ec2",
        {},
        "span_moments_missing",
    ),
    (
        {"span": 1.2, "fck": 120, "sv": 450},
        "ec2",
        {"samples": 100_000},
        "deep_beam outside_code rule_broken samples_unused",
    ),
    ({"span": None, "gk": None, "qk": None, "Mg": 50, "Mq": 50}, "ts500", {}, "loads_missing input_missing"),
    (
        {"b": 900, "age_at_loading": 7, "sk": 3},
        "is456",
        {"factors": {"alpha_cc": 0.85}},
        "climate_assumed factor_unused",
    ),
    ({"b": 1200}, "ec2", {"evidence": {"cores": [31, 35], "proof_load": 30}}, "wide_web few_cores proof_load_counted"),
]


def every_finding(changes, code, settings):
    results = assess(replace(OFFICE, **changes), code, **settings)
    for result in results.values():
        assert result.notes == " ".join(map(str, result.findings))
    return [finding for result in results.values() for finding in result.findings]


@pytest.mark.parametrize(("changes", "code", "settings", "kinds"), DOUBTFUL)
def test_each_reader_has_their_own_words(changes, code, settings, kinds):
    findings = every_finding(changes, code, settings)
    assert {finding.kind for finding in findings} >= set(kinds.split())
    in_python, on_a_page = (" ".join(map(say, findings)) for say in (str, PAGE.say))
    assert re.findall(r"--\w|rcrel \w| page", in_python) == []
    assert re.findall(r"--\w|rcrel \w|\w\w_\w|uncertainty|=\S", on_a_page) == []
    with units.using("us"):
        assert re.findall(r"\b(?:mm|mm²|kN|MPa)\b|\d m\b", " ".join(map(TERMINAL.say, findings))) == []
        assert " ".join(map(str, findings)) == in_python


def test_a_finding_holds_its_part_and_its_figures():
    # EN 1992-1-1 (9.1N): 0.26 fctm / fyk b d, with fctm = 0.30 × 30^(2/3).
    flexure = assess(replace(OFFICE, support="fixed", As_span=150), "ec2")["flexure"]
    (finding,) = flexure.findings
    assert (finding.kind, finding.part, finding.where, finding.leaves_open) == ("rule_broken", "span", True, False)
    assert finding.quantities["value"][:2] == (150, "mm²")
    assert finding.quantities["limit"].value == pytest.approx(0.26 * 0.3 * 30 ** (2 / 3) / 500 * 300 * 500)
    assert [len(part.findings) for part in flexure.parts.values()] == [0, 1]


def test_in_a_batch_a_finding_says_where():
    shear = assess(replace(OFFICE, sv=[[200], [400]], qk=[10, 11, 12]), "ec2")["shear"]
    (spacing,) = (each for each in shear.findings if each.quantities.get("rule") == "Stirrup spacing")
    assert spacing.where.tolist() == [[False] * 3, [True] * 3]
    assert spacing.quantities["value"].value.tolist() == [[200] * 3, [400] * 3]
    assert [[str(spacing) in note for note in row] for row in shear.notes] == spacing.where.tolist()


def test_every_entry_of_a_batch_gets_just_its_own_findings():
    masks = np.random.default_rng(0).random((70, 40)) < 0.3
    findings = [Finding(str(number), "", where=mask) for number, mask in enumerate(masks)]
    sets, index = by_entry(findings, (40,))
    assert [[int(each.kind) for each in sets[own]] for own in index] == [list(np.flatnonzero(row)) for row in masks.T]


@pytest.mark.parametrize(("changes", "code", "settings", "kinds"), DOUBTFUL)
def test_an_assessment_of_one_beam_is_plain_data(changes, code, settings, kinds):
    for result in assess(replace(OFFICE, **changes), code, **settings).values():
        assert len({result, result, *result.findings}) == 1 + len(result.findings)
        assert json.loads(json.dumps(asdict(result)))["notes"] == result.notes
        assert pickle.loads(pickle.dumps(result)).findings == result.findings


def test_an_error_is_data_and_survives_a_process_boundary():
    with pytest.raises(InputError) as caught:
        replace(OFFICE, As_span=900)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.kind, error.field, error.quantities["value"][:2]) == ("one_section", "As_span", (900, "mm²"))
    assert str(error).startswith("As_span is 900 mm² but")
    assert PAGE.say(error.message).startswith("The span steel is 900 mm² but")
    assert (str(InputError("a {b} `c`", "d")), InputError("").field) == ("a {b} `c`", "")


def test_what_a_user_wrote_is_never_a_template():
    with pytest.raises(InputError, match=re.escape("{0.__class__} `b` target's")):
        Case(OFFICE, "ec2", targets={"{0.__class__} `b`": 99})
    assert PAGE.say(Message("", "{text}", {"text": "`d` {d}"})) == "`d` {d}"


def test_every_remedy_at_the_edge_is_for_a_kind_that_exists():
    source = SOURCE + " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("rcrel/tables/**/*.py"))
    assert [kind for kind in (*FLAGS, *wording.PAGE.remedies) if f'"{kind}"' not in source] == []
    assert re.findall(r"\W--[a-z]+", source) == []


def test_the_manual_lists_every_kind_of_finding():
    listed = set(re.findall(r"`(\w+)`", (ROOT / "docs/findings.md").read_text(encoding="utf-8")))
    kinds = set(re.findall(r'(?:Finding\(|_open\(|counted\(|kind, remedy = )\s*"(\w+)"', SOURCE))
    assert len(kinds) > 40
    assert kinds - listed == set()
