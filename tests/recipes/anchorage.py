"""A toy limit state of collapse, with an input of its own that is random and that a beam may lack."""

from rcrel_core.assessment.code_check import CodeCheck, design_action
from rcrel_core.assessment.limit_state import RandomState
from rcrel_core.model.shear_sections import shear_sections
from rcrel_core.model.statistics import Statistic, Variable

BOND = 600  # N for each mm of anchorage


class Anchorage(RandomState):
    name, label, rank = "anchorage", "Anchorage", 6
    quantity, unit, per_unit, effect = "Force", "kN", 1e3, "V"
    variables, model_factor = ("lb", "model_bond"), "model_bond"
    own_variables = {  # noqa: RUF012
        "lb": Variable("Anchorage length", "l_b", Statistic("lognormal", 1.0, 0.1, "A toy")),
        "model_bond": Variable("Bond model", "θ_b", Statistic("lognormal", 1.2, 0.2, "A toy")),
    }
    needs = levers = ("lb",)
    steel = materials = ()

    def sections(self, beam, code):
        return shear_sections(beam, code)

    def verify(self, section, beam, code):
        yield CodeCheck(BOND * section.member.lb, design_action(section, code))

    def sides(self, section, built):
        return built.theta * BOND * built.member.lb, built.load_effect(section)


STATE = Anchorage()
