"""Where a beam can fail in shear, each place with the steel that is in tension there."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ..codes.base import Code
from ..mechanics.layout import Layout
from ..mechanics.member import DesignMember
from ..mechanics.spans import UNFACTORED
from ..mechanics.spots import MOSTLY_VARIABLE, Spot, greatest_at_each
from ..mechanics.zones import LEAST_LOAD
from ..numeric import Flag, Real, anywhere
from .beam import Beam
from .faults import GIVEN_EFFECTS
from .loads import greatest_in, has_any, has_length, layout_of, load_names
from .members import member_of
from .places import bottom_steel, has_two_sections, top_steel
from .sections import Section, section_at

_UNKNOWN_SHEAR_SPAN = 5.0  # a/d: the most slender of the tests, which is the weakest
_USUAL_SHARE = 0.5  # bottom steel over top steel


def shear_sections(beam: Beam, code: Code) -> list[Section]:
    """Beside the supports; and inside a span, where its bottom bars are few enough for that to govern."""
    layout = layout_of(beam)
    top, bottom = top_steel(beam, layout), bottom_steel(beam, layout)
    members = {bay: member_of(beam, code, layout, bay) for bay in layout.checked}
    greatest = dict(zip(layout.checked, _moments_and_shears(beam, layout), strict=True))

    def member(bays: Sequence[int], steel: Real) -> DesignMember:
        """The shear span is the greatest moment over the greatest shear."""
        moment, shear = (reduce(np.maximum, each) for each in zip(*(greatest[bay] for bay in bays), strict=True))
        return replace(members[bays[0]], As=steel, shear_span_ratio=1000 * moment / shear / beam.d)

    placed, pulled = [], _pulled_up(beam, layout, code.shear_clear_of_loads)
    for name, joints, counts in _supports(beam, layout):
        spots = [
            Spot(bay, "shear", side, inset(beam, layout, bay, side, code.shear_clear_of_loads), counted)
            for joint, counted in zip(joints, counts, strict=True)
            for bay, side in layout.checked_ends(joint)
        ]
        spots += [
            spot._replace(effect="reversed shear")
            for spot in spots
            if anywhere(spot.counts & pulled.get((spot.bay, spot.side), False))
        ]
        steel, below = top[joints[0]].area, [bottom[spot.bay].area for spot in spots if spot.bay in bottom]
        if below and below[0] is not None:
            hogs = reduce(np.logical_or, (layout.hogs(joint) & own for joint, own in zip(joints, counts, strict=True)))
            steel = np.where(hogs, steel, below[0])[()]
        m = member([spot.bay for spot in spots], steel)
        placed.append((2 * joints[0], section_at(beam, name, m, "V", layout, spots, reduce(np.logical_or, counts))))
    areas = {bay: steel.area for bay, steel in bottom.items() if steel.area is not None}
    for bay, weak in can_govern_in_spans(beam, layout, areas).items():
        if anywhere(weak):
            name, m = bottom[bay].place, member([bay], areas[bay])
            placed.append((2 * bay + 1, section_at(beam, name, m, "V", layout, _in_the_span(beam, layout, bay), weak)))
    return [section for _, section in sorted(placed, key=lambda each: each[0])]


def _pulled_up(beam: Beam, layout: Layout, clear: float) -> dict[tuple[int, int], Flag]:
    """By bay and side, whether a longer neighbour can pull a span up from its support."""
    if len(layout.bays) == 1:
        return {}
    ends = [(bay, side) for bay in layout.checked for side in (0, 1)]
    spots = [Spot(bay, "reversed shear", side, inset(beam, layout, bay, side, clear)) for bay, side in ends]
    return {end: force > 0 for end, force in zip(ends, greatest_at_each(layout, spots, MOSTLY_VARIABLE), strict=True)}


def _supports(beam: Beam, layout: Layout) -> list[tuple[str, list[int], list[Flag]]]:
    """Each one's name, its joints, and in which beams of a batch each of those counts."""
    top = top_steel(beam, layout)
    if beam.spans is not None:
        return [(steel.place, [joint], [True]) for joint, steel in top.items()]
    joints = list(top)
    if beam.As_span is None:
        return [("support", joints, [True] * len(joints))]
    left, right = map(layout.hogs, joints)
    supports: list[tuple[str, list[int], list[Flag]]] = [
        ("support", joints, [left | np.logical_not(right), right | np.logical_not(left)])
    ]
    if anywhere(left != right) and not has_any(beam, *GIVEN_EFFECTS["V"]):
        supports.append(("pinned end", joints, [right & np.logical_not(left), left & np.logical_not(right)]))
    return supports


def _in_the_span(beam: Beam, layout: Layout, bay: int) -> list[Spot]:
    return [Spot(bay, "shear where it sags", side, beam.d / 1000, layout.hogs(bay + side)) for side in (0, 1)]


def can_govern_in_spans(beam: Beam, layout: Layout, areas: Mapping[int, Real]) -> dict[int, Flag]:
    """By bay, whether shear with this bottom steel in tension could be worse than at the hogging support beside it.

    No formula's strength falls faster than the root of the steel's area.
    """
    top, inside, shares = top_steel(beam, layout), [], []
    for bay, area in {} if has_any(beam, *GIVEN_EFFECTS["V"]) else areas.items():
        for spot in _in_the_span(beam, layout, bay):
            if anywhere(spot.counts & ((share := area / top[bay + spot.side].area) < 1)):
                inside.append(spot)
                shares.append(share)
    at_supports = [Spot(spot.bay, "shear", spot.side, inset(beam, layout, spot.bay, spot.side)) for spot in inside]
    found: dict[int, Flag] = {}
    for weights in (UNFACTORED, MOSTLY_VARIABLE) if inside else ():
        forces = (greatest_at_each(layout, spots, weights) for spots in (inside, at_supports))
        for spot, share, own, outside in zip(inside, shares, *forces, strict=True):
            found[spot.bay] = found.get(spot.bay, False) | ((share < 1) & (own > share**0.5 * np.maximum(outside, 0)))
    return found


def needs_bottom_steel(beam: Beam) -> Flag:
    """Whether shear could govern where bottom steel that was not given is in tension, were that half of the top's."""
    layout, assumed = layout_of(beam), {}
    found: Flag = False
    unknown = [bay for bay, steel in bottom_steel(beam, layout).items() if steel.area is None]
    for bay in () if has_any(beam, *GIVEN_EFFECTS["V"]) else unknown:
        forces = greatest_at_each(layout, [Spot(bay, "shear", side) for side in (0, 1)], UNFACTORED)
        for side in (0, 1):
            pinned, other_hogs = np.logical_not(layout.hogs(bay + side)), layout.hogs(bay + 1 - side)
            found = found | (pinned & (forces[side] > other_hogs * _USUAL_SHARE**0.5 * forces[1 - side]))
        assumed[bay] = _USUAL_SHARE * reduce(np.maximum, (top_steel(beam, layout)[bay + side].area for side in (0, 1)))
    return reduce(np.logical_or, can_govern_in_spans(beam, layout, assumed).values(), found)


def inset(beam: Beam, layout: Layout, bay: int, side: int, clear: float = 1) -> Real:
    """How far from a support the shear is taken, in m. No code allows d in a deep beam, or near a point load.

    `clear` is the distance, in effective depths, that must be free of one.
    """
    if beam.shear_at == "support" or has_any(beam, *GIVEN_EFFECTS["V"]):
        return 0.0
    (length, at, has_point, _, free), d = layout.bays[bay], beam.d / 1000
    slender = length >= (4 if free is None else 2) * d
    no_point = has_point * (layout.point.permanent + layout.point.imposed) == 0
    return d * (slender & (no_point | ((length - at if side else at) > clear * d)))


def _moments_and_shears(beam: Beam, layout: Layout) -> list[tuple[Real, Real]]:
    """The greatest of each in every checked bay, or else two in the same proportion."""
    if load_names(beam, "M") is None:
        if not has_length(beam):
            return [(_UNKNOWN_SHEAR_SPAN * beam.d / 1000, 1.0)]
        beam = replace(beam, gk=1.0, Vg=None, Vq=None, Vsnow=None)  # the proportions of a uniform load
        layout = layout_of(beam)

    def greatest(effect: str) -> list[Real]:
        if beam.spans is None or effect == "M_span":
            return [greatest_in(beam, effect, layout, bay).total(UNFACTORED) for bay in layout.checked]
        ends = [Spot(bay, "shear" if effect == "V" else "hogging", side) for bay in layout.checked for side in (0, 1)]
        found = greatest_at_each(layout, ends, UNFACTORED)
        return list(map(np.maximum, found[::2], found[1::2]))

    moments = greatest("M")
    if has_two_sections(beam) and load_names(beam, "M_span"):
        moments = list(map(np.maximum, moments, greatest("M_span")))
    return [(moment, np.maximum(shear, LEAST_LOAD)) for moment, shear in zip(moments, greatest("V"), strict=True)]
