"""Histograms of resistance and load effect."""

from collections.abc import Callable

import numpy as np

from rcrel.figures.exhibits import Histograms
from rcrel.figures.text import number
from rcrel_core.numeric import Array

from .style import COLOURS, LOAD, RESISTANCE, axis, label, layout, round_step, translucent

_BINS = 30  # about so many across each side's own spread
_ROOM = 1.75  # the axis runs to this many times the larger median, for the histograms to slide into during a drag
_THINNEST = -60  # log10 of the least density drawn
_BELOW = {"yaxis": "y2", "hoverinfo": "skip"}


class _Side:
    """R or S: its samples in bins of a round width, which stay put while the beam changes a little."""

    def __init__(self, name: str, colour: str, dash: str, samples: Array, normal_only: bool):
        self.name, self.line = name, {"color": colour, "width": 3, "dash": dash}
        known = np.sort(samples[np.isfinite(samples)]) if np.isfinite(samples).any() else np.zeros(1)
        self.low, self.median, self.high = (float(known[int(share * len(known))]) for share in (0.001, 0.5, 0.997))
        self.mean = float(known.mean())
        self.is_fixed = self.high - self.low <= 1e-9 * abs(self.high)
        if self.is_fixed:
            return
        width = round_step((self.high - self.low) / _BINS)
        self.edges = width * np.arange(np.floor(self.low / width) - 1, np.ceil(self.high / width) + 2)
        self.density = np.diff(np.searchsorted(known, self.edges)) / (len(samples) * width)
        self.peak = float(self.density.max())
        self.log_fit = _log_fit(known, normal_only)

    def traces(self, x: Array, logs: Array) -> list[dict]:
        line = {"name": self.name, "mode": "lines", "line": self.line}
        if self.is_fixed:
            spike = line | {"x": np.full(2, self.median), "hovertemplate": "%{x:.4~g}"}
            return [spike | {"y": np.array([0, 1.0])}, spike | {"y": np.array([10.0**_THINNEST, 1e9])} | _BELOW]
        bars = {
            "x": self.edges,
            "y": np.r_[self.density / self.peak, 0],
            "line": {"color": self.line["color"], "width": 1, "shape": "hv"},
            "fill": "tozeroy",
            "fillcolor": translucent(str(self.line["color"]), 0.4),
            "hovertemplate": "%{x:.4~g}",
        }
        own = np.linspace(self.edges[0], self.edges[-1], 61)
        fit = {"x": own, "y": 10 ** self.log_fit(own) / self.peak, "hoverinfo": "skip"}
        return [line | bars, line | fit, line | {"x": x, "y": 10**logs} | _BELOW]


def _log_fit(samples: Array, normal_only: bool) -> Callable[[Array], Array]:
    """log10 of the fitted density, which stays finite however thin the tail. `samples` are in order."""
    mean, std, logarithmic = samples.mean(), samples.std(), False
    if not normal_only and samples[0] > 0:
        logs = np.log(samples)
        if logarithmic := np.log(logs.std()) + logs.mean() < np.log(std):  # the lognormal is the likelier
            mean, std = logs.mean(), logs.std()

    def fit(x: Array) -> Array:
        t = np.log(np.maximum(x, 1e-12)) if logarithmic else x
        log = -(((t - mean) / std) ** 2) / 2 - np.log(std * np.sqrt(2 * np.pi)) - (t if logarithmic else 0)
        return np.maximum(log / np.log(10), _THINNEST)

    return fit


def histograms(exhibit: Histograms) -> dict:
    """Each histogram has the same height, or a wide one would lie flat beside a narrow one.

    Under them the fitted densities appear on one log scale, where a thin overlap shows.
    """
    sides = [
        _Side(exhibit.names[0], RESISTANCE, "solid", exhibit.resistance, exhibit.normal_fit),
        _Side(exhibit.names[1], LOAD, "dash", exhibit.load, exhibit.normal_fit),
    ]
    low = min(0, *(side.low for side in sides))
    high = max(1e-9, *(max(1.1 * side.high, _ROOM * side.median) for side in sides))
    step = round_step((high - low) / 12)
    ends = step * np.array([np.floor(low / step), np.ceil(high / step)])
    top = np.log10(max((side.peak for side in sides if not side.is_fixed), default=1.0))
    # Fine where the samples are, and on past the axis, which a drag may have left wider than this beam needs.
    beside = [np.array([side.median * (1 - 1e-5), side.median, side.median * (1 + 1e-5)]) for side in sides]
    x = np.unique(np.concatenate([np.linspace(ends[0], ends[1], 71), ends[1] * np.linspace(1, 3, 11), *beside]))
    # A fixed resistance is exceeded by every load above it, and a fixed load exceeds every resistance below it.
    logs = [
        np.where((x >= side.median) == (side is sides[0]), top, _THINNEST) if side.is_fixed else side.log_fit(x)
        for side in sides
    ]
    overlap = np.minimum(*logs)
    floor = max(min(overlap.max() - 3, top - 4), _THINNEST + 1)
    shaded = {"name": "Overlap of the fits", "fill": "tozeroy", "fillcolor": translucent(COLOURS[1], 0.8)}
    data = [shaded | {"x": x, "y": 10**overlap, "mode": "none"} | _BELOW]
    data += sides[1].traces(x, logs[1]) + sides[0].traces(x, logs[0])
    names = [
        label(
            f"<b>{side.name}</b><br>{'fixed at' if side.is_fixed else 'mean'} {number(side.mean, 3)}",
            side.median,
            1.02,
            str(side.line["color"]),
            16,
            name="peak",
            yanchor="bottom",
        )
        for side in sides
    ]
    lower = {"xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "bottom"}
    names.append(label("On a log scale, <b>the overlap</b>", 1, 0.22, COLOURS[1], 14, **lower))
    density = f"Density (per {exhibit.x.unit})"
    figure = layout(
        xaxis=axis(exhibit.x, anchor="y2", range=ends, automargin=False),
        yaxis=axis("Relative frequency", domain=[0.31, 1], range=[0, 1.26], tickvals=[0, 0.5, 1]),
        yaxis2=axis(
            "Density",
            domain=[0, 0.22],
            type="log",
            range=np.array([floor, top + 0.5]),
            dtick=int(np.ceil((top - floor) / 2.5)),
        ),
        annotations=names,
        showlegend=False,
        margin={"l": 72, "r": 16, "t": 12, "b": 52},
    )
    keep = {"xaxis": np.array([0, 1.05 * max(side.median for side in sides)])}
    return {"figure": {"data": data, "layout": figure}, "keep": keep, "table": _table(sides, str(exhibit.x), density)}


def _table(sides: list[_Side], x: str, density: str) -> dict:
    """A row for each bin, at its centre, or one for a fixed value."""
    rows = []
    for side in sides:
        if side.is_fixed:
            rows.append(np.array([[side.median], [np.nan], [np.nan]]))
        else:
            centres = (side.edges[1:] + side.edges[:-1]) / 2
            rows.append(np.array([centres, side.density, 10 ** side.log_fit(centres)]))
    names = [side.name for side, part in zip(sides, rows, strict=True) for _ in part[0]]
    return {"Series": names} | dict(zip((x, f"{density}, sampled", f"{density}, fitted"), np.hstack(rows), strict=True))
