"""A beam's sections in the terms that the formulas use."""

from typing import Any

from ..codes.base import Code
from ..mechanics import long_term
from ..mechanics.member import DesignMember
from ..numeric import Real
from .beam import Beam, given
from .loads import has_any, span_of

USUAL_CLIMATE = {"humidity": 50.0, "age_at_loading": 28.0}  # stands in for the one of the two that is not given


def member_of(beam: Beam, code: Code, *, in_span: bool = False) -> DesignMember:
    """The section of As; or with `in_span` that of As_span, whose top bars are not known and so do not count."""
    v = {"dc": beam.h - beam.d, "fyv": beam.fy, "sv": beam.d, "span": 1.0, "hf": 0.0, "bf": beam.b} | given(beam)
    values: dict[str, Any] = {name: value for name, value in v.items() if name in DesignMember.__dataclass_fields__}
    if in_span:
        values |= {"As": beam.As_span, "Asc": 0.0}
    if beam.bf is not None:
        values["overhang" if in_span or beam.support == "simple" else "tension_overhang"] = beam.bf - beam.b
    left, right = span_of(beam).held
    values["held_ends"] = 1 * left + 1 * right
    values["creep"], values["shrinkage"] = creep_and_shrinkage(beam, code)
    return DesignMember(**values, cylinder_ratio=code.cylinder_ratio, factors=code.replaced)


def creep_and_shrinkage(beam: Beam, code: Code) -> tuple[Real, Real]:
    """The coefficient and the strain. When they are derived, every face of the section is taken to dry."""
    if not has_any(beam, *USUAL_CLIMATE):
        return beam.creep, beam.shrinkage / 1000
    v = USUAL_CLIMATE | {"bf": beam.b, "hf": 0.0} | given(beam)
    size = (v["b"] * v["h"] + (v["bf"] - v["b"]) * v["hf"]) / (v["bf"] + v["h"])
    climate = (code.cylinder_ratio * beam.fck, v["humidity"], size)
    return long_term.creep(*climate, v["age_at_loading"]), long_term.shrinkage(*climate)
