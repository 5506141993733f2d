"""All that a result must be read with: from its solution, its code check, its limit state and the case's settings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..codes import CODES
from ..codes.base import USUAL_COMBINATION
from ..mechanics.spans import Loads
from ..messages import Detail, Finding, Quantity
from ..model.case import METHODS, Case, shape_of
from ..model.fields import FACTORS
from ..model.loads import has_snow
from ..model.statistics import OF_THE_PROCESS, RETIRED
from ..model.targets import DESIGN_LIFE
from ..numeric import Array, Flag, Real, anywhere
from ..reliability import SamplingResult
from .corrosion import corrosion_findings
from .evidence import evidence_findings
from .mode import BEYOND_DOUBT, Checked
from .scope import scope_findings
from .states import targets_of
from .tradition import statistics_findings

if TYPE_CHECKING:
    from .analysis import Analysis

NEAR_TARGET = 0.3  # in β: where an error of FORM's could change the verdict


def findings_of(analysis: Analysis) -> tuple[Finding, ...]:
    """Of the whole limit state."""
    found = (*_on_the_solution(analysis), *_on_the_rules(analysis), *findings_of_beam(analysis))
    return _that_apply((*found, *_on_the_case(analysis)))


def findings_of_beam(analysis: Analysis) -> tuple[Finding, ...]:
    """Those on what was checked and on the model's range, which hold for the code's check as well as for β."""
    return _that_apply((*analysis.limit_state.findings(analysis.case, analysis.sections), *scope_findings(analysis)))


def findings_of_part(part: Analysis, whole: Analysis) -> tuple[Finding, ...]:
    """Those on one section or criterion's own result, and those of the whole that leave its verdict open too."""
    own = (replace(finding, part=part.check.part) for finding in (*_on_the_solution(part), *_on_the_rules(part)))
    elsewhere = {check.part for check in whole.checks} - {part.check.part}
    shared = (each for each in whole.findings if each.leaves_open and each.part not in elsewhere)
    return _that_apply((*own, *(each for each in shared if each.kind != "not_converged")))


def is_conclusive(findings: Iterable[Finding]) -> Flag:
    return np.equal(sum(each.where for each in findings if each.leaves_open), 0)


def _that_apply(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Two that say the same, as two sections may, become one."""
    merged: dict[tuple[str, bool], Finding] = {}
    for finding in findings:
        if anywhere(finding.where):
            first = merged.setdefault(key := (str(finding), finding.leaves_open), finding)
            merged[key] = replace(first, where=first.where | finding.where)
    return tuple(merged.values())


def by_entry(findings: Sequence[Finding], shape: tuple[int, ...]) -> tuple[list[tuple[Finding, ...]], Array]:
    """The few different sets of findings in a batch, and for each entry of the flat batch the index of its own."""
    applies = [np.broadcast_to(finding.where, shape).ravel() for finding in findings]
    index, examples = np.zeros(np.prod(shape, dtype=int), dtype=int), np.zeros(1, dtype=int)
    for where in applies:
        _, examples, index = np.unique(2 * index + where, return_index=True, return_inverse=True)
    pairs = list(zip(findings, applies, strict=True))
    return [tuple(finding for finding, where in pairs if where[entry]) for entry in examples], index


def _on_the_rules(analysis: Analysis) -> Iterator[Finding]:
    """The sentence has figures only for one beam. Those of a batch are in the quantities."""
    for check in analysis.checks:
        for rule in (rule for rule in check.rules if not np.all(rule.passed)):
            text = "{rule}: {value:.4g} is {side} the code's {limit:.4g} (clause {clause})."
            details: dict[str, Detail] = {
                "rule": f"{rule.name} ({check.part})" if len(analysis.checks) > 1 else rule.name,
                "value": Quantity(rule.value, rule.unit),
                "limit": Quantity(rule.limit, rule.unit),
                "side": "over" if rule.is_upper else "under",
                "clause": rule.clause,
            }
            if shape_of(analysis.case):
                text = "{rule}: clause {clause} is not met."
            yield Finding("rule_broken", text, details, part=check.part, where=np.logical_not(rule.passed))


def _on_the_solution(analysis: Analysis) -> Iterator[Finding]:
    if not analysis.modes or analysis.waits:
        return
    yield from _on_the_sampling(analysis) if analysis.corrodes else _on_the_method(analysis)
    yield beyond_data(analysis.believed)


def beyond_data(beta: Real) -> Finding:
    return Finding(
        "beyond_data",
        "A β past ±{beta:g} lies far beyond any data: read it as very far from the limit.",
        {"beta": BEYOND_DOUBT},
        where=np.isfinite(beta) & (np.abs(beta) >= BEYOND_DOUBT),
    )


def _on_the_sampling(analysis: Analysis) -> Iterator[Finding]:
    """Of a corroding beam."""
    text = "Next to no such beam outlasts {years} years of corrosion, so there is only a bound on β."
    yield Finding("only_a_bound", text, {"years": DESIGN_LIFE}, where=np.logical_not(analysis.result.converged))
    target = targets_of(analysis.case)[analysis.state]
    if target.years < DESIGN_LIFE:
        lives = [mode.life for mode in analysis.modes]
        own = [
            life.annual[:DESIGN_LIFE].min(axis=0) if target.years == 1 else life.beta[round(target.years) - 1]
            for life in lives
        ]
        yield Finding(
            "target_period_missed",
            "The target is met once it is converted to {years} years, but is missed in its own period",
            {"years": DESIGN_LIFE},
            "see β year by year",
            where=(analysis.believed >= analysis.target) & (np.min(own, axis=0) < target.beta),
            leaves_open=True,
        )


def method_findings(solved: Checked) -> Iterator[Finding]:
    """That sampling contradicts the method, or that it gave no β."""
    if anywhere(solved.disputed):
        yield _dispute(solved)
    unsolved, method = np.logical_not(solved.result.converged), {"method": METHODS[solved.method].label}
    if solved.method == "monte_carlo":
        text = (
            "Every sample fell on the same side, so Monte Carlo gives only a bound. Importance sampling gives a value."
        )
        yield Finding("only_a_bound", text, where=unsolved)
    else:
        other = "importance sampling" if solved.method == "subset_simulation" else "subset simulation"
        text = f"{{method}} did not converge, so there is no β. Try another method, such as {other}."
        yield Finding("not_converged", text, method, where=unsolved, leaves_open=True)


def _on_the_method(analysis: Analysis) -> Iterator[Finding]:
    yield from method_findings(analysis)
    result, method = analysis.result, {"method": METHODS[analysis.method].label}
    distance = np.abs(result.beta - analysis.target)
    if analysis.confirm is False:
        text = "This β is near its target and is {method}'s alone: assess it by itself to have sampling check it."
        yield Finding("not_sampled", text, method, where=distance < NEAR_TARGET)
    elif analysis.drag is None:
        tried = np.isfinite(result.beta) & (analysis.confirm is True or distance < analysis.confirm)
        text = "Sampling could not confirm this β. Compare the methods before relying on it."
        yield Finding("sampling_failed", text, where=tried & np.logical_not(analysis.confirmation.converged))


def _dispute(solved: Checked) -> Finding:
    low, high = solved.confirmation.beta_interval
    betas = {"own": solved.result.beta, "sampled": solved.believed, "low": low, "high": high}
    details: dict[str, Detail] = {name: Quantity(beta) for name, beta in betas.items()}
    details |= {"method": METHODS[solved.method].label, "sampler": solved.sampler}
    text = "{method} gives β = {own:z.2f} but {sampler} gives {sampled:z.2f} ({low:z.2f} to {high:z.2f}). "
    if np.ndim(solved.believed):
        text = "Sampling contradicts {method}, so β is the sampling's."
    elif isinstance(solved.result, SamplingResult):
        text += "Believe the lower: the other has missed some failures."
    else:
        why = "the failure surface is curved, or there are two ways to fail"
        if solved.method == "fosm":
            why = "it ignores the shapes of the distributions"
        text += f"Believe the sampling: {{method}} is an approximation, and here {why}."
    return Finding("disputed", text, details, where=solved.disputed)


def _on_the_case(analysis: Analysis) -> Iterator[Finding]:
    case = analysis.case
    if not analysis.modes:
        yield from _on_the_factors(analysis)
        return
    if not analysis.waits:
        yield from evidence_findings(case, analysis.random_state, analysis.proof_test)
        yield from corrosion_findings(analysis)
    yield from _on_the_loads(case)
    if not analysis.limit_state.serviceability:
        yield from _on_the_factors(analysis)
    yield from statistics_findings(case, against_the_code=not analysis.limit_state.serviceability)
    yield from samples_unused(case.method, case.samples)


def samples_unused(method: str, samples: int | None) -> Iterator[Finding]:
    if samples and not METHODS[method].samples:
        details: dict[str, Detail] = {"method": METHODS[method].label, "samples": samples}
        yield Finding(
            "samples_unused", "{method} draws no samples, so the count of {samples:,.0f} is not used.", details
        )


def _on_the_loads(case: Case) -> Iterator[Finding]:
    if not has_snow(case.beam):
        return
    correlated = {name for pair in case.correlation for name in pair}
    for name in (name for name in RETIRED if name in case.statistics or name in correlated):
        text = "`{name}` is not used: a load's value in a shorter period follows from that in 50 years."
        yield Finding("statistic_unused", text, {"name": name})
    if any(set(pair) <= set(OF_THE_PROCESS) and rho for pair, rho in case.correlation.items()):
        text = "The imposed load, the snow and its model are independent here, so their correlation is left out."
        yield Finding("loads_independent", text, leaves_open=True)
    elif correlated & set(OF_THE_PROCESS):
        text = "A correlation with the imposed load or the snow is taken as one with the two together."
        yield Finding("correlation_widened", text)


def _on_the_factors(analysis: Analysis) -> Iterator[Finding]:
    case, code = analysis.case, analysis.code
    name = {"code": code.name}
    if code.replaced:
        listed = ", ".join(f"{FACTORS[factor].symbol} = {value:.4g}" for factor, value in code.replaced.items())
        yield Finding("code_modified", "{code} is modified: {factors}.", {**name, "factors": listed, **code.replaced})
    for factor in (factor for factor in case.factors if factor not in code.factors):
        yield Finding("factor_unused", "{code} has no `{factor}`, so that is not used.", name | {"factor": factor})
    if case.combination not in (USUAL_COMBINATION, *code.combination_choices):
        owners = next(each.name for each in CODES.values() if case.combination in each.combination_choices)
        text = "The combination {combination} is {owners}'s, and is not used under {code}."
        yield Finding("combination_unused", text, name | {"combination": case.combination, "owners": owners})
    if code.snow_replaces_imposed and has_snow(case.beam):
        loads = Loads(*map(sum, zip(*(section.characteristic for section in analysis.sections), strict=True)))
        text = "In {code}'s check snow takes the place of the imposed load; β allows for the two together."
        yield Finding("snow_replaces_imposed", text, name, where=(loads.imposed > 0) & (loads.snow > 0))
