import json

import pytest

from rcrel.dashboard.shell.share_link import to_query
from rcrel.examples import EXAMPLES
from rcrel_core import Beam, InputError
from rcrel_core.case_file import case_text, read_case
from rcrel_core.model.case import Case, with_best_estimate
from rcrel_core.model.statistics import UNCERTAINTIES, Statistic
from rcrel_core.model.targets import Target
from tests.visiting import case_in_link

OFFICE = EXAMPLES["office"]
# What the format-1 fixtures hold. Those two files are never to be changed.
FORMAT_1 = Case(
    Beam(
        b=250,
        h=520,
        d=460,
        bf=900,
        hf=110,
        As=1472.6,
        Asc=402,
        dc=45,
        Asv=100.5,
        sv=175,
        fck=35,
        fy=500,
        fyv=250,
        span=6.2,
        gk=17.5,
        qk=11,
        self_weight=False,
        Vg=61,
        Vq=38,
        deflection_limit=300,
        sustained=0.6,
        creep=1.6,
        shrinkage=0.4,
    ),
    "bs8110",
    "jcss",
    {
        "imposed": Statistic("gamma", 0.8, 0.3),
        "d": Statistic("normal", 0.98, "jcss-depth"),
        "model_deflection": Statistic("lognormal", 1.0, 0.15),
    },
    {("fy", "fyv"): 0.4, ("b", "h"): 0.3},
    "importance_sampling",
    4000,
    {"flexure": Target(4.7, 1), "shear": Target(4.3), "deflection": Target(1.2, 30)},
    "Träger 7 & <co>",
    model="code",
)


def test_the_format_1_file_and_link_open_whole(fixtures):
    assert read_case((fixtures / "format-1.json").read_bytes()) == FORMAT_1
    assert case_in_link((fixtures / "format-1.link").read_text().strip()) == FORMAT_1


def test_a_format_1_case_is_saved_as_format_2_and_can_take_the_best_estimate():
    saved, best = json.loads(case_text(FORMAT_1)), with_best_estimate(FORMAT_1)
    assert (saved["format"], saved["model"]) == (2, "code")
    assert (best.model, best.beam, set(best.statistics)) == ("best", FORMAT_1.beam, {"imposed", "d"})


def test_a_long_name_is_shortened_in_format_1_and_refused_in_format_2(fixtures):
    document = json.loads((fixtures / "format-1.json").read_text(encoding="utf-8")) | {"name": "x" * 300}
    assert read_case(json.dumps(document).encode()).name == "x" * 199 + "…"
    with pytest.raises(InputError, match="at most 200"):
        read_case(json.dumps(document | {"format": 2}).encode())


@pytest.mark.parametrize("case", [FORMAT_1, *EXAMPLES.values()], ids=lambda case: case.code)
def test_saving_and_sharing_lose_nothing(case):
    assert read_case(case_text(case).encode("utf-16")) == case
    assert case_in_link(to_query(case)) == case


def test_a_link_outlives_a_change_of_defaults(monkeypatch):
    query, before = to_query(OFFICE), OFFICE.rows["fy"][:3]
    monkeypatch.setitem(UNCERTAINTIES["eurocode"].rows, "fy", Statistic("normal", 1.2, 0.2))
    assert case_in_link(query).rows["fy"][:3] == before


def test_a_link_cut_anywhere_is_refused():
    query = to_query(FORMAT_1)
    for length in range(len("format"), len(query)):
        with pytest.raises(InputError):
            case_in_link(query[:length])


def test_a_hand_written_link_changes_only_what_it_names():
    case = case_in_link("b=350&code=is456&utm_source=mail")
    assert (case.beam.b, case.beam.d, case.beam.fck, case.code) == (350, 500, 37.5, "is456")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format": 3}, "newer rcrel"),
        ({"format": None}, "format is None"),
        ({"code": "ec3"}, "did you mean ec2"),
        ({"code": ["ec2"]}, "code is"),
        ({"uncertanty": "jcss"}, "did you mean uncertainty"),
        ({"beam": {"b": 300}}, "h is missing"),
        ({"beam": {"b": [300, 400]}}, r"b is \[300"),
        ({"beam": {"Ast": 300}}, "did you mean As"),
        ({"beam": 7}, "beam is 7"),
        ({"statistics": {"fy": {"cov": -1}}}, "cov of fy is -1"),
        ({"statistics": {"fy": {"bias": "shear"}}}, "bias of fy"),
        ({"statistics": {"fy": {"distribution": "beta"}}}, "distribution of fy"),
        ({"targets": {"flexure": "high"}}, "flexure target"),
        ({"correlation": [["fy", "fck"]]}, "write each pair"),
        ({"correlation": [["fy", "fck", 2]]}, "between -1 and 1"),
        ({"samples": 1e12}, "samples is"),
    ],
)
def test_a_damaged_case_says_what_is_wrong(changes, words):
    with pytest.raises(InputError, match=words):
        read_case(json.dumps(json.loads(case_text(OFFICE)) | changes).encode())


@pytest.mark.parametrize(
    "content", [b"", b"[1]", b'{"format": 1,', b"[" * 100_000, b'{"format": 1, "format": 2}'], ids=range(5)
)
def test_a_file_that_is_no_case(content):
    with pytest.raises(InputError, match=r"damaged|braces|twice|not a case file"):
        read_case(content)
