"""Reinforcing bars."""

from math import pi
from typing import Any


def bar_area(count: float, diameter: Any) -> Any:
    return count * pi * diameter**2 / 4
