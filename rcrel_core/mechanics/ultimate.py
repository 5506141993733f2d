"""Bending strength by strain compatibility, for any code's stress block."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..numeric import Real, anywhere, find_root
from .member import ES, Member


def elastic_plastic(strain: Real, strength: Real) -> Real:
    return np.minimum(np.maximum(ES * strain, -strength), strength)


@dataclass(frozen=True)
class Materials:
    stress: Real  # of the block
    depth: Real  # of the block, over that of the neutral axis
    centroid: Real  # of the block, likewise
    strain: Real  # at which the concrete crushes
    steel: Real  # yield stress
    steel_curve: Callable[[Real, Real], Real] = elastic_plastic
    flange_block: Callable[[Real, Real], Real] | None = None  # depth in the flange, from x and hf
    deducts_displaced: bool = True
    longest_lever: float | None = None  # over d


class Compression(NamedTuple):
    web: Real
    flange: Real
    flange_block: Real
    flange_centroid: Real
    bar_stress: Real  # net of the concrete that the bars displace

    def force(self, m: Member) -> Real:
        return self.web + self.flange + m.Asc * self.bar_stress

    def moment(self, m: Member, materials: Materials, x: Real) -> Real:
        """About the tension steel."""
        web = self.web * (m.d - materials.centroid * x)
        return web + self.flange * (m.d - self.flange_centroid) + m.Asc * self.bar_stress * (m.d - m.dc)


def compression(m: Member, materials: Materials, x: Real) -> Compression:
    block = materials.depth * x
    flange: tuple[Real, Real, Real] = (0.0, 0.0, 0.0)
    if anywhere(m.overhang):
        depth = materials.flange_block(x, m.hf) if materials.flange_block else np.minimum(block, m.hf)
        centroid = np.maximum(depth / 2, materials.centroid * np.minimum(x, m.hf))
        flange = (materials.stress * m.overhang * depth, depth, centroid)
    bar_stress: Real = 0.0
    if anywhere(m.Asc):
        bar_stress = materials.steel_curve(materials.strain * (1 - m.dc / x), materials.steel)
        if materials.deducts_displaced:
            # The bars enter the block over their own thickness, which keeps the force continuous.
            inside = (block - m.dc) / (2 * m.Asc / m.b + 1) + 0.5
            bar_stress = bar_stress - materials.stress * np.minimum(np.maximum(inside, 0), 1)
    return Compression(materials.stress * m.b * block, *flange, bar_stress)


def tension_stress(m: Member, materials: Materials, x: Real) -> Real:
    return materials.steel_curve(materials.strain * (m.d / x - 1), materials.steel)


def neutral_axis(m: Member, materials: Materials) -> Real:
    """Depth at which the forces balance. The guess is exact for a rectangle with no top steel."""
    per_depth = materials.stress * materials.depth * (m.b + m.overhang)
    yield_force, stiffness = m.As * materials.steel, m.As * ES * materials.strain
    elastic = 2 * m.d / (1 + np.sqrt(1 + 4 * per_depth * m.d / stiffness))

    def excess(x: Real) -> Real:
        return (compression(m, materials, x).force(m) - m.As * tension_stress(m, materials, x)) / yield_force

    return find_root(excess, 0.0, np.fmax(m.d, m.dc), np.minimum(yield_force / per_depth, elastic))


def moment_at(m: Member, materials: Materials, x: Real, clause: str) -> Real:
    """Moment of the compression above a neutral axis at `x`."""
    zone = compression(m, materials, x)
    moment = zone.moment(m, materials, x)
    if m.sheet is not None:
        _write(m, materials, x, zone, moment, clause)
    if materials.longest_lever:
        force = m.note("C", zone.force(m), "N", "The whole compression")
        capped = np.minimum(moment, materials.longest_lever * m.d * force)
        equation = f"M_n = {materials.longest_lever} * d * C"
        moment = m.note(equation, capped, "N·mm", "With the lever arm at its cap", clause, when=np.all(capped < moment))
    return moment


def _write(m: Member, materials: Materials, x: Real, zone: Compression, moment: Real, clause: str) -> None:
    flanged, doubly = bool(m.overhang), bool(m.Asc)
    m.note("ε_s = ε_cu * (d / x - 1)", materials.strain * (m.d / x - 1), "", "Strain of the tension bars")
    stress = m.note("σ_s", tension_stress(m, materials, x), "MPa", "Their stress at that strain")
    m.note("T = A_s * σ_s", m.As * stress, "N", "Their force")
    m.note("C_w = σ_c * λ * x * b", zone.web, "N", "Force in the web", clause)
    m.note("y_f", zone.flange_block, "mm", "Depth of the block in the flange", clause, when=flanged)
    m.note("a_f", zone.flange_centroid, "mm", "Depth to its centre", when=flanged)
    m.note("C_f = σ_c * (b_f - b) * y_f", zone.flange, "N", "Force in the flange", when=flanged)
    m.note("ε_sc = ε_cu * (1 - d′ / x)", materials.strain * (1 - m.dc / x), "", "Strain of the top bars", when=doubly)
    net = ", less that of the concrete they displace" if materials.deducts_displaced else ""
    m.note("σ_sc", zone.bar_stress, "MPa", f"Their stress at that strain{net}", when=doubly)
    m.note("k_2", materials.centroid, "", "Depth to the centre of the block, over x", clause)
    terms = (" + C_f * (d - a_f)" if flanged else "") + (" + A_sc * σ_sc * (d - d′)" if doubly else "")
    m.note(f"M_n = C_w * (d - k_2 * x){terms}", moment, "N·mm", "Moment about the tension bars", clause)


def steel_for(m: Member, materials: Materials, moment: Real, deepest: Real) -> tuple[Real, Real]:
    """Tension and compression steel that carry `moment` with the neutral axis no deeper than `deepest`."""
    m = replace(m, Asc=0.0, sheet=None)

    def carried(x: Real) -> Real:
        return compression(m, materials, x).moment(m, materials, x)

    limit = carried(deepest)
    share = np.clip(moment / limit, 1e-9, 1)
    x = find_root(lambda x: carried(x) / limit - share, 0.0, deepest, deepest * share)
    top_force: Real = np.maximum(moment - limit, 0) / np.maximum(m.d - m.dc, 1)
    top_steel: Real = np.ones_like(top_force)
    for _ in range(12 if anywhere(top_force) else 1):  # the deduction depends, a little, on the bars' size
        top_steel = top_force / np.maximum(compression(replace(m, Asc=top_steel), materials, x).bar_stress, 1)
    force = compression(m, materials, x).force(m) + top_force
    if materials.longest_lever:
        force = np.maximum(force, moment / (materials.longest_lever * m.d))
    return force / tension_stress(m, materials, x), top_steel
