"""The section and the loaded span, to scale, as SVG."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rcrel.bars import bar_area
from rcrel.us_units import US_BARS
from rcrel_core.model.beam import Beam, given
from rcrel_core.model.fields import FIELDS
from rcrel_core.model.loads import load_names, own_weight, span_of

from . import units
from .charts.style import LOAD, RESISTANCE
from .envelopes import end_conditions
from .text import figure, quantity

DIAMETERS = (6, 8, 10, 12, 14, 16, 20, 22, 25, 28, 32, 36, 40)
_CONCRETE = 'fill="#8883" stroke="currentColor" stroke-width="1.5"'


def as_bars(area: float, usual_count: int = 3) -> tuple[int, int] | None:
    """The count and diameter of equal bars that have this area, if there are any."""
    options = [(round(area / bar_area(1, diameter)), diameter) for diameter in DIAMETERS]
    exact = [bars for bars in options if 1 <= bars[0] <= 20 and abs(bar_area(*bars) - area) < 0.06]
    return min(exact, key=lambda bars: abs(bars[0] - usual_count - 0.6), default=None)


def drawing(beam: Beam) -> str:
    sections = [_section(beam, in_span=beam.support == "simple")]
    if beam.As_span is not None:
        sections.append(_section(replace(beam, As=beam.As_span, Asc=0.0), in_span=True))
    return f'<div class="rc-drawing">{"".join(sections)}{_span(beam) if beam.span else ""}</div>'


def _svg(width: int, label: str, parts: list[str]) -> str:
    size = f'viewBox="0 0 {width} 270" style="flex:{width} 1 {0.7 * width:.0f}px;max-width:min(100%,{width}px)"'
    return f'<svg {size} role="img" aria-label="{label}">{"".join(parts)}</svg>'


def _line(x1: float, y1: float, x2: float, y2: float, colour: str = "currentColor", width: float = 1) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" stroke-width="{width}"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{text}</text>'


def _symbol(letter: str, subscript: str) -> str:
    return f'{letter}<tspan baseline-shift="-3" font-size="11">{subscript}</tspan>'


def _steel_label(area: float, usual_count: int = 3) -> str:
    if units.is_us():
        counts = {size: round(area / one) for size, one in US_BARS.items()}
        exact = [
            (count, size) for size, count in counts.items() if count <= 20 and abs(count * US_BARS[size] - area) < 0.5
        ]
        bars = min(exact, key=lambda bars: abs(bars[0] - usual_count - 0.6), default=None)
        return f"{bars[0]} #{bars[1]}" if bars else quantity(area, "mm²", 3)
    bars = as_bars(area, usual_count)
    return f"{bars[0]} × {bars[1]} mm" if bars else quantity(area, "mm²")


def _figure(value: float, unit: str = "mm") -> str:
    """Without its unit, as on a drawing."""
    return figure(value, unit, 3 if units.is_us() else 4).replace(",", "")


def _section(beam: Beam, in_span: bool) -> str:
    v: dict[str, Any] = {"bf": beam.b, "hf": 0.0, "dc": beam.h - beam.d} | given(beam)
    scale = min(200 / v["h"], 200 / v["bf"])
    b, h, bf, hf = (v[name] * scale for name in ("b", "h", "bf", "hf"))
    centre, top = 175.0, 135 - h / 2
    outline = [(-bf, 0), (bf, 0), (bf, hf), (b, hf), (b, h), (-b, h), (-b, hf), (-bf, hf)]
    parts = [f'<polygon points="{" ".join(f"{centre + x / 2:.1f},{top + y:.1f}" for x, y in outline)}" {_CONCRETE}/>']
    inset = min((v["h"] - v["d"]) * scale, b / 4)

    def level(depth: float) -> float:  # over a support the tension is at the top
        return top + (depth * scale if in_span else h - depth * scale)

    if v["Asv"]:
        box = (
            f'x="{centre - b / 2 + 0.6 * inset:.1f}" y="{top + 0.6 * inset:.1f}" width="{b - 1.2 * inset:.1f}" '
            f'height="{max(h - 1.2 * inset, 1):.1f}"'
        )
        parts.append(f'<rect {box} rx="4" fill="none" stroke="{RESISTANCE}" stroke-width="1.5"/>')
    right = centre + bf / 2 + 8
    for area, depth in ((v["As"], v["d"]), (v["Asc"], v["dc"])):
        if area:
            count = (as_bars(area) or (3,))[0]
            radius = max(np.sqrt(area / count / np.pi) * scale, 2)
            places = np.linspace(inset - b / 2, b / 2 - inset, count) if count > 1 else np.zeros(1)
            parts += [
                f'<circle cx="{centre + x:.1f}" cy="{level(depth):.1f}" r="{radius:.1f}" fill="{RESISTANCE}"/>'
                for x in places
            ]
            parts.append(_text(right, level(depth) + 5, _steel_label(area), "start"))
    left = centre - bf / 2 - 10
    parts += [
        _line(left, top, left, top + h),
        _text(left - 5, 130, f"h {_figure(v['h'])}", "end"),
        _text(left - 5, 150, f"d {_figure(v['d'])}", "end"),
    ]
    stirrups = f"stirrups {_steel_label(v['Asv'], 2)} at {_figure(v['sv'])}" if v["Asv"] else "no stirrups"
    parts.append(_text(centre, top + h + 22, f"b {_figure(v['b'])}, {stirrups}"))
    place = "In the span" if in_span else "Over the support"
    parts.append(_text(centre, top - 12, place + (f", flange {_figure(v['bf'])} × {_figure(v['hf'])}" if hf else "")))
    return _svg(370, f"Cross-section: {place.lower()}", parts)


def _span(beam: Beam) -> str:
    span = span_of(beam)
    before, after = span.neighbours
    whole = float(before + span.length + after)
    scale = min(480 / whole, 90_000 / float(beam.h))  # pixels a metre
    depth, start = float(beam.h) / 1000 * scale, 270 - whole * scale / 2
    left, right, end = (start + scale * float(x) for x in (before, before + span.length, whole))
    top = 150 - depth / 2
    bottom = top + depth
    parts = [
        f'<rect x="{start:.1f}" y="{top:.1f}" width="{end - start:.1f}" height="{depth:.1f}" {_CONCRETE}/>',
        f'<rect x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{depth:.1f}" fill="#8884"/>',
    ]
    supports = dict.fromkeys((start, end), "pinned") | dict(zip((left, right), end_conditions(span), strict=True))
    for x, kind in supports.items():
        if kind == "fixed":
            parts.append(_line(x, top - 14, x, bottom + 14, width=3))
            parts += [_line(x, y, x + (10 if x > 270 else -10), y + 8) for y in np.arange(top - 14, bottom + 10, 9)]
        elif kind != "free":
            parts.append(f'<path d="M{x:.1f} {bottom:.1f}l-10 18h20z" {_CONCRETE}/>')
    parts.append(_line(start, top - 32, end, top - 32, LOAD, 2))
    parts += [_arrow(x, top, 29, 1.5) for x in np.linspace(start, end, 13)]
    has_point = sum(span.point) > 0
    parts.append(_text(270, top - (88 if has_point else 42), _loads_label(beam)))
    if has_point:
        x = left + scale * float(span.at)
        label = f"{_listed(beam, ('Pg', 'Pq'), 'kN')} at {quantity(float(span.at), 'm')}"
        parts += [_arrow(x, top, 57, 3.5), _text(float(np.clip(x, 130, 410)), top - 66, label)]
    lengths = ((start, left, before), (left, right, span.length), (right, end, after))
    for a, b, length in (each for each in lengths if each[2]):
        label = quantity(float(length), "m")
        parts += [
            _line(a + 3, bottom + 34, b - 3, bottom + 34),
            _text((a + b) / 2, bottom + 54, f"L = {label}" if a == left else label),
        ]
    return _svg(540, "The loaded span", parts)


def _arrow(x: float, tip: float, length: float, width: float) -> str:
    path = f"M{x:.1f} {tip - length - 3:.1f}v{length}m-4 -8l4 8l4 -8"
    return f'<path d="{path}" stroke="{LOAD}" fill="none" stroke-width="{width}"/>'


def _listed(beam: Beam, names: Sequence[str], unit: str, after_first: str = "") -> str:
    values = given(beam)
    parts = [f"{_symbol(name[0], name[1:])} {_figure(values.get(name, 0), unit)}" for name in names]
    return ", ".join([parts[0] + after_first, *parts[1:]]) + f" {units.unit(unit).name}"


def _loads_label(beam: Beam) -> str:
    names = load_names(beam, "M") or ("Vg", "Vq")
    if names[0] != "gk":
        return _listed(beam, names, FIELDS[names[0]].unit)
    own = f" + {_figure(round(float(own_weight(beam)), 2), 'kN/m')} own weight" if beam.self_weight else ""
    return _listed(beam, [*names, "sk"] if beam.sk else names, "kN/m", own)
