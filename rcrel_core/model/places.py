"""A beam's supports, spans and overhangs, with their names and their steel."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ..mechanics.layout import Layout
from ..mechanics.spans import TWO_SECTIONS
from ..numeric import Real, anywhere
from .beam import Beam
from .fields import LISTS, SPAN_NAMES, SUPPORT_NAMES
from .loads import layout_of, load_names, sags_at_As

_Area = TypeVar("_Area")


class Steel(NamedTuple, Generic[_Area]):
    """The main bars of one place."""

    place: str  # the name of its part in a result
    field: str  # the input that gives them, or would
    area: _Area


def named(place: str) -> str:
    """As a sentence has it: "the span", but "span 2"."""
    return place if place[-2:-1] == " " else f"the {place}"


def bay_names(beam: Beam, layout: Layout) -> dict[int, str]:
    """Of those that are checked."""
    if beam.spans is None:
        return {layout.checked[0]: "span"}
    numbers, overhangs = iter(SPAN_NAMES), ("left overhang", "right overhang")
    return {
        index: f"span {next(numbers)}" if bay.free is None else overhangs[bay.free]
        for index, bay in enumerate(layout.bays)
    }


def bottom_steel(beam: Beam, layout: Layout) -> dict[int, Steel[Real | None]]:
    """By bay, for every checked span that can sag."""
    spans = [(bay, name) for bay, name in bay_names(beam, layout).items() if layout.bays[bay].free is None]
    if beam.As_spans is not None:
        steel: list[tuple[str, Real | None]] = list(zip(LISTS["As_spans"], beam.As_spans, strict=False))
    else:
        steel = [("As", beam.As) if sags_at_As(beam) else ("As_span", beam.As_span)] * len(spans)
    return {bay: Steel(name, *own) for (bay, name), own in zip(spans, steel, strict=True)}


def top_steel(beam: Beam, layout: Layout) -> dict[int, Steel[Real]]:
    """By joint, for every support of a checked bay. The two ends of a single span share one name."""
    ends = sorted({joint for bay in layout.checked for joint in (bay, bay + 1) if layout.is_support(joint)})
    steel = {}
    for index, joint in enumerate(ends):
        steel[joint] = Steel("support" if beam.spans is None else f"support {SUPPORT_NAMES[index]}", "As", beam.As)
        if beam.As_supports is not None:
            area = beam.As_supports[index]
            area = np.where(layout.hogs(joint) | (area > 0), area, beam.As)[()]  # a pinned end may have none
            steel[joint] = Steel(steel[joint].place, LISTS["As_supports"][index], area)
    return steel


def steel_in_use(beam: Beam) -> list[Steel[Real]]:
    """That of every place which bends, where it is given."""
    layout = layout_of(beam)
    top = [steel for joint, steel in top_steel(beam, layout).items() if anywhere(layout.hogs(joint))]
    bottom = bottom_steel(beam, layout).values()
    return [*top, *(Steel(place, field, area) for place, field, area in bottom if area is not None)]


def has_two_sections(beam: Beam) -> bool:
    """Whether the steel in a span is another than As."""
    return beam.support in TWO_SECTIONS or beam.spans is not None


def span_is_checked(beam: Beam) -> bool:
    has_steel = beam.As_span is not None or beam.As_spans is not None
    return not has_two_sections(beam) or (has_steel and load_names(beam, "M_span") is not None)
