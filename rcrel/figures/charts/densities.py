"""Histograms of resistance and load effect."""

import numpy as np

from rcrel.figures.exhibits import Axis, Histograms
from rcrel.figures.text import number
from rcrel_core.numeric import Array

from .style import COLOURS, LOAD, RESISTANCE, axis, label, layout, round_step, translucent

_BINS = 30  # about so many across each side's own spread
_ROOM = 1.75  # the axis runs to this many times the larger median, for the histograms to slide into during a drag
_THINNEST = -60  # log10 of the least density drawn
_LARGEST = 1e150  # sample whose square can be taken
_BELOW = {"yaxis": "y2", "hoverinfo": "skip"}


class Side:
    """R, S or their margin: samples in bins of a round width, which stay put while the beam changes a little."""

    def __init__(self, name: str, colour: str, dash: str, samples: Array, normal_only: bool):
        self.name, self.colour, self.line = name, colour, {"color": colour, "width": 3, "dash": dash}
        usable = np.abs(samples) < _LARGEST
        known = np.sort(samples[usable]) if usable.any() else np.zeros(1)
        self.low, self.median, self.high = (float(known[int(share * len(known))]) for share in (0.001, 0.5, 0.997))
        self.bulk = [float(known[int(share * len(known))]) for share in (0.02, 0.98)]  # what a drag keeps in sight
        self.mean, self.std = float(known.mean()), float(known.std())
        self.is_fixed = self.high - self.low <= 1e-9 * abs(self.high)
        if self.is_fixed:
            return
        width = round_step((self.high - self.low) / _BINS)
        self.edges = width * np.arange(np.floor(self.low / width) - 1, np.ceil(self.high / width) + 2)
        self.density = np.diff(np.searchsorted(known, self.edges)) / (len(samples) * width)
        self.fitted, self._fit = "normal", (self.mean, self.std)
        if not normal_only and known[0] > 0:
            logs = np.log(known)
            if np.log(logs.std()) + logs.mean() < np.log(self.std):  # the lognormal is the likelier
                self.fitted, self._fit = "lognormal", (logs.mean(), logs.std())
        self.peak = float(self.density.max())

    def log_fit(self, x: Array) -> Array:
        """log10 of the fitted density, which stays finite however thin the tail."""
        (mean, std), logarithmic = self._fit, self.fitted == "lognormal"
        t = np.log(np.maximum(x, 1e-300)) if logarithmic else x
        log = -(((t - mean) / std) ** 2) / 2 - np.log(std * np.sqrt(2 * np.pi)) - (t if logarithmic else 0)
        return np.where(logarithmic & (x <= 0), _THINNEST, np.maximum(log / np.log(10), _THINNEST))

    def traces(self, scale: float) -> list[dict]:
        """The histogram and its fit, with the densities multiplied by `scale`. A fixed value is a line."""
        line = {"name": self.name, "mode": "lines", "line": self.line, "hovertemplate": "%{x:.4~g}"}
        if self.is_fixed:
            return [line | {"x": np.full(2, self.median), "y": np.array([0, 1e9])}]
        bars = {
            "x": self.edges,
            "y": np.r_[self.density * scale, 0],
            "line": {"color": self.colour, "width": 1, "shape": "hv"},
            "fill": "tozeroy",
            "fillcolor": translucent(self.colour, 0.4),
        }
        own = np.linspace(self.edges[0], self.edges[-1], 61)
        return [line | bars, line | {"x": own, "y": 10 ** self.log_fit(own) * scale}]

    def bins(self) -> Array:
        """Their centres, sampled densities and fitted densities; or one for a fixed value."""
        if self.is_fixed:
            return np.array([[self.median], [np.nan], [np.nan]])
        centres = (self.edges[1:] + self.edges[:-1]) / 2
        return np.array([centres, self.density, 10 ** self.log_fit(centres)])


def density_title(across: Axis) -> str:
    return f"Density (per {across.unit})" if across.unit else "Density"


def histograms(exhibit: Histograms) -> dict:
    """Each histogram has the same height unless true densities are asked for: a wide one lies flat beside a narrow one.

    Under them the fitted densities appear on one log scale, where a thin overlap shows.
    """
    sides = [
        Side(exhibit.names[0], RESISTANCE, "solid", exhibit.resistance, exhibit.normal_fit),
        Side(exhibit.names[1], LOAD, "dash", exhibit.load, exhibit.normal_fit),
    ]
    low = min(0, *(side.low for side in sides))
    high = max(-0.1 * low, *(max(1.1 * side.high, _ROOM * side.median) for side in sides)) or 1e-9
    step = round_step((high - low) / 12)
    ends = step * np.array([np.floor(low / step), np.ceil(high / step)])
    peak = max((side.peak for side in sides if not side.is_fixed), default=1.0)
    data, thin = _on_a_log_scale(sides, ends, np.log10(peak))
    for side in reversed(sides):
        data += side.traces(1.0 if exhibit.true_densities or side.is_fixed else 1 / side.peak)
    lower = {"xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "bottom"}
    names = [
        *map(_name, sides),
        label("The fits on a log scale, and <b>their overlap</b>", 1, 0.23, COLOURS[1], 13, **lower),
    ]
    density, keep = density_title(exhibit.x), {"xaxis": np.array([0, max(side.bulk[1] for side in sides)])}
    up = axis("Scaled to peak", range=[0, 1.1], tickvals=[0, 0.5, 1])
    if exhibit.true_densities:
        up, keep["yaxis"] = axis(density, range=np.array([0, 1.25 * peak]), nticks=4), np.array([0, peak])
    figure = layout(
        xaxis=axis(exhibit.x, anchor="y2", range=ends, automargin=False),
        yaxis=up | {"domain": [0.34, 1]},
        yaxis2=thin | {"domain": [0, 0.23]},
        annotations=names,
        showlegend=False,
        margin={"l": 72, "r": 16, "t": 44, "b": 52},
    )
    return {"figure": {"data": data, "layout": figure}, "keep": keep, "table": _table(sides, str(exhibit.x), density)}


def _name(side: Side) -> dict:
    what = "fixed at" if side.is_fixed else f"{side.fitted} fit, mean"
    text = f"<b>{side.name}</b><br>{what} {number(side.mean, 3)}"
    return label(text, side.median, 1, side.colour, 14, name="peak", xanchor="center", yref="paper", yanchor="bottom")


def _on_a_log_scale(sides: list[Side], ends: Array, top: float) -> tuple[list[dict], dict]:
    """The traces of the fits and their overlap, and their axis."""
    # Fine where the samples are, and on past the axis, which a drag may have left wider than this beam needs.
    beside = [np.array([side.median * (1 - 1e-5), side.median, side.median * (1 + 1e-5)]) for side in sides]
    x = np.unique(np.concatenate([np.linspace(ends[0], ends[1], 71), ends[1] * np.linspace(1, 3, 11), *beside]))
    # A fixed resistance is exceeded by every load above it, and a fixed load exceeds every resistance below it.
    logs = [
        np.where((x >= side.median) == (side is sides[0]), top, _THINNEST) if side.is_fixed else side.log_fit(x)
        for side in sides
    ]
    overlap = np.minimum(*logs)
    shaded = {"name": "Overlap of the fits", "fill": "tozeroy", "fillcolor": translucent(COLOURS[1], 0.8)}
    data = [shaded | {"x": x, "y": 10**overlap, "mode": "none"} | _BELOW]
    for side, own in zip(sides, logs, strict=True):
        spike = {"x": np.full(2, side.median), "y": np.array([10.0**_THINNEST, 1e9])}
        points: dict = spike if side.is_fixed else {"x": x, "y": 10**own}
        data.append(points | {"name": side.name, "mode": "lines", "line": side.line} | _BELOW)
    floor = max(min(overlap.max() - 3, top - 4), _THINNEST + 1)
    return data, axis("Density", type="log", range=np.array([floor, top + 0.5]), dtick=int((top - floor) // 2))


def _table(sides: list[Side], x: str, density: str) -> dict:
    rows = [side.bins() for side in sides]
    names = [side.name for side, part in zip(sides, rows, strict=True) for _ in part[0]]
    return {"Series": names} | dict(zip((x, f"{density}, sampled", f"{density}, fitted"), np.hstack(rows), strict=True))
