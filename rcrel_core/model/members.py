"""A beam's sections in the terms that the formulas use."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..caching import remembered
from ..codes.base import Code
from ..mechanics import long_term
from ..mechanics.layout import Layout
from ..mechanics.member import DesignMember
from ..numeric import Flag, Real, anywhere, pick
from .beam import Beam, given, gives
from .loads import layout_of, sags_at_As

USUAL_CLIMATE = {"humidity": 50.0, "age_at_loading": 28.0}  # stands in for the one of the two that is not given


@remembered
def member_of(beam: Beam, code: Code, layout: Layout | None = None, bay: int | None = None) -> DesignMember:
    """The section of As, in one bay of the beam: by default the first that is checked."""
    layout = layout or layout_of(beam)
    bay = layout.checked[0] if bay is None else bay
    v = {"dc": beam.h - beam.d, "fyv": beam.fy, "sv": beam.d, "hf": 0.0, "bf": beam.b} | given(beam)
    values: dict[str, Any] = {name: value for name, value in v.items() if name in DesignMember.__dataclass_fields__}
    if beam.bf is not None:
        values["overhang" if sags_at_As(beam) else "tension_overhang"] = beam.bf - beam.b
    if layout.bays[bay].free is not None:
        values |= {"support": "cantilever", "held_ends": 1}
    else:
        values["held_ends"] = 1 * layout.held[bay] + 1 * layout.held[bay + 1]
    values["span"] = layout.bays[bay].length
    values["creep"], values["shrinkage"] = creep_and_shrinkage(beam, code)
    return DesignMember(**values, cylinder_ratio=code.cylinder_ratio, factors=code.replaced)


def in_the_span(m: DesignMember, steel: Real) -> DesignMember:
    """The same section sagging. Its top bars are not known there, and so do not count."""
    return replace(m, As=steel, Asc=0.0, overhang=m.overhang + m.tension_overhang, tension_overhang=0.0)


def creep_and_shrinkage(beam: Beam, code: Code) -> tuple[Real, Real]:
    """The coefficient and the strain. When they are derived, every face of the section is taken to dry."""
    own, derived = (beam.creep, beam.shrinkage / 1000), has_a_climate(beam)
    if not anywhere(derived):
        return own
    v = USUAL_CLIMATE | {"bf": beam.b, "hf": 0.0} | given(beam)
    size = (v["b"] * v["h"] + (v["bf"] - v["b"]) * v["hf"]) / (v["bf"] + v["h"])
    climate = (code.cylinder_ratio * beam.fck, v["humidity"], size)
    found = long_term.creep(*climate, v["age_at_loading"]), long_term.shrinkage(*climate)
    return pick(np.asarray(derived, dtype=int), [own, found])


def has_a_climate(beam: Beam) -> Flag:
    return gives(beam, "humidity") | gives(beam, "age_at_loading")
