"""An envelope against the resistance, under a sketch of the beam."""

from typing import Any

import numpy as np

from rcrel.figures.exhibits import Envelope

from .style import GREY, INK, LOAD, RESISTANCE, axis, layout, translucent

_TONES = {True: ("✓ ", "#1a9c6b"), False: ("✕ ", "#d6334a"), None: ("", INK)}
_STUB = 0.1  # of the span: how much of a neighbour is drawn


def envelope(exhibit: Envelope) -> dict:
    length = exhibit.xs[-1]
    outline = {"x": np.r_[0, exhibit.xs, length, exhibit.xs[::-1], 0], "mode": "lines", "hoverinfo": "skip"}
    outline["y"] = np.r_[0, np.maximum(exhibit.high, 0), 0, np.minimum(exhibit.low, 0)[::-1], 0]
    data = [
        outline
        | {
            "name": "Design envelope",
            "fill": "toself",
            "fillcolor": translucent(LOAD, 0.25),
            "line": {"color": LOAD, "width": 2},
        },
        _line(exhibit.limit_xs, exhibit.limits, RESISTANCE, 3.5, name="Design resistance", showlegend=True),
        {
            "name": "Critical section",
            "showlegend": False,
            "x": exhibit.mark_xs,
            "y": exhibit.marks,
            "mode": "markers",
            "marker": {"color": INK, "size": 11, "symbol": "diamond"},
            "hovertemplate": "%{x:.3~g}, %{y:.4~g}",
        },
        *_beam(exhibit, length),
    ]
    values = np.r_[0, exhibit.high, exhibit.low, exhibit.limits[np.isfinite(exhibit.limits)]]
    least, most, room = values.min(), values.max(), 0.2 * (np.ptp(values) or 1)
    left, right = (length * (_STUB + 0.01 if end == "continuous" else 0.04) for end in exhibit.ends)
    below = room if (exhibit.marks < 0).any() else room / 4
    figure = layout(
        xaxis=axis(exhibit.x, range=np.array([-left, length + right]), showgrid=False),
        yaxis=axis(
            exhibit.y, domain=[0, 0.78], range=np.array([least - below, most + room]), zeroline=True, zerolinecolor=GREY
        ),
        yaxis2=axis("", domain=[0.8, 1], range=[-1.2, 2.6], visible=False),
        annotations=[
            _label(*mark, length)
            for mark in zip(
                exhibit.mark_xs, np.where(exhibit.marks > 0, most, least), exhibit.labels, exhibit.good, strict=True
            )
        ],
        height=420,
    )
    keep = {"xaxis": np.array([0, length]), "yaxis": np.array([least, most])}
    table = {str(exhibit.x): exhibit.xs, f"Highest: {exhibit.y}": exhibit.high, f"Lowest: {exhibit.y}": exhibit.low}
    return {"figure": {"data": data, "layout": figure}, "table": table, "keep": keep}


def _line(x: Any, y: Any, colour: str, width: float, **options: Any) -> dict:
    points = {"x": np.array(x, dtype=float), "y": np.array(y, dtype=float), "line": {"color": colour, "width": width}}
    return points | {"name": "Beam", "mode": "lines", "showlegend": False, "hoverinfo": "skip"} | options


def _label(x: float, y: float, text: str, good: bool | None, length: float) -> dict:
    """Outside all that is drawn, above or below its section."""
    side = "left" if x < 0.25 * length else "right" if x > 0.75 * length else "center"
    return {
        "x": float(x),
        "y": float(y),
        "text": f"<b>{_TONES[good][0]}{text}</b>",
        "font": {"color": _TONES[good][1], "size": 15},
        "showarrow": False,
        "xanchor": side,
        "yanchor": "bottom" if y > 0 else "top",
        "yshift": 4 if y > 0 else -4,
    }


def _beam(exhibit: Envelope, length: float) -> list[dict]:
    """On an axis of its own, on which the beam lies at 0."""
    gap, half = (np.nan, np.nan), 0.016 * length
    start, end = (
        edge + way * _STUB * length if kind == "continuous" else edge
        for edge, way, kind in zip((0, length), (-1, 1), exhibit.ends, strict=True)
    )
    supports: list[tuple[float, float]] = []
    for x, kind in zip((0, length), exhibit.ends, strict=True):
        if kind == "fixed":
            supports += [(x, -1), (x, 1), gap]
        elif kind != "free":
            supports += [(x, -0.15), (x - half, -1), (x + half, -1), (x, -0.15), gap]

    def arrow(x: float, top: float, size: float) -> list[tuple[float, float]]:
        return [
            (x, top),
            (x, 0.25),
            gap,
            (x - size * half, 0.25 + size),
            (x, 0.25),
            (x + size * half, 0.25 + size),
            gap,
        ]

    spread = [
        (start, 1.3),
        (end, 1.3),
        gap,
        *(point for x in np.linspace(start, end, 15) for point in arrow(x, 1.3, 0.35)),
    ]
    point = [gap] if exhibit.point_at is None else arrow(float(exhibit.point_at), 2.5, 0.8)
    strokes = ((spread, LOAD, 1.2), (point, LOAD, 3), (supports, INK, 2), ([(start, 0), (end, 0)], GREY, 6))
    return [
        _line(np.array(points)[:, 0], np.array(points)[:, 1], colour, width, yaxis="y2")
        for points, colour, width in strokes
    ]
