"""Exhibits as Plotly figures.

Figures are plain dictionaries: building Plotly's own objects costs more than solving the beam.
"""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from rcrel.figures.converted import converted
from rcrel.figures.exhibits import Bars, Curves, Envelope, Exhibit, Histograms, Margin, Sensitivity, Surface, Verbatim
from rcrel.figures.text import rich, slug

from .axes import Axes, with_axes
from .densities import histograms
from .envelope import envelope
from .margin import margin
from .plots import bars, curves, surface
from .sensitivity import sensitivity

_BUILDERS: dict[type, Callable[[Any], dict]] = {
    Curves: curves,
    Bars: bars,
    Surface: surface,
    Histograms: histograms,
    Margin: margin,
    Envelope: envelope,
    Sensitivity: sensitivity,
}


def chart_json(exhibit: Exhibit, context: str, axes: Axes | None = None, **options: Any) -> str:
    """What chart.js draws. `context` lets an exported chart stand alone."""
    exhibit = converted(exhibit)
    chart = _BUILDERS[type(exhibit)](exhibit)
    chart = chart if axes is None else with_axes(chart, exhibit, axes)
    if "table" in chart:  # the export reads its headings as HTML, like its cells
        chart["table"] = {rich(Verbatim(heading)): column for heading, column in chart["table"].items()}
    context = " ".join(filter(None, [getattr(exhibit, "note", "").replace("_", ""), context]))
    chart |= {"title": rich(exhibit.title), "context": rich(Verbatim(context)), "name": f"rcrel-{slug(exhibit.title)}"}
    return json.dumps(chart | options, default=_listed, allow_nan=False, ensure_ascii=False, separators=(",", ":"))


def _listed(values: np.ndarray) -> Any:
    """Six significant figures, and a gap for anything that is not a number."""
    if values.ndim > 1:
        return list(values)
    return [float(f"{value:.6g}") if abs(value) < 1e300 else None for value in values.tolist()]
