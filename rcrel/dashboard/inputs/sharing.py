"""The title row of a beam page: pin a baseline, share, save, load and report."""

import json
from contextlib import suppress
from typing import Any

import streamlit as st

from rcrel.dashboard.shell import session
from rcrel.dashboard.shell.share_link import short_query, to_query
from rcrel.figures import summary as overview
from rcrel.figures.report import report
from rcrel.figures.text import slug
from rcrel.figures.wording import OF_A_FILE
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.case_file import case_text, read_case
from rcrel_core.encoding import decode
from rcrel_core.errors import InputError
from rcrel_core.model.case import LONGEST_NAME, Case

from .offers import offer_best_estimate, offer_every_span, offer_matching_statistics
from .panel import panel, text
from .widgets import file_input


def title_row(title: str, case: Case) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(title, width="stretch")
        offer_matching_statistics(case)
        offer_every_span(case)
        pinned = "baseline" in st.session_state
        help = "Keep this beam, and see later changes against it."
        st.button(
            "Unpin baseline" if pinned else "Pin baseline",
            on_click=_toggle_baseline,
            help=help,
            key="pin",
        )
        menu = st.popover("Share, save, report", key="open-share", on_change="rerun")
    if menu.open:
        with menu:
            _menu(case)
    offer_best_estimate(case)


def baseline() -> dict[str, Analysis]:
    """The pinned beam by limit state, kept so that it is solved once and not at every move."""
    return st.session_state.get("baseline", {})


def _toggle_baseline() -> None:
    if st.session_state.pop("baseline", None) is None:
        with suppress(InputError):  # the beam is the present one, which an edit on its way may have made impossible
            st.session_state.baseline = overview.analyses(session.current())


def _menu(case: Case) -> None:
    rename = text(
        "name", "Name of this beam", case.name, lambda name: session.update(name=name or "beam"), longest=LONGEST_NAME
    )
    panel("share", [rename])
    st.caption("The address bar always holds this link to the case:")
    st.code(f"{st.context.url or ''}?{short_query(session.document())}", language=None, width=420)
    st.caption("This longer one spells out every statistic, so no later release changes them:")
    st.code(f"{st.context.url or ''}?{to_query(case)}", language=None, width=420)
    with st.container(horizontal=True):
        st.download_button(
            "Save case file", case_text(case), f"{slug(case.name)}.json", "application/json", on_click="ignore"
        )
        st.download_button(
            "Calculation report", lambda: report(case), f"{slug(case.name)}-report.html", "text/html", on_click="ignore"
        )
    file_input("Load a case file", "case-file", _load)


def _load(upload: Any) -> None:
    if upload:
        try:
            data = upload.getvalue()
            session.open_case(read_case(data), json.loads(decode(data, None)[0])["format"])
            st.session_state.notice = f"Opened {upload.name}."
        except InputError as error:
            st.session_state.problem = (
                f"{upload.name} was not opened, and the beam is unchanged. {OF_A_FILE.say(error.message)}"
            )
