"""A span as the deflection formulas see it: the zone that sags, and one over each support that hogs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..numeric import Flag, Real, anywhere
from .member import Member, symbols_of
from .spans import UNFACTORED, Loads

LEAST_LOAD = 1e-6  # stands in for no load, which several formulas divide by


class Deflection(NamedTuple):
    """In mm. A sampled beam needs the total alone."""

    total: Real
    immediate: Real = np.nan  # under all the load that the total is for
    shrinkage: Real | None = None  # None where a code does not tell it from creep
    before: Real = np.nan  # immediate under the permanent load: what finishes do not feel


class Level(NamedTuple):
    """One level of load on a zone."""

    tag: str  # the subscript of its symbols
    moment: Real  # at the zone's critical section
    coefficient: Real  # the zone deflects the span by this × L² × the curvature there


class Zone(NamedTuple):
    name: str
    member: Member
    moments: Loads  # at its critical section, N·mm
    sags: Loads  # EI × the deflection that its bending causes ÷ L², N·mm
    shrinkage_sag: Real  # the deflection ÷ L² that a unit curvature causes
    exists: Flag = True  # a pinned end has no zone
    fixity: Real = 0.0  # the span's end moments over those of fixed ends
    greatest: Loads | None = None  # the moments that crack it, where another pattern makes them greater

    def begin(self) -> Member:
        """Turns the sheet, if there is one, to this zone."""
        m = self.member
        if m.sheet is not None:
            m.sheet.known.update(symbols_of(m))
            m.note("A_s", m.As, "mm²", f"{self.name.capitalize()} section: tension steel")
            write_effects(m, "M", self.moments)
        return m

    def permanent(self) -> Level:
        return self._level("g", Loads(1.0, 0.0), "", "")

    def sustained(self) -> Level:
        return self._level("p", Loads(1.0, self.member.sustained), "M_g + ψ_2 * M_q", "Moment that stays on the beam")

    def service(self) -> Level:
        formula = "M_g + M_q + M_sn" if anywhere(self.moments.snow) else "M_g + M_q"
        return self._level("a", UNFACTORED, formula, "Full service moment")

    def greatest_moment(self) -> Real:
        """The greatest that it has carried, which is no less than what stays."""
        moment = np.maximum(self.moments.total(UNFACTORED), (self.greatest or self.moments).total(UNFACTORED))
        moment = np.maximum(np.maximum(moment, self.moments.total(Loads(1.0, self.member.sustained))), LEAST_LOAD)
        return self.member.note("M_max", moment, "N·mm", "Greatest moment, whose cracks stay")

    def _level(self, tag: str, weights: Loads, formula: str, meaning: str) -> Level:
        m, moment = self.member, np.maximum(self.moments.total(weights), LEAST_LOAD)
        m.note(f"M_{tag} = {formula}", moment, "N·mm", meaning, when=bool(formula))
        coefficient = self.sags.total(weights) / moment
        return Level(tag, moment, m.note(f"k_{tag}", coefficient, "", f"Deflection ÷ (L² × curvature), under M_{tag}"))

    def sag(self, level: Level, curvature: Real) -> Real:
        return self.member.length**2 * level.coefficient * curvature

    def shrinkage(self, curvature: Real, clause: str) -> Real:
        m = self.member
        m.note("k_sh", self.shrinkage_sag, "", "Deflection ÷ (L² × curvature), under shrinkage")
        sag = self.shrinkage_sag * m.length**2 * curvature
        return m.note("δ_sh = k_sh * L^2 * κ_sh", sag, "mm", "Deflection from shrinkage", clause)


def as_one(zones: Sequence[Zone]) -> Zone:
    """The whole span, bending like the first zone's section."""
    if len(zones) == 1:
        return zones[0]
    sags = Loads(*map(sum, zip(*(zone.sags for zone in zones), strict=True)))
    return zones[0]._replace(sags=sags, shrinkage_sag=sum(zone.shrinkage_sag for zone in zones))


def write_effects(m: Member, effect: str, effects: Loads, of_permanent: str = "") -> None:
    """`effect` is "M" or "V". `of_permanent` is said of that load."""
    unit, name = ("N·mm", "moment") if effect == "M" else ("N", "shear")
    m.note(f"{effect}_g", effects.permanent, unit, f"Permanent {name}{of_permanent}")
    m.note(f"{effect}_q", effects.imposed, unit, f"Imposed {name}")
    if m.sheet is not None and effects.snow:
        m.note(f"{effect}_sn", effects.snow, unit, f"Snow {name}")
