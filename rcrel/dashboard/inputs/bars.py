"""An area of steel as a count of equal bars and their size."""

import streamlit as st

from rcrel.bars import bar_area
from rcrel.dashboard.shell import session
from rcrel.figures import units
from rcrel.figures.drawing import DIAMETERS
from rcrel.us_units import US_BARS
from rcrel_core.model.fields import FIELDS

from .changes import set_number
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
        area = session.document()["beam"].get(name, 0.0)
        held_count, held_size = bars_of(area)
        count, size = count or held_count, size or held_size
        size = size or min(sizes, key=lambda size: abs((count or usual) * sizes[size] - area))
        count = count or min(max(round(area / sizes[size]), usual), _COUNTS[-1])
        st.session_state[f"bars-{name}"] = (count, size)
        set_number(name, count * sizes[size])

    label, (count, size) = FIELDS[name].label, bars_of(area)
    counts, names = {count: str(count) for count in _COUNTS}, dict(zip(sizes, sizes, strict=True))
    mark = "#" if units.is_us() else "Ø"
    return (
        select(f"count_{name}", f"{label}: number of {word}", count, counts, choose, empty="n"),
        select(f"size_{name}", f"{label}: bar size", size, names, lambda size: choose(size=size), empty=mark),
    )
