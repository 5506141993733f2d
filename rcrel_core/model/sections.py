"""The critical sections of a beam: where it can fail, with the steel there and the loads' effects."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import itemgetter, or_
from typing import Any, Protocol, Self

from ..caching import remembered
from ..codes.base import Code
from ..mechanics.layout import NO_LENGTH, Arrangement, Layout
from ..mechanics.member import DesignMember
from ..mechanics.spans import UNFACTORED, Loads, worst
from ..mechanics.spots import Reading, Spot, every_reading, that_can_govern, worst_effects
from ..numeric import Flag, Real, anywhere, stack
from .beam import Beam
from .faults import GIVEN_EFFECTS
from .loads import characteristic, has_any, layout_of, load_names, sags_at_As
from .members import in_the_span, member_of
from .places import bay_names, bottom_steel, span_is_checked, top_steel

Weigh = Callable[[Loads], Loads]


class Place(Protocol):
    """Where a limit state is judged: a `Section`, or for deflection a whole span."""

    @property
    def name(self) -> str: ...
    @property
    def member(self) -> DesignMember: ...
    @property
    def exists(self) -> Flag: ...
    @property
    def given(self) -> bool: ...
    @property
    def characteristic(self) -> Loads: ...
    @property
    def kind(self) -> Hashable:
        """Places of one kind can be stacked."""

    def changed(self, **values: Any) -> Self:
        """With these values in each of its members."""

    @classmethod
    def stacked(cls, places: Sequence[Self], shape: tuple[int, ...]) -> Self:
        """As one batch, with a first axis for the places before the beam's own `shape`."""


@dataclass(frozen=True, kw_only=True)
class Section:
    name: str
    member: DesignMember
    effect: str  # "M" or "V"
    layout: Layout
    spots: tuple[Spot, ...]  # it stands for the worst of these
    exists: Flag = True  # in a batch, some beams may have a pinned end where others hog
    given: bool = False  # the user gave the effects
    characteristic: Loads  # in kN and m, where the unfactored loads are worst
    rivals: tuple[Reading, ...] = ()  # that can be worst under other loads; none if that place always is
    rows: list["Section"] = field(default_factory=list)  # of a stack: its sections, which alone have spots,
    shape: tuple[int, ...] = ()  # and the shape of each

    @property
    def has_rival_places(self) -> bool:
        """Whether the worst place can leap as the loads change: to the other end, or into a span that was lifted."""
        return len(self.rivals) > 1 or bool(self.rivals and anywhere(self.characteristic.permanent <= 0))

    @property
    def kind(self) -> Hashable:
        return self.member.support, self.given

    @classmethod
    def stacked(cls, places: Sequence[Self], shape: tuple[int, ...]) -> Self:
        """A section with fewer rivals than another has its last one again."""
        rivals = [list(each.rivals or [Reading(each.characteristic)]) for each in places]
        if any(each[0].diagrams for each in rivals):
            rivals = [[rival.with_diagrams() for rival in each] for each in rivals]
        most = max(len(each.rivals) for each in places)
        return replace(
            places[0],
            member=stack([each.member for each in places], shape),
            exists=stack([each.exists for each in places], shape),
            characteristic=stack([each.characteristic for each in places], shape),
            rivals=stack([tuple((each + each[-1:] * most)[:most]) for each in rivals], shape),
            spots=(),
            rows=list(places),
            shape=shape,
        )

    def changed(self, **values: Any) -> Self:
        return replace(self, member=replace(self.member, **values))

    def effects(self, weights: Loads) -> Loads:
        """Unweighted, in N and mm, at the place and in the pattern that is worst under these weights."""
        found = [each.under(weights) for each in self.rivals]
        return self._scaled(worst(found, weights) if found else self.characteristic)

    def as_loaded(self, weights_at: Weigh, stretch: Real | None) -> Loads:
        """Weighted. `weights_at` gives each place its weights, from its characteristic effects."""
        rivals: Sequence[Reading] = self.rivals or [Reading(self.characteristic)]
        if stretch is not None and not self.given:
            rivals = every_reading(self.layout.stretched(stretch), self.spots)
        found = []
        for rival in rivals:
            weights = weights_at(rival.effects if len(rivals) > 1 else self.characteristic)
            found.append(rival.under(weights).times(weights))
        return self._scaled(worst(found, UNFACTORED) if len(found) > 1 else found[0])

    def design_effects(self, factors: Loads, arrangement: Arrangement, at_the_support: bool = False) -> Loads:
        """The same as `effects`, under a code's own patterns. `at_the_support` is for a shear that is taken at d."""
        if self.given or (self.layout.is_uniform and not at_the_support):
            return self._scaled(self.characteristic)
        found = []
        for row in self.rows or [self]:
            spots = tuple(
                each._replace(inset=0.0) if at_the_support and each.effect == "shear" else each for each in row.spots
            )
            found.append(worst_effects(self.layout, spots, factors, arrangement))
        return self._scaled(stack(found, self.shape))

    def _scaled(self, effects: Loads) -> Loads:
        return effects.times(Loads(*[1e6 if self.effect == "M" else 1e3] * 3))

    def moved(self, layout: Layout, spots: Sequence[Spot]) -> "Section":
        """With the effects of these loads at these spots."""
        found, rivals = that_can_govern(layout, tuple(spots))
        settled = layout.is_uniform or (len(rivals) == 1 and rivals[0].diagrams is None)
        return replace(self, layout=layout, spots=tuple(spots), characteristic=found, rivals=() if settled else rivals)

    def under_line_load(self) -> "Section":
        """With 1 kN/m on all that is checked as its only variable load, as in a load test."""
        line, point = Loads(self.layout.line.permanent, 1.0), Loads(self.layout.point.permanent, 0.0)
        pattern = tuple(bay.checked for bay in self.layout.bays)
        tested = self.moved(replace(self.layout, line=line, point=point, pattern=pattern), self.spots)
        if not self.given:
            return tested
        effects = tested.characteristic._replace(permanent=self.characteristic.permanent)
        return replace(tested, characteristic=effects, rivals=())


def section_at(
    beam: Beam, name: str, m: DesignMember, effect: str, layout: Layout, spots: Sequence[Spot], exists: Flag = True
) -> Section:
    """`effect` is a key of GIVEN_EFFECTS."""
    section = Section(
        name=name,
        member=m,
        effect=effect[0],
        layout=layout,
        spots=tuple(spots),
        exists=exists,
        characteristic=UNFACTORED,
    )
    if load_names(beam, effect) == ("gk", "qk"):
        return section.moved(layout, spots)
    return replace(section, given=True, characteristic=characteristic(beam, effect, layout, spots))


def bending_sections(beam: Beam, code: Code) -> list[Section]:
    """From left to right: each support where the beam hogs, and each span whose steel is known."""
    layout = layout_of(beam)
    placed = [(2 * joint, section) for joint, section in hogging_sections(beam, code, layout).items()]
    placed += [(2 * bay + 1, section) for bay, section in sagging_sections(beam, code, layout).items()]
    return list({section.name: section for _, section in sorted(placed, key=itemgetter(0))}.values())


@remembered
def hogging_sections(beam: Beam, code: Code, layout: Layout) -> dict[int, Section]:
    """By joint. The two ends of a single span share one, which stands for the worse."""
    sections: dict[int, Section] = {}
    supports = {} if sags_at_As(beam) else top_steel(beam, layout)
    for name in dict.fromkeys(steel.place for steel in supports.values()):
        joints = [joint for joint, steel in supports.items() if steel.place == name]
        hogs = reduce(or_, map(layout.hogs, joints), has_any(beam, *GIVEN_EFFECTS["M"]))
        if anywhere(hogs):
            ends = [_checked_end(layout, joint) for joint in joints]
            m = replace(member_of(beam, code, layout, ends[0][0]), As=supports[joints[0]].area)
            spots = [Spot(bay, "hogging", side) for bay, side in ends]
            sections |= dict.fromkeys(joints, section_at(beam, name, m, "M", layout, spots, hogs))
    return sections


@remembered
def sagging_sections(beam: Beam, code: Code, layout: Layout) -> dict[int, Section]:
    """By bay."""
    sections = {}
    for bay, (name, _, area) in bottom_steel(beam, layout).items():
        if area is not None and span_is_checked(beam):
            m = member_of(beam, code, layout, bay)
            m, effect = (m, "M") if sags_at_As(beam) else (in_the_span(m, area), "M_span")
            sections[bay] = section_at(beam, name, m, effect, layout, [Spot(bay, "sagging")])
    return sections


def stiffness_sections(
    beam: Beam, layout: Layout, hogging: Mapping[int, Section], sagging: Mapping[int, Section]
) -> dict[int, Section]:
    """By bay, the section that its deflection is reckoned by: midspan, or else the support."""
    sections = {}
    for bay, name in bay_names(beam, layout).items():
        length, free = layout.bays[bay].length, layout.bays[bay].free
        if bay in sagging:
            sections[bay] = sagging[bay]
        elif beam.spans is None:
            sections[bay] = hogging[bay]
        elif free is not None:
            sections[bay] = replace(hogging[bay + 1 - free], name=name, exists=length > NO_LENGTH)
    return sections


def _checked_end(layout: Layout, joint: int) -> tuple[int, int]:
    """A bay and its side. An overhang comes first, since the codes treat its root as a cantilever's."""
    return min(layout.checked_ends(joint), key=lambda end: layout.bays[end[0]].free is None)
