"""Expected effects are the closed forms for a uniform load on 6 m."""

import pytest

from rcrel_core import InputError
from tests.spreadsheets import beams, notes, read, rows, xlsx

# Moment and shear at x for a unit load.
SHAPES = {
    "simple": lambda x: (x * (6 - x) / 2, x - 3),
    "fixed": lambda x: (x * (6 - x) / 2 - 3, x - 3),
    "propped": lambda x: (x * (6 - x) / 2 - 4.5 * (1 - x / 6), x - 3.75),
    "cantilever": lambda x: (-((6 - x) ** 2) / 2, x - 6),
}
LOADS = {"Dead": 15, "DeadSuper": 5, "Live": 8, "LiveRoof": 2}
HEAD = ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Step Type", "Station", "P", "V2", "M3"]
FACES = {"Top bars": 1200, "Bottom bars": 800}


def forces(shape="simple", loads=LOADS, type="LinStatic", stations=(0, 1.5, 3, 3, 3.75, 6), units=("m", "kN", "kN-m")):
    lines = [["TABLE:  Element Forces - Beams"], HEAD, [*[None] * 6, units[0], units[1], units[1], units[2]]]
    for storey, share in (("L1", 1), ("L2", 0.5)):
        for case, load in loads.items():
            for x in stations:
                moment, shear = (share * load * effect for effect in SHAPES[shape](x))
                lines.append([storey, "B1", storey[1], case, type, None, x, 0, shear, moment])
    return lines


def book(lines, steel=FACES, **others):
    sections = rows("id As span gk qk", {"Story": "L1", "Label": "B1"} | steel)
    return xlsx(
        Forces=lines, Sections=sections, Control=[["TABLE:  Program Control"], ["LicenseNum"], ["*1SECRET"]], **others
    )


@pytest.mark.parametrize(
    ("shape", "steel", "moment", "in_span", "shear"),
    [
        ("simple", 800, 4.5, None, 3),
        ("fixed", 1200, 3, 1.5, 3),
        ("propped", 1200, 4.5, 81 / 32, 3.75),
        ("cantilever", 1200, 18, None, 6),
    ],
)
def test_the_stations_give_the_support_the_effects_and_the_span(shape, steel, moment, in_span, shear):
    (beam,) = beams(book(forces(shape, LOADS | {"Snow": 4, "Wind X": 50, "EQy": 9})))
    expected = {"id": "L1 B1", "support": shape, "As": steel, "span": 6, "Mg": 20 * moment, "Mq": 10 * moment}
    expected |= {"Msnow": 4 * moment, "Vg": 20 * shear, "Vq": 10 * shear, "Mg_span": in_span and 20 * in_span}
    assert {key: beam.get(key) for key in expected} == pytest.approx(expected)


def test_what_was_done_is_said_and_the_licence_is_not():
    said = notes(book(forces(loads=LOADS | {"Wind": 1})))
    assert all(words in said for words in ("Dead, DeadSuper → permanent", "Wind → left out", "not checked: L2 B1"))
    assert "'Control'" in said
    assert "SECRET" not in said


def test_the_row_of_units_is_trusted_and_stations_start_at_a_columns_face():
    (beam,) = beams(book(forces(stations=(0.25, 3, 5.75), units=("ft", "tonf", "tonf-m"))))
    assert (beam["span"], beam["Mg"], beam["Vg"]) == pytest.approx((6 * 0.3048, 90 * 9.80665, 55 * 9.80665))


def test_a_case_that_its_name_does_not_place_is_the_users_to_place():
    content = book(forces(loads=LOADS | {"Tank": 6}))
    with pytest.raises(InputError, match=r"'Tank'.*load_cases"):
        read(content)
    (beam,) = beams(content, cases={"Tank": "permanent", "LiveRoof": "ignore"})
    assert (beam["Mg"], beam["Mq"]) == pytest.approx((26 * 4.5, 8 * 4.5))


def test_steps_of_one_case_are_enveloped_not_added():
    lines = forces(loads={"Dead": 20})
    for step, load in (("Max", 10), ("Min", 4)):
        lines += [[*line[:5], step, *line[6:]] for line in forces(loads={"Live": load})[3:]]
    assert beams(book(lines))[0]["Mq"] == pytest.approx(45)


def test_one_area_of_steel_on_a_beam_that_hogs_is_warned_of():
    assert "sagging is not checked" in notes(book(forces("fixed"), {"As": 900}))


ENVELOPE = [
    ["TABLE:  Concrete Beam Flexure Envelope - ACI 318-19"],
    ["Story", "Label", "Section", "As Top", "As Bot"],
    ["L1", "B1", "B300x550", 500, 600],
]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: book(forces(loads={"ULS": 40}, type="Combination")), "only combinations.*Element Forces - Beams"),
        (lambda: xlsx(Envelope=ENVELOPE), "required steel.*Element Forces - Beams"),
        (lambda: xlsx(Forces=forces(), Envelope=ENVELOPE), "need a sheet beside them"),
        (lambda: book(forces(units=("m", "kN", None))), "'M3' has no unit"),
    ],
)
def test_an_export_that_cannot_give_beta_says_what_to_do(content, words):
    with pytest.raises(InputError, match=words):
        read(content())


@pytest.mark.parametrize(
    ("label", "words"), [({"Label": "B1"}, "Several storeys"), ({"Story": "L1", "Label": "B9"}, "No forces")]
)
def test_a_row_that_finds_no_single_beam_is_reported(label, words):
    assert words in read(xlsx(Forces=forces(), Sections=rows("id gk qk", label))).table.errors()[0].reason


def test_sap2000():
    lines = [["TABLE:  Element Forces - Frames"], ["Frame", "Station", "OutputCase", "CaseType", "V2", "M3"]]
    lines += [
        ["Text", "m", "Text", "Text", "KN", "KN-m"],
        *([line[i] for i in (2, 6, 3, 4, 8, 9)] for line in forces()[3:]),
    ]
    (beam,) = beams(xlsx(Forces=lines, Sections=rows("id gk qk", {"Frame": 2})))
    assert (beam["Mg"], beam["Vq"]) == pytest.approx((45, 15))


def test_the_example_is_three_equal_spans(fixtures):
    found = {beam["id"]: beam for beam in beams((fixtures.parents[1] / "examples/etabs.xlsx").read_bytes())}
    end, middle = found["Story1 B1"], found["Story1 B2"]
    assert (len(found), end["support"], middle["support"]) == (8, "propped", "fixed")
    assert (end["Mg"], end["Mg_span"], middle["Mg_span"]) == pytest.approx([k * 23 * 36 for k in (0.1, 0.08, 0.025)])
