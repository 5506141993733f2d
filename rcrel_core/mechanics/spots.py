"""The places where a load effect can be greatest, and the worst of them under a beam's load patterns."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ..numeric import Flag, Real, highest
from .layout import ANYWHERE, Arrangement, Layout
from .spans import UNFACTORED, Diagrams, Loads, weighted, worst

MOSTLY_VARIABLE = Loads(1.0, 3.0, 3.0)  # as at failure; where a span begins to sag in β is found under these
# Proportions that sampled loads may take. A place or a pattern that is worst under none of them is left out of β.
_TRIED = (UNFACTORED, Loads(1.0, 0.1, 0.1), Loads(1.0, 10.0, 0.1), Loads(1.0, 0.1, 10.0), Loads(1.0, 4.0, 4.0))


class Spot(NamedTuple):
    bay: int
    effect: Literal["hogging", "sagging", "shear", "reversed shear", "shear where it sags"]
    side: int = 0  # 0 for the left end, and 1 for the right
    inset: Real = 0.0  # of a shear: from the support, or from where the sagging begins
    counts: Flag = True  # in a batch, some beams may lack it


class Reading(NamedTuple):
    """One spot under one pattern."""

    spot: Spot
    diagrams: Diagrams

    def effects(self, weights: Loads) -> Loads:
        """Unweighted. The weights say only where a span sags most."""
        spot = self.spot
        if spot.effect == "sagging":
            x = weighted(self.diagrams, weights).peak()
            found = (each.moment(x) for each in self.diagrams)
        elif spot.effect == "hogging":
            found = (-(each.right if spot.side else each.left) for each in self.diagrams)
        else:
            sign = -1 if spot.effect == "reversed shear" else 1
            found = (sign * each.end_shear(bool(spot.side), spot.inset) for each in self.diagrams)
        return Loads(*(spot.counts * each for each in found)).adverse()


def readings(
    layout: Layout, spots: Sequence[Spot], weights: Loads, arrangement: Arrangement = ANYWHERE
) -> list[Reading]:
    return [
        Reading(_placed(spot, diagrams[spot.bay], weights), diagrams[spot.bay])
        for spot in spots
        for diagrams in layout.loadings(spot.bay, arrangement, weights.permanent)
    ]


def worst_effects(options: Sequence[Reading], weights: Loads) -> Loads:
    return worst([each.effects(weights) for each in options], weights)


def that_can_govern(options: Sequence[Reading]) -> tuple[Reading, ...]:
    if len(options) == 1:
        return tuple(options)
    fixed = [None if each.spot.effect == "sagging" else each.effects(UNFACTORED) for each in options]
    kept: set[int] = set()
    for weights in _TRIED:
        totals = [(known or each.effects(weights)).total(weights) for known, each in zip(fixed, options, strict=True)]
        kept.update(np.unique(highest(totals)))
    return tuple(options[index] for index in sorted(kept))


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
