"""Elastic properties of the transformed section, for deflections."""

from typing import NamedTuple

import numpy as np

from ..numeric import Real, anywhere
from .member import ES, Member


class Elastic(NamedTuple):
    x: Real  # depth of the neutral axis
    inertia: Real
    steel_moment: Real  # first moment of the bars about the neutral axis
    tag: str = ""  # the subscript of its symbols


def gross(m: Member) -> Elastic:
    """The concrete alone."""
    return _written(m, _whole(m, 0.0), "g", "concrete section")


def uncracked(m: Member, modulus: Real, tag: str = "u") -> Elastic:
    ratio = m.note("n", ES / modulus, "", "Modular ratio, E_s over that of the concrete")
    return _written(m, _whole(m, ratio - 1), tag, "uncracked section", "(n - 1)")


def cracked(m: Member, modulus: Real, tag: str = "cr") -> Elastic:
    ratio = m.note("n", ES / modulus, "", "Modular ratio, E_s over that of the concrete")
    bottom, top, flange = ratio * m.As, (ratio - 1) * m.Asc, m.overhang * m.hf

    def axis(width: Real, area: Real, first_moment: Real) -> Real:
        return 2 * first_moment / (area + np.sqrt(area**2 + 2 * width * first_moment))

    area, first_moment = bottom + top, bottom * m.d + top * m.dc
    x = axis(m.b + m.overhang, area, first_moment)
    in_flange: Real = 0.0
    if anywhere(m.overhang):
        x = np.where(x > m.hf, axis(m.b, area + flange, first_moment + flange * m.hf / 2), x)
        in_flange = m.overhang * (x**3 - np.maximum(x - m.hf, 0) ** 3) / 3
    inertia = m.b * x * x * x / 3 + in_flange + bottom * (m.d - x) ** 2 + top * (x - m.dc) ** 2
    if m.sheet is not None:
        axis_name = f"x_{tag}"
        m.note(axis_name, x, "mm", "Cracked section: the axis about which the first moments balance")
        terms = [f"b * {axis_name}^3 / 3", f"n * A_s * (d - {axis_name})^2"]
        if m.overhang:
            terms.append(f"(b_f - b) * ({axis_name}^3 - max({axis_name} - h_f, 0)^3) / 3")
        if m.Asc:
            terms.append(f"(n - 1) * A_sc * ({axis_name} - d′)^2")
        m.note(f"I_{tag} = {' + '.join(terms)}", inertia, "mm⁴", "Its second moment of area")
    return Elastic(x, inertia, _steel_moment(m, x), tag)


def _whole(m: Member, bar_ratio: Real) -> Elastic:
    web, flange = m.b * m.h, (m.overhang + m.tension_overhang) * m.hf
    flange_depth = (
        np.where(m.tension_overhang > 0, m.h - m.hf / 2, m.hf / 2) if anywhere(m.tension_overhang) else m.hf / 2
    )
    parts = ((web, m.h / 2), (flange, flange_depth), (bar_ratio * m.As, m.d), (bar_ratio * m.Asc, m.dc))
    x = sum(area * depth for area, depth in parts) / sum(area for area, _ in parts)
    inertia = (web * m.h**2 + flange * m.hf**2) / 12 + sum(area * (depth - x) ** 2 for area, depth in parts)
    return Elastic(x, inertia, _steel_moment(m, x))


def _steel_moment(m: Member, x: Real) -> Real:
    return m.As * (m.d - x) - m.Asc * (x - m.dc)


def _written(m: Member, section: Elastic, tag: str, name: str, bar_ratio: str = "") -> Elastic:
    if m.sheet is not None:
        parts = [("b * h", "h / 2")]
        if m.overhang:
            parts.append(("(b_f - b) * h_f", "h_f / 2"))
        if m.tension_overhang:
            parts.append(("(b_t - b) * h_f", "(h - h_f / 2)"))
        own = " + ".join(f"{area} * {area.split()[-1]}^2 / 12" for area, _ in parts)
        if bar_ratio:
            parts.append((f"{bar_ratio} * A_s", "d"))
        if bar_ratio and m.Asc:
            parts.append((f"{bar_ratio} * A_sc", "d′"))
        moments, areas = " + ".join(map(" * ".join, parts)), " + ".join(area for area, _ in parts)
        m.note(f"x_{tag} = ({moments}) / ({areas})", section.x, "mm", f"Centroid of the {name}")
        shifted = " + ".join(f"{area} * ({depth} - x_{tag})^2" for area, depth in parts)
        m.note(f"I_{tag} = {own} + {shifted}", section.inertia, "mm⁴", "Its second moment of area")
    return section._replace(tag=tag)
