"""Shear at the supports."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...codes.base import Code
from ...mechanics.member import Member
from ...messages import Finding, Quantity
from ...model.beam import Beam
from ...model.case import Case
from ...model.predictors import TESTED
from ...model.sections import Section, shear_insets, shear_sections
from ...numeric import Flag, Real
from ..code_check import CodeCheck, Rule, design_action
from ..limit_state import Built, RandomState, ranged

_SLENDER_MARGIN = 1.5


class Shear(RandomState[Section]):
    name, label, rank = "shear", "Shear", 2
    quantity, unit, per_unit, effect = "Shear force", "kN", 1e3, "V"
    variables, model_factor = ("b", "d", "As", "Asv", "sv", "fck", "fyv", "model_shear"), "model_shear"
    starts = ({"fck": -4.5, "fyv": 3}, {"fck": 4, "fyv": -4})  # the strut gives way, or the stirrups
    levers = ("sv", "Asv", "d", "b", "fck", "fyv", "As", "As_span")
    steel, materials = ("Asv", "sv", "As", "As_span"), ("fck", "fyv")
    has_best_estimate = has_envelope = True

    def sections(self, beam: Beam, code: Code) -> Sequence[Section]:
        return shear_sections(beam, code)

    def verify(self, section: Section, beam: Beam, code: Code) -> Iterator[CodeCheck]:
        check = shear_check(section.member, code, design_action(section, code))
        if "crushing" in code.clauses and beam.shear_at == "d" and not section.given:
            ample = replace(section.member, Asv=section.member.b * section.member.sv, sheet=None)
            force = design_action(section.at_the_support(ample), code)
            rule = Rule(
                "Web crushing at the support",
                force / 1e3,
                code.shear(ample) / 1e3,
                True,
                "kN",
                code.clauses["crushing"],
            )
            check = replace(check, rules=(*check.rules, rule))
        yield check

    def sides(self, section: Section, built: Built) -> tuple[Real, Real]:
        m, load = built.member, built.load_effect(section)
        return m.note("R = θ * V_R", built.theta * built.predictor.shear(m), "N", "Resistance"), load

    def idle_inputs(self, case: Case) -> set[str]:
        idle = super().idle_inputs(case)
        return idle | {"As_span"} if case.beam.support == "fixed" else idle  # it has no pinned end

    def findings(self, case: Case, sections: Sequence[Section]) -> Iterator[Finding]:
        yield from super().findings(case, sections)
        beam, code, m = case.beam, case.design_code, sections[0].member
        if beam.shear_at == "d":
            at_support: Flag = True
            reason = "given shears are used as they are"
            if not sections[0].given:
                at_support = np.minimum(*shear_insets(beam)) == 0
                reason = "the beam is deep, or the point load is within d"
            text = "The shear is taken at the support and not at d, because {reason}."
            yield Finding("shear_at_support", text, {"reason": reason}, where=at_support)
        between_legs = m.b - 2 * np.minimum(m.h - m.d, 50)
        if np.any(wide := (m.Asv > 0) & (between_legs > np.minimum(m.d / 2, 300))):  # no code asks for closer legs
            widest = code.widest_legs(m, design_action(sections[0], code))
            yield Finding(
                "wide_web",
                "The web is too wide for two legs under {code}",
                {"code": code.name, "between_legs": Quantity(between_legs, "mm")},
                "`Asv` needs more of them",
                where=wide & (between_legs > widest),
            )
        if case.rows[self.model_factor].cov == "shear-tests":
            for section in sections:
                yield from _outside_the_tests(section.member, section.name if len(sections) > 1 else "")


def _outside_the_tests(m: Member, part: str) -> Iterator[Finding]:
    """A short shear span is left out: the formulas do not count its gain. A long one matters only slowly."""
    measures = {
        "d": ("The effective depth", Quantity(m.d, "mm")),
        "fc": ("The concrete's cylinder strength", Quantity(m.cylinder, "MPa")),
        "rho": ("The tension steel ratio" + (f" at the {part}" if part else ""), Quantity(100 * m.rho, "%")),
        "stirrups": ("The stirrups' strength ρ_w·f_yv", Quantity(m.rho_w * m.fyv, "MPa")),
        "a_d": ("The shear span ratio a/d", Quantity(m.shear_span_ratio)),
    }
    for key, (label, measure) in measures.items():
        value = np.maximum(measure.value / _SLENDER_MARGIN, TESTED[key][0][0]) if key == "a_d" else measure.value
        for (low, high), like_them in zip(TESTED[key], (m.Asv == 0, m.Asv > 0), strict=True):
            yield Finding(
                "outside_tests",
                "{what} is outside the {low.bare} to {high} of the tests behind the shear model factor.",
                {"what": label, **ranged(measure, low, high)},
                part=part if key == "rho" else "",
                where=like_them & ((value < low) | (value > high)),
            )


def shear_check(m: Member, code: Code, force: Real) -> CodeCheck:
    least, widest = code.stirrup_limits(replace(m, sheet=None), force)
    rules = (
        Rule("Minimum stirrups", m.Asv / m.sv, least, False, "mm²/mm", code.clauses["least_stirrups"]),
        Rule("Stirrup spacing", m.sv * (m.Asv > 0), widest, True, "mm", code.clauses["spacing"]),
    )
    return CodeCheck(code.shear(m), force, rules)


STATE = Shear()
