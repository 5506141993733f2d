"""The moments, shears and sag of one span under its loads and end moments, in kN and m. Sagging is positive."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..numeric import Array, Real, highest, pick

TWO_SECTIONS = ("fixed", "propped", "continuous")  # they hog over a support and sag in the span
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5


class Loads(NamedTuple):
    """Something of each kind of load: its size, its effect, or a factor on it."""

    permanent: Real
    imposed: Real
    snow: Real = 0.0

    def times(self, weights: "Loads") -> "Loads":
        return Loads(self.permanent * weights.permanent, self.imposed * weights.imposed, self.snow * weights.snow)

    def total(self, weights: "Loads") -> Real:
        return self.permanent * weights.permanent + self.imposed * weights.imposed + self.snow * weights.snow

    def adverse(self) -> "Loads":
        """Effects, less that of any snow which would relieve them."""
        return Loads(self.permanent, self.imposed, np.maximum(self.snow, 0))


UNFACTORED = Loads(1.0, 1.0, 1.0)


class Diagram(NamedTuple):
    """One load on a span, with the end moments that it causes."""

    length: Real
    at: Real  # of the point load, from the left
    line: Real
    point: Real
    left: Real
    right: Real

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

    def mirrored(self) -> "Diagram":
        return Diagram(self.length, self.length - self.at, self.line, self.point, self.right, self.left)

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
        arch = x * (L - x)
        from_line = self.line / 24 * arch * (L**2 + arch)
        from_point = self.point * near * far * (L**2 - near**2 - far**2)
        from_ends = arch * (self.left * (2 * L - x) + self.right * (L + x))
        return from_line + (from_point + from_ends) / (6 * L)

    def work(self, others: Sequence["Diagram"], edges: Sequence[Real]) -> Array:
        """The integral of its moment times each other's, between each two edges: shape (others, stretches, ...).

        The others' point loads share one place. Between the kinks under that and its own, Gauss's rule is exact.
        """
        _, *places = np.broadcast_arrays(np.empty(np.broadcast(*self, *chain(*others)).shape), *edges)
        start, end = np.array(places[:-1]), np.array(places[1:])
        kinks = (np.minimum(self.at, others[0].at), np.maximum(self.at, others[0].at))
        pieces = np.array([start, *(np.minimum(np.maximum(x, start), end) for x in kinks), end])
        width = pieces[1:] - pieces[:-1]
        x = pieces[:-1] + np.multiply.outer(_GAUSS, width)
        own = width / 2 * self.moment(x)
        return np.array([own * other.moment(x) for other in others]).sum(axis=(1, 2))


class Diagrams(NamedTuple):
    """One for each kind of load."""

    permanent: Diagram
    imposed: Diagram
    snow: Diagram


def weighted(diagrams: Diagrams, weights: Loads) -> Diagram:
    permanent, imposed, snow = diagrams
    sizes = (Loads(*each).total(weights) for each in zip(permanent[2:], imposed[2:], snow[2:], strict=True))
    return Diagram(permanent.length, permanent.at, *sizes)


def worst(effects: Sequence[Loads], weights: Loads) -> Loads:
    return pick(highest([each.total(weights) for each in effects]), effects)
