"""Results ready to be shown, described with no reference to any plotting library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from rcrel_core.model.fields import Field
from rcrel_core.numeric import Array, Real

BETA = "Reliability index β"
Tone = Literal["good", "bad", "open", ""]  # "open" is a pass that is not conclusive
SIGNS: dict[Tone, str] = {"good": "✓ ", "bad": "✕ ", "open": "", "": ""}


class Verbatim(str):
    """A user's text. In any other text "f_ck" stands for f with the subscript ck."""


@dataclass(frozen=True)
class Axis:
    """A title with a unit, so that it and its numbers can be converted. A plain text is a title that never is."""

    label: str
    unit: str
    symbol: str = ""

    def __str__(self) -> str:
        return f"{self.label} {self.symbol}".strip() + (f" ({self.unit})" if self.unit else "")


def axis_of(field: Field) -> Axis:
    repeats = field.symbol.startswith(f"{field.label.rpartition(', ')[2]}(")  # "Imposed load, COV" and "COV(Q)"
    return Axis(field.label, field.unit, "" if repeats else field.symbol)


class Series(NamedTuple):
    name: str
    x: Array
    y: Array
    # Or "points", "rings", "marked" (a line with points), "bars", "ghost", "guide", "now", "cloud" or "failure" (a
    # region).
    style: str = "line"
    band: tuple[Array, Array] | None = None
    labels: list[str] | None = None  # of each point
    aside: str = ""  # under a ghost's name
    look: int | None = None  # which colour, dashes and marker it has, if not those of its place among the series


@dataclass(frozen=True)
class Curves:
    title: str
    x: Axis | str
    series: list[Series]
    y: Axis | str = BETA
    levels: Mapping[str, Real] = field(default_factory=dict)  # labelled horizontal lines
    log_x: bool = False
    equal_axes: bool = False
    input: str = ""  # the beam's input along x, if one is: the curves take its colour, and are labelled at their ends
    note: str = ""  # what stays as the inputs move, for the caption


@dataclass(frozen=True)
class Sensitivity:
    """β as each input changes by itself."""

    title: str
    percents: Array
    curves: Mapping[str, Array]  # by input
    target: float
    hand: str = ""  # the input that was moved last
    hand_title: Axis | str = ""
    hand_value: float = 0.0
    ghosts: Sequence[Series] = ()  # one input's curve for each alternative
    sampled: float = np.nan  # this beam's β by sampling, where that contradicts the curves' method
    note: str = ""  # for the caption
    of_a_beam: bool = True  # otherwise the inputs are a user's own variables


@dataclass(frozen=True)
class Bars:
    title: str
    x: str
    names: list[str]
    series: Mapping[str, Array]
    levels: Mapping[str, Real] = field(default_factory=dict)
    base: float = 0.0


@dataclass(frozen=True)
class Histograms:
    title: str
    x: Axis
    resistance: Array
    load: Array
    normal_fit: bool = False  # otherwise normal or lognormal, whichever is likelier
    names: tuple[str, str] = ("Resistance R", "Load effect S")
    true_densities: bool = False  # otherwise each is scaled to its peak


@dataclass(frozen=True)
class Margin:
    """Samples of R − S, beside the β that a method found."""

    title: str
    x: Axis
    samples: Array
    beta: float
    method: str = "FORM"
    counts: str = ""  # what that β allows for, and the samples do not
    moments: tuple[float, float] | None = None  # the mean and standard deviation, where they are known exactly


@dataclass(frozen=True)
class Surface:
    """β over two inputs; `beta` has a row for each y."""

    title: str
    x: Axis
    y: Axis
    xs: Array
    ys: Array
    beta: Array
    target: float
    now: tuple[float, float]
    note: str = ""  # for the caption


@dataclass(frozen=True)
class Envelope:
    """Design effects along the beam, against the resistance."""

    title: str
    x: Axis
    y: Axis
    xs: Array
    high: Array  # the envelope's two edges
    low: Array
    limit_xs: Array  # the design resistance, in pieces with NaN between them
    limits: Array
    mark_xs: Array  # the critical sections
    marks: Array
    labels: list[str]
    tones: list[Tone]
    above: list[bool]  # where each label stands
    support_xs: Array
    supports: list[str]  # each "pinned", "fixed", or "continuous" into a span that is not drawn
    support_names: Sequence[str]
    point_at: Real | None


@dataclass(frozen=True)
class Listing:
    title: str
    table: pd.DataFrame
    note: str = ""
    digits: Mapping[str, int] = field(default_factory=dict)  # significant figures, for columns not wanting four
    exported: pd.DataFrame | None = None  # for its CSV, where the table's cells are words


Exhibit = Curves | Bars | Histograms | Margin | Sensitivity | Surface | Envelope | Listing


def target_level(beta: float) -> dict[str, float]:
    return {f"Target {beta:.3g}": beta}
