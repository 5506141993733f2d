"""The margin R − S, with β as its mean's distance from zero."""

import numpy as np

from rcrel.figures.exhibits import Margin
from rcrel.figures.text import fixed, number

from .densities import Side, density_title
from .style import COLOURS, FAILURE, INK, axis, label, layout, round_step, translucent

_ALIKE = 0.1  # in β
_MOST_TICKS = 12


def margin(exhibit: Margin) -> dict:
    side = Side("Margin R − S", COLOURS[3], "solid", exhibit.samples, normal_only=True)
    mean, std = exhibit.moments or (side.mean, side.std)
    high = max(side.high, 1.7 * mean, 0.25 * abs(side.low)) or 1e-9
    low = min(side.low, -0.25 * high)
    step = round_step((high - low) / 12)
    ends = step * np.array([np.floor(low / step), np.ceil(high / step)])
    peak = 1.0 if side.is_fixed else side.peak
    zone = {"x": np.array([-1e3, 0, 0, -1e3]) * np.ptp(ends), "y": np.array([0, 0, 99, 99]) * peak}
    data = [
        zone | {"name": "Failure", "mode": "none", "fill": "toself", "fillcolor": translucent(FAILURE, 0.15)},
        *side.traces(1.0),
        _line("Zero", [0, 0], [0, 99 * peak], FAILURE),
        _line("Mean", [mean, mean], [0, 1.15 * peak], INK, dash="dot"),
        _line("Standard deviations", *_ruler(mean, std, 1.15 * peak), INK),
    ]
    top = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom", "align": "left", "xshift": -60}
    notes = [
        label("<br>".join(_reading(exhibit, mean, std)), 0, 1, INK, 14, **top),
        label("<b>Fails</b>", 0, 0.99, FAILURE, 14, yref="paper", xanchor="right", yanchor="top"),
    ]
    density = density_title(exhibit.x)
    figure = layout(
        xaxis=axis(exhibit.x, range=ends, automargin=False),
        yaxis=axis(density, range=np.array([0, 1.45 * peak]), nticks=5),
        annotations=notes,
        showlegend=False,
        margin={"l": 72, "r": 16, "t": 62, "b": 52},
    )
    keep = {"xaxis": np.array([min(side.bulk[0], 0), max(side.bulk[1], 0)]), "yaxis": np.array([0, 1.2 * peak])}
    columns = (str(exhibit.x), f"{density}, sampled", f"{density}, normal curve")
    table = dict(zip(columns, side.bins(), strict=True))
    return {"figure": {"data": data, "layout": figure}, "keep": keep, "table": table}


def _line(name: str, x: list[float], y: list[float], colour: str, dash: str = "solid") -> dict:
    line = {"color": colour, "width": 2, "dash": dash}
    return {"name": name, "x": np.array(x), "y": np.array(y), "mode": "lines", "line": line, "hoverinfo": "skip"}


def _ruler(mean: float, std: float, height: float) -> tuple[list[float], list[float]]:
    """From the mean to zero, with a tick at each standard deviation."""
    count = int(abs(mean) / std) if abs(mean) < _MOST_TICKS * std else 0
    x, y = [0.0, mean], [height, height]
    for tick in mean - np.sign(mean) * std * np.arange(count + 1):
        x += [np.nan, tick, tick]
        y += [np.nan, 0.96 * height, 1.04 * height]
    return x, y


def _reading(exhibit: Margin, mean: float, std: float) -> list[str]:
    """In lines that fit a phone."""
    if not std > 1e-9 * abs(mean):
        return [f"Nothing scatters: the margin is {number(mean, 3)}."]
    ratio, beta = mean / std, exhibit.beta
    first = f"<b>The mean is {fixed(abs(ratio))} σ {'above' if mean > 0 else 'below'} zero</b> (σ = {number(std, 3)})."
    found = f"By {exhibit.method} β is {fixed(beta)}"
    if not np.isfinite(beta):
        return [first, f"There is no β by {exhibit.method} to set beside it."]
    if exhibit.counts:
        return [first, f"{found}, which counts {exhibit.counts}."]
    if abs(beta - ratio) < _ALIKE:
        return [first, f"{found}: near zero, the margin", "follows the normal curve drawn."]
    return [
        first,
        f"{found}: the margin is not normal,",
        f"and fails {'less' if beta > ratio else 'more'} often than the curve drawn.",
    ]
