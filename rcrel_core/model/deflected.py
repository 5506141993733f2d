"""A beam's deflected shape: how much of it comes from the bending of each zone."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..codes.base import Code
from ..mechanics.layout import Layout, alternate
from ..mechanics.member import DesignMember, SampledMember
from ..mechanics.spans import UNFACTORED, Diagram, Diagrams, Loads, weighted
from ..mechanics.spots import Spot, at_the_peak, worst_effects
from ..mechanics.zones import LEAST_LOAD, Zone
from ..numeric import Array, Flag, Real, anywhere, pick, stack
from .beam import Beam
from .loads import layout_of
from .sections import Section, hogging_sections, sagging_sections, stiffness_sections

_TRIED_PLACES = np.linspace(0, 1, 201)  # for the lowest point, as shares of the span
_IN_N_MM = Loads(1e6, 1e6, 1e6)


@dataclass(frozen=True)
class Deflected:
    """Stands where the other limit states have a Section."""

    zones: tuple[Zone, ...]  # the one that holds the greatest deflection first
    given: bool  # the user gave the moments
    name: str = "total"
    exists: Flag = True

    @property
    def member(self) -> DesignMember:
        return self.zones[0].member.drawn

    @property
    def characteristic(self) -> Loads:
        """The moments at its first section, in kN·m."""
        return self.zones[0].moments.times(Loads(1e-6, 1e-6, 1e-6))

    @property
    def kind(self) -> Hashable:
        return self.member.support, self.given, len(self.zones) > 1

    @classmethod
    def stacked(cls, places: Sequence[Self], shape: tuple[int, ...]) -> Self:
        """A span that hogs at one end alone gets a zone for the other, which does not exist."""
        most = max(len(each.zones) for each in places)

        def padded(zones: tuple[Zone, ...]) -> tuple[Zone, ...]:
            none = zones[-1]._replace(sags=Loads(0.0, 0.0), shrinkage_sag=0.0, exists=False)
            return zones + (none,) * (most - len(zones))

        return stack([replace(each, zones=padded(each.zones)) for each in places], shape)

    def changed(self, **values: Any) -> Self:
        zones = (zone._replace(member=replace(zone.member, **values)) for zone in self.zones)
        return replace(self, zones=tuple(zones))

    def as_built(self, m: SampledMember, weights: Loads, stretch: Real | None) -> list[Zone]:
        if stretch is not None and not self.given:
            weights = weights.times(Loads(stretch**2, stretch**2, stretch**2))
        return [
            zone._replace(
                member=m if zone is self.zones[0] else m.elsewhere(zone.member.drawn),
                moments=zone.moments.times(weights),
                sags=zone.sags.times(weights),
                greatest=zone.greatest and zone.greatest.times(weights),
            )
            for zone in self.zones
        ]


def deflected(beam: Beam, code: Code) -> list[Deflected]:
    """Each span and overhang, with the imposed load on it and on every second one."""
    shapes, layout = [], layout_of(beam)
    supports, spans = hogging_sections(beam, code, layout), sagging_sections(beam, code, layout)
    for bay, main in stiffness_sections(beam, layout, supports, spans).items():
        if main.spots[0].effect == "sagging":
            ends = {side: supports[bay + side] for side in (0, 1) if bay + side in supports}
            zones, given = _of_span(main, bay, ends), any(each.given for each in (main, *ends.values()))
        elif beam.spans is None:
            zones, given = _of_span(main, bay, {}), main.given
        else:
            zones, given = _of_overhang(main, bay, spans), False
        shapes.append(Deflected(zones, given, "total" if beam.spans is None else main.name, main.exists))
    return shapes


def _of_span(main: Section, bay: int, ends: Mapping[int, Section]) -> tuple[Zone, ...]:
    """One section's stiffness holds all along, unless those of its `ends` are known too."""
    m, layout, moments = main.member, main.layout, main.characteristic.times(_IN_N_MM)
    length, given = layout.bays[bay].length, any(each.given for each in (main, *ends.values()))
    shrinkage_sag = m.by_ends(simple=0.125, one_held=0.086, both_held=0.063, cantilever=0.5)  # IS 456, C-3.1
    k = m.by_ends(simple=5 / 48, one_held=8 / 184.6, both_held=1 / 32, cantilever=1 / 4)
    if not ends and (given or layout.is_uniform):
        return (Zone(main.name, m, moments, moments.times(Loads(k, k, k)), shrinkage_sag),)
    diagrams = uniform_load_between(ends[0], main) if given else _loaded_for(layout, bay)[bay]
    if m.support == "cantilever":
        lowest = length
        sags = list(layout.under_unit_load(bay, lowest)[bay].work(diagrams, (0.0, length))[:, 0])
    else:
        shape = weighted(diagrams, UNFACTORED)
        places = _TRIED_PLACES.reshape(-1, *[1] * np.broadcast(*shape).ndim)
        lowest = length * _TRIED_PLACES[np.argmax(shape.sag(places * length), axis=0)]
        # A span that its neighbours lift all along has no lowest point inside it.
        lowest = np.where((lowest > 0) & (lowest < length), lowest, length / 2)
        sags = [diagram.sag(lowest) for diagram in diagrams]
    found = Loads(*(1e6 * sag / length**2 for sag in sags))
    if not ends and len(layout.bays) == 1:  # a beam with no point load has the same figures in a batch as alone
        found = pick(np.asarray(sum(layout.point) == 0, dtype=int), [found, moments.times(Loads(k, k, k))])
    whole = Zone(main.name, m, moments, found, shrinkage_sag)
    return _split(whole, ends, diagrams, layout, bay, lowest) if ends else (whole,)


def _loaded_for(layout: Layout, bay: int) -> list[Diagrams]:
    return layout.under(alternate(len(layout.bays), bay))


def uniform_load_between(support: Section, middle: Section) -> Diagrams:
    """For given moments: the uniform load that has them, with the support's at every held end."""
    layout, bay, diagrams = middle.layout, middle.spots[0].bay, []
    length, at = layout.bays[bay][:2]
    for hogging, sagging in zip(support.characteristic, middle.characteristic, strict=True):
        left, right = (hogging * layout.held[bay + side] for side in (0, 1))
        rise = sum(np.sqrt(np.maximum(sagging + end, 0)) for end in (left, right))
        diagrams.append(Diagram(length, at, 2 * (rise / length) ** 2, 0.0, -left, -right))
    return Diagrams(*diagrams)


def _bending(diagrams: Diagrams, unit: Diagram, length: Real) -> tuple[list[Loads], Array]:
    """For where a bay hogs at its left, where it sags, and where it hogs at its right: what that stretch's bending
    adds to a deflection, as a `Zone` has it, and the deflection that a unit sagging curvature of it causes.
    """
    shape = weighted(diagrams, UNFACTORED)
    level = Diagram(shape.length, shape.at, 0.0, 0.0, 1.0, 1.0)
    work = unit.work([*diagrams, level], (0.0, *shape.sagging_zone(), shape.length))
    return [Loads(*(1e6 * each / length**2 for each in work[:3, stretch])) for stretch in range(3)], work[3]


def _hogging(diagrams: Diagrams, side: int) -> Loads:
    return Loads(*(1e6 * np.maximum(-(each.right if side else each.left), 0) for each in diagrams))


def _split(
    whole: Zone, ends: Mapping[int, Section], diagrams: Diagrams, layout: Layout, bay: int, lowest: Real
) -> tuple[Zone, ...]:
    """By virtual work, with the unit load on the restrained beam, so that redistribution by cracking hardly matters."""
    unit, supports = layout.under_unit_load(bay, lowest)[bay], []
    stretches, reach = _bending(diagrams, unit, unit.length)
    reach = np.abs(reach)
    for side, section in ends.items():
        if anywhere(hogs := layout.hogs(bay + side)):
            sags = stretches[2 * side].times(Loads(*[np.multiply(hogs, 1.0)] * 3))
            shrinkage_sag = hogs * whole.shrinkage_sag * reach[2 * side] / np.maximum(sum(reach), 1e-12)
            greatest = None
            if not section.given:
                own = (Spot(bay, "hogging", side),)  # the section of a single span stands for both its ends
                greatest = section.characteristic if len(section.spots) == 1 else worst_effects(layout, own)
                greatest = greatest.times(_IN_N_MM)
            m, name = replace(section.member, span=unit.length), f"{('left', 'right')[side]} support"
            supports.append(Zone(name, m, _hogging(diagrams, side), sags, shrinkage_sag, hogs, greatest=greatest))
    shape = weighted(diagrams, UNFACTORED)
    fixed_ends = shape.line * shape.length**2 / 6 + shape.point * shape.at * (1 - shape.at / shape.length)
    middle = whole._replace(
        sags=Loads(
            *(total - sum(ends) for total, *ends in zip(whole.sags, *(zone.sags for zone in supports), strict=True))
        ),
        shrinkage_sag=whole.shrinkage_sag - sum(zone.shrinkage_sag for zone in supports),
        fixity=-(shape.left + shape.right) / np.maximum(fixed_ends, LEAST_LOAD),
    )
    return middle, *supports


def _of_overhang(root: Section, bay: int, spans: Mapping[int, Section]) -> tuple[Zone, ...]:
    """Its tip falls as it bends, and rises or falls as the span behind it turns the support."""
    layout, m = root.layout, root.member
    length, tip = layout.bays[bay].length, int(layout.bays[bay].free == 1)
    back = bay + 1 - 2 * tip
    loaded, unit = _loaded_for(layout, bay), layout.under_unit_load(bay, tip * length)
    # With the unit load on the restrained beam all but the span behind is small, and is left to the root's stiffness.
    bent = [_bending(diagrams, own, length) for diagrams, own in zip(loaded, unit, strict=True)]
    total = Loads(*map(sum, zip(*(sags for stretches, _ in bent for sags in stretches), strict=True)))
    (_, sags, _), reach = bent[back]
    whole = Zone(root.name, m, root.characteristic.times(_IN_N_MM), total, 0.5 - reach[2 * tip] / length**2)
    if back not in spans:
        return (whole,)
    # What lifts the tip is credited only with the cracks that this pattern makes, and none of snow's.
    peak = at_the_peak(loaded[back], UNFACTORED).times(Loads(1e6, 1e6, 0.0))
    behind = Zone(spans[back].name, replace(spans[back].member, span=length), peak, sags, reach[1] / length**2)
    return whole._replace(sags=Loads(*(each - part for each, part in zip(total, sags, strict=True)))), behind
