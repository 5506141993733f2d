"""Better settings for the case, each one click away."""

from functools import partial

import streamlit as st

from rcrel.dashboard.shell import session
from rcrel_core.assessment.tradition import matching_statistics
from rcrel_core.codes import CODES
from rcrel_core.model.case import Case, with_best_estimate
from rcrel_core.model.loads import has_any
from rcrel_core.model.statistics import UNCERTAINTIES

from .changes import GIVEN, check_every_span


def offer_best_estimate(case: Case) -> None:
    with st.container():  # one slot, so that the charts below are updated in place
        if (
            st.session_state.get("from-format-1")
            and case.model == "code"
            and not UNCERTAINTIES[case.uncertainty].own_formulas
        ):
            with st.container(horizontal=True, vertical_alignment="center", key="offer-best"):
                st.markdown(
                    "This case was saved by rcrel 1.0, so its β follows the code's own "
                    "formulas. The best estimate gives one β under every code.",
                    width="stretch",
                )
                change = partial(session.change_settings, with_best_estimate)
                st.button("Use the best estimate", on_click=change, key="use-best")


def offer_matching_statistics(case: Case) -> None:
    """The page's warnings say why."""
    if match := matching_statistics(case):
        st.button(
            f"Use statistics of {UNCERTAINTIES[match.uncertainty].name}",
            on_click=partial(session.change_settings, lambda case: matching_statistics(case) or case),
            help=f"The statistics and targets of {CODES[case.code].name}'s own tradition.",
            type="primary",
            key="use-match",
        )


def offer_every_span(case: Case) -> None:
    """Given moments and shears belong to the one span, so they leave nothing to check the others with."""
    if case.beam.left_span or case.beam.right_span:
        given, help = has_any(case.beam, *GIVEN), "This checks its neighbours too, with the same steel."
        if given:
            help = "To check its neighbours, give loads in place of M and V."
        help = f"Only this span is checked. {help}"
        st.button(
            "Check all spans", on_click=check_every_span, type="primary", disabled=given, help=help, key="check-all"
        )
