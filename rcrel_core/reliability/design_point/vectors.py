"""What the two searches for a design point share. Vectors have the shape (variables, ..., searches)."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...numeric import Array

TOLERANCE = 1e-4  # standard deviations: a shorter distance counts as none


@dataclass
class Searches:
    """The state of many searches at once. The last axis of every field counts them."""

    row: Array  # where each one's result goes
    point: Array  # where it takes its next tangent

    def only(self, keep: Array) -> Self:
        return replace(self, **{name: values[..., keep] for name, values in vars(self).items()})


def skew(count: int) -> Array:
    """A direction with no symmetry, to leave the ridges and saddles of symmetric problems."""
    return np.sin(1.0 + 0.9 * np.arange(count))[:, None]


def dot(a: Array, b: Array) -> Array:
    return np.add.reduce(a * b)


def length(vectors: Array) -> Array:
    return np.sqrt(np.add.reduce(vectors * vectors))
