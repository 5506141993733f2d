"""Step 3 of the method. One problem is searched from several starts, and only the nearest point needs to be exact."""

import numpy as np

from ...numeric import Array
from .vectors import TOLERANCE, length

SAME_BETA = 0.01  # two design points a distance δ apart differ in β by at most δ² / 2β
_SETTLING = 1.0  # a search with a longer step than this is still on its way, and never given up


class Multistart:
    """Results by search. Search number `start × entries + entry` belongs to that entry of the batch."""

    def __init__(self, side: Array, count: int, tries: int):
        """`side` is 1 where the median point is safe and −1 where it fails, for each search.

        `tries` searches of each entry are compared with one another. With 1, none is ever dropped.
        """
        self.side, self.tries = side, tries
        self.beta, self.alpha = np.full(len(side), np.nan), np.full((count, len(side)), np.nan)
        self.dropped_at = np.full(len(side), np.nan)  # of a dropped search: the |β| that another must beat
        # The point that each search heads for, and the most that its |β| can come to.
        self._heading, self._bound = np.zeros(self.alpha.shape), np.full(len(side), np.inf)

    def finish(self, rows: Array, beta: Array, alpha: Array) -> None:
        # A sign that contradicts the median point means that the far side of the region was found.
        right = beta * self.side[rows] > -TOLERANCE
        self.beta[rows], self.alpha[:, rows] = np.where(right, beta, np.nan), np.where(right, alpha, np.nan)

    def withdraw(self, rows: Array) -> None:
        """These searches stop, so no other may be dropped for them."""
        self._bound[rows] = np.inf

    def has_rival(self, rows: Array) -> Array:
        """Which of these searches still have a rival."""
        running = np.isnan(self.dropped_at).reshape(self.tries, -1).sum(axis=0)
        return running[rows % len(running)] > 1

    def drop_redundant(self, rows: Array, beta: Array, alpha: Array, stride: Array) -> Array:
        """Which searches can stop, given the point −β α that each heads for and its distance from there.

        One stops if it heads for the nearest search's point, or for one too far to matter. The second kind is
        another way to fail, so its rough position is kept for importance sampling.
        """
        distance, heading, entries = np.abs(beta), -beta * alpha, len(self.side) // self.tries
        self._heading[:, rows] = heading
        self._bound[rows] = np.where(beta * self.side[rows] > -TOLERANCE, distance + stride, np.inf)
        entry = rows % entries
        nearest = self._bound.reshape(self.tries, entries)[:, entry].argmin(axis=0) * entries + entry
        behind = (nearest != rows) & (self._bound[rows] < np.inf)
        merged = behind & (length(heading - self._heading[:, nearest]) ** 2 < 2 * SAME_BETA * distance)
        too_far = behind & ~merged & (stride < _SETTLING) & (distance - stride > self._bound[nearest])
        if too_far.any():
            self.finish(rows[too_far], beta[too_far], alpha[:, too_far])
        stops = merged | too_far
        self.dropped_at[rows[stops]] = np.where(merged, distance + stride + SAME_BETA, distance - stride)[stops]
        self.withdraw(rows[stops])
        return stops

    def unfinished(self) -> Array:
        return np.flatnonzero(np.isnan(self.beta) & np.isnan(self.dropped_at))

    def best(self) -> Array:
        """Each entry's least exact |β|; infinite where it has none."""
        exact = np.where(np.isnan(self.dropped_at), np.abs(self.beta), np.inf)
        return np.fmin.reduce(exact.reshape(self.tries, -1), initial=np.inf)

    def dropped_too_soon(self) -> Array:
        """Entries whose nearest search did worse than a search that was dropped for it."""
        return np.flatnonzero((self.dropped_at.reshape(self.tries, -1) < self.best()).any(axis=0))
