"""Spans against closed forms, and against the frame solver anaStruct with every load pattern tried."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from anastruct import SystemElements
from structuralcodes.codes import ec2_2004

from rcrel_core import Beam
from rcrel_core.assessment.states import STATES
from rcrel_core.codes import CODES
from rcrel_core.mechanics import long_term
from rcrel_core.mechanics.member import SUPPORTS
from rcrel_core.mechanics.spans import TWO_SECTIONS
from rcrel_core.model.deflected import deflected
from rcrel_core.model.loads import layout_of

SECTION = {"b": 300, "h": 550, "d": 500, "As": 1500, "fck": 30, "fy": 500, "self_weight": False}


def actions(beam, state, code="ec2"):
    return {check.part: check.action for check in STATES[state].checks(beam, CODES[code])}


def frame(beam, lines, point, stiffness=lambda x: 1e4, pieces=1):
    """The elements of the middle span, solved. `lines` are the loads on the three spans."""
    system, left, right = SystemElements(mesh=101), beam.left_span or 0, beam.right_span or 0
    inside = np.unique(np.r_[np.linspace(0, beam.span, pieces + 1), beam.Px or 0].round(6))
    xs = np.unique(np.r_[-left, inside, beam.span + right])
    for a, b in pairwise(xs):
        element = system.add_element([[a, 0], [b, 0]], EI=stiffness((a + b) / 2), EA=1e9)
        system.q_load(lines[0 if a < 0 else 2 if a >= beam.span else 1] + 1e-9, element, direction="y")
    node = {x: number for number, x in enumerate(xs, start=1)}
    fixed = {"fixed": (0, beam.span), "propped": (0,), "cantilever": (0,)}.get(beam.support, ())
    for x in {-left, 0, beam.span, beam.span + right} - ({beam.span} if beam.support == "cantilever" else set()):
        (system.add_support_fixed if x in fixed else system.add_support_hinged)(node[x])
    if point:
        system.point_load(node[beam.Px], Fy=point)
    system.solve()
    elements = [system.element_map[node[x]] for x in inside[:-1]]
    return elements, max(abs(system.get_node_displacements(node[x])["uy"]) for x in inside)


def random_beam(seed, support):
    random = np.random.default_rng(seed)
    span, left, right, gk, qk, Pg, Pq = random.uniform([3, 1, 1, 2, 2, 0, 0], [9, 10, 10, 30, 30, 80, 80]).round(1)
    neighbours = {"left_span": left * (seed % 3 > 0), "right_span": right} if support == "continuous" else {}
    steel = {"As_span": 900} if support in TWO_SECTIONS else {}
    loads = {"gk": gk, "qk": qk, "Pg": Pg, "Pq": Pq, "Px": round(span * random.uniform(0.05, 0.95), 2)}
    return Beam(**SECTION, span=span, support=support, **neighbours, **steel, **loads)


@pytest.mark.parametrize(
    ("seed", "support"),
    [*product(range(2), ("simple", "fixed", "propped", "cantilever")), *product(range(9), ["continuous"])],
)
def test_envelopes_against_a_frame_solver(seed, support):
    beam, moments, shears = random_beam(seed, support), [], []
    for pattern in product((0, 1.5), repeat=3) if support == "continuous" else [(1.5,) * 3]:
        elements, _ = frame(
            beam, [1.35 * beam.gk + on * beam.qk for on in pattern], 1.35 * beam.Pg + pattern[1] * beam.Pq
        )
        moments.append(np.concatenate([element.bending_moment for element in elements]))
        shears += [abs(elements[0].shear_force[0]), abs(elements[-1].shear_force[-1])]
    expected = {"support": -np.min(moments), "span": max(np.max(moments), 0)}
    found = actions(beam, "flexure")
    assert found == pytest.approx({part: expected[part] for part in found}, rel=1e-3, abs=1e-3)
    assert max(actions(beam, "shear").values()) == pytest.approx(max(shears), rel=1e-4)


def test_equal_spans_against_the_tables():
    # Any table of continuous beams: two spans 0.125, 0.0703 and 0.625; three, with the imposed load patterned,
    # 0.1 and 0.1167 over the support, and 0.025 and 0.075 in the middle span.
    two = Beam(**SECTION, span=10, support="continuous", left_span=10, As_span=900, gk=1, qk=0)
    assert actions(two, "flexure") == pytest.approx({"support": 1.35 * 12.5, "span": 1.35 * 7.031}, rel=1e-4)
    assert actions(two, "shear") == pytest.approx({"support": 1.35 * 6.25, "pinned end": 1.35 * 3.75})
    three = replace(two, right_span=10, qk=2)
    assert actions(three, "flexure") == pytest.approx({"support": 13.5 + 35, "span": 3.375 + 22.5})


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize("seed", range(2))
def test_an_uncracked_beams_deflection_against_a_frame_solver(seed, support):
    beam = random_beam(seed + 4, support)
    beam = replace(beam, **{name: getattr(beam, name) / 500 for name in ("gk", "qk", "Pg", "Pq")})
    stiffness = 4700 * 30**0.5 * 300 * 550**3 / 12 / 1e9
    _, expected = frame(beam, [beam.gk, beam.gk + beam.qk, beam.gk], beam.Pg + beam.Pq, lambda x: stiffness, 30)
    found = STATES["deflection"].check(beam, CODES["aci318"]).shares["Immediate"]
    assert found == pytest.approx(1000 * expected, rel=3e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"support": "fixed"},
        {"support": "fixed", "As_span": 400, "gk": 50},
        {"support": "propped", "Pg": 60, "Px": 4.0},
        {"support": "continuous", "left_span": 6.0, "right_span": 5.0},
    ],
)
def test_curvature_along_the_span_against_a_frame_with_each_zones_stiffness(changes):
    beam = Beam(**SECTION | {"span": 7, "As_span": 900, "gk": 35, "qk": 0, "shrinkage": 0} | changes)
    layout = layout_of(beam)
    zones, diagram = (
        deflected(beam, CODES["ec2"])[0].zones,
        layout.under((True,) * len(layout.bays))[layout.checked[0]][0],
    )

    def stiffness_of(zone):  # from a simple beam with this section and this moment
        alone = Beam(**SECTION | {"As": zone.member.As}, span=7, Mg=zone.moments.permanent / 1e6, shrinkage=0)
        return 5 / 48 * 49 * alone.Mg / actions(alone, "deflection")["total"] * 1000

    span, left, *right = map(stiffness_of, zones)

    def stiffness(x):
        inside_and_hogging = 0 < x < 7 and diagram.moment(x) < 0
        return span if not inside_and_hogging else left if x < 3.5 else right[0]

    _, expected = frame(beam, [beam.gk] * 3, beam.Pg, stiffness, 70)
    # rcrel keeps the elastic moments. The frame redistributes them, which with a very weak span is 15 % stiffer.
    assert 0.995 < actions(beam, "deflection")["total"] / (1000 * expected) < (1.16 if beam.As_span == 400 else 1.05)


def test_aci318_and_is456_average_the_stiffness_of_span_and_supports():
    fixed = Beam(**SECTION, span=7, support="fixed", As_span=900, gk=120, qk=0)

    def immediate(beam, code):
        return STATES["deflection"].check(beam, CODES[code]).shares["Immediate"]

    def stiffness(As, moment, code):
        return 5 / 48 * 49 * moment / immediate(Beam(**SECTION | {"As": As}, span=7, Mg=moment), code)

    for code in ("aci318", "ts500", "is456"):  # half each; IS 456's k1 is 0.5 for fixed ends, and Ie is Ir here
        mean = (stiffness(1500, 120 * 49 / 12, code) + stiffness(900, 120 * 49 / 24, code)) / 2
        assert immediate(fixed, code) == pytest.approx(120 * 7**4 / 384 / mean)
    assert immediate(fixed, "bs8110") == pytest.approx(120 * 7**4 / 384 / stiffness(900, 120 * 49 / 24, "bs8110"))


@pytest.mark.parametrize(("fck", "humidity", "size", "age"), [(25, 50, 150, 28), (50, 80, 420, 7), (20, 95, 90, 365)])
def test_creep_and_shrinkage_against_structuralcodes(fck, humidity, size, age):
    ec, fcm, days = ec2_2004, fck + 8, 50 * 365
    drying = ec.phi_RH(size, fcm, humidity, ec.alpha_1(fcm), ec.alpha_2(fcm))
    growth = ec.beta_c(age, days, ec.beta_H(size, fcm, humidity, ec.alpha_3(fcm)))
    creep = ec.phi(ec.phi_0(drying, ec.beta_fcm(fcm), ec.beta_t0(age)), growth)
    basic = ec.eps_cd_0(ec.alpha_ds1("N"), ec.alpha_ds2("N"), fcm, ec.beta_RH(humidity))
    shrinkage = ec.eps_cd(ec.beta_ds(days, 7, size), ec.k_h(size), basic) + ec.eps_ca_inf(fck)
    found = long_term.creep(fck, humidity, size, age), long_term.shrinkage(fck, humidity, size)
    assert found == pytest.approx((creep, shrinkage))
