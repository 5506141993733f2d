"""The outcome of a code's own check, and the steps that every check takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..codes import Code
from ..mechanics.member import Member
from ..mechanics.sheet import Sheet
from ..mechanics.ultimate import steel_for
from ..mechanics.zones import LEAST_LOAD, write_effects
from ..model.sections import Section
from ..numeric import Flag, Index, Real, Text, highest, pick

_ROUNDING = 1e-9  # a value exactly at its limit passes


class Rule(NamedTuple):
    name: str
    value: Real
    limit: Real
    is_upper: bool
    unit: str
    clause: str
    applies: Flag = True

    @property
    def passed(self) -> Flag:
        met = (
            self.value <= self.limit * (1 + _ROUNDING) if self.is_upper else self.value >= self.limit * (1 - _ROUNDING)
        )
        return met | np.logical_not(self.applies)


@dataclass(frozen=True)
class CodeCheck:
    resistance: Real
    action: Real
    rules: tuple[Rule, ...] = ()
    sheet: Sheet | None = None
    part: str = ""  # the name of the section, or of the criterion
    shares: Mapping[str, Real] = field(default_factory=dict)  # of a deflection, in mm

    @property
    def utilisation(self) -> Real:
        return self.action / self.resistance

    @property
    def passed(self) -> Flag:
        passed: Flag = self.utilisation <= 1 + _ROUNDING
        for rule in self.rules:
            passed = passed & rule.passed
        return passed


def worst_of(checks: Sequence[CodeCheck]) -> CodeCheck:
    """The figures of the part with the highest utilisation, and the rules of all."""
    if len(checks) == 1:
        return checks[0]
    index = _most_utilised(checks)
    resistance, action = pick(index, [(check.resistance, check.action) for check in checks])
    rules = (rule._replace(name=f"{rule.name} ({check.part})") for check in checks for rule in check.rules)
    return CodeCheck(resistance, action, tuple(rules), shares=pick(index, [check.shares for check in checks]))


def worst_part(checks: Sequence[CodeCheck]) -> Text:
    """Entry by entry, the name of the part with the highest utilisation."""
    return np.array([check.part for check in checks], dtype=object)[_most_utilised(checks)]


def _most_utilised(checks: Sequence[CodeCheck]) -> Index:
    return highest([check.utilisation for check in checks], tie=1e-12)


def design_action(section: Section, code: Code, at_the_support: bool = False) -> Real:
    """Under the worst of the code's combinations, in N and mm."""
    combinations, m, effect = code.combinations, section.member, section.effect
    effects = [section.design_effects(factors, code.arrangement, at_the_support) for factors in combinations]
    actions = [each.total(factors) for each, factors in zip(effects, combinations, strict=True)]
    index = highest(actions)
    action = np.maximum(pick(index, actions), LEAST_LOAD)
    if m.sheet is not None:
        unloaded, gamma = code.arrangement.unloaded, combinations[index].permanent
        relieved = unloaded is not None and len(section.layout.bays) > 1 and not section.given
        remark = f", with the load of any unloaded span × {unloaded:g} ÷ {gamma:.4g}" if relieved else ""
        write_effects(m, effect, effects[index], remark)
        terms = zip(("g", "q", "sn"), combinations[index], (True, True, effects[index].snow), strict=True)
        formula = " + ".join(f"{factor:.4g} * {effect}_{kind}" for kind, factor, acts in terms if factor and acts)
        clause = code.combination_choices.get(code.combination, code.clauses["loads"])
        unit = "N·mm" if effect == "M" else "N"
        m.note(
            f"{effect}_Ed = max({formula}, 0)" if actions[index] < 0 else f"{effect}_Ed = {formula}",
            action,
            unit,
            "Design value, in the worst combination",
            clause,
        )
    return action


def steel_needed(m: Member, code: Code, moment: Real) -> tuple[Real, Real]:
    """Tension and compression steel for a design moment, before any minimum."""
    m = replace(m, sheet=None)
    deepest = code.deepest_axis(m) * m.d
    return steel_for(m, code.materials(m), moment / code.bending_factor(m, deepest), deepest)
