"""The critical sections of a beam: where it can fail, with the steel there and the loads' effects."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol, Self

import numpy as np

from ..codes.base import Code
from ..mechanics.member import DesignMember
from ..mechanics.sheet import Sheet
from ..mechanics.spans import TWO_SECTIONS, UNFACTORED, Loads, Span
from ..mechanics.zones import LEAST_LOAD
from ..numeric import Flag, Real
from .beam import Beam
from .faults import GIVEN_EFFECTS
from .loads import characteristic, has_any, load_names, span_of
from .members import member_of

_UNKNOWN_SHEAR_SPAN = 5.0  # a/d: the most slender of the tests, which is the weakest


class Place(Protocol):
    """Where a limit state is judged: a `Section`, or for deflection the whole span."""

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
    def on_sheet(self, sheet: Sheet) -> Self: ...


@dataclass(frozen=True, kw_only=True)
class Section:
    name: str
    member: DesignMember
    effect: str  # "M" or "V"
    span: Span
    find: Callable[..., Loads]  # the method of Span that gives its effects
    ends: tuple[Flag, Flag] = (True, True)  # in shear: which ends count,
    insets: tuple[Real, Real] = (0.0, 0.0)  # and how far from each support the force is taken, in m
    exists: Flag = True  # in a batch, some beams may have a pinned end where others hog
    given: bool = False  # the user gave the effects
    characteristic: Loads  # in kN and m, where the unfactored loads are worst

    @cached_property
    def _is_settled(self) -> bool:
        return self.given or self.span.is_uniform

    def _on(self, span: Span, weights: Loads) -> Loads:
        return self.find(span, weights, self.ends, self.insets) if self.effect == "V" else self.find(span, weights)

    def effects(self, weights: Loads, stretch: Real | None = None) -> Loads:
        """Unweighted, in N and mm, at the place and in the pattern that is worst under these weights."""
        if self._is_settled and (self.given or stretch is None):
            found = self.characteristic
        else:
            found = self._on(self.span if stretch is None else self.span.stretched(stretch), weights)
        scale = 1e6 if self.effect == "M" else 1e3
        return found.times(Loads(scale, scale, scale))

    def on_sheet(self, sheet: Sheet) -> Self:
        return replace(self, member=replace(self.member, sheet=sheet))

    def at_the_support(self, member: DesignMember) -> "Section":
        """A section in shear, moved back from d."""
        forces = self.span.shear(UNFACTORED, self.ends)
        return replace(self, member=member, insets=(0.0, 0.0), characteristic=forces)

    def under_line_load(self) -> "Section":
        """With 1 kN/m on this span alone as its only variable load, as in a load test."""
        line, point = Loads(self.span.line.permanent, 1.0), Loads(self.span.point.permanent, 0.0)
        span = replace(self.span, line=line, point=point, patterned=False)
        found = self._on(span, UNFACTORED)
        found = found._replace(permanent=self.characteristic.permanent) if self.given else found
        return replace(self, span=span, characteristic=found)


def _in_bending(
    beam: Beam, name: str, m: DesignMember, effect: str, find: Callable[[Span, Loads], Loads], exists: Flag = True
) -> Section:
    return Section(
        name=name,
        member=m,
        effect="M",
        span=span_of(beam),
        find=find,
        exists=exists,
        given=has_any(beam, *GIVEN_EFFECTS[effect]),
        characteristic=characteristic(beam, effect, lambda span: find(span, UNFACTORED)),
    )


def _in_shear(beam: Beam, name: str, m: DesignMember, ends: tuple[Flag, Flag], exists: Flag = True) -> Section:
    insets = shear_insets(beam)
    return Section(
        name=name,
        member=m,
        effect="V",
        span=span_of(beam),
        find=Span.shear,
        ends=ends,
        insets=insets,
        exists=exists,
        given=has_any(beam, *GIVEN_EFFECTS["V"]),
        characteristic=characteristic(beam, "V", lambda span: span.shear(UNFACTORED, ends, insets)),
    )


def span_is_checked(beam: Beam) -> bool:
    return beam.support not in TWO_SECTIONS or (beam.As_span is not None and load_names(beam, "M_span") is not None)


def bending_sections(beam: Beam, code: Code) -> list[Section]:
    """The support, if the beam hogs there, and then the span, if it sags and its steel is known."""
    m = member_of(beam, code)
    if beam.support == "simple":
        return [_in_bending(beam, "span", m, "M", Span.sagging)]
    hogs = (m.held_ends > 0) | has_any(beam, *GIVEN_EFFECTS["M"])
    sections = [_in_bending(beam, "support", m, "M", Span.hogging, exists=hogs)] if np.any(hogs) else []
    if beam.support in TWO_SECTIONS and span_is_checked(beam):
        sections.append(_in_bending(beam, "span", member_of(beam, code, in_span=True), "M_span", Span.sagging))
    return sections


def shear_sections(beam: Beam, code: Code) -> list[Section]:
    """The worse support; and beside a hogging one the pinned end, if its bottom bars are known."""
    m = replace(member_of(beam, code), shear_span_ratio=_shear_span_ratio(beam))
    if beam.As_span is None:
        return [_in_shear(beam, "support", m, (True, True))]
    (left, right), both_pinned = span_of(beam).held, m.held_ends == 0
    at_support = replace(m, As=np.where(both_pinned, beam.As_span, m.As)) if np.any(both_pinned) else m
    sections = [_in_shear(beam, "support", at_support, (left | both_pinned, right | both_pinned))]
    if np.any(m.held_ends == 1) and not sections[0].given:
        pinned, bottom = (np.logical_not(left), np.logical_not(right)), replace(m, As=beam.As_span)
        sections.append(_in_shear(beam, "pinned end", bottom, pinned, exists=m.held_ends == 1))
    return sections


def shear_insets(beam: Beam) -> tuple[Real, Real]:
    """How far from each support the shear is taken, in m. No code allows d in a deep beam or past a point load."""
    if beam.shear_at == "support" or has_any(beam, *GIVEN_EFFECTS["V"]):
        return 0.0, 0.0
    span, d = span_of(beam), beam.d / 1000
    slender = span.length >= (2 if beam.support == "cantilever" else 4) * d
    no_point = span.point.permanent + span.point.imposed == 0
    right_is_free = beam.support == "cantilever"
    left, right = (no_point | (gap > d) for gap in (span.at, span.length - span.at))
    return d * (slender & left), d * (slender & (right | right_is_free))


def _shear_span_ratio(beam: Beam) -> Real:
    """The greatest moment over the greatest shear, over d."""
    if load_names(beam, "M") is None:
        if beam.span is None:
            return _UNKNOWN_SHEAR_SPAN
        beam = replace(beam, gk=1.0, Vg=None, Vq=None, Vsnow=None)  # the proportions of a uniform load

    def greatest(effect: str, place: Callable[[Span, Loads], Loads]) -> Real:
        return characteristic(beam, effect, lambda span: place(span, UNFACTORED)).total(UNFACTORED)

    moment = greatest("M", Span.sagging if beam.support == "simple" else Span.hogging)
    if beam.support in TWO_SECTIONS and load_names(beam, "M_span"):
        moment = np.maximum(moment, greatest("M_span", Span.sagging))
    return 1000 * moment / np.maximum(greatest("V", Span.shear), LEAST_LOAD) / beam.d
