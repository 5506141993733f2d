"""An area of steel as a count of equal bars and their size."""

from contextlib import suppress
from math import pi

import streamlit as st

from rcrel.bars import bar_area
from rcrel.dashboard.shell import session
from rcrel.figures import units
from rcrel.us_units import US_BARS
from rcrel_core.errors import InputError
from rcrel_core.model.bars import DIAMETERS, bar_diameter
from rcrel_core.model.beam import beam_from
from rcrel_core.model.fields import NUMBERS
from rcrel_core.model.places import steel_in_use

from .changes import inputs, set_number
from .panel import Row, select

_COUNTS = range(1, 21)
_SAME_AREA = 0.5  # mm²: an area rounded to a whole number is still those bars


def bar_rows(name: str, area: float) -> tuple[Row, Row]:
    """Both are blank when no equal bars make the area."""
    usual, word = (2, "legs") if name == "Asv" else (3, "bars")
    sizes = (
        {f"#{number}": one for number, one in US_BARS.items()}
        if units.is_us()
        else {f"Ø{diameter}": bar_area(1, diameter) for diameter in DIAMETERS}
    )

    def bars_of(area: float) -> tuple[int | None, str | None]:
        exact = [(count, size) for size in sizes for count in _COUNTS if abs(count * sizes[size] - area) < _SAME_AREA]
        chosen = st.session_state.get(f"bars-{name}")
        likeliest = min(exact, key=lambda bars: abs(bars[0] - usual - 0.6), default=(None, None))
        return chosen if chosen in exact else likeliest

    def choose(count: int | None = None, size: str | None = None) -> None:
        area = inputs().get(name, 0.0)
        held_count, held_size = bars_of(area)
        count, size = count or held_count, size or held_size
        size = size or min(sizes, key=lambda size: abs((count or usual) * sizes[size] - area))
        count = count or min(max(round(area / sizes[size]), usual), _COUNTS[-1])
        st.session_state[f"bars-{name}"] = (count, size)
        set_number(name, count * sizes[size])
        if name not in ("Asv", "Asc"):
            _follow_the_bars(2 * (sizes[size] / pi) ** 0.5)

    label, (count, size) = NUMBERS[name].label, bars_of(area)
    counts, names = {count: str(count) for count in _COUNTS}, dict(zip(sizes, sizes, strict=True))
    mark = "#" if units.is_us() else "Ø"
    return (
        select(f"count_{name}", f"{label}: number of {word}", count, counts, choose, empty="n"),
        select(f"size_{name}", f"{label}: bar size", size, names, lambda size: choose(size=size), empty=mark),
    )


def _follow_the_bars(diameter: float) -> None:
    """An exposure takes the chosen size. It is written there only if the areas alone do not tell it."""
    if exposure := {key: value for key, value in (session.document().get("exposure") or {}).items() if key != "bar"}:
        with suppress(InputError):
            beam = beam_from(session.document()["beam"])
            told, only = bar_diameter({}, beam), len({each.field for each in steel_in_use(beam)}) == 1
            misread = diameter < told - 0.1 or (only and diameter > told + 0.1)
            session.update(exposure=exposure | ({"bar": round(diameter, 1)} if misread else {}))
