"""A beam's loads: on its span, or as given moments and shears."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np

from ..errors import InputError
from ..mechanics.spans import UNFACTORED, Loads, Span
from ..messages import Message
from ..numeric import Real
from .beam import Beam, given
from .faults import GIVEN_EFFECTS, LINE_AND_POINT_LOADS, SPAN_LOADS

CONCRETE_WEIGHT = 25e-6  # kN/m per mm² of section


def own_weight(beam: Beam) -> Real:
    """The line load, kN/m, that `self_weight` adds."""
    area = beam.b * beam.h
    if beam.bf is not None and beam.hf is not None:
        area = beam.b * (beam.h - beam.hf) if beam.self_weight == "web" else area + (beam.bf - beam.b) * beam.hf
    return CONCRETE_WEIGHT * area if beam.self_weight else 0.0


def span_of(beam: Beam) -> Span:
    v = dict.fromkeys((*SPAN_LOADS, "left_span", "right_span"), 0.0) | {"span": 1.0} | given(beam)
    return Span(
        support=beam.support,
        length=v["span"],
        line=Loads(v["gk"] + own_weight(beam), v["qk"], v["sk"]),
        point=Loads(v["Pg"], v["Pq"]),
        at=v.get("Px", v["span"] if beam.support == "cantilever" else v["span"] / 2),
        neighbours=(v["left_span"], v["right_span"]),
    )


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
    return any(np.any(getattr(beam, name)) for name in ("sk", "Msnow", "Msnow_span", "Vsnow"))


def characteristic(beam: Beam, effect: str, on_span: Callable[[Span], Loads]) -> Loads:
    """The given effects, or else those of the span's loads, in kN and m. A snow line load adds to given ones."""
    if load_names(beam, effect) is None:
        permanent, imposed, _ = GIVEN_EFFECTS[effect]
        text, names = "`{permanent}` and `{imposed}` are missing", {"permanent": permanent, "imposed": imposed}
        raise InputError(Message("missing", text, names, "give them, or `gk` and `qk`"), permanent)
    if not has_any(beam, *GIVEN_EFFECTS[effect]):
        return on_span(span_of(beam))
    values = given(beam)
    permanent, imposed, snow = (values.get(name, 0.0) for name in GIVEN_EFFECTS[effect])
    if beam.sk is not None:
        snow = snow + on_span(replace(span_of(beam), line=Loads(0.0, 0.0, beam.sk), point=Loads(0.0, 0.0))).snow
    return Loads(permanent, imposed, snow)


def load_effects(beam: Beam, effect: str) -> tuple[Real, Real]:
    """Characteristic permanent and imposed moments ("M" at the section of As, or "M_span") or shears ("V")."""
    sags = effect == "M_span" or beam.support == "simple"
    place: Callable[[Span, Loads], Loads] = Span.shear if effect == "V" else Span.sagging if sags else Span.hogging
    return characteristic(beam, effect, lambda span: place(span, UNFACTORED))[:2]
