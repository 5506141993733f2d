"""Exhibits in the units chosen: each axis is converted by the unit in its title."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from . import units
from .envelopes import Envelope
from .exhibits import Bars, Curves, Histograms, Listing, Sensitivity, Series, Surface
from .units import Unit

_Exhibit = TypeVar("_Exhibit")

# For each kind of exhibit: the field that holds an axis's title, and the fields whose numbers lie along it.
_AXES: dict[type, dict[str, tuple[str, ...]]] = {
    Curves: {"x": (), "y": ("levels",)},
    Bars: {"x": ("series", "levels", "base")},
    Histograms: {"x": ("resistance", "load")},
    Envelope: {"x": ("xs", "limit_xs", "mark_xs", "point_at"), "y": ("high", "low", "limits", "marks")},
    Sensitivity: {"hand_title": ("hand_value",)},
    Surface: {"x": ("xs",), "y": ("ys",)},
}


def converted(exhibit: _Exhibit) -> _Exhibit:
    """Doing so twice changes nothing more."""
    if not units.is_us():
        return exhibit
    old: Any = exhibit
    changes: dict[str, Any] = {}
    along: dict[str, Unit] = {}
    for axis, fields in _AXES.get(type(old), {}).items():
        changes[axis], along[axis] = units.heading(getattr(old, axis))
        changes |= {name: _scaled(getattr(old, name), along[axis]) for name in fields}
    if isinstance(old, Curves):
        changes["series"] = [_series(series, along["x"], along["y"]) for series in old.series]
    elif isinstance(old, Surface):
        changes["now"] = tuple(map(_scaled, old.now, along.values()))
    elif isinstance(old, Listing):
        digits = {units.heading(name)[0]: count for name, count in old.digits.items()}
        changes = {"table": units.table(old.table), "digits": digits}
    return replace(old, **changes)


def _series(series: Series, x: Unit, y: Unit) -> Series:
    return series._replace(x=_scaled(series.x, x), y=_scaled(series.y, y), band=_scaled(series.band, y))


def _scaled(numbers: Any, unit: Unit) -> Any:
    if numbers is None or unit.size == 1:
        return numbers
    if isinstance(numbers, dict):
        return {name: _scaled(part, unit) for name, part in numbers.items()}
    if isinstance(numbers, tuple):
        return tuple(_scaled(part, unit) for part in numbers)
    return unit.shown(np.asarray(numbers, dtype=float))
