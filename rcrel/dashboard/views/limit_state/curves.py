"""The controls of a limit state's left chart."""

import re
from collections.abc import Callable

import numpy as np
import streamlit as st

from rcrel.dashboard import live
from rcrel.dashboard.inputs.panel.typing import typed_number
from rcrel.dashboard.inputs.typed import typed_area
from rcrel.dashboard.inputs.widgets import choice
from rcrel.dashboard.shell import display, view
from rcrel.figures import limit_state_charts, units
from rcrel.figures.charts.axes import axes_key
from rcrel.figures.exhibits import Exhibit
from rcrel.figures.limit_state_charts import Others
from rcrel.figures.names import field_of
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.errors import InputError
from rcrel_core.explore.sweeps import changed_case, range_of
from rcrel_core.model.case import Case

from . import details

_MOST_IN_A_FAMILY = 8


def chosen_curves(analysis: Analysis, others: Others) -> tuple[str, Callable[[Analysis, str], Exhibit]]:
    """Draws the controls. Returns the input to play, and what makes the chart."""
    names = details.input_names(analysis, every=True)
    name = choice("Curves", {"": "Every input"} | names, f"curve-{analysis.state}", width=200)
    if not name:
        reach = chosen_reach()
        live.in_hand(analysis.case)
        played = view.one_of("hand", names, "") or next(iter(names))
        return played, lambda found, hand: limit_state_charts.every_input(found, reach, others, hand)
    partners = {"": "None"} | details.partners(names, name)
    family = choice("One curve for each", partners, f"family-{analysis.state}", width=200)
    members = _members(analysis.case, family) if family else []
    ends = _range(analysis, name)
    return name, lambda found, hand: limit_state_charts.one_input(found, name, ends, family, members, others)


def chosen_reach() -> float:
    """How far every input moves, in per cent."""
    return choice("Change", {value: f"± {value} %" for value in (20, 5, 10, 30, 50)}, "reach", width=120)


def _range(analysis: Analysis, name: str) -> tuple[float, float]:
    """It is the range of the chart's axis, which the chart's own menu sets too."""
    key, (field, unit) = axes_key(analysis.limit_state.label, name), units.field(field_of(name))
    axes, (low, high, step) = display.axes(key), field.usual
    usual = [float(unit.shown(end)) for end in range_of(analysis.case, name)]
    ends, slider = axes.x or tuple(usual), f"range-{key}"

    def choose() -> None:
        first, last = st.session_state[slider]
        st.session_state[key] = axes._replace(x=(first, last) if first < last else None)

    if st.session_state.get(slider) != ends:
        st.session_state[slider] = ends
    bounds = float(min(low, usual[0], ends[0])), float(max(high, usual[1], ends[1]))
    st.slider("Range", *bounds, step=float(step), format="%.4g", width=220, key=slider, on_change=choose)
    first, last = np.clip([unit.stored(end) for end in ends], *field_of(name).limits)
    return float(first), float(last)


def _members(case: Case, name: str) -> list[float]:
    """Those typed. None stands for round values about the present one."""
    unit, key = units.field(field_of(name))[1], f"values-{name}{'-us' if units.is_us() else ''}"
    usual = ", ".join(f"{unit.shown(value):.4g}" for value in limit_state_charts.family_values(case, name))
    label = f"Values ({unit.name})" if unit.name else "Values"
    text = st.text_input(
        label, view.held(key, "", str), max_chars=200, key=key, placeholder=usual, width=200, persist_state="session"
    )
    try:
        return _read_members(text or "", case, name)
    except InputError as error:
        display.error(error, "These values are not in use.")
        return []


def _read_members(text: str, case: Case, name: str) -> list[float]:
    field, unit = field_of(name), units.field(field_of(name))[1]
    divider = ";" if ";" in text else "," if "," in text else r"\s+"
    parts = [part.strip() for part in re.split(divider, text) if part.strip()]
    if len(parts) > _MOST_IN_A_FAMILY:
        raise InputError(f"{field.label} has {len(parts)} values: give at most {_MOST_IN_A_FAMILY}.")
    values = [
        typed_area(name, part) or typed_number(part, field.label, field.unit, unit, field.limits) for part in parts
    ]
    for value in values:
        changed_case(case, name, value)  # raises for an impossible beam
    return sorted(set(values))
