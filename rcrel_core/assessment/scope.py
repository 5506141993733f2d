"""Whether this is a beam that the model and the code are for. Where it is not, a pass is not conclusive."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np

from ..codes.base import Code
from ..mechanics.member import Member
from ..messages import Detail, Finding, Quantity
from ..model.beam import Beam, batch_shape
from ..model.loads import has_any, load_names, span_of
from ..model.members import member_of
from ..numeric import Flag, Real

if TYPE_CHECKING:
    from .analysis import Analysis

# The tightest packing that anyone builds, in mm: what is beyond it cannot be drawn with other bars either.
_LEAST_COVER, _LEAST_GAP, _THINNEST_BAR, _THICKEST_BAR = 20.0, 20.0, 6.0, 40.0
_LARGE_EFFECT = 0.05  # of a utilisation
_BETA_PER_SHARE = 7  # the most that β falls for each share by which a utilisation rises, in ordinary beams


def scope_findings(analysis: Analysis) -> Iterator[Finding]:
    beam, code, state = analysis.case.beam, analysis.code, analysis.limit_state
    yield from _crowded_bars(beam)
    if beam.support == "continuous" and not all(section.given for section in analysis.sections):
        yield _lifting(beam, code)
    if beam.span is None:
        return
    m = member_of(beam, code)
    yield from _deep(beam, m, code, in_strength=not state.serviceability)
    if state.effect == "M" and not state.serviceability and beam.bf is None:  # a slab braces the beam
        yield _slender(beam, m, code)
    if state.effect == "M" and beam.bf is not None and np.any(beam.bf > code.widest_flange.of(m)):
        yield _wide_flange(analysis, code.widest_flange.of(m))


def _open(kind: str, beam: Beam, where: Flag, texts: tuple[str, str], remedy: str, **details: Detail) -> Finding:
    """`texts` is what is wrong, and the figures that follow it where there is one beam to quote."""
    text = texts[0] if batch_shape(beam) else "".join(texts)
    return Finding(kind, text, details, remedy, where=where, leaves_open=True)


def _deep(beam: Beam, m: Member, code: Code, in_strength: bool) -> Iterator[Finding]:
    remedy = "the beam formulas do not hold, so use a strut-and-tie model"
    shortest = code.shortest_span.of(m)
    yield _open(
        "deep_beam",
        beam,
        m.length < shortest,
        ("This is a deep beam under {code} (clause {clause})", ", as its span is under {limit:.3g}"),
        remedy,
        code=code.name,
        clause=code.shortest_span.clause,
        limit=Quantity(shortest / 1000, "m"),
    )
    if code.nearest_point_load and in_strength:
        span, nearest = span_of(beam), code.nearest_point_load.of(m) / 1000
        gap = span.at if beam.support == "cantilever" else np.minimum(span.at, span.length - span.at)
        yield _open(
            "deep_beam",
            beam,
            (m.length >= shortest) & (sum(span.point) > 0) & (gap > 0) & (gap < nearest),
            (
                "The point load makes this a deep beam under {code} (clause {clause})",
                ", within {limit:.3g} of a support",
            ),
            remedy,
            code=code.name,
            clause=code.nearest_point_load.clause,
            limit=Quantity(nearest, "m"),
        )


def _slender(beam: Beam, m: Member, code: Code) -> Finding:
    longest = code.longest_unbraced_span.of(m)
    return _open(
        "slender_sideways",
        beam,
        m.length > longest,
        ("The beam may buckle sideways, which is not checked (clause {clause})", ", as its span is over {limit:.3g}"),
        "widen it, or if a slab braces it, give that as its flange",
        clause=code.longest_unbraced_span.clause,
        limit=Quantity(longest / 1000, "m"),
    )


def _wide_flange(analysis: Analysis, widest: Real) -> Finding:
    """It matters where the check made again with the code's width could turn a verdict, or loses much strength."""
    beam, code, own = analysis.case.beam, analysis.code, analysis.check
    narrower = replace(beam, bf=np.minimum(np.asarray(beam.bf), widest))
    if has_any(beam, "gk", "qk", "Pg", "Pq") or load_names(beam, "M") == ("gk", "qk"):  # the slab weighs as before
        narrower = replace(narrower, gk=span_of(beam).line.permanent, self_weight=False)
    allowed = analysis.limit_state.check(narrower, code)
    rise = allowed.utilisation / np.maximum(own.utilisation, 1e-9) - 1
    matters = own.passed & np.logical_not(allowed.passed)
    if not analysis.limit_state.serviceability:
        matters = matters | (rise > _LARGE_EFFECT)
    if analysis.modes:
        spare = analysis.believed - analysis.target
        matters = matters | ((spare >= 0) & (spare < _BETA_PER_SHARE * rise))
    return _open(
        "flange_too_wide",
        beam,
        matters & (np.asarray(beam.bf) > widest),
        ("The flange is wider than {code} counts (clause {clause})", ", which is {limit:.4g}"),
        "give its effective width as `bf`",
        code=code.name,
        clause=code.widest_flange.clause,
        limit=Quantity(widest, "mm"),
    )


def _crowded_bars(beam: Beam) -> Iterator[Finding]:
    """Bars near the top may spread into a flange."""
    top, inset = beam.b if beam.bf is None else beam.bf, beam.h - beam.d
    tension, compression = (beam.b, top) if beam.support == "simple" else (top, beam.b)
    faces = {
        "As": (tension, inset),
        "As_span": (beam.b, inset),
        "Asc": (compression, inset if beam.dc is None else beam.dc),
    }
    for name, (width, depth) in faces.items():
        if (area := getattr(beam, name)) is not None:
            most = most_steel_that_fits(width, depth)
            yield _open(
                "bars_do_not_fit",
                beam,
                area > most,
                ("`{field}` cannot fit so near the face", ", where there is room for at most {limit:.2g}"),
                "set the bars deeper in, as further layers would lie, or widen the beam",
                field=name,
                limit=Quantity(most, "mm²"),
            )


def most_steel_that_fits(width: Real, depth: Real) -> Real:
    """An upper bound on the area of single bars whose centre lies `depth` from the face, in mm² and mm.

    It counts fractions of a bar and of a layer, of the thickest bars that have cover there.
    """
    bar = np.clip(2 * (depth - _LEAST_COVER), _THINNEST_BAR, _THICKEST_BAR)
    gap = np.maximum(bar, _LEAST_GAP)
    abreast = np.maximum((width - 2 * _LEAST_COVER + gap) / (bar + gap), 1)
    layers = 1 + 2 * np.maximum(depth - _LEAST_COVER - bar / 2, 0) / (bar + 2 / 3 * gap)
    return abreast * layers * np.pi * bar**2 / 4


def _lifting(beam: Beam, code: Code) -> Finding:
    pulls = span_of(beam).pulls_on_supports()
    force = reduce(np.maximum, (pull.total(factors) for pull in pulls for factors in code.combinations))
    return _open(
        "support_lifts",
        beam,
        force > 1e-6,
        ("A support lifts under the design loads", ", by {force:.3g}"),
        "these results hold only if it is tied down, and do not hold for an overhang",
        force=Quantity(force, "kN"),
    )
