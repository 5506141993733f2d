"""Elastic analysis of a span of uniform stiffness, in closed form, in kN and m. Sagging is positive."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..numeric import Flag, Real, highest, pick
from .member import SUPPORTS

TWO_SECTIONS = ("fixed", "propped", "continuous")  # they hog over a support and sag in the span


class Loads(NamedTuple):
    """Something of each kind of load: its size, its effect, or a factor on it."""

    permanent: Real
    imposed: Real
    snow: Real = 0.0

    def times(self, weights: "Loads") -> "Loads":
        return Loads(*(part * weight for part, weight in zip(self, weights, strict=True)))

    def total(self, weights: "Loads") -> Real:
        return self.permanent * weights.permanent + self.imposed * weights.imposed + self.snow * weights.snow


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
        """Upward at that end, `inset` from it but short of the point load."""
        L, from_moments = self.length, (self.right - self.left) / self.length
        from_point = self.point * (self.at if right else L - self.at) / L
        return self.line * (L / 2 - inset) + from_point + (-from_moments if right else from_moments)

    def shear(self, x: Real) -> Real:
        return self.end_shear(right=False) - self.line * x - self.point * (x > self.at)

    def peak(self) -> Real:
        """Where the moment is highest, which is where the shear changes sign."""
        reaction, line = self.end_shear(right=False), np.maximum(self.line, 1e-12)
        x = np.maximum(np.minimum(reaction / line, self.at), (reaction - self.point) / line)
        return np.minimum(np.maximum(x, 0), self.length)

    def sag(self, x: Real) -> Real:
        """EI times the deflection below the line between the ends."""
        L, near, far = self.length, np.minimum(x, self.at), self.length - np.maximum(x, self.at)
        from_line = self.line * x * (L**3 - 2 * L * x**2 + x**3) / 24
        from_point = self.point * near * far * (L**2 - near**2 - far**2)
        from_ends = x * (L - x) * (self.left * (2 * L - x) + self.right * (L + x))
        return from_line + (from_point + from_ends) / (6 * L)

    def tip_sag(self) -> Real:
        """EI times the deflection of a cantilever's free end."""
        return self.line * self.length**4 / 8 + self.point * self.at**2 * (3 * self.length - self.at) / 6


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


@dataclass(frozen=True, kw_only=True)
class Span:
    """The neighbours carry the same line loads and have pinned far ends."""

    support: str
    length: Real
    line: Loads
    point: Loads
    at: Real
    neighbours: tuple[Real, Real] = (0.0, 0.0)
    patterned: bool = True  # whether the imposed load may also lie on the neighbours

    @cached_property
    def held(self) -> tuple[Flag, Flag]:
        left, right = self.neighbours
        return (left > 0, right > 0) if self.support == "continuous" else SUPPORTS[self.support].held

    @property
    def is_uniform(self) -> bool:
        """Every load has the same diagram, so the critical places do not depend on their sizes."""
        return self.support != "continuous" and not (np.any(self.point.permanent) or np.any(self.point.imposed))

    def stretched(self, ratio: Real) -> "Span":
        return replace(self, length=ratio * self.length, at=ratio * self.at)

    def diagram(self, line: Real, point: Real = 0.0, beside: tuple[Real, Real] = (0.0, 0.0)) -> Diagram:
        """By the three-moment equation, in which a fixed end is a neighbour of no length."""
        L, a, (held_left, held_right) = self.length, self.at, self.held
        if self.support == "cantilever":
            return Diagram(L, a, line, point, -line * L**2 / 2 - point * a, 0.0)
        if self.support == "simple":
            return Diagram(L, a, line, point, 0.0, 0.0)
        (left, right), from_point = self.neighbours, point * a * (L - a) / L
        load_left = (line * L**3 + beside[0] * left**3) / 4 + from_point * (2 * L - a)
        load_right = (line * L**3 + beside[1] * right**3) / 4 + from_point * (L + a)
        own_left, own_right, shared = 2 * (left + L), 2 * (right + L), L * held_left * held_right
        determinant = own_left * own_right - shared**2
        left_moment = held_left * (shared * load_right - own_right * load_left) / determinant
        right_moment = held_right * (shared * load_left - own_left * load_right) / determinant
        return Diagram(L, a, line, point, left_moment, right_moment)

    @cached_property
    def diagrams(self) -> Diagrams:
        """Permanent load and snow on every span, and imposed load on this one."""
        permanent, imposed, snow = self.line
        return Diagrams(
            self.diagram(permanent, self.point.permanent, (permanent, permanent)),
            self.diagram(imposed, self.point.imposed),
            self.diagram(snow, 0.0, (snow, snow)),
        )

    @cached_property
    def patterns(self) -> list[Diagram]:
        """The imposed load on each neighbour."""
        if self.support != "continuous" or not self.patterned:
            return []
        return [self.diagram(0.0, 0.0, (self.line.imposed, 0.0)), self.diagram(0.0, 0.0, (0.0, self.line.imposed))]

    def envelope(self, effect: Callable[[Diagram], Real]) -> Loads:
        """A variable load acts only where it adds to the effect."""
        permanent, imposed, snow = self.diagrams
        on_each_span = (np.maximum(effect(diagram), 0) for diagram in (imposed, *self.patterns))
        return Loads(effect(permanent), sum(on_each_span), np.maximum(effect(snow), 0))

    def pulls_on_supports(self) -> list[Loads]:
        """The upward pull on each of a continuous beam's supports, with the variable loads where they add to it."""
        permanent, imposed, snow = self.line
        diagrams = (*self.diagrams, *self.patterns)
        beside = ((permanent, permanent), (0.0, 0.0), (snow, snow), (imposed, 0.0), (0.0, imposed))
        pulls = []
        for side, neighbour in enumerate(self.neighbours):
            far, near = [], []
            for diagram, loads in zip(diagrams, beside, strict=False):
                hogging = -(diagram.right if side else diagram.left)
                from_moment, from_load = hogging / np.where(neighbour > 0, neighbour, 1), loads[side] * neighbour / 2
                far.append(from_moment - from_load)
                near.append(-from_moment - from_load - diagram.end_shear(right=bool(side)))
            for of_permanent, *of_variable in (far, near):
                of_imposed, of_snow, *of_patterns = (np.maximum(each, 0) for each in of_variable)
                pulls.append(Loads(of_permanent, of_imposed + sum(of_patterns), of_snow))
        return pulls

    def hogging(self, weights: Loads) -> Loads:
        """At the worse end."""
        return worst([self.envelope(lambda each: -each.left), self.envelope(lambda each: -each.right)], weights)

    def sagging_place(self, weights: Loads) -> Real:
        loaded = [weighted(self.diagrams, weights)]
        for pattern in self.patterns:
            loaded += [each.plus(pattern, weights.imposed) for each in loaded]
        # A short span can sag most at a support, when only the far neighbour is loaded.
        bare = weighted(self.diagrams, weights._replace(imposed=0.0)) if self.patterns else loaded[0]
        loaded += [bare.plus(pattern, weights.imposed) for pattern in self.patterns]
        places = [each.peak() for each in loaded]
        return pick(highest([each.moment(x) for each, x in zip(loaded, places, strict=True)]), places)

    def sagging(self, weights: Loads) -> Loads:
        x = self.sagging_place(weights)
        return self.envelope(lambda each: each.moment(x))

    def shear(
        self, weights: Loads, ends: tuple[Flag, Flag] = (True, True), insets: tuple[Real, Real] = (0, 0)
    ) -> Loads:
        """At the worse of the ends that count."""
        left = self.envelope(lambda each: ends[0] * each.end_shear(False, insets[0]))
        return worst([left, self.envelope(lambda each: ends[1] * each.end_shear(True, insets[1]))], weights)
