"""Whether a case's statistics are those that its code and its targets were calibrated to."""

from collections.abc import Iterator
from dataclasses import replace

from ..messages import Finding
from ..model.case import Case
from ..model.statistics import UNCERTAINTIES
from ..model.targets import US_TARGETS
from .states import STRENGTHS


def matching_statistics(case: Case) -> Case | None:
    """The case with the statistics and targets of its code's tradition, if it has those of another."""
    wanted, held = case.design_code.tradition, UNCERTAINTIES[case.uncertainty].tradition
    if not (wanted and held) or wanted == held:
        return None
    if wanted == "us":
        targets = dict.fromkeys(STRENGTHS, US_TARGETS["ASCE 7 category II"]) | dict(case.targets)
    else:
        targets = {state: target for state, target in case.targets.items() if target not in US_TARGETS.values()}
    return replace(case, uncertainty=wanted, targets=targets)


def statistics_findings(case: Case, against_the_code: bool = True) -> Iterator[Finding]:
    held = UNCERTAINTIES[case.uncertainty]
    if held.own_formulas:
        yield Finding(
            "statistics_of_a_paper",
            "These statistics have no model uncertainty and no stated reference period, unlike those behind the "
            "targets, and go with the code's own formulas.",
        )
    if against_the_code and (match := matching_statistics(case)):
        names = {"held": held.name, "match": UNCERTAINTIES[match.uncertainty].name, "key": match.uncertainty}
        yield Finding(
            "other_tradition",
            "{code} was not calibrated to these statistics ({held}). Its match is {match}",
            names | {"code": case.design_code.name},
            'use uncertainty="{key}", with that tradition\'s targets',
        )
