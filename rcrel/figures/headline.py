"""The headline figures and the sentences around them."""

from collections.abc import Mapping

import numpy as np

from rcrel.equation.solution import Solution
from rcrel_core import SamplingResult
from rcrel_core.assessment.analysis import BELOW, MEETS, Analysis
from rcrel_core.assessment.code_check import CodeCheck
from rcrel_core.assessment.mode import BEYOND_DOUBT, Checked
from rcrel_core.assessment.states import RANDOM, STRENGTHS, targets_of
from rcrel_core.codes import CODE_NAMES
from rcrel_core.explore.sweeps import gain_from_halving, percent_curves
from rcrel_core.messages import Finding
from rcrel_core.model.case import METHODS, Case
from rcrel_core.model.loads import has_any
from rcrel_core.model.members import USUAL_CLIMATE
from rcrel_core.model.places import has_two_sections, named
from rcrel_core.model.statistics import UNCERTAINTIES
from rcrel_core.model.targets import DESIGN_LIFE

from .exhibits import Tone, Verbatim
from .markup import Card
from .names import field_of, variable_words
from .text import capitalised, figure, fixed, odds, odds_below, quantity, uncapitalised
from .wording import provisos, why_open, worded

_DESIGNED = ("As", "As_span", "As_supports", "As_spans", "Asc", "Asv", "sv", "b", "d", "bf", "hf", "fck", "fy", "fyv")
STANDINGS = {MEETS: True, BELOW: False}
WAITING = "Waiting…"  # in place of a figure that is too slow for a drag
_AGREEMENT = 0.15  # in β
_NOTHING = 1e-4  # as a utilisation


def target_levels(case: Case) -> dict[str, float]:
    """One labelled line for each distinct target."""
    sharing: dict[float, list[str]] = {}
    for state, target in targets_of(case).items():
        sharing.setdefault(target.over_design_life, []).append(state)
    short = {tuple(STRENGTHS): "strength", tuple(RANDOM): "all"}
    return {
        f"Target, {short.get(tuple(states)) or '/'.join(RANDOM[state].noun for state in states)}": beta
        for beta, states in sharing.items()
    }


def where(analysis: Analysis) -> str:
    """Names the place that governs β, if there is a choice."""
    beam = analysis.case.beam
    return (
        f", {analysis.section_name}"
        if beam.spans or (has_two_sections(beam) and analysis.limit_state.at_sections)
        else ""
    )


def beta_card(analysis: Analysis, label: str, others: Mapping[str, Analysis] | None = None) -> Card:
    if analysis.waits:
        return Card(label, WAITING, why_waiting(analysis))
    value, detail = beta_and_its_method(analysis, is_moving=bool(analysis.drag))
    if analysis.corrodes:
        detail = uncorroded(analysis)
    return Card(label + where(analysis), value, detail, last_line=against_the_last(analysis, others or {}))


def against_the_last(analysis: Analysis, others: Mapping[str, Analysis]) -> str:
    """The change in β from the alternative that was kept last."""
    name = next(reversed(list(others)), "")
    if not (name and np.isfinite(change := analysis.believed - others[name].believed)):
        return ""
    return Verbatim(f"Δβ {fixed(change, sign='+')} from {name}")


def why_waiting(analysis: Analysis) -> str:
    return f"β with {'corrosion' if analysis.corrodes else 'a proof load'} is solved when you let go"


def uncorroded(analysis: Analysis) -> str:
    beta = analysis.uncorroded.believed
    return "With corrosion, by sampling" + (f"; {fixed(beta)} without it" if np.isfinite(beta) else "")


def beta_and_its_method(solved: Checked, is_moving: bool = False) -> tuple[str, str]:
    result, method = solved.result, METHODS[solved.method].label
    low, high = result.beta_interval if isinstance(result, SamplingResult) else (np.nan, np.nan)
    value = f"β = {fixed(solved.believed)}"
    if solved.disputed:
        return value, f"By sampling; {method} gives {fixed(result.beta)}"
    if not result.converged:
        if not (np.isfinite(low) or np.isfinite(high)):
            return "No β", f"{method} did not converge"
        return f"β > {fixed(low)}" if np.isfinite(low) else f"β < {fixed(high)}", f"{method}, a 95 % bound"
    detail = f"{method}, 95 %: {fixed(low)} to {fixed(high)}" if isinstance(result, SamplingResult) else method
    if np.abs(result.beta) >= BEYOND_DOUBT:
        detail += "; so far from the limit that the digits mean little"
    elif solved.confirmation.converged and not (isinstance(result, SamplingResult) or is_moving):
        check = solved.confirmation.beta
        agrees = np.abs(check - result.beta) < _AGREEMENT  # a wide interval can keep it from overruling, and no more
        detail += f"; sampling agrees ({fixed(check)})" if agrees else f"; sampling gives {fixed(check)}, roughly"
    return value, detail


def verdict_card(analysis: Analysis) -> Card:
    standing, target = str(analysis.standing), targets_of(analysis.case)[analysis.state]
    detail = f"Target β {target.beta:g} in {target.years:g} year{('s' if target.years != 1 else '')}"
    if target.years != DESIGN_LIFE:
        detail += f", or {fixed(analysis.target)} in {DESIGN_LIFE}"
    label, good = "Verdict, by sampling" if analysis.disputed else "Verdict", STANDINGS.get(standing)
    value = WAITING if analysis.waits else standing.capitalize()
    return Card(label, value, "\n".join([detail, *limits(analysis)]), tick(good, analysis))


def tick(good: bool | None, analysis: Analysis) -> Tone:
    """Nothing is green unless it is conclusive, which is not known while β waits. A failure stays red."""
    return "" if good and analysis.waits else tone_of(good, analysis)


def tone_of(good: bool | None, judged: Analysis | Solution) -> Tone:
    return "" if good is None else "bad" if not good else "good" if judged.conclusive else "open"


def of_a_place(part: Analysis, whole: Analysis) -> tuple[Tone, str]:
    """How one span or support stands, and words in place of its figures if nothing acts there to be checked."""
    if part.check.utilisation < _NOTHING and part.check.passed and not part.believed < BEYOND_DOUBT:
        if not part.limit_state.at_sections:
            return "", "rises"
        if part.limit_state.effect == "M":
            return "", "no hogging" if part.check.part.startswith("support") else "no sagging"
    return tick(bool(part.check.passed) and part.standing != BELOW, whole), ""


def utilisation(check: CodeCheck) -> str:
    """One that fails is never rounded down to 1.00."""
    value = float(check.utilisation)
    return fixed(max(value, 1.001), 3) if 1 + 1e-9 < value < 1.005 else fixed(value)


def code_outcome(analysis: Analysis, among_codes: bool = False) -> str:
    """With the place or the rule that it fails by; or the place of a pass, if that is not the place of β."""
    check, code = analysis.check, code_name(analysis.case, among_codes)
    place = f" ({analysis.most_utilised})" if len(analysis.checks) > 1 else ""
    if check.passed:
        elsewhere = where(analysis) and analysis.most_utilised != analysis.section_name and not analysis.waits
        return f"Passes {code}, utilisation {utilisation(check)}{place if elsewhere else ''}"
    if check.utilisation > 1:
        return f"Fails {code}, utilisation {utilisation(check)}{place}"
    return f"Fails {code}: {_broken_rules(check)}"


def _broken_rules(check: CodeCheck) -> str:
    first, *others = (uncapitalised(rule.name) for rule in check.rules if not rule.passed)
    return first + (f" and {len(others)} more" if others else "")


def limits(analysis: Analysis) -> list[str]:
    """Lines for a card, on what its verdict does not cover."""
    reasons, beam = why_open(analysis.findings), analysis.case.beam
    lines = [f"Not conclusive: {'; '.join(reasons)}"] if reasons else []
    lines += map(capitalised, provisos(analysis.findings))
    return [*lines, "Only this span is checked"] if beam.left_span or beam.right_span else lines


def standing(analysis: Analysis) -> str:
    """The verdict in a line or two, for a card that shows β."""
    verdict = str(analysis.standing)
    against = f"{verdict.capitalize()} of {analysis.target:.3g}" if verdict in STANDINGS else verdict.capitalize()
    if analysis.waits:
        against = f"The target is {analysis.target:.3g}"
    return "\n".join([against, *limits(analysis)])


def believed_odds(solved: Checked) -> str:
    result = solved.confirmation if solved.disputed else solved.result
    if isinstance(result, SamplingResult) and np.isnan(result.pf) and result.pf_interval[1] < 1:
        return odds_below(result.pf_interval[1])
    return odds(result.pf)


def pf_card(analysis: Analysis) -> Card:
    value = WAITING if analysis.waits else believed_odds(analysis)
    what = "exceeding" if analysis.limit_state.serviceability else "failure"
    return Card(
        f"Chance of {what}, P_f",
        value,
        f"in {UNCERTAINTIES[analysis.case.uncertainty].period}" + (", by sampling" if analysis.disputed else ""),
    )


def code_name(case: Case, among_codes: bool = False) -> str:
    code = case.design_code
    return (CODE_NAMES[code.id] if among_codes else code.name) + (" (modified)" if code.replaced else "")


def code_card(analysis: Analysis) -> Card:
    check, unit = analysis.check, analysis.limit_state.unit
    label = f"{code_name(analysis.case)} utilisation" if analysis.state in RANDOM else analysis.limit_state.label
    outcome = "Passes" if check.passed else "Fails"
    action, resistance = figure(check.action, unit, 3), quantity(check.resistance, unit, 3)
    detail = f"{outcome}: {action} of {resistance}" if unit else f"{outcome}: {action}, limit {resistance}"
    if len(analysis.checks) > 1:
        detail += f", {analysis.most_utilised}"
    if not check.passed and check.utilisation <= 1:
        detail = f"Fails: {_broken_rules(check)}"
    return Card(label, utilisation(check), detail, tick(bool(check.passed), analysis))


def headline(analysis: Analysis, others: Mapping[str, Analysis] | None = None) -> list[Card]:
    checks = map(code_card, analysis.companions)
    label = "β of the total deflection" if analysis.check.shares else "Reliability index"
    beta = beta_card(analysis, label, others)
    return [beta, pf_card(analysis), verdict_card(analysis), code_card(analysis), *checks]


def drivers(analysis: Analysis, moving: bool = False) -> str:
    """What is least certain, and the best change among those that a designer is free to make."""
    return " ".join(filter(None, [least_known(analysis, moving), best_change(analysis)]))


def least_known(analysis: Analysis, moving: bool = False) -> str:
    """With what knowing more of it would buy, unless a slider is `moving`."""
    if not (np.isfinite(analysis.form.beta) and analysis.form.alpha):
        return ""
    name, alpha = max(analysis.form.alpha.items(), key=lambda item: abs(float(item[1])))
    opening = "Apart from corrosion, the" if analysis.corrodes else "The"
    variable, share = variable_words(name)[0].lower(), f"{100 * alpha**2:.0f} %"
    gain = np.nan if moving else gain_from_halving(analysis, [name]).get(name, np.nan)
    buys = f"adds {fixed(gain)} to β" if gain >= 0 else f"takes {fixed(-gain)} from β"
    if gain < 0 and analysis.form.beta < 0:
        buys = f"makes failure surer, and {buys}"
    sentence = f"{opening} {variable} is the largest source of uncertainty ({share})"
    return f"{sentence}: halving its scatter {buys}." if np.isfinite(gain) else f"{sentence}."


def best_change(analysis: Analysis) -> str:
    if not np.isfinite(analysis.form.beta):
        return ""
    percents, curves = percent_curves(analysis, "form")
    gains = [
        (beta - betas[percents == 0][0], name, side)
        for name, betas in curves.items()
        for side, beta in enumerate(betas[abs(percents) == 10])
        if np.isfinite(beta - betas[percents == 0][0])
    ]

    def change(gain: float, name: str, side: int) -> str:
        return f"10 % {('less', 'more')[side]} {uncapitalised(field_of(name).label)} adds {fixed(gain)}"

    if not (designed := [gain for gain in gains if gain[1].partition(".")[0] in _DESIGNED]):
        return ""
    best, shorter = max(designed), [gain for gain in gains if gain[1] == "span" and gain > max(designed)]
    advice = f"In the section, {change(*best)} to β"
    return f"{advice}. {change(*max(shorter))}." if shorter else f"{advice}."


def loads_used(analysis: Analysis) -> str:
    """What the figures are of: the model behind β, each part's own result, and what makes up a deflection."""
    state, case = analysis.random_state, analysis.case
    sentences = []
    if state.has_best_estimate:
        source = "the best estimate, the same under every code" if case.model_in_use == "best" else case.predictor.name
        what = f"that of {state.subject}, by" if state.subject else "by"
        sentences.append(f"β is {what} {source}.")
    if len(analysis.parts) > 1:
        sentences += [_part_result(name, part) for name, part in analysis.parts.items()]
    if shares := analysis.check.shares:
        parts = ", ".join(f"{name.lower()} {quantity(float(value), 'mm', 3)}" for name, value in shares.items())
        total = quantity(float(sum(shares.values())), "mm", 3)
        total += f" at {named(str(analysis.most_utilised))}" if case.beam.spans else ""
        sentences.append(
            f"{analysis.code.name} gives a total of {total} ({parts}) under {analysis.code.deflection_load}."
        )
        m = analysis.sections[0].member
        if has_any(case.beam, *USUAL_CLIMATE):
            creep, shrinkage = fixed(m.creep), quantity(1000 * m.shrinkage, "mm/m", 2)
            sentences.append(f"The climate gives a creep coefficient of {creep} and {shrinkage} of shrinkage.")
    sentences += [each.limit_state.basis(analysis.code) for each in (analysis, *analysis.companions)]
    return " ".join(filter(None, sentences))


def _part_result(name: str, part: Analysis) -> str:
    beta = f", β {fixed(part.believed)}" if part.modes and np.isfinite(part.believed) else ""
    action, limit = (
        quantity(float(value), part.limit_state.unit, 3) for value in (part.check.action, part.check.resistance)
    )
    return f"{capitalised(name)}: {action} of {limit}, utilisation {fixed(float(part.check.utilisation))}{beta}."


def findings(analysis: Analysis) -> list[Finding]:
    """With those of the other checks on its page."""
    return [finding for each in (analysis, *analysis.companions) for finding in each.findings]


def warnings(analysis: Analysis) -> list[str]:
    return worded(findings(analysis))
