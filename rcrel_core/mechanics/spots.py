"""The places where a load effect can be greatest, and the worst of them under a beam's load patterns."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..caching import remembered
from ..numeric import Array, Flag, Real, abreast, chosen, mapped, spread
from .layout import ANYWHERE, Arrangement, Layout
from .spans import UNFACTORED, Diagram, Diagrams, Loads, weighted

MOSTLY_VARIABLE = Loads(1.0, 3.0, 3.0)  # as at failure; where a span begins to sag in β is found under these
# Proportions that sampled loads may take. A place or a pattern that is worst under none of them is left out of β.
_TRIED = np.array([UNFACTORED, (1.0, 0.1, 0.1), (1.0, 10.0, 0.1), (1.0, 0.1, 10.0), (1.0, 4.0, 4.0)])


class Spot(NamedTuple):
    bay: int
    effect: Literal["hogging", "sagging", "shear", "reversed shear", "shear where it sags"]
    side: int = 0  # 0 for the left end, and 1 for the right
    inset: Real = 0.0  # of a shear: from the support, or from where the sagging begins
    counts: Flag = True  # in a batch, some beams may lack it


class Reading(NamedTuple):
    """One spot under one pattern; or many, along the last axis."""

    effects: Loads  # where the unfactored loads are worst
    diagrams: Diagrams | None = None  # of a span that sags, whose peak moves with the loads' proportions

    def under(self, weights: Loads) -> Loads:
        """Unweighted. The weights say only where a span sags most."""
        return self.effects if self.diagrams is None else at_the_peak(self.diagrams, weights)

    def with_diagrams(self) -> "Reading":
        """The same, in the form that a span's has: a moment that is level has its value at any peak."""
        level = (Diagram(1.0, 0.0, 0.0, 0.0, each, each) for each in self.effects)
        return self if self.diagrams else self._replace(diagrams=Diagrams(*level))


@remembered
def worst_effects(
    layout: Layout, spots: tuple[Spot, ...], weights: Loads = UNFACTORED, arrangement: Arrangement = ANYWHERE
) -> Loads:
    """Unweighted, at the spot and in the pattern that are worst under these weights."""
    effects = _readings(layout, spots, weights, arrangement).under(spread(weights))
    return chosen(effects, np.argmax(effects.total(spread(weights)), axis=-1))


@remembered
def that_can_govern(layout: Layout, spots: tuple[Spot, ...]) -> tuple[Loads, tuple[Reading, ...]]:
    """The worst unfactored effects, and every reading that is the worst under some loads."""
    every = _readings(layout, spots, MOSTLY_VARIABLE)
    totals: Array = np.asarray(every.effects.total(UNFACTORED))
    tried = Loads(*_TRIED.T.reshape(3, -1, *[1] * totals.ndim))
    kept = np.unique(np.argmax(every.under(tried).total(tried), axis=-1)) if totals.shape[-1] > 1 else [0]
    return chosen(every.effects, totals.argmax(axis=-1)), tuple(chosen(every, index) for index in kept)


def greatest_at_each(layout: Layout, spots: Sequence[Spot], weights: Loads) -> list[Real]:
    """Weighted, in the worst pattern. The spots are ends with one effect, and are read as one array."""
    rows = [2 * spot.bay + spot.side for spot in spots]
    diagrams = mapped(layout.from_every_end, lambda each: each[..., rows, :])
    inset, counts = abreast([spread(each.inset) for each in spots]), abreast([spread(each.counts) for each in spots])
    placed = _placed(Spot(0, spots[0].effect, 0, inset, counts), diagrams, weights)
    return list(np.moveaxis(np.max(Loads(*_standing(placed, diagrams)).adverse().total(weights), axis=-1), -1, 0))


def every_reading(layout: Layout, spots: tuple[Spot, ...]) -> list[Reading]:
    every = _readings(layout, spots, MOSTLY_VARIABLE)
    return [chosen(every, index) for index in range(np.shape(every.effects.imposed)[-1])]


def worst_place(layout: Layout, spot: Spot) -> Spot:
    """Where a shear inside a span is read, in the pattern that makes it greatest."""
    if spot.effect != "shear where it sags":
        return spot
    placed = _placed(spread(spot), layout.loadings(spot.bay), UNFACTORED)
    return chosen(placed, np.argmax(_readings(layout, (spot,), UNFACTORED).effects.total(UNFACTORED), axis=-1))


def _readings(layout: Layout, spots: Sequence[Spot], weights: Loads, arrangement: Arrangement = ANYWHERE) -> Reading:
    """The spots of a section either all stand still, or are one whose peak moves."""
    moves = any(spot.effect == "shear where it sags" for spot in spots)
    factor = 1.0 if arrangement.unloaded is None else weights.permanent
    return _read(layout, tuple(spots), arrangement, factor, weights if moves else UNFACTORED)


@remembered
def _read(layout: Layout, spots: tuple[Spot, ...], arrangement: Arrangement, factor: Real, weights: Loads) -> Reading:
    found = []
    for spot in spots:
        diagrams = layout.loadings(spot.bay, arrangement, factor)
        if spot.effect == "sagging":
            return Reading(at_the_peak(diagrams, UNFACTORED), diagrams)
        found.append(_standing(_placed(spread(spot), diagrams, spread(weights)), diagrams))
    shape = np.broadcast_shapes(*{np.shape(effect)[:-1] for each in found for effect in each})
    blanks = [np.zeros((*shape, np.shape(imposed)[-1])) for _, imposed, _ in found]
    kinds = ([effect + blank for effect, blank in zip(kind, blanks, strict=True)] for kind in zip(*found, strict=True))
    return Reading(Loads(*(np.concatenate(kind, axis=-1) for kind in kinds)).adverse())


def _standing(spot: Spot, diagrams: Diagrams) -> list[Real]:
    if spot.effect == "hogging":
        return [-1.0 * spot.counts * (each.right if spot.side else each.left) for each in diagrams]
    sign = -1.0 if spot.effect == "reversed shear" else 1.0
    return [sign * spot.counts * each.end_shear(bool(spot.side), spot.inset) for each in diagrams]


def at_the_peak(diagrams: Diagrams, weights: Loads) -> Loads:
    x = weighted(diagrams, weights).peak()
    return Loads(*(each.moment(x) for each in diagrams)).adverse()


def _placed(spot: Spot, diagrams: Diagrams, weights: Loads) -> Spot:
    """A shear crack needs a run of about d, so it is taken that far into the sagging, or at a nearer point load."""
    if spot.effect != "shear where it sags":
        return spot
    shape = weighted(diagrams, weights)
    places = (shape.sagging_zone()[spot.side], shape.at, shape.peak())
    begins, load, peak = (shape.length - x if spot.side else x for x in places)
    run = np.minimum(spot.inset, begins)  # it shrinks with the hogging, since at a pinned end there is none
    inset = np.minimum(np.minimum(begins + run, peak), np.where((shape.point > 0) & (load > begins), load, peak))
    return spot._replace(effect="shear", inset=inset, counts=spot.counts & (shape.moment(places[2]) > 0))
