"""β against the beam's inputs, to be read from the back of a room: no legend, and a label at the end of each curve."""

from collections.abc import Mapping
from itertools import cycle
from typing import NamedTuple

import numpy as np

from rcrel.figures.exhibits import BETA, Curves, Sensitivity, Series, Verbatim
from rcrel.figures.names import field_of
from rcrel.figures.text import fixed, number, rich
from rcrel_core.numeric import Array, Real

from .style import (
    DASHES,
    FAILURE,
    GREY,
    INK,
    INPUT_COLOURS,
    axis,
    label,
    layout,
    levels,
    now_marker,
    round_step,
    translucent,
)

_CHANGE = "Change in the input (%)"
_TOGETHER = 0.15  # in β: curves that are never farther apart are drawn and labelled as one
_STRONG, _MATTERS = 4, 0.15  # groups are strong until so many inputs are, if they move β by this share of the most
_IN_TURN = ("solid", "18px,9px", "9px,18px", "4px,23px")  # laid over each other, these show every colour
_OF_SCATTER = "#d9822b"
_GHOSTLY = ("solid", "14px,5px", "5px,5px", "22px,5px,5px,5px")


class _Look(NamedTuple):
    label: str
    symbol: str
    colour: str


def _looks(exhibit: Sensitivity) -> dict[str, _Look]:
    if exhibit.of_a_beam:
        return {name: _Look(field_of(name).label, field_of(name).symbol, _colour(name)) for name in exhibit.curves}
    colours = cycle(dict.fromkeys(INPUT_COLOURS.values()))
    return {name: _Look(name, name, next(colours)) for name in exhibit.curves}


def spread(betas: Array) -> float:
    known = betas[np.isfinite(betas)]
    return float(np.ptp(known)) if known.size else 0.0


def coincident(curves: Mapping[str, Array]) -> list[list[str]]:
    """The inputs in groups that share a curve, the steepest first."""
    betas = np.array(list(curves.values()))
    with np.errstate(invalid="ignore"):
        gaps = np.abs(betas[:, None] - betas)
    both = np.isfinite(gaps)
    close = (both.sum(axis=-1) > 1) & np.all(~both | (gaps < _TOGETHER), axis=-1)
    row = {name: index for index, name in enumerate(curves)}
    groups: list[list[str]] = []
    for name in sorted(curves, key=lambda name: -spread(curves[name])):
        for group in groups:
            if close[row[name], row[group[0]]]:
                group.append(name)
                break
        else:
            groups.append([name])
    return [sorted(group, key=row.__getitem__) for group in groups]


def sensitivity(exhibit: Sensitivity) -> dict:
    x, curves, hand = exhibit.percents, exhibit.curves, exhibit.hand
    groups, looks = coincident(curves), _looks(exhibit)
    spreads = [max(spread(curves[name]) for name in group) for group in groups]
    data: list[dict] = []
    ends = []
    for rank, group in enumerate(groups):
        strong = hand in group or (sum(map(len, groups[:rank])) < _STRONG and spreads[rank] > _MATTERS * spreads[0])
        group.sort(key=lambda name: name != hand)
        traces = []
        for turn, name in enumerate(group):
            width = 7 if name == hand else 1.5 if not strong else 2.5 if hand else 4
            dash = _IN_TURN[min(turn, len(_IN_TURN) - 1)]
            line = {"color": looks[name].colour, "width": width, "dash": dash}
            traces.append(_curve(looks[name].symbol, x, curves[name], line) | {"opacity": 1 if strong else 0.5})
        data = [*data, *traces] if hand in group else [*traces, *data]
        ends += _end(curves[group[0]], *_named(group, looks, hand, strong), size=16 if strong else 14)
    series = [Series(looks[name].symbol, x, curves[name]) for group in groups for name in group]
    for index, ghost in enumerate(exhibit.ghosts):
        data.insert(0, _ghost(ghost, index))
        ends += _ghost_end(ghost)
        series.append(ghost)
    now = Series("This beam" if exhibit.of_a_beam else "This problem", np.zeros(1), series[0].y[[len(x) // 2]])
    series.append(now)
    ticks = np.linspace(x[0], x[-1], 5)
    marks = [f"{tick:+g}".replace("-", "−") if tick else "0" for tick in ticks]
    across = axis(_CHANGE, range=x[[0, -1]], tickvals=ticks, ticktext=marks)
    chart = _framed(data, ends, now, across, {f"Target {exhibit.target:.3g}": exhibit.target}, exhibit.sampled)
    if hand:
        chart["figure"]["layout"]["annotations"] += _real_values(exhibit, ticks, looks[hand].colour)
    table = {
        "Series": [rich(each.name) for each in series for _ in each.x],
        _CHANGE: np.concatenate([each.x for each in series]),
        BETA: np.concatenate([each.y for each in series]),
    }
    return chart | {"table": table}


def against_one_input(exhibit: Curves) -> dict:
    *lines, now = exhibit.series
    colour, data, ends = _colour(exhibit.input), [], []
    ghosts = [series for series in lines if series.style == "ghost"]
    for index, series in enumerate(ghosts):
        data.append(_ghost(series, index))
        ends += _ghost_end(series)
    for index, series in enumerate(own := [series for series in lines if series.style != "ghost"]):
        line = {"color": colour, "width": 5 if len(own) < 2 else 3, "dash": DASHES[index % len(DASHES)]}
        data.append(_curve(series.name, series.x, series.y, line))
        if series.name != "β":
            ends += _end(series.y, rich(series.name), rich(series.name.rpartition(" = ")[2]))
    across = axis(exhibit.x, range=lines[0].x[[0, -1]])
    return _framed(data, ends, now, across, exhibit.levels)


def _colour(name: str) -> str:
    own, _, part = name.partition(".")
    return _OF_SCATTER if part in ("cov", "bias") else INPUT_COLOURS.get(own, GREY)


def _curve(name: str, x: Array, y: Array, line: dict) -> dict:
    return {
        "name": rich(name),
        "x": x,
        "y": y,
        "mode": "lines",
        "line": line,
        "hovertemplate": "%{x:.4~g}: β = %{y:.2f}",
    }


def _ghost(series: Series, index: int) -> dict:
    line = {"color": translucent(GREY, 0.5), "width": 6, "dash": _GHOSTLY[index % len(_GHOSTLY)]}
    return _curve(series.name, series.x, series.y, line)


def _ghost_end(series: Series) -> list[dict]:
    long, short = (
        Verbatim(series.name[: most - 1] + "…") if len(series.name) > most else series.name for most in (20, 13)
    )
    aside = series.aside and f"<br>{rich(series.aside)}"
    return _end(series.y, rich(long) + aside, rich(short) + aside)


def _named(group: list[str], looks: Mapping[str, _Look], hand: str, strong: bool) -> tuple[str, str]:
    """A group's label in words, and in symbols for a narrow chart."""

    def styled(name: str, text: str) -> str:
        html = f"<b>{rich(text)}</b>" if name == hand or (strong and not hand) else rich(text)
        return f'<span style="color:{looks[name].colour}">{html}</span>'

    symbols = [styled(name, looks[name].symbol) for name in group]
    abreast = 3 if strong else 4
    rows = [", ".join(symbols[start : start + abreast]) for start in range(0, len(symbols), abreast)]
    if len(group) == 1 or (strong and len(group) <= 3):
        return "<br>".join(styled(name, looks[name].label) for name in group), "<br>".join(rows)
    return "<br>".join(rows), "<br>".join(rows)


def _end(betas: Array, text: str, short: str = "", size: int = 14) -> list[dict]:
    """What chart.js sets beside the right edge, clear of its neighbours."""
    known = betas[np.isfinite(betas)]
    return [{"y": float(known[-1]), "text": text, "short": short or text, "size": size}] if known.size else []


def _real_values(exhibit: Sensitivity, ticks: Array, colour: str) -> list[dict]:
    """A second scale, above the chart, for the input in hand."""
    above = {"yref": "paper", "yanchor": "bottom", "yshift": 5}
    values = [number(exhibit.hand_value * (1 + tick / 100), 3 + (exhibit.hand_value >= 800)) for tick in ticks]
    scale = [
        label(value if tick else f"<b>{value}</b>", tick, 1, colour, 14 if tick else 18, **above)
        for tick, value in zip(ticks, values, strict=True)
    ]
    title = f"<b>{rich(str(exhibit.hand_title))}</b>"
    return [*scale, label(title, 1, 1, colour, 14, xref="paper", xanchor="left", xshift=24, **above)]


def _framed(
    data: list[dict], ends: list[dict], now: Series, across: dict, targets: Mapping[str, Real], sampled: float = np.nan
) -> dict:
    """Adds this beam and the target, on a β axis with room for a drag."""
    beta, x = float(now.y[0]), float(now.x[0])
    subjects = np.array([value for value in (beta, sampled, *targets.values()) if np.isfinite(value)])
    every = np.concatenate([subjects, *(trace["y"] for trace in data)])
    every = every[np.isfinite(every)]
    low, high = min(every.min(), subjects.min() - 2), max(every.max(), subjects.max() + 2.5)
    step = max(round_step((high - low) / 12), 1)
    up = axis(BETA, range=step * np.array([np.floor(low / step), np.ceil(high / step)]))
    ends = ends + [end for name, value in targets.items() for end in _end(np.array([value]), rich(name))]
    notes = []
    if np.isfinite(sampled):
        marker = {"color": INK, "size": 13, "symbol": "circle-open"}
        data = [*data, now_marker("By sampling", [x], [sampled]) | {"marker": marker}]
        notes.append(label(f"<b>Sampling: {fixed(sampled)}</b>", x, sampled, name="marker"))
    if not np.isfinite(beta):
        notes.append(label(f"The method gave no result for {now.name.lower()}.", 0.5, 0.9, xref="paper", yref="paper"))
    elif not np.isfinite(sampled):
        notes.append(label(f"<b>{fixed(beta)}</b>", x, beta, INK, 20, name="marker"))
    figure = layout(
        xaxis=across | {"automargin": False},
        yaxis=up,
        shapes=[line | {"showlegend": False} for line in levels(targets)],
        annotations=notes,
        showlegend=False,
        margin={"l": 52, "r": 16, "t": 34, "b": 52},
    )
    left, right = across["range"]
    target = max(targets.values())
    short = {"name": "Below the target", "mode": "none", "fill": "toself", "hoverinfo": "skip"}
    short |= {"fillcolor": translucent(FAILURE, 0.07)}
    zone = {"x": np.array([left, right, right, left]), "y": np.array([target, target, -999, -999])}
    return {
        "figure": {"data": [short | zone, *data, now_marker(now.name, now.x, now.y)], "layout": figure},
        "ends": ends,
        "keep": {"yaxis": np.array([subjects.min() - 0.2, subjects.max() + 0.2])},
    }
