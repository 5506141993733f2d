"""Deflection as ACI 318 and TS 500 both have it: an effective second moment, and a multiplier for the long term."""

from collections.abc import Callable, Sequence

import numpy as np

from ..mechanics import elastic
from ..mechanics.member import DesignMember, Member
from ..mechanics.zones import Deflection, Level, Zone, as_one
from ..numeric import Real
from .base import Criterion

LOAD = "the full service load, with five years of creep and shrinkage on its sustained part"
# A section's cracking moment and its gross and cracked second moments, at a level of load → the effective one.
Inertia = Callable[[Member, Real, Real, Real, Level], Real]


def limits(partitions: bool, clause: str) -> list[Criterion]:
    return [
        Criterion("immediate imposed", "imposed", clause, 360),
        Criterion("after attachment", "after", clause, 480 if partitions else 240),
    ]


def deflection(
    zones: Sequence[Zone],
    modulus: Real,
    cracking: Callable[[Member, elastic.Elastic], Real],
    inertia: Inertia,
    clause: str,
) -> Deflection:
    """The beam has carried its full service load, so the sustained load acts on the stiffness that this leaves."""
    design = isinstance(zones[0].member, DesignMember)
    if zones[0].member.support == "cantilever":  # the support's section serves for all of it
        zones = [as_one(zones)]
    at_service, at_permanent = [], []
    for zone in zones:
        m = zone.begin()
        gross, cracked = elastic.gross(m), elastic.cracked(m, modulus)
        section = (m, cracking(m, gross), gross.inertia, cracked.inertia)
        at_service.append(inertia(*section, zone.service()))
        if design:
            at_permanent.append(inertia(*section, zone.permanent()))
    span = as_one(zones)
    m, service, sustained = span.begin(), span.service(), span.sustained()
    stiffness = modulus * _averaged(zones, at_service, "I_a")
    immediate = span.sag(service, service.moment / stiffness)
    m.note("δ_i = k_a * L^2 * M_a / (E_c * I_a)", immediate, "mm", "Immediate deflection")
    growth = 2 / (1 + 50 * m.Asc / ((m.b + m.overhang) * m.d))
    m.note("λ_Δ = 2 / (1 + 50 * A_sc / (b_f * d))", growth, "", "Creep and shrinkage multiplier", clause)
    total = immediate + growth * span.sag(sustained, sustained.moment / stiffness)
    m.note("δ = δ_i + λ_Δ * k_p * L^2 * M_p / (E_c * I_a)", total, "mm", "Long-term deflection", clause)
    if not design:
        return Deflection(total)
    permanent = span.permanent()
    before = span.sag(permanent, permanent.moment / (modulus * _averaged(zones, at_permanent, "I_0")))
    return Deflection(total, immediate, None, before)


def inertia_symbol(level: Level) -> str:
    return "I_0" if level.tag == "g" else f"I_{level.tag}"


def _averaged(zones: Sequence[Zone], inertias: list[Real], symbol: str) -> Real:
    """ACI 24.2.3.6: half from the span, and half from the supports that hog."""
    if len(zones) == 1:
        return inertias[0]
    count = sum(np.multiply(zone.exists, 1) for zone in zones[1:])
    supports = sum(zone.exists * inertia for zone, inertia in zip(zones[1:], inertias[1:], strict=True))
    mean = np.where(count > 0, (inertias[0] + supports / np.maximum(count, 1)) / 2, inertias[0])
    return zones[0].member.note(symbol, mean, "mm⁴", "Mean of the span's and the supports' effective second moments")
