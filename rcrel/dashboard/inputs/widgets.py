"""The kinds of input that the pages share."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from rcrel.studies.base import Assumption

from .panel import Row, panel, select, slider


def file_input(label: str, key: str, changed: Callable[[Any], None]) -> Any:
    """Reports each file once. Streamlit reports it again if the user acts as the uploader leaves the page."""

    def report() -> None:
        file = st.session_state[key]
        if file is None or file.file_id != st.session_state.get(f"taken-{key}"):
            st.session_state[f"taken-{key}"] = file and file.file_id
            changed(file)

    return st.file_uploader(label, key=key, on_change=report)


def choice(label: str, names: Mapping[Any, str], key: str, default: Any = None, **options: Any) -> Any:
    """A select box that keeps its choice from page to page, for as long as it is on offer."""
    if key in st.session_state and st.session_state[key] not in names:
        del st.session_state[key]
    chosen = st.session_state.get(key, default)
    options["index"] = list(names).index(chosen) if chosen in names else 0
    return st.selectbox(label, list(names), format_func=names.__getitem__, key=key, persist_state="session", **options)


def switch(label: str, names: list[str], key: str) -> str:
    options: dict[str, Any] = {
        "required": True,
        "label_visibility": "collapsed",
        "persist_state": "session",
        "wrap": True,
    }
    chosen = st.session_state.get(key, names[0])
    return st.segmented_control(label, names, default=chosen, key=key, **options) or names[0]


def assumptions(offered: Mapping[str, Assumption], key: str) -> dict[str, Any]:
    """A panel of live sliders. The session holds each value under "key-name", where a callback may set it."""
    held = {name: st.session_state.get(f"{key}-{name}", each.default) for name, each in offered.items()}
    panel(key, (_assumption_row(name, each, held[name], f"{key}-{name}") for name, each in offered.items()))
    return held


def _assumption_row(name: str, assumption: Assumption, value: Any, key: str) -> Row:
    label, default, span, choices, unit = assumption
    whole = all(isinstance(part, int) for part in (*(span or ()), default))

    def keep(value: Any) -> None:
        st.session_state[key] = round(value) if whole else value

    if span is None:
        return select(name, label, value, {option: str(option) for option in choices}, keep)
    return slider(name, label, value, span, keep, unit=unit, limits=span[:2])
