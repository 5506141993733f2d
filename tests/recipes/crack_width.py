"""A toy limit state, as docs/architecture.md says to write one. Its formula is no code's."""

from rcrel_core.assessment.code_check import CodeCheck
from rcrel_core.assessment.limit_state import RandomState
from rcrel_core.mechanics.spans import UNFACTORED
from rcrel_core.model.sections import bending_sections
from rcrel_core.model.statistics import Statistic, Variable

LIMIT = 0.3  # mm


def width(m, moment, spacing):
    stress = m.note("σ_s", moment / (0.9 * m.d * m.As), "MPa", "Steel stress")
    return m.note("w", spacing * stress / 200_000, "mm", "Crack width")


class CrackWidth(RandomState):
    name, label, rank = "crack_width", "Crack width", 5
    quantity, unit, serviceability = "Crack width", "mm", True
    variables, model_factor = ("d", "As", "crack_spacing", "model_crack"), "model_crack"
    own_variables = {  # noqa: RUF012
        "crack_spacing": Variable("Crack spacing", "s_r", Statistic("lognormal", 0.9, 0.2, "A toy"), nominal=200),
        "model_crack": Variable("Crack model", "θ_w", Statistic("lognormal", 1.0, 0.1, "A toy")),
    }
    levers = ("As", "d", "sv")

    def sections(self, beam, code):
        return bending_sections(beam, code)

    def verify(self, section, beam, code):
        yield CodeCheck(LIMIT, width(section.member, section.effects(UNFACTORED).total(UNFACTORED), 200))

    def sides(self, section, built):
        return LIMIT, built.theta * width(built.member, built.load_effect(section), built.values["crack_spacing"])


STATE = CrackWidth()
