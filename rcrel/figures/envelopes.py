"""The design moments and shears along the span, against the resistance, with β at each critical section."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from rcrel_core.assessment.analysis import BELOW, Analysis
from rcrel_core.codes import Code
from rcrel_core.mechanics.spans import UNFACTORED, Diagram, Diagrams, Loads, Span
from rcrel_core.model.deflected import uniform_load_between
from rcrel_core.model.sections import Section, span_is_checked
from rcrel_core.numeric import Array

from . import headline
from .exhibits import Axis, Envelope

_STATIONS = 49


def envelope_of(analysis: Analysis) -> Envelope:
    """For a limit state that has one, of one beam that has a span."""
    sections, state = [each for each in analysis.sections if isinstance(each, Section)], analysis.random_state
    span = sections[0].span
    length, is_shear = float(span.length), state.effect == "V"
    # Twice at the point load, where the shear steps.
    xs = np.sort(np.r_[np.linspace(0, length, _STATIONS), span.at, min(span.at + 1e-9, length)])
    high, low = _edges(sections, analysis.code, xs)
    pieces, marks = [], []
    for section in sections:
        part = analysis.parts[section.name]
        resistance, action = float(part.check.resistance), float(part.check.action)
        if is_shear:
            sides = [side for side, counts in enumerate(section.ends) if counts]
            sides = [0] if span.support == "cantilever" else sides
            reach = length if span.support == "cantilever" else length / 2
            pieces += [((0, reach), resistance) if side == 0 else ((reach, length), -resistance) for side in sides]
            right = max(sides, key=lambda side: round(-low[-1] if side else high[0], 6))
            x, sign = (length - section.insets[1], -1) if right else (section.insets[0], 1)
        elif section.name == "span":
            pieces.append(((0, length), resistance))
            x, sign = xs[high.argmax()], 1
        else:
            reach = length if span.support == "cantilever" else 0.3 * length
            ends = zip(((0, reach), (length - reach, length)), span.held, strict=True)
            pieces += [(stretch, -resistance) for stretch, held in ends if held]
            x, sign = (length if low[-1] < low[0] - 1e-6 else 0), -1
        beta = f"β = {part.believed:z.2f}".replace("-", "−") if np.isfinite(part.believed) else "no β"
        good = headline.tick(bool(part.check.passed) and part.standing != BELOW, analysis.findings)
        marks.append((float(x), sign * action, f"{section.name.capitalize()}: {beta}", good))
    mark_xs, mark_values, labels, verdicts = zip(*marks, strict=True)
    shape = ", drawn as from a uniform load" if any(section.given for section in sections) else ""
    unchecked = "" if is_shear or span_is_checked(analysis.case.beam) else "; the span is not checked"
    return Envelope(
        f"Design {state.quantity.lower()} against the resistance{shape}{unchecked}",
        Axis("Along the span", "m"),
        Axis(state.quantity if is_shear else "Sagging moment", state.unit),
        xs,
        high,
        low,
        np.array([x for (start, end), _ in pieces for x in (start, end, np.nan)], dtype=float),
        np.array([y for _, value in pieces for y in (value, value, np.nan)], dtype=float),
        np.array(mark_xs),
        np.array(mark_values),
        list(labels),
        list(verdicts),
        end_conditions(span),
        span.at if sum(span.point) > 0 else None,
    )


def end_conditions(span: Span) -> tuple[str, str]:
    held = "continuous" if span.support == "continuous" else "fixed"
    loose = "free" if span.support == "cantilever" else "pinned"
    return held if span.held[0] else loose, held if span.held[1] else loose


def _edges(sections: Sequence[Section], code: Code, xs: Array) -> tuple[Array, Array]:
    """The highest and the lowest effect at each station, over the code's combinations and the load patterns."""
    effect = Diagram.shear if sections[0].effect == "V" else Diagram.moment
    if any(section.given for section in sections):
        effects = Loads(*(effect(diagram, xs) for diagram in _uniform_loads(sections)))
        adding, opposing = effects, effects.times(Loads(-1, -1, -1))
    else:
        adding = sections[0].span.envelope(lambda diagram: effect(diagram, xs))
        opposing = sections[0].span.envelope(lambda diagram: -effect(diagram, xs))
    high, low = (reduce(np.maximum, map(effects.total, code.combinations)) for effects in (adding, opposing))
    return np.asarray(high), -np.asarray(low)


def _uniform_loads(sections: Sequence[Section]) -> Diagrams:
    """Those that would cause the given effects."""
    if len(sections) == 2:
        return uniform_load_between(*sections)
    (section,) = sections
    unit = replace(section.span, line=Loads(1.0, 0.0), point=Loads(0.0, 0.0))
    per_load = section.find(unit, UNFACTORED).permanent or 1.0
    return Diagrams(*(unit.diagram(size / per_load, 0.0, (size / per_load,) * 2) for size in section.characteristic))
