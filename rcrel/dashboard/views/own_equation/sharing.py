"""The title row: the examples, the link, and saving and loading the problem."""

from typing import Any

import streamlit as st

from rcrel.dashboard.inputs.panel import panel, text
from rcrel.dashboard.inputs.widgets import file_input
from rcrel.dashboard.shell import address
from rcrel.equation.document import document_text, read_document
from rcrel.equation.script import script_of
from rcrel.equation.solution import Solution
from rcrel.figures.exhibits import Verbatim
from rcrel.figures.own_equation import SUBJECT
from rcrel.figures.text import rich, slug
from rcrel_core.errors import InputError
from rcrel_core.model.case import LONGEST_NAME

from . import held
from .examples import EXAMPLES

_START = "Start from an example"


def title_row(solution: Solution | None) -> None:
    st.title(SUBJECT, width="content")
    with st.container(key="problem-name"):
        st.html(f"<span>{rich(Verbatim(held.document()['name']))}</span>")
    if before := held.before():
        help = "Go back to the problem that was here before."
        st.button(
            "Undo", on_click=held.open_problem, args=(before,), type="tertiary", icon=":material/undo:", help=help
        )
    options: dict[str, Any] = {"placeholder": _START, "label_visibility": "collapsed", "width": 220}
    st.selectbox(_START, EXAMPLES, None, key="example", on_change=_open_example, **options)
    menu = st.popover("Share, save, load", key="open-share", on_change="rerun")
    if menu.open:
        with menu:
            _menu(solution)


def _open_example() -> None:
    held.open_problem(EXAMPLES[st.session_state.example])
    st.session_state.example = None


def _menu(solution: Solution | None) -> None:
    document = held.document()
    rename = text("name", "Name", document["name"], lambda name: held.update(name=name), longest=LONGEST_NAME)
    panel("equation-name", [rename])
    stem, file = slug(f"problem {document['name']}").replace("-", "_"), document_text(document)
    script = script_of(solution.equation, solution.check_method) if solution and not solution.obstacle else ""
    with st.container(horizontal=True):
        st.download_button("Save problem file", file, f"{stem}.json", "application/json", on_click="ignore")
        st.download_button("Python script", script, f"{stem}.py", on_click="ignore", disabled=not script)
    st.caption("On this page the address bar always holds this link to the problem:")
    st.code(f"{st.context.url or ''}?{address.query() or ''}", language=None, width=420)
    file_input("Load a problem file", "problem-file", _load)


def _load(upload: Any) -> None:
    try:
        if upload:
            held.open_problem(read_document(upload.getvalue()))
    except InputError as error:
        st.session_state.problem = f"{upload.name} was not opened, and the problem is unchanged. {error}"
