"""One visitor's problem. Like the beam, it is kept as its file's content, and the address holds it."""

import json
from contextlib import suppress
from typing import Any

import streamlit as st

from rcrel.dashboard.shell import view
from rcrel.equation.document import Document, read_document, without_the_usual
from rcrel.equation.formulas import SIDES, formulas_of
from rcrel.equation.tokens import LONGEST_FORMULA
from rcrel_core.errors import InputError

from .examples import EXAMPLES

KEY = "equation"


def document() -> Document:
    return st.session_state.setdefault(KEY, next(iter(EXAMPLES.values())))


def follow_the_address() -> None:
    before = document()
    view.held(KEY, None, _from_a_link, _for_a_link)
    if document() is not before:
        _start_afresh()


def _for_a_link(own: Document | None) -> str:
    return json.dumps(without_the_usual(own or {}), ensure_ascii=False, separators=(",", ":"))


def _from_a_link(text: str) -> Document:
    try:
        return read_document(text.encode(errors="replace"))
    except InputError as error:
        raise ValueError(f"{str(error).rstrip('.')}. The problem below is not the link's") from None


def update(**changes: Any) -> None:
    st.session_state[KEY] = document() | changes


def set_formula(side: str) -> None:
    """From its box. An example's name goes when its formulas do."""
    # One character too many is enough to be refused, and still fits a link.
    text = st.session_state[f"formula-{side}"][: LONGEST_FORMULA + 1]
    update(**{side: text}, name="" if document()["name"] in EXAMPLES else document()["name"])
    _fill_in(only_those_in_use=True)


def open_problem(opened: Document) -> None:
    """What it replaces can be opened again."""
    st.session_state.update({"equation-before": document(), KEY: opened})
    _start_afresh()


def before() -> Document | None:
    return st.session_state.get("equation-before")


def _start_afresh() -> None:
    st.session_state.update({f"formula-{side}": document()[side] for side in SIDES})
    st.session_state.update({"equation-aside": {}, "equation-pairs": [], "equation-tracks": {}, "equation-hand": ""})
    _fill_in()


def _fill_in(only_those_in_use: bool = False) -> None:
    """A new name gets a row with no value. One that has left the formulas is put aside, in case it comes back."""
    with suppress(InputError):  # the page says what is wrong
        now = document()
        formulas = formulas_of(*(now[side] for side in SIDES))
        known = st.session_state["equation-aside"] = st.session_state.get("equation-aside", {}) | now["variables"]
        kept = [name for name in now["variables"] if name in formulas.variables or not only_those_in_use]
        variables = {name: known.get(name) for name in (*kept, *formulas.variables)}
        pairs = [*now["correlation"], *st.session_state.get("equation-pairs", [])]
        st.session_state["equation-pairs"] = [row for row in pairs if not {*row[:2]} <= {*variables}]
        update(variables=variables, correlation=[row for row in pairs if {*row[:2]} <= {*variables}])
