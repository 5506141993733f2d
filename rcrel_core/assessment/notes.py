"""Everything that a result must be read with. Pages, reports, scripts and the command line all take it from here."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..codes.base import USUAL_COMBINATION
from ..model.beam import batch_shape
from ..model.case import METHODS, matching_statistics
from ..model.fields import FACTORS
from ..model.loads import has_snow
from ..model.statistics import MODELS
from ..reliability import SamplingResult
from .analysis import Analysis
from .code_check import Rule
from .evidence import evidence_notes
from .limit_state import Caution, RandomState
from .mode import BEYOND_DOUBT

NEAR_TARGET = 0.3  # in β: where an error of FORM's could change the verdict


def notes_on(analysis: Analysis) -> list[Caution]:
    """For one beam they carry its figures; for a batch they are worded alike."""
    cautions = analysis.limit_state.cautions(analysis.case, analysis.sections)
    notes = (*notes_on_part(analysis), *cautions, *_on_the_settings(analysis))
    merged: dict[str, Any] = {}
    for where, text in notes:
        if np.any(where):
            merged[text] = merged.get(text, False) | where
    return [Caution(where, text) for text, where in merged.items()]


def notes_on_part(analysis: Analysis) -> Iterator[Caution]:
    """Those that belong to one section rather than to the beam."""
    single = not batch_shape(analysis.case.beam)
    if analysis.modes:
        yield from _on_the_solution(analysis, single)
    for rule in analysis.check.rules:
        if not np.all(rule.passed):
            yield Caution(
                np.logical_not(rule.passed),
                _broken(rule) if single else f"{rule.name}: clause {rule.clause} is not met.",
            )


def _broken(rule: Rule) -> str:
    value, limit = (f"{float(f'{float(part):.4g}'):g} {rule.unit}".strip() for part in (rule.value, rule.limit))
    return f"{rule.name}: {value} is {'over' if rule.is_upper else 'under'} the code's {limit} (clause {rule.clause})."


def _on_the_solution(analysis: Analysis, single: bool) -> Iterator[Caution]:
    result, check, method = analysis.result, analysis.confirmation, METHODS[analysis.case.method].label
    if single and analysis.disputed:
        yield Caution(True, _dispute(analysis))
    elif not single:
        yield Caution(analysis.disputed, f"Sampling contradicts {method}, so β is the sampling's.")
    if analysis.case.method == "monte_carlo":
        text = (
            "Every sample fell on the same side, so Monte Carlo gives only a bound. Importance sampling gives a value."
        )
    else:
        text = f"{method} did not converge, so there is no β. Try another method, such as subset simulation."
    yield Caution(np.logical_not(result.converged), text)
    unconfirmed = np.isfinite(result.beta) & np.logical_not(check.converged)
    distance = np.abs(result.beta - analysis.target)
    if analysis.confirm is False:
        yield Caution(
            distance < NEAR_TARGET,
            f"This β is near its target and is {method}'s alone: assess it by itself to have sampling check it.",
        )
    else:
        checked = True if analysis.confirm is True else distance < analysis.confirm
        yield Caution(
            unconfirmed & checked, "Sampling could not confirm this β. Compare the methods before relying on it."
        )
    beyond = np.isfinite(analysis.believed) & (np.abs(analysis.believed) >= BEYOND_DOUBT)
    yield Caution(beyond, f"A β past ±{BEYOND_DOUBT:g} lies far beyond any data: read it as very far from the limit.")


def _dispute(analysis: Analysis) -> str:
    method = METHODS[analysis.case.method].label
    figures = (analysis.result.beta, analysis.believed, *analysis.confirmation.beta_interval)
    own, sampled, low, high = (f"{beta:z.2f}".replace("-", "−") for beta in figures)
    sentence = (
        f"{method} gives β = {own} but importance sampling gives {sampled} ({low} to {high}). Believe the sampling"
    )
    if isinstance(analysis.result, SamplingResult):
        return f"{sentence}."
    why = (
        "it ignores the shapes of the distributions"
        if method == "FOSM"
        else "the failure surface is curved, or there are two ways to fail"
    )
    return f"{sentence}: {method} is an approximation, and here {why}."


def _on_the_settings(analysis: Analysis) -> Iterator[Caution]:
    case, code = analysis.case, analysis.code
    if analysis.modes and (caution := MODELS[case.uncertainty].caution):
        yield Caution(True, caution)
    if analysis.modes:
        yield from evidence_notes(case, analysis.limit_state)
    if isinstance(analysis.limit_state, RandomState) and analysis.limit_state.serviceability:
        return
    if code.replaced:
        factors = ", ".join(f"{FACTORS[name].symbol} = {value:.4g}" for name, value in code.replaced.items())
        yield Caution(True, f"{code.name} is modified: {factors}.")
    if unused := [name for name in case.factors if name not in code.factors]:
        yield Caution(True, f"{code.name} has no {' or '.join(unused)}, so that is not used.")
    if case.combination not in (USUAL_COMBINATION, *code.combination_choices):
        yield Caution(True, f"The combination {case.combination} is not one of {code.name}'s, so it is not used.")
    if code.snow_replaces_imposed and has_snow(case.beam):
        loads = analysis.sections[0].characteristic
        text = f"In {code.name}'s check snow takes the place of the imposed load; β allows for the two together."
        yield Caution((loads.imposed > 0) & (loads.snow > 0), text)
    if analysis.modes and (match := matching_statistics(case)):
        own, other = MODELS[case.uncertainty].name, MODELS[match.uncertainty].name
        yield Caution(
            True,
            f"{code.name} was not calibrated to these statistics ({own}). Its match is {other} "
            f'(uncertainty "{match.uncertainty}"), with that tradition\'s targets.',
        )
