"""The searches of one problem, from several starts, as a race: only the nearest point needs to be exact."""

import numpy as np

from ...numeric import Array
from .vectors import TOLERANCE, length

SAME_BETA = 0.01  # two design points a distance δ apart differ in β by at most δ² / 2β
_SETTLING = 1.0  # a search with a longer step than this is still on its way, and never given up


class Race:
    """Results by search. Search number `start × entries + entry` belongs to that entry of the batch."""

    def __init__(self, side: Array, count: int, tries: int):
        """`side` is 1 where the median point is safe and −1 where it fails, for each search."""
        self.side, self.tries = side, tries
        self.beta, self.alpha = np.full(len(side), np.nan), np.full((count, len(side)), np.nan)
        self.promise = np.full(len(side), np.nan)  # of a search that gave way: the |β| that the winner must beat
        self._target, self._bound = np.zeros(self.alpha.shape), np.full(len(side), np.inf)

    def finish(self, rows: Array, beta: Array, alpha: Array) -> None:
        # A sign that contradicts the median point means that the far side of the region was found.
        right = beta * self.side[rows] > -TOLERANCE
        self.beta[rows], self.alpha[:, rows] = np.where(right, beta, np.nan), np.where(right, alpha, np.nan)

    def withdraw(self, rows: Array) -> None:
        self._bound[rows] = np.inf

    def contested(self, rows: Array) -> Array:
        """Which of these searches still have a rival."""
        running = np.isnan(self.promise).reshape(self.tries, -1).sum(axis=0)
        return running[rows % len(running)] > 1

    def gives_way(self, rows: Array, beta: Array, alpha: Array, stride: Array) -> Array:
        """Which searches can stop, given the point −β α that each heads for and its distance from there.

        One stops if it heads for the leader's point, or for one too far to win. The second kind is
        another way to fail, so its rough position is kept for importance sampling.
        """
        distance, target, entries = np.abs(beta), -beta * alpha, len(self.side) // self.tries
        self._target[:, rows] = target
        self._bound[rows] = np.where(beta * self.side[rows] > -TOLERANCE, distance + stride, np.inf)
        entry = rows % entries
        leader = self._bound.reshape(self.tries, entries)[:, entry].argmin(axis=0) * entries + entry
        behind = (leader != rows) & (self._bound[rows] < np.inf)
        merged = behind & (length(target - self._target[:, leader]) ** 2 < 2 * SAME_BETA * distance)
        outrun = behind & ~merged & (stride < _SETTLING) & (distance - stride > self._bound[leader])
        if outrun.any():
            self.finish(rows[outrun], beta[outrun], alpha[:, outrun])
        stops = merged | outrun
        self.promise[rows[stops]] = np.where(merged, distance + stride + SAME_BETA, distance - stride)[stops]
        self.withdraw(rows[stops])
        return stops

    def unfinished(self) -> Array:
        return np.flatnonzero(np.isnan(self.beta) & np.isnan(self.promise))

    def best(self) -> Array:
        """Each entry's least exact |β|; infinite where it has none."""
        exact = np.where(np.isnan(self.promise), np.abs(self.beta), np.inf)
        return np.fmin.reduce(exact.reshape(self.tries, -1), initial=np.inf)

    def misjudged(self) -> Array:
        """Entries whose leader did worse than a search that gave way to it."""
        return np.flatnonzero((self.promise.reshape(self.tries, -1) < self.best()).any(axis=0))
