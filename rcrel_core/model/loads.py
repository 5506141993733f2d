"""A beam's loads: along it, or as given moments and shears."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ..caching import remembered
from ..errors import InputError
from ..mechanics.layout import NO_LENGTH, Bay, Layout
from ..mechanics.member import SUPPORTS
from ..mechanics.spans import Loads
from ..mechanics.spots import Spot, worst_effects
from ..messages import Message
from ..numeric import Flag, Real, anywhere
from .beam import Beam, given
from .faults import GIVEN_EFFECTS, LINE_AND_POINT_LOADS

_NEAR = 1e-6  # m: rounding in a sum of spans
CONCRETE_WEIGHT = 25e-6  # kN/m per mm² of section


def own_weight(beam: Beam) -> Real:
    """The line load, kN/m, that `self_weight` adds."""
    area = beam.b * beam.h
    if beam.bf is not None and beam.hf is not None:
        area = beam.b * (beam.h - beam.hf) if beam.self_weight == "web" else area + (beam.bf - beam.b) * beam.hf
    return CONCRETE_WEIGHT * area if beam.self_weight else 0.0


def line_loads(beam: Beam) -> Loads:
    permanent, imposed, snow = (0.0 if load is None else load for load in (beam.gk, beam.qk, beam.sk))
    return Loads(permanent + own_weight(beam), imposed, snow)


def point_place(beam: Beam) -> Real:
    """From the first support."""
    first = beam.spans[0] if beam.spans else 1.0 if beam.span is None else beam.span
    return beam.Px if beam.Px is not None else first if beam.support == "cantilever" else first / 2


@remembered
def layout_of(beam: Beam) -> Layout:
    point = Loads(*(0.0 if load is None else load for load in (beam.Pg, beam.Pq)))
    bays, held = _of_spans(beam, beam.spans) if beam.spans else _of_one_span(beam)
    return Layout(bays=tuple(bays), held=tuple(held), line=line_loads(beam), point=point)


def _of_one_span(beam: Beam) -> tuple[list[Bay], list[Flag]]:
    span = Bay(1.0 if beam.span is None else beam.span, point_place(beam), True)
    if beam.support == "cantilever":
        return [span._replace(free=1)], [False, False]
    if beam.support != "continuous":
        return [span], list(SUPPORTS[beam.support].held)
    lengths = [0.0 if length is None else length for length in (beam.left_span, beam.right_span)]
    left, right = (Bay(np.maximum(length, NO_LENGTH), 0.0, False, checked=False) for length in lengths)
    return [left, span, right], [False, lengths[0] > 0, lengths[1] > 0, False]


def _of_spans(beam: Beam, spans: Sequence[Real]) -> tuple[list[Bay], list[Flag]]:
    lengths: list[tuple[Real, int | None]] = [(length, None) for length in spans]
    held: list[Flag] = [False, *[True] * (len(spans) - 1), False]
    x = point_place(beam)
    if beam.left_overhang is not None and anywhere(beam.left_overhang):
        lengths, held, x = [(beam.left_overhang, 0), *lengths], [False, *held], x + beam.left_overhang
    if beam.right_overhang is not None and anywhere(beam.right_overhang):
        lengths, held = [*lengths, (beam.right_overhang, 1)], [*held, False]
    bays: list[Bay] = []
    for length, free in lengths:  # a point load on a support lies on no bay, but one at a tip does
        inside = (x > (-_NEAR if free == 0 else _NEAR)) & (x < length + (_NEAR if free == 1 else -_NEAR))
        span = np.maximum(length, NO_LENGTH)
        bays.append(Bay(span, np.minimum(np.maximum(x, 0), span), inside, free=free))
        x = x - length
    return bays, held


def has_length(beam: Beam) -> bool:
    return beam.span is not None or beam.spans is not None


def has_any(beam: Beam, *names: str) -> bool:
    return any(getattr(beam, name) is not None for name in names)


def load_names(beam: Beam, effect: str) -> tuple[str, str] | None:
    """The pair of inputs that gives the moment ("M", or "M_span" in the span) or the shear ("V"), if there is one."""
    if has_any(beam, *GIVEN_EFFECTS[effect]):
        return GIVEN_EFFECTS[effect][:2]
    # Beside given effects, a snow load alone does not describe the beam.
    only_snow = beam.sk is not None and not has_any(beam, *chain(*GIVEN_EFFECTS.values()))
    return ("gk", "qk") if only_snow or has_any(beam, *LINE_AND_POINT_LOADS) else None


def has_snow(beam: Beam) -> bool:
    return any(anywhere(getattr(beam, name)) for name in ("sk", "Msnow", "Msnow_span", "Vsnow"))


def characteristic(beam: Beam, effect: str, layout: Layout, spots: Sequence[Spot]) -> Loads:
    """The given effects, or else the worst at these spots, in kN and m. A snow line load adds to given ones."""
    if load_names(beam, effect) is None:
        permanent, imposed, _ = GIVEN_EFFECTS[effect]
        text, names = "`{permanent}` and `{imposed}` are missing", {"permanent": permanent, "imposed": imposed}
        raise InputError(Message("missing", text, names, "give them, or `gk` and `qk`"), permanent)
    if not has_any(beam, *GIVEN_EFFECTS[effect]):
        return worst_effects(layout, tuple(spots))
    values = given(beam)
    permanent, imposed, snow = (values.get(name, 0.0) for name in GIVEN_EFFECTS[effect])
    if beam.sk is not None:
        snowed = replace(layout, line=Loads(0.0, 0.0, beam.sk), point=Loads(0.0, 0.0))
        snow = snow + worst_effects(snowed, tuple(spots)).snow
    return Loads(permanent, imposed, snow)


def greatest_in(beam: Beam, effect: str, layout: Layout, bay: int) -> Loads:
    """The characteristic moments ("M" at the section of As, or "M_span") or shears ("V") of one bay."""
    if effect == "M_span" or (effect == "M" and sags_at_As(beam)):
        return characteristic(beam, effect, layout, [Spot(bay, "sagging")])
    return characteristic(
        beam, effect, layout, [Spot(bay, "shear" if effect == "V" else "hogging", side) for side in (0, 1)]
    )


def sags_at_As(beam: Beam) -> bool:
    """Whether As is the bottom steel, as it is in a simple beam alone."""
    return beam.support == "simple" and beam.spans is None


def load_effects(beam: Beam, effect: str) -> tuple[Real, Real]:
    """The permanent and the imposed of `greatest_in`, for a beam of one span."""
    layout = layout_of(beam)
    return greatest_in(beam, effect, layout, layout.checked[0])[:2]
