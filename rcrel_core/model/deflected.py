"""A beam's deflected shape: how much of it comes from the bending of each zone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from ..codes.base import Code
from ..mechanics.member import DesignMember, SampledMember
from ..mechanics.sheet import Sheet
from ..mechanics.spans import UNFACTORED, Diagram, Diagrams, Loads, weighted
from ..mechanics.zones import LEAST_LOAD, Zone
from ..numeric import Flag, Real, least
from .beam import Beam
from .sections import Section, bending_sections

_TRIED_PLACES = np.linspace(0, 1, 201)  # for the lowest point, as shares of the span
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5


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

    def on_sheet(self, sheet: Sheet) -> Self:
        return replace(
            self, zones=tuple(zone._replace(member=replace(zone.member, sheet=sheet)) for zone in self.zones)
        )

    def as_built(self, m: SampledMember, weights: Loads, stretch: Real | None) -> list[Zone]:
        if stretch is not None and not self.given:
            weights = weights.times(Loads(stretch**2, stretch**2, stretch**2))
        return [
            zone._replace(
                member=m if zone is self.zones[0] else m.elsewhere(zone.member.drawn),
                moments=zone.moments.times(weights),
                sags=zone.sags.times(weights),
            )
            for zone in self.zones
        ]


def deflected(beam: Beam, code: Code) -> Deflected:
    """With the imposed load on this span alone. One section's stiffness holds all along, unless two are known."""
    sections = bending_sections(beam, code)
    main, given = sections[-1], any(section.given for section in sections)
    m, span, moments = main.member, main.span, main.effects(UNFACTORED)
    shrinkage_sag = m.by_ends(simple=0.125, one_held=0.086, both_held=0.063, cantilever=0.5)  # IS 456, C-3.1
    if len(sections) == 1 and (given or span.is_uniform):
        k = m.by_ends(simple=5 / 48, one_held=8 / 184.6, both_held=1 / 32, cantilever=1 / 4)
        return Deflected((Zone(main.name, m, moments, moments.times(Loads(k, k, k)), shrinkage_sag),), given)
    diagrams = uniform_load_between(*sections) if given else span.diagrams
    shape = weighted(diagrams, UNFACTORED)
    if beam.support == "cantilever":
        sags = [diagram.tip_sag() for diagram in diagrams]
    else:
        places = _TRIED_PLACES.reshape(-1, *[1] * np.broadcast(*shape).ndim)
        lowest = span.length * _TRIED_PLACES[np.argmax(shape.sag(places * span.length), axis=0)]
        # A span that its neighbours lift all along has no lowest point inside it.
        lowest = np.where((lowest > 0) & (lowest < span.length), lowest, span.length / 2)
        sags = [diagram.sag(lowest) for diagram in diagrams]
    whole = Zone(main.name, m, moments, Loads(*(1e6 * sag / span.length**2 for sag in sags)), shrinkage_sag)
    return Deflected((whole,) if len(sections) == 1 else _split(whole, sections[0], diagrams, lowest), given)


def uniform_load_between(support: Section, middle: Section) -> Diagrams:
    """For given moments: the uniform load that has them, with the support's at every held end."""
    span, diagrams = middle.span, []
    for hogging, sagging in zip(support.characteristic, middle.characteristic, strict=True):
        left, right = (hogging * held for held in span.held)
        rise = sum(np.sqrt(np.maximum(sagging + end, 0)) for end in (left, right))
        diagrams.append(Diagram(span.length, span.at, 2 * (rise / span.length) ** 2, 0.0, -left, -right))
    return Diagrams(*diagrams)


def _split(whole: Zone, support: Section, diagrams: Diagrams, lowest: Real) -> tuple[Zone, ...]:
    """By virtual work, with the unit load on the restrained beam, so that redistribution by cracking hardly matters."""
    span, shape = support.span, weighted(diagrams, UNFACTORED)
    unit, peak, L = replace(span, at=lowest).diagram(0.0, 1.0), shape.peak(), span.length
    left_end = least(lambda x: shape.moment(x) >= 0, 0.0, peak)
    right_start = least(lambda x: shape.moment(x) < 0, peak, L)

    def integral(function: Callable[[Real], Real], start: Real, end: Real) -> Real:
        """Exact for a cubic between the kinks under the two point loads."""
        kinks = (np.clip(x, start, end) for x in (np.minimum(span.at, lowest), np.maximum(span.at, lowest)))
        pieces = pairwise((start, *kinks, end))
        return sum((b - a) / 2 * function(a + share * (b - a)) for a, b in pieces for share in _GAUSS)

    def work(diagram: Diagram, ends: tuple[Real, Real]) -> Real:
        return 1e6 * integral(lambda x: diagram.moment(x) * unit.moment(x), *ends) / L**2

    reach = [np.abs(integral(unit.moment, *ends)) for ends in pairwise((0.0, left_end, right_start, L))]
    at_left, _, at_right = (whole.shrinkage_sag * part / np.maximum(sum(reach), 1e-12) for part in reach)
    supports, hogging = [], ((0.0, left_end), (right_start, L))
    for side, held, ends, sag in zip(("left", "right"), span.held, hogging, (at_left, at_right), strict=True):
        if np.any(held):
            moments = Loads(*(1e6 * np.maximum(-getattr(diagram, side), 0) for diagram in diagrams))
            sags = Loads(*(held * work(diagram, ends) for diagram in diagrams))
            supports.append(Zone(f"{side} support", support.member, moments, sags, held * sag, held))
    fixed = replace(span, support="fixed", neighbours=(0.0, 0.0)).diagram(shape.line, shape.point)
    middle = whole._replace(
        sags=Loads(
            *(total - sum(ends) for total, *ends in zip(whole.sags, *(zone.sags for zone in supports), strict=True))
        ),
        shrinkage_sag=whole.shrinkage_sag - sum(zone.shrinkage_sag for zone in supports),
        fixity=(shape.left + shape.right) / np.minimum(fixed.left + fixed.right, -LEAST_LOAD),
    )
    return middle, *supports
