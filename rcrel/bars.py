"""Reinforcing bars."""

from math import pi
from typing import TypeVar

from rcrel_core.numeric import Array

_Size = TypeVar("_Size", float, Array)


def bar_area(count: float, diameter: _Size) -> _Size:
    return count * pi * diameter**2 / 4
