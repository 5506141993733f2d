"""Results ready to be shown, described with no reference to any plotting library."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from rcrel_core.model.fields import Field
from rcrel_core.numeric import Array, Real
from rcrel_core.reliability import Problem, SamplingResult
from rcrel_core.reliability.monte_carlo import counted, running_count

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
    return Axis(field.label, field.unit, field.symbol)


class Series(NamedTuple):
    name: str
    x: Array
    y: Array
    style: str = "line"  # or "points", "marked" (a line with points), "bars", "ghost", "now"
    band: tuple[Array, Array] | None = None
    labels: list[str] | None = None  # of each point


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
    baseline: Series | None = None
    sampled: float = np.nan  # this beam's β by sampling, where that contradicts the curves' method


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


Exhibit = Curves | Bars | Histograms | Sensitivity | Surface | Envelope | Listing


def target_level(beta: float) -> dict[str, float]:
    return {f"Target {beta:.3g}": beta}


def counted_series(
    problem: Problem, samples: int, seed: int = 0, progress: Callable[[float], object] | None = None
) -> tuple[Series, SamplingResult]:
    """Monte Carlo's β and its 95 % interval as the sample grows, and the final result."""
    history: list[tuple[int, SamplingResult]] = []
    reported = 0.0
    for drawn, failures in running_count(problem, samples, seed):
        if not history or drawn > 1.1 * history[-1][0] or drawn == samples:
            history.append((drawn, counted(problem, drawn, failures)))
        if progress and drawn / samples > reported + 0.02:
            progress(reported := drawn / samples)
    sizes, betas = np.array([(drawn, result.beta) for drawn, result in history]).T
    low, high = np.array([result.beta_interval for _, result in history]).T
    return Series("Counted failures", sizes, betas, band=(low, high)), history[-1][1]
