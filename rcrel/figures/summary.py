"""The beam as a whole, in cards and a sentence. The report uses them too."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import special

from rcrel_core.assessment.analysis import BELOW, NO_RESULT, Analysis, analyses_of
from rcrel_core.assessment.states import RANDOM, STATES, STRENGTHS
from rcrel_core.assessment.whole_beam import whole_beam
from rcrel_core.model.case import Case
from rcrel_core.model.loads import has_length, layout_of
from rcrel_core.model.places import bay_names, top_steel

from . import headline
from .envelopes import envelope_of
from .exhibits import Envelope, Listing
from .markup import Card
from .text import capitalised, fixed, listed, odds
from .wording import why_open, worded

_SIGNS = {True: "✓ ", False: "✕ ", None: ""}


def analyses(case: Case) -> dict[str, Analysis]:
    return analyses_of(case, RANDOM)


def cards(found: dict[str, Analysis], baseline: dict[str, Analysis]) -> list[Card]:
    result = []
    for state, analysis in found.items():
        beta, verdict = (
            headline.beta_card(analysis, STATES[state].label, baseline.get(state)),
            headline.verdict_card(analysis),
        )
        code = (
            f"{'Passes' if analysis.check.passed else 'Fails'} {headline.code_name(analysis)}, "
            f"utilisation {fixed(float(analysis.check.utilisation))}"
        )
        good = verdict.good if analysis.check.passed else False
        result.append(beta._replace(detail=f"{headline.standing(analysis)}\n{code}\n{beta.detail}", good=good))
    if STRENGTHS.keys() <= found.keys():
        beam = next(iter(found.values())).case.beam
        what = "span" if beam.left_span or beam.right_span else "beam"
        whole, rho = whole_beam(*(found[name] for name in STRENGTHS))
        detail = (
            f"P_f {odds(special.ndtr(-whole))}\nThe weakest two are correlated by {fixed(rho)} through what they share"
        )
        result.append(
            Card(
                f"Whole {what}: {listed([state.noun for state in STRENGTHS.values()], 'or')}",
                *((f"β = {fixed(whole)}", detail) if np.isfinite(whole) else ("No β", "It needs a β for each")),
            )
        )
    return result


def in_one_sentence(case: Case, found: dict[str, Analysis]) -> str:
    """The code check and the targets of the whole beam, and whatever they do not cover."""
    if not found:
        return "This beam was not assessed."

    def states(test: Callable[[Analysis], object]) -> str:
        return listed([analysis.limit_state.noun for analysis in found.values() if test(analysis)])

    code = headline.code_name(next(iter(found.values())))
    failing, below = states(lambda each: not each.check.passed), states(lambda each: each.standing == BELOW)
    unknown = states(lambda each: each.standing == NO_RESULT)
    by_code = f"fails {code} in {failing}" if failing else f"passes {code}"
    by_target = f"is below its target β in {below}" if below else "meets its target β"
    if unknown and not below:
        by_target = f"has no β in {unknown}"
    subject = "This span" if case.beam.left_span or case.beam.right_span else "This beam"
    sentence = f"{subject} {by_code} {'and' if bool(failing) == bool(below or unknown) else 'but'} {by_target}"
    reasons = why_open(
        each for analysis in found.values() for each in analysis.findings if each.kind != "not_converged"
    )
    reasons += [f"{state.noun} was not assessed" for name, state in RANDOM.items() if name not in found]
    return f"{sentence}; this is not conclusive, because {listed(reasons)}." if reasons else f"{sentence}."


def governing(found: dict[str, Analysis]) -> str:
    margins = {state: float(a.believed) - a.target for state, a in found.items() if np.isfinite(a.believed)}
    if not margins:
        return "No limit state has a β."
    state = min(margins, key=margins.__getitem__)
    side = "above" if margins[state] >= 0 else "below"
    among = "" if len(margins) == len(RANDOM) else " among those with a β"
    what = f"{STATES[state].label}{where}," if (where := headline.where(found[state])) else STATES[state].label
    return f"{what} governs the reliability{among}: its β is {fixed(abs(margins[state]))} {side} its target."


def warnings(case: Case, found: dict[str, Analysis]) -> list[str]:
    """Each note once, after the limit states that it is for."""
    states: dict[str, list[str]] = {}
    for name, analysis in found.items():
        for text in headline.warnings(analysis):
            states.setdefault(text, []).append(STATES[name].noun)
    notes = [
        f"{' and '.join(labels).capitalize()}: {text}" if len(labels) < len(RANDOM) else text
        for text, labels in states.items()
    ]
    return notes + worded(filter(None, (state.missing_input(case.beam) for state in RANDOM.values())))


def places(case: Case, found: dict[str, Analysis]) -> Listing | None:
    """For a beam with `spans`: each of them and each support, from left to right."""
    if not case.beam.spans:
        return None
    layout = layout_of(case.beam)
    order = {2 * bay + 1: name for bay, name in bay_names(case.beam, layout).items()}
    order |= {2 * joint: steel.place for joint, steel in top_steel(case.beam, layout).items()}
    rows = [
        {"Place": capitalised(name)} | {each.limit_state.label: _of_a_place(each, name) for each in found.values()}
        for _, name in sorted(order.items())
    ]
    return Listing("Place by place: β, and the utilisation", pd.DataFrame(rows))


def _of_a_place(analysis: Analysis, name: str) -> str:
    if (part := analysis.parts.get(name)) is None:
        return ""
    good = headline.tick(bool(part.check.passed) and part.standing != BELOW, analysis.findings)
    beta = f"β {fixed(part.believed)}" if np.isfinite(part.believed) else "no β"
    return f"{_SIGNS[good]}{beta}, {fixed(float(part.check.utilisation))}"


def envelopes(found: dict[str, Analysis]) -> dict[str, Envelope]:
    drawn = {name: each for name, each in found.items() if each.random_state.has_envelope}
    return {name: envelope_of(each) for name, each in drawn.items() if has_length(each.case.beam)}
