"""The layout that the flexure, shear and deflection pages share."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st

from rcrel.dashboard import live
from rcrel.dashboard.inputs import kept, sharing
from rcrel.dashboard.inputs.sidebar import beam_panel, case_on_show
from rcrel.dashboard.inputs.widgets import choice, pills
from rcrel.dashboard.live.solver_lock import taking_turns
from rcrel.dashboard.shell import alternatives, display, session
from rcrel.figures import headline, markup, two_sides
from rcrel.figures.alternatives import of_state
from rcrel.figures.exhibits import Exhibit
from rcrel.figures.limit_state_charts import Others
from rcrel.figures.text import rich
from rcrel.figures.wording import PAGE
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.states import STATES
from rcrel_core.errors import InputError
from rcrel_core.model.case import Case

from . import details, methods, statistics
from .curves import chosen_curves

_Subject = TypeVar("_Subject")
DETAILS = {
    "Design for the target": details.design_for,
    "What matters most": details.influence,
    "β map": details.beta_map,
    "All methods": methods.compare,
    "Design point": details.design_point,
    "Statistics": statistics.edit,
    "Calculation": details.calculation,
}
_REVEAL = "setTimeout(() => document.querySelector('.st-key-detail')?.scrollIntoView({behavior: 'smooth'}), 300)"


def limit_state_page(state: str) -> None:
    with taking_turns():
        # Results go out before the inputs, which the browser already shows and is slow to redraw.
        try:
            analysis = _first_screen(case_on_show(), state)
        except (InputError, display.EndOfPage):
            beam_panel(state)
            raise
        beam_panel(state)
    if session.fault():
        raise display.EndOfPage
    if analysis:
        look_closer(DETAILS, analysis)


def look_closer(views: Mapping[str, Callable[[_Subject], None]], subject: _Subject) -> None:
    view = pills("Look closer", list(views), "detail")
    is_new, st.session_state.last_detail = view != st.session_state.get("last_detail"), view
    if view:
        with st.container(border=True, key="detail-view"):
            views[view](subject)
        if is_new:  # it opens below the first screen, where the click would seem to do nothing
            st.html(f"<script>/* {view} */ {_REVEAL}</script>", unsafe_allow_javascript=True)


def _first_screen(case: Case, state: str) -> Analysis | None:
    sharing.title_row(STATES[state].label, case)
    if reason := STATES[state].missing_input(case.beam):
        st.info(PAGE.say(reason))
        return None
    analysis, beside = Analysis(case, state), alternatives.kept()
    others, results = of_state(beside, state), st.container(key="results")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        played, curves = chosen_curves(analysis, others)
        sides = choice("Histograms", two_sides.VIEWS, "histograms", width=215)
        live.play_button(played)

    def pieces(moved: Case, hand: live.Hand) -> live.Pieces:
        found = analysis if moved is case else Analysis(moved, state, drag=hand.drag)
        first = first_pieces(found, others, lambda: curves(found, hand.on), sides, hand.moving)
        return {**first, **kept.pieces(moved, {state: found}, beside)}

    with live.beam_view(pieces, case, played) as put:
        with results:
            put("cards")
            put("drivers")
            for name, column in zip(("sensitivity", "histograms"), st.columns(2, gap="medium"), strict=True):
                with column:
                    put(name, fit=True)
            put("warnings")  # under the charts, which would jump as one came and went
        put("basis")
        kept.show(put)
    return analysis


def first_pieces(
    found: Analysis, others: Others, curves: Callable[[], Exhibit], sides: str = "scaled", moving: bool = False
) -> live.Pieces:
    slow: live.Pieces = {
        "histograms": lambda: two_sides.histograms(found, sides),  # the cheaper chart first
        "sensitivity": curves,
        "drivers": lambda: rich(headline.drivers(found, moving)),
    }
    if found.waits:
        slow = dict.fromkeys(slow, live.Later.ON_RELEASE) | {"drivers": headline.why_waiting(found) + "."}
    return {
        "cards": markup.cards(headline.headline(found, others)),
        **slow,
        "warnings": live.notes(headline.warnings(found)),
        "basis": lambda: f'<p class="rc-aside">{rich(headline.loads_used(found))}</p>',
    }
