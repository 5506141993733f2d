"""The moments, shears and sag of one span under its loads and end moments, in kN and m. Sagging is positive."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..numeric import Real, highest, pick

TWO_SECTIONS = ("fixed", "propped", "continuous")  # they hog over a support and sag in the span
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5


class Loads(NamedTuple):
    """Something of each kind of load: its size, its effect, or a factor on it."""

    permanent: Real
    imposed: Real
    snow: Real = 0.0

    def times(self, weights: "Loads") -> "Loads":
        return Loads(*(part * weight for part, weight in zip(self, weights, strict=True)))

    def total(self, weights: "Loads") -> Real:
        return self.permanent * weights.permanent + self.imposed * weights.imposed + self.snow * weights.snow

    def adverse(self) -> "Loads":
        """Effects, less that of any snow which would relieve them."""
        return self._replace(snow=np.maximum(self.snow, 0))


UNFACTORED = Loads(1.0, 1.0, 1.0)


class Diagram(NamedTuple):
    """One load on a span, with the end moments that it causes."""

    length: Real
    at: Real  # of the point load, from the left
    line: Real
    point: Real
    left: Real
    right: Real

    def plus(self, other: "Diagram", weight: Real = 1.0) -> "Diagram":
        sizes = (mine + weight * theirs for mine, theirs in zip(self[2:], other[2:], strict=True))
        return Diagram(self.length, self.at, *sizes)

    def moment(self, x: Real) -> Real:
        L, near, far = self.length, np.minimum(x, self.at), np.maximum(x, self.at)
        free = self.line * x * (L - x) / 2 + self.point * near * (L - far) / L
        return free + self.left + (self.right - self.left) * x / L

    def end_shear(self, right: bool, inset: Real = 0.0) -> Real:
        """Upward at that end, `inset` from it. A point load that stands just there still counts."""
        L, from_moments = self.length, (self.right - self.left) / self.length
        gap = L - self.at if right else self.at
        from_point = self.point * ((L - gap) / L - (gap < inset))
        return self.line * (L / 2 - inset) + from_point + (-from_moments if right else from_moments)

    def shear(self, x: Real) -> Real:
        return self.end_shear(right=False) - self.line * x - self.point * (x > self.at)

    def peak(self) -> Real:
        """Where the moment is highest, which is where the shear changes sign."""
        reaction, line = self.end_shear(right=False), np.maximum(self.line, 1e-12)
        x = np.maximum(np.minimum(reaction / line, self.at), (reaction - self.point) / line)
        return np.minimum(np.maximum(x, 0), self.length)

    def sagging_zone(self) -> tuple[Real, Real]:
        """Where it starts and ends; both at the peak if nothing sags.

        The moment is the lower of two parabolas, one for each side of the point load.
        """
        reaction, line, peak = self.end_shear(right=False), np.maximum(self.line, 1e-6), self.peak()
        start: Real = 0.0
        end = self.length
        for height, slope in ((self.left, reaction), (self.left + self.point * self.at, reaction - self.point)):
            root = np.sqrt(np.maximum(slope**2 + 2 * line * height, 0))
            start, end = np.maximum(start, (slope - root) / line), np.minimum(end, (slope + root) / line)
        sags = self.moment(peak) > 0
        return np.where(sags, np.minimum(start, peak), peak), np.where(sags, np.maximum(end, peak), peak)

    def sag(self, x: Real) -> Real:
        """EI times the deflection below the line between the ends."""
        L, near, far = self.length, np.minimum(x, self.at), self.length - np.maximum(x, self.at)
        from_line = self.line * x * (L**3 - 2 * L * x**2 + x**3) / 24
        from_point = self.point * near * far * (L**2 - near**2 - far**2)
        from_ends = x * (L - x) * (self.left * (2 * L - x) + self.right * (L + x))
        return from_line + (from_point + from_ends) / (6 * L)

    def work(self, other: "Diagram", start: Real, end: Real) -> Real:
        """The integral of the two moments' product, which is exact between the kinks under their point loads."""
        kinks = (np.clip(x, start, end) for x in (np.minimum(self.at, other.at), np.maximum(self.at, other.at)))
        points = [(a + share * (b - a), (b - a) / 2) for a, b in pairwise((start, *kinks, end)) for share in _GAUSS]
        return sum(weight * self.moment(x) * other.moment(x) for x, weight in points)


class Diagrams(NamedTuple):
    """One for each kind of load."""

    permanent: Diagram
    imposed: Diagram
    snow: Diagram


def weighted(diagrams: Diagrams, weights: Loads) -> Diagram:
    total = Diagram(diagrams.permanent.length, diagrams.permanent.at, 0.0, 0.0, 0.0, 0.0)
    for diagram, weight in zip(diagrams, weights, strict=True):
        total = total.plus(diagram, weight)
    return total


def worst(effects: Sequence[Loads], weights: Loads) -> Loads:
    return pick(highest([each.total(weights) for each in effects]), effects)
