"""The bars that an area of steel is made of, whose diameter decides how fast it rusts away."""

import numpy as np

from ..numeric import Array, Real
from .beam import Beam
from .exposure import Exposure
from .places import steel_in_use

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 22, 25, 28, 32, 36, 40)
_MOST_BARS = 20
_ROUNDING = 0.6  # mm²: an area rounded to a whole number is still those bars
_USUAL_COUNT = 4  # of bars whose area is that of no whole number of any size


def equal_bars(area: Real, usual_count: int = 3) -> tuple[Array, Array]:
    """The count and the diameter that make this area, nearest the usual count; NaN where none do."""
    diameters = np.array(DIAMETERS, dtype=float)
    counts, exact = _whole_number_of(np.asarray(area)[..., None], diameters)
    best = np.where(exact, np.abs(counts - usual_count - 0.6), np.inf).argmin(axis=-1)
    found = np.where(exact.any(axis=-1), 1, np.nan)
    return found * np.take_along_axis(counts, best[..., None], axis=-1)[..., 0], found * diameters[best]


def _whole_number_of(area: Real, diameter: Real) -> tuple[Array, Array]:
    one = np.pi * diameter**2 / 4
    count = np.round(area / one)
    return count, (count >= 1) & (count <= _MOST_BARS) & (np.abs(count * one - area) < _ROUNDING)


def thinnest_bar(beam: Beam, unless: float) -> Array:
    """Of the places whose steel is plainly some bars, and could not be bars of the diameter `unless`."""
    thinnest = np.asarray(np.inf)
    for area in (steel.area for steel in steel_in_use(beam)):
        count, exact = _whole_number_of(area, unless)
        at_most = np.sqrt(2 * area / np.pi)  # there are two at least
        thinnest = np.fmin(thinnest, np.where(exact & (count >= 2), np.nan, np.fmin(_main_bars(area), at_most)))
    return thinnest


def _main_bars(area: Real) -> Array:
    """One bar, or a great many thin ones, is a coincidence."""
    count, diameter = equal_bars(area)
    return np.where((count >= 2) & (count <= 8), diameter, np.nan)


def bar_diameter(exposure: Exposure, beam: Beam) -> Real:
    """The exposure's own, or else that of the beam's thinnest main bars."""
    if "bar" in exposure:
        return exposure["bar"]
    thinnest = np.asarray(float(DIAMETERS[-1]))
    for area in (steel.area for steel in steel_in_use(beam)):
        plain, usual = _main_bars(area), np.clip(np.sqrt(4 * area / _USUAL_COUNT / np.pi), 8, 32)
        thinnest = np.minimum(thinnest, np.where(np.isnan(plain), usual, plain))
    return thinnest[()]


def usual_stirrup(area: Real) -> Real:
    return np.clip(np.round(np.sqrt(2 * np.abs(area) / np.pi)), 6, 12)


def stirrup_diameter(exposure: Exposure, beam: Beam) -> Real:
    return exposure.get("stirrup") or usual_stirrup(beam.Asv)
