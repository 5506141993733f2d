"""Beams with `spans` against the continuous-beam program PyCBA, with every load pattern tried."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pycba import BeamAnalysis

from rcrel import Beam, Case, InputError, assess, beta_curves
from rcrel_core.assessment.states import STATES
from rcrel_core.codes import CODES
from rcrel_core.explore.sweeps import changed_beam

SECTION = {"b": 300, "h": 550, "d": 500, "As": 1257, "As_span": 1257, "Asv": 100.5, "sv": 200, "fck": 30, "fy": 500}
THREE = Beam(**SECTION, spans=[6, 6, 6], gk=18, qk=12)


def random_beam(seed):
    random = np.random.default_rng(seed)
    spans = random.uniform(3, 8, 1 + seed % 6).round(1)
    left, right = random.uniform(0.8, 2.5, 2).round(1) * (random.random(2) < (0.6 if len(spans) < 5 else 0))
    gk, qk, Pg, Pq = random.uniform(2, [30, 30, 80, 80]).round(1)
    loads = {"gk": gk, "qk": qk, "Pg": Pg, "Pq": Pq, "Px": round(random.uniform(-left, spans.sum() + right), 1) + 0.03}
    return Beam(**SECTION, spans=spans, left_overhang=left, right_overhang=right, self_weight=False, **loads)


def bays_of(beam):
    names = ["left overhang", *(f"span {n + 1}" for n in range(len(beam.spans))), "right overhang"]
    lengths = [beam.left_overhang, *beam.spans, beam.right_overhang]
    return {name: length for name, length in zip(names, lengths, strict=True) if length}


def solved(beam, factors, stiffness=1e5):
    """`factors` holds those on the permanent and the imposed load, for each bay."""
    lengths = list(bays_of(beam).values())
    held = [0 if beam.left_overhang else -1, *[-1] * (len(lengths) - 1), 0 if beam.right_overhang else -1]
    loads, x = [], beam.Px + beam.left_overhang
    for number, (length, (on_g, on_q)) in enumerate(zip(lengths, factors, strict=True), start=1):
        loads.append([number, 1, on_g * beam.gk + on_q * beam.qk])
        loads += [[number, 2, on_g * beam.Pg + on_q * beam.Pq, x]] if 0 < x <= length else []
        x -= length
    analysis = BeamAnalysis(lengths, stiffness, [each for support in held for each in (support, 0)], loads)
    analysis.analyze(npts=1000)
    return analysis.beam_results


def load_cases(code, count):
    if code == "bs8110":  # 3.2.1.2.2
        patterns = [[True] * count, *([n % 2 == odd for n in range(count)] for odd in (0, 1))]
        return [[(1.4, 1.6) if on else (1.0, 0.0) for on in pattern] for pattern in patterns]
    return list(product([(1.35, 1.5), (1.35, 0.0)], repeat=count))


@pytest.mark.parametrize("code", ["ec2", "bs8110"])
@pytest.mark.parametrize("seed", range(18))
def test_every_span_and_support_against_pycba(seed, code):
    beam = random_beam(seed)
    bays, first = list(bays_of(beam)), int(beam.left_overhang > 0)
    moments, shears = {}, {}

    def note(found, name, value):
        found[name] = max(found.get(name, 0), value)

    for factors in load_cases(code, len(bays)):
        for index, member in enumerate(solved(beam, factors).vRes):
            note(moments, bays[index], member.M[1:-1].max())
            for support, end in ((index - first, 1), (index - first + 1, -2)):
                if 0 <= support <= len(beam.spans):
                    note(moments, f"support {'ABCDEFG'[support]}", -member.M[end])
                    note(shears, f"support {'ABCDEFG'[support]}", member.V[end] * (1 if end == 1 else -1))
    flexure, shear = (
        {check.part: check.action for check in STATES[state].checks(beam, CODES[code])}
        for state in ("flexure", "shear")
    )
    assert {name for name, moment in moments.items() if moment > 0.01 and "overhang" not in name} <= set(flexure)
    assert flexure == pytest.approx({name: moments[name] for name in flexure}, rel=2e-3, abs=0.05)
    assert shear == pytest.approx(shears, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_uncracked_deflections_against_pycba(seed):
    beam = random_beam(seed)
    beam = replace(beam, **{name: getattr(beam, name) / 100 for name in ("gk", "qk", "Pg", "Pq")})
    bays, stiffness = list(bays_of(beam)), 4700 * 30**0.5 * 300 * 550**3 / 12 / 1e9
    for index, check in enumerate(STATES["deflection"].checks(beam, CODES["aci318"])):
        factors = [(1, (each - index) % 2 == 0) for each in range(len(bays))]
        sags = -1000 * solved(beam, factors, stiffness).vRes[index].D[1:-1]
        expected = {"left overhang": sags[0], "right overhang": sags[-1]}.get(bays[index], sags.max())
        assert check.part == bays[index]
        assert max(check.shares["Immediate"], 0) == pytest.approx(max(expected, 0), rel=5e-3, abs=2e-5)


@pytest.mark.parametrize("seed", range(4))
def test_a_lifting_support_against_pycba(seed):
    beam = replace(random_beam(6 * seed + 1), spans=[1.5 + seed, 9], left_overhang=0, Px=5)
    cases = (product([(on_g, 1.5), (on_g, 0)], repeat=len(bays_of(beam))) for on_g in (1, 1.35))
    expected = max(-solved(beam, factors).R[0] for each in cases for factors in each)
    lifts = next(each for each in assess(beam, "ec2")["shear"].findings if each.kind == "support_lifts")
    assert (lifts.quantities["support"], lifts.quantities["force"].value) == ("Support A", pytest.approx(expected))


def test_the_end_span_governs():
    # Tables of three equal spans: 1.5 × (23.12 kN/m, and 10.5 on the end spans) gives 88.2 kN·m.
    sizes = {"b": 230, "h": 450, "d": 409, "bf": 1200, "hf": 125, "As": 716, "As_span": 402, "fck": 25}
    found = assess(replace(THREE, **sizes, spans=[4.5] * 3, gk=17.5, qk=10.5), "is456")["flexure"]
    assert (found.section, found.verdict) == ("span 1", "below target, fails code")
    assert (found.design_action, found.utilisation) == pytest.approx((88.2, 1.25), rel=0.004)


def test_bs8110_leaves_only_the_permanent_load_on_the_other_spans():
    beam = replace(THREE, spans=None, span=6, support="continuous", left_span=6, right_span=6, gk=25, qk=10)
    full, least = 1.4 * 29.125 + 16, 29.125
    found = {check.part: check.action for check in STATES["flexure"].checks(beam, CODES["bs8110"])}
    assert found == pytest.approx({"support": full * 3.6, "span": full * 4.5 - (full + least) * 1.8})


def test_an_overhang_does_not_hold_its_span():
    found = assess(replace(THREE, spans=[6], right_overhang=1.5, As_span=804), "ec2")
    full = 1.35 * 22.125 + 18
    reaction = 3 * full - 1.35 * 22.125 * 1.5**2 / 2 / 6
    assert found["flexure"].design_action == pytest.approx(reaction**2 / 2 / full)
    assert found["flexure"].beta == pytest.approx(3.02, abs=0.005)  # a separate model with the same statistics
    assert [list(each.parts) for each in found.values()] == [
        ["span 1", "support B"],
        ["support A", "span 1", "support B"],
        *[["span 1", "right overhang"]] * 2,
    ]


def figures(found):
    return found.utilisation, found.beta


def test_spans_agree_with_the_single_spans_that_they_contain():
    alone = replace(THREE, spans=None, span=6, As_span=None, sk=3, Pq=20, Px=2)
    for state, found in assess(replace(alone, span=None, spans=[6], As=100, As_span=1257), "ec2").items():
        assert figures(found) == pytest.approx(figures(assess(alone, "ec2")[state]), abs=1e-4, nan_ok=True)
    middle = assess(replace(alone, support="continuous", left_span=5, right_span=7, As_span=900), "ec2")
    whole = assess(replace(alone, span=None, spans=[5, 6, 7], As_span=900, Px=7), "ec2")
    assert figures(whole["flexure"].parts["span 2"]) == pytest.approx(figures(middle["flexure"].parts["span"]))
    assert figures(whole["deflection"].parts["span 2"]) == pytest.approx(figures(middle["deflection"]))


def test_each_place_takes_its_own_steel():
    parts = assess(replace(THREE, As_supports=[0, 900, 1257, 0], As_spans=[1257, 1257, 700]), "ec2")["flexure"].parts
    for steel, place in (({"As": 900}, "support B"), ({}, "support C"), ({}, "span 1"), ({"As_span": 700}, "span 3")):
        assert figures(parts[place]) == figures(assess(replace(THREE, **steel), "ec2")["flexure"].parts[place])


@pytest.mark.parametrize("code", ["bs8110", "is456"])
def test_a_batch_is_its_beams(code):
    arrays = {"left_overhang": [0, 2, 1], "Px": [0, -2, 9], "sk": [0, 3, 0]}
    seconds, steels = [4, 6, 7], [300, 900, 1500]
    batch = assess(replace(THREE, spans=[6, seconds], As_spans=[steels, 900], Pq=40, **arrays), code)
    for index in range(3):
        own = {name: values[index] for name, values in arrays.items()}
        one = replace(THREE, spans=[6, seconds[index]], As_spans=[steels[index], 900], Pq=40, **own)
        for state, found in assess(one, code).items():
            assert (batch[state].section[index], batch[state].conclusive[index]) == (found.section, found.conclusive)
            expected = pytest.approx(figures(found), abs=2e-3, nan_ok=True)
            assert (batch[state].utilisation[index], batch[state].beta[index]) == expected


@pytest.mark.parametrize(("loads", "expected"), [({"Pq": 100}, 2.35), ({"Pq": 80}, 3.04), ({"gk": 20, "qk": 30}, 3.32)])
def test_a_span_that_hogs_until_its_load_comes(loads, expected):
    # The expected β are from a separate simulation with the same statistics.
    ends = {"spans": [4], "left_overhang": 3, "right_overhang": 3, "As_span": 250, "self_weight": False}
    found = assess(replace(THREE, **ends | {"gk": 30, "qk": 0} | loads), "ec2")["flexure"]
    assert found.parts["span 1"].beta == pytest.approx(expected, abs=0.06)
    if loads == {"Pq": 100}:  # 1.35 × −75 + 150 kN·m passes, and −75 + 150 does not
        assert "its utilisation is 1.41" in found.notes and not found.conclusive


def test_shear_in_a_span_that_sags_only_under_much_load():
    steel = {"As": None, "As_supports": [0, 2400, 2400, 0], "As_spans": [1900, 330, 1900], "Asv": 157, "sv": 150}
    beam = replace(THREE, **steel, spans=[8, 4, 8], h=700, d=640, gk=30, qk=5, Pq=np.arange(60, 161, 10), Px=10)
    assert (np.diff(assess(beam, "ec2")["shear"].beta) < 1e-3).all()


def test_a_load_on_a_support_goes_into_it():
    loaded, bare = (assess(replace(THREE, spans=[4.1, 7], Px=4.1, Pg=load), "ec2")["shear"] for load in (100, 0))
    assert figures(loaded) == figures(bare) and "stands on a support" in loaded.notes


def test_a_stub_of_an_overhang_changes_next_to_nothing():
    beam = replace(THREE, spans=[6], As=2500, As_span=700, Asv=0, gk=6, qk=4, right_overhang=[0, 0.05])
    for found in assess(replace(beam, left_overhang=beam.right_overhang), "ec2").values():
        assert found.utilisation[1] == pytest.approx(found.utilisation[0], rel=0.01)


def test_snow_does_not_lift_an_overhang_for_good():
    beam = replace(THREE, spans=[6], right_overhang=2.5, As_span=1000, gk=12, qk=10, sk=[0, 3, 10, 15])
    assert (np.diff(assess(beam, "ec2")["deflection"].parts["right overhang"].beta) < 0).all()


def test_what_has_no_effect_or_is_not_checked_is_named():
    found = assess(replace(THREE, spans=[7], right_overhang=1.5), "ec2")["deflection"]
    assert "right overhang rises" in found.notes and found.conclusive
    assert "Asc is not used" in assess(replace(THREE, spans=[6], Asc=600), "ec2")["flexure"].notes


def test_an_ordinary_continuous_beam_has_no_notes():
    assert [each.notes for each in assess(replace(THREE, right_overhang=2), "ec2").values()] == [""] * 4


def test_a_span_is_an_input_like_any_other():
    curve = beta_curves(Case(THREE, "ec2"), "flexure", {"spans.2": [5, 7]})
    assert curve.beta.tolist() == pytest.approx(assess(replace(THREE, spans=[6, [5, 7], 6]), "ec2")["flexure"].beta)
    assert changed_beam(replace(THREE, Pq=9, Px=8), {"spans.1": 4, "spans.2": 3}).Px == 5  # a third along span 2


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"spans": 6}, "spans", "give a list of 1 to 6 numbers in m"),
        ({"spans": []}, "spans", "give a list"),
        ({"spans": [6] * 7}, "spans", "give a list of 1 to 6"),
        ({"spans": "6,6"}, "spans", "give a list"),
        ({"spans": [6, "six"]}, "spans", "spans.2 is 'six': give a number in m"),
        ({"spans": [6, 6000]}, "spans", "spans.2 is 6000 m: give a value from 0.2 to 100 m"),
        ({"span": 6}, "span", "spans takes its place"),
        ({"support": "fixed"}, "support", "simple supports"),
        ({"Mg": 50}, "Mg", "belongs to one span"),
        ({"As_supports": [900, 900]}, "As_supports", "As_supports.C is missing.*the two ends included"),
        ({"As_spans": [900] * 4}, "As_spans", "no such place"),
        ({"As_supports": [0, 0, 900, 0]}, "As_supports", "As_supports.B is 0 mm², but the beam hogs there"),
        ({"Pq": 9, "Px": 18.5}, "Px", "off the beam"),
        ({"Pq": 9, "Px": -1}, "Px", "off the beam"),
        ({"spans": None, "span": 6, "As_span": None, "left_overhang": 1}, "left_overhang", "spans is missing"),
    ],
)
def test_impossible_spans_name_the_field_and_the_remedy(changes, field, words):
    with pytest.raises(InputError, match=words) as caught:
        replace(THREE, **changes)
    assert caught.value.field == field
