"""The least steel that passes a code, for a batch of beams at once."""

from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from ..codes.base import Code
from ..model.beam import Beam, beam_from, given
from ..model.case import Case
from ..model.fields import FIELDS
from ..model.loads import layout_of, load_names
from ..model.places import span_is_checked, steel_in_use
from ..model.sections import Section, bending_sections, sagging_sections
from ..model.shear_sections import shear_sections
from ..numeric import Flag, Real, least
from .code_check import design_action, steel_needed
from .states import STATES
from .states.shear import shear_check


class Sized(NamedTuple):
    beam: Beam
    flexure_passes: Flag  # false where the section is too small for any lawful steel
    shear_passes: Flag


def size(beam: Beam, code: Code) -> Sized:
    """Replace the main steel of every place, Asc and Asv. The stirrup spacing is kept where the code allows it."""
    steel: dict[str, Any] = {}
    fields = {each.place: each.field for each in steel_in_use(beam)}
    for section in bending_sections(beam, code):
        tension, compression = _bars_for(section, code)
        field = fields.get(section.name, "As")
        steel[field] = np.maximum(steel.get(field, 0), tension)
        if not field.startswith("As_span"):
            steel["Asc"] = np.maximum(steel.get("Asc", 0), compression)
    beam = beam_from(given(beam) | steel)
    forces = [(section, design_action(section, code)) for section in shear_sections(beam, code)]
    m = forces[0][0].member
    widest = (
        code.stirrup_limits(replace(section.member, Asv=0.05 * m.b * m.sv), force)[1] for section, force in forces
    )
    spacing = reduce(np.minimum, widest, m.sv)

    def passes(area: Real) -> Flag:
        checks = (shear_check(replace(section.member, Asv=area, sv=spacing), code, force) for section, force in forces)
        return reduce(np.logical_and, (check.passed for check in checks))

    area = least(passes, 0.0, np.minimum(0.05 * m.b * spacing, FIELDS["Asv"].limits[1]))
    sized = replace(beam, Asv=area, sv=np.maximum(spacing, FIELDS["sv"].limits[0]))
    return Sized(sized, STATES["flexure"].check(sized, code).passed, passes(area))


def _bars_for(section: Section, code: Code) -> tuple[Real, Real]:
    m = section.member
    bottom, top = steel_needed(m, code, design_action(section, code))
    bottom = np.maximum(bottom, np.maximum(code.steel_limits(m)[0], FIELDS["As"].limits[0]))
    top = np.where(top > 0, np.maximum(top, code.least_top_steel(m)), 0) * (m.dc < m.d)
    room = m.b * m.h / 8.001  # each face: a design that fails must still be a beam
    return np.minimum(bottom, room), np.minimum(top, room)


def span_steel_for(case: Case) -> float:
    """Bottom steel to offer for the span of one fixed, propped or continuous beam: what the code needs, and a tenth."""
    beam = replace(case.beam, As_span=case.beam.As, As_spans=None)
    if load_names(beam, "M") is None or not span_is_checked(beam):
        return float(beam.As)
    spans = sagging_sections(beam, case.design_code, layout_of(beam)).values()
    needed = max(float(_bars_for(section, case.design_code)[0]) for section in spans)
    return float(10 * np.ceil(1.1 * needed / 10))
