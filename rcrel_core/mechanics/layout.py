"""Elastic analysis of a whole beam of uniform stiffness, by the three-moment equation, in kN and m.

Every kind of support is a row of bays. A bay is a span or an overhang, and joint i lies at the left of bay i.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ..numeric import Flag, Real
from .spans import Diagram, Diagrams, Loads

Pattern = tuple[bool, ...]  # which bays carry their imposed load
NO_LENGTH = 1e-9  # of a neighbour or an overhang that some beams of a batch lack


def worst_patterns(count: int, bay: int) -> list[Pattern]:
    """All that can be worst for something in this bay.

    The loads on one side of it bend it in one shape, whose sign changes from each bay to the next.
    """
    patterns = (
        tuple(own if each == bay else (each - bay) % 2 == (left if each < bay else right) for each in range(count))
        for own, left, right in product((True, False), (0, 1), (0, 1))
    )
    return list(dict.fromkeys(patterns)) if count > 1 else [(True,)]


def alternate(count: int, bay: int) -> Pattern:
    """This bay and every second one, which deflects it most."""
    return tuple((each - bay) % 2 == 0 for each in range(count))


def all_or_alternate(count: int, bay: int) -> list[Pattern]:
    return [(True,) * count, alternate(count, bay), alternate(count, bay + 1)] if count > 1 else [(True,)]


class Arrangement(NamedTuple):
    """How loads may lie on the bays. By default only the imposed load moves, to wherever it is worst."""

    patterns: Callable[[int, int], list[Pattern]] = worst_patterns
    unloaded: float | None = None  # the factor on the permanent load of an unloaded bay, which then has no snow either


ANYWHERE = Arrangement()


class Bay(NamedTuple):
    length: Real
    at: Real  # of the point load, from its left
    has_point: Flag
    checked: bool = True  # a neighbour is only there for what it does to the span
    free: int | None = None  # of an overhang: 0 if its left end is the tip, and 1 if its right


@dataclass(frozen=True, kw_only=True)
class Layout:
    bays: tuple[Bay, ...]
    held: tuple[Flag, ...]  # at each joint: whether a wall or the next span resists its turning
    line: Loads  # on every bay
    point: Loads
    pattern: Pattern | None = None  # the only one, as in a load test

    @property
    def checked(self) -> list[int]:
        return [index for index, bay in enumerate(self.bays) if bay.checked]

    @property
    def is_uniform(self) -> bool:
        """Every load has the same diagram, so the critical places do not depend on their sizes."""
        return len(self.bays) == 1 and not (np.any(self.point.permanent) or np.any(self.point.imposed))

    def is_support(self, joint: int) -> bool:
        return not any(bay.free == side for bay, side in self._beside(joint))

    def hogs(self, joint: int) -> Flag:
        """Whether the beam is held there, or an overhang begins."""
        hogs = self.held[joint]
        for bay, side in self._beside(joint):
            hogs = hogs | ((bay.free == 1 - side) & (bay.length > NO_LENGTH))
        return hogs

    def ends_at(self, joint: int) -> list[tuple[int, int]]:
        """The bays that meet there, each with its side: 0 for its left end, and 1 for its right."""
        return [(joint - side, side) for side in (1, 0) if 0 <= joint - side < len(self.bays)]

    def checked_ends(self, joint: int) -> list[tuple[int, int]]:
        return [(bay, side) for bay, side in self.ends_at(joint) if self.bays[bay].checked]

    def _beside(self, joint: int) -> list[tuple[Bay, int]]:
        return [(self.bays[index], side) for index, side in self.ends_at(joint)]

    def stretched(self, ratio: Real) -> "Layout":
        bays = (bay._replace(length=ratio * bay.length, at=ratio * bay.at) if bay.checked else bay for bay in self.bays)
        return replace(self, bays=tuple(bays))

    def loadings(self, bay: int, arrangement: Arrangement = ANYWHERE, factor: Real = 1.0) -> list[list[Diagrams]]:
        """Every bay's diagrams, in each pattern that matters to this one. `factor` is that on the permanent load."""
        patterns = [self.pattern] if self.pattern else arrangement.patterns(len(self.bays), bay)
        relief = None if arrangement.unloaded is None else np.minimum(arrangement.unloaded / factor, 1)
        return [self.under(pattern, relief) for pattern in patterns]

    def under(self, pattern: Pattern, relief: Real | None = None) -> list[Diagrams]:
        """`relief` is the share of its permanent load that an unloaded bay keeps."""
        everywhere = (True,) * len(pattern)
        if relief is None:
            permanent, snow = self._of("permanent", everywhere), self._of("snow", everywhere)
        else:
            permanent = self._loaded("permanent", [1.0 if on else relief for on in pattern])
            snow = self._of("snow", pattern)
        return list(map(Diagrams, permanent, self._of("imposed", pattern), snow))

    @cached_property
    def _solved(self) -> dict[tuple[str, Pattern], list[Diagram]]:
        return {}

    def _of(self, kind: str, pattern: Pattern) -> list[Diagram]:
        if (kind, pattern) not in self._solved:
            self._solved[kind, pattern] = self._loaded(kind, pattern)
        return self._solved[kind, pattern]

    def _loaded(self, kind: str, shares: Sequence[Real]) -> list[Diagram]:
        line, point = getattr(self.line, kind), getattr(self.point, kind)
        return self.restrained(
            [
                Diagram(bay.length, bay.at, share * line, share * point * bay.has_point, 0.0, 0.0)
                for bay, share in zip(self.bays, shares, strict=True)
            ]
        )

    def under_unit_load(self, loaded: int, at: Real) -> list[Diagram]:
        """1 kN in one bay, for the deflection there by virtual work."""
        bare = [Diagram(bay.length, 0.0, 0.0, 0.0, 0.0, 0.0) for bay in self.bays]
        bare[loaded] = bare[loaded]._replace(at=at, point=1.0)
        return self.restrained(bare)

    def restrained(self, loads: Sequence[Diagram]) -> list[Diagram]:
        """The same loads with their end moments: one equation a joint, solved by elimination from the left."""
        follows: list[Real] = [0.0]  # each joint's moment is its `alone`, less this times the next joint's
        alone: list[Real] = [0.0]
        for joint, held in enumerate(self.held):
            lengths: list[Real] = [0.0, 0.0]  # of the span to its right and to its left; a wall is one of no length
            turning: Real = 0.0
            overhung: Real = 0.0
            for index, side in self.ends_at(joint):
                L, at, line, point = loads[index][:4]
                gap = L - at if side else at
                if self.bays[index].free is None:
                    lengths[side] = L
                    turning = turning + line * L**3 / 4 + point * gap * (L - gap) * (2 * L - gap) / L
                elif self.bays[index].free != side:
                    overhung = -line * L**2 / 2 - point * gap
            after, before = lengths
            pivot = 2 * (before + after) - before * follows[-1] + NO_LENGTH**2
            follows.append(held * after / pivot)
            alone.append(overhung - held * (turning + before * alone[-1]) / pivot)
        moments: list[Real] = [0.0]
        for own, share in zip(alone[:0:-1], follows[:0:-1], strict=True):
            moments.insert(0, own - share * moments[0])
        return [load._replace(left=moments[index], right=moments[index + 1]) for index, load in enumerate(loads)]

    def lift(self, joint: int, weights: Loads, arrangement: Arrangement) -> Real:
        """The greatest upward pull on a support. Snow lies only if it adds to that."""
        ends, most = self.ends_at(joint), np.asarray(-np.inf)
        for diagrams in self.loadings(ends[0][0], arrangement, weights.permanent):
            pulls = (-sum(diagrams[bay][kind].end_shear(bool(side)) for bay, side in ends) for kind in range(3))
            most = np.maximum(most, Loads(*pulls).adverse().total(weights))
        return most
