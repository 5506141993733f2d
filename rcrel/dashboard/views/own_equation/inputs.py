"""The panel of a user's own problem: a row for each variable, the correlations, the method and the target."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import streamlit as st

from rcrel.dashboard.inputs.panel import Row, button, heading, note, panel, select, slider, strip, text, toggle
from rcrel.dashboard.shell import view
from rcrel.equation.document import LONGEST_UNIT, Document
from rcrel.equation.variables import (
    CONSTANT,
    KINDS,
    LARGEST,
    PARTS,
    SPREADS,
    as_another_kind,
    kind_and_parts,
    label_of,
    variable_from,
)
from rcrel.figures.charts.style import round_step
from rcrel.figures.text import rich
from rcrel.studies.base import Assumption
from rcrel_core.model.case import METHODS
from rcrel_core.model.targets import TARGET_LIMITS
from rcrel_core.numeric import Array

from . import held

GROUP, FOLDED = "equation", "formulas-folded"
_ANY = (-LARGEST, LARGEST)
_MOST_STEPS = 100
Track = tuple[float, float, float]


def draw() -> None:
    document = held.document()
    fold = partial(st.session_state.__setitem__, FOLDED)
    rows = [toggle("folded", "Hide the formulas, to see the charts", view.is_on(FOLDED), fold), heading("Variables")]
    for name, variable in document["variables"].items():
        rows += _variable_rows(name, variable)
    if not document["variables"]:
        rows.append(note("none", "Each name in the formulas gets a row here."))
    with st.sidebar:
        panel(GROUP, [*rows, *_correlation_rows(document), *_reliability_rows(document)])


def _reliability_rows(document: Document) -> Iterator[Row]:
    methods, limits = {name: method.label for name, method in METHODS.items()}, TARGET_LIMITS["beta"]
    yield heading("Reliability")
    yield select("method", "Method", document["method"], methods, lambda method: held.update(method=method))
    yield slider("target", "Target β", document["target"], (0, 6, 0.05), partial(_move, "target"), limits=limits)
    yield text("unit", "Unit on the axes", document["unit"], lambda unit: held.update(unit=unit), longest=LONGEST_UNIT)


def values_of(document: Document) -> dict[str, Any]:
    """By slider: "fy.mean", "G Q" for a correlation, and "target"."""
    parts = {name: kind_and_parts(variable)[1] for name, variable in document["variables"].items()}
    values = {f"{name}.{part}": value for name, own in parts.items() for part, value in own.items()}
    pairs = {f"{first} {second}": rho for first, second, rho in document["correlation"]}
    return values | pairs | {"target": document["target"]}


def with_values(document: Document, values: Mapping[str, float]) -> Document:
    now, variables = values_of(document) | dict(values), {}
    for name, variable in document["variables"].items():
        kind, parts = kind_and_parts(variable)
        variables[name] = variable_from(kind, {part: now[f"{name}.{part}"] for part in parts})
    correlation = [[first, second, now[f"{first} {second}"]] for first, second, _ in document["correlation"]]
    return document | {"variables": variables, "correlation": correlation, "target": now["target"]}


def sliders(document: Document) -> dict[str, Assumption]:
    """What a drag may send."""
    given = {name: value for name, value in values_of(document).items() if value is not None}
    return {name: Assumption(name, float(value), (*_ANY, 1.0)) for name, value in given.items()}


def _move(key: str, value: float) -> None:
    if key in values_of(held.document()):  # an edit may arrive after its row has gone
        held.update(**with_values(held.document(), {key: value}))
        st.session_state["equation-hand"] = key


def track_of(name: str, part: str) -> Track:
    """It stays as it is for as long as it holds the value, so that the thumb stays where it was left."""
    parts = kind_and_parts(held.document()["variables"][name])[1]
    value, tracks = parts[part], st.session_state.setdefault("equation-tracks", {})
    if value is None:
        return 0.0, 1.0, 0.01
    low, high, step = tracks.get((name, part), (math.nan,) * 3)
    if not (low <= value <= high and (value == 0 or abs(value) >= step)):
        size = max(abs(value) or max(abs(each or 0) for each in parts.values()) or 1, 1e-30)
        end = float(f"{max(round_step(2 * size), 0.5 * (part == 'cov')):.2g}")
        step = float(f"{round_step(end / _MOST_STEPS):.2g}")
        tracks[name, part] = (-end if part not in SPREADS and value <= 0 else 0.0, end, step)
    return tracks[name, part]


def along(name: str, part: str) -> Array:
    """Values for a curve: the slider's whole track."""
    return np.linspace(*track_of(name, part)[:2], 41)


def about(name: str, part: str) -> Array:
    """Five values for a family of curves, with the present one in the middle."""
    value, (low, high, _) = values_of(held.document())[f"{name}.{part}"], track_of(name, part)
    return value + round_step((abs(value) or high - low) / 10) * np.arange(-2, 3)


def _part_row(name: str, part: str, value: float | None) -> Row:
    key, label, track = f"{name}.{part}", label_of(name, part), track_of(name, part)
    return slider(key, label, value or 0.0, track, partial(_move, key), limits=_ANY, unset=value is None).showing(
        hint="?"
    )


def _variable_rows(name: str, variable: Any) -> Iterator[Row]:
    kind, parts = kind_and_parts(variable)
    first, *second = (_part_row(name, part, value) for part, value in parts.items())
    kinds = {each: each.capitalize() for each in (CONSTANT, *KINDS)}
    yield first.with_(select(f"{name}.distribution", f"{name}, distribution", kind, kinds, partial(_change_kind, name)))
    for row, part in zip(second, list(parts)[1:], strict=True):
        if part in SPREADS:
            spreads = {each: PARTS[each] for each in SPREADS}
            choice = select(f"{name}.spread", f"{name}, scatter as", part, spreads, partial(_change_spread, name))
            yield strip(f"{name}.more", choice, row.showing(html=""))
        else:
            yield strip(f"{name}.more", row.showing(html=rich(PARTS[part].capitalize())))


def _change_spread(name: str, spread: str) -> None:
    _change_kind(name, kind_and_parts(held.document()["variables"].get(name))[0], spread)


def _change_kind(name: str, kind: str, spread: str = "") -> None:
    if name in (variables := held.document()["variables"]):
        held.update(variables=variables | {name: as_another_kind(variables[name], kind, spread)})


def _correlation_rows(document: Document) -> Iterator[Row]:
    rows = document["correlation"]
    random = [name for name, variable in document["variables"].items() if kind_and_parts(variable)[0] != CONSTANT]
    free = [pair for pair in combinations(random, 2) if {*pair} not in [{*row[:2]} for row in rows]]
    if rows or free:
        yield heading("Correlations")
    for first, second, rho in rows:
        key, label = f"{first} {second}", f"{first} with {second}"
        remove = button(f"{key} remove", f"{label}: remove", partial(_correlate, (first, second), None), face="Remove")
        yield slider(key, label, rho, (-0.95, 0.95, 0.05), partial(_move, key), limits=(-1, 1)).with_(remove)
    if free:
        names = {pair: " with ".join(pair) for pair in free}
        yield select("correlate", "Add a pair", None, names, partial(_correlate, rho=0.0), empty="Choose…")


def _correlate(pair: tuple[str, str], rho: float | None) -> None:
    """None removes the pair."""
    document = held.document()
    others = [row for row in document["correlation"] if {*row[:2]} != {*pair}]
    is_added = rho is not None and {*pair} <= document["variables"].keys()
    held.update(correlation=[*others, [*pair, rho]] if is_added else others)
