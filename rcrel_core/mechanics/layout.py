"""Elastic analysis of a whole beam of uniform stiffness, by the three-moment equation, in kN and m.

Every kind of support is a row of bays. A bay is a span or an overhang, and joint i lies at the left of bay i.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from ..caching import cached_property, remembered
from ..numeric import Array, Flag, Real, abreast, anywhere, spread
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
        return len(self.bays) == 1 and not (anywhere(self.point.permanent) or anywhere(self.point.imposed))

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

    def loadings(self, bay: int, arrangement: Arrangement = ANYWHERE, factor: Real = 1.0) -> Diagrams:
        """Its diagrams in each pattern that matters to it, along a last axis. `factor` is the permanent load's."""
        own = self._patterns(arrangement)[1][bay]
        permanent, imposed, snow = self.in_every_pattern(arrangement, factor)[bay]
        moving = [imposed] if arrangement.unloaded is None else [permanent, imposed, snow]
        moved = [Diagram(each.length, each.at, *(np.asarray(size)[..., own] for size in each[2:])) for each in moving]
        return Diagrams(permanent, moved[0], snow) if len(moved) == 1 else Diagrams(*moved)

    def in_every_pattern(self, arrangement: Arrangement, factor: Real) -> list[Diagrams]:
        """The same of every bay, in all the patterns that matter to any."""
        if arrangement.unloaded is None and arrangement.patterns is worst_patterns:
            return self._anywhere
        return _arranged(self, arrangement, factor)

    @cached_property
    def _anywhere(self) -> list[Diagrams]:
        return _arranged(self, ANYWHERE, 1.0)

    @cached_property
    def from_every_end(self) -> Diagrams:
        """In every pattern, each bay and then its mirror image, along the last axis but one."""
        kinds = (
            [end for each in kind for end in (each, each.mirrored())] for kind in zip(*self._anywhere, strict=True)
        )
        return Diagrams(*(Diagram(*map(abreast, zip(*kind, strict=True))) for kind in kinds))

    def _patterns(self, arrangement: Arrangement) -> tuple[Array, list[Array]]:
        if self.pattern:
            return np.array([self.pattern], dtype=float).T, [np.zeros(1, dtype=int)] * len(self.bays)
        return _pattern_table(arrangement.patterns, len(self.bays))

    def under(self, pattern: Pattern) -> list[Diagrams]:
        """Every bay's diagrams, with the imposed load on some."""
        if pattern not in self._solved:
            permanent, snow = self._everywhere
            self._solved[pattern] = list(map(Diagrams, permanent, self.loaded("imposed", pattern), snow))
        return self._solved[pattern]

    @cached_property
    def _solved(self) -> dict[Pattern, list[Diagrams]]:
        return {}

    @cached_property
    def _everywhere(self) -> list[list[Diagram]]:
        return [self.loaded(kind, [1.0] * len(self.bays)) for kind in ("permanent", "snow")]

    def loaded(self, kind: str, shares: Iterable[Real]) -> list[Diagram]:
        """With a share of one kind of load on each bay."""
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
                    turning = turning + L * L * L / 4 * line + gap * (L - gap) * (2 - gap / L) * point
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
        ends, diagrams = self.ends_at(joint), self.in_every_pattern(arrangement, weights.permanent)
        pulls = (-sum(diagrams[bay][kind].end_shear(bool(side)) for bay, side in ends) for kind in range(3))
        return np.max(Loads(*pulls).adverse().total(spread(weights)), axis=-1)


@lru_cache
def _pattern_table(patterns: Callable[[int, int], list[Pattern]], count: int) -> tuple[Array, list[Array]]:
    """A row for each bay and a column for each pattern, and for each bay the columns that matter to it."""
    own = [patterns(count, bay) for bay in range(count)]
    every = list(dict.fromkeys(chain(*own)))
    return np.array(every, dtype=float).T, [np.array([every.index(each) for each in mine]) for mine in own]


@remembered
def _arranged(layout: Layout, arrangement: Arrangement, factor: Real) -> list[Diagrams]:
    loaded, wide = layout._patterns(arrangement)[0], spread(layout)
    if arrangement.unloaded is None:
        permanent, snow = (spread(tuple(each)) for each in layout._everywhere)
    else:
        relief = spread(np.minimum(arrangement.unloaded / factor, 1))
        permanent = tuple(wide.loaded("permanent", (np.where(on, 1.0, relief) for on in loaded)))
        snow = tuple(wide.loaded("snow", loaded))
    return list(map(Diagrams, permanent, wide.loaded("imposed", loaded), snow))
