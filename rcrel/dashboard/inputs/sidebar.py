"""The panel of the beam that follows the user from page to page."""

import streamlit as st

from rcrel.dashboard.shell import display, session
from rcrel.dashboard.shell.navigation import page
from rcrel.figures.wording import PAGE
from rcrel_core.codes import CODES
from rcrel_core.errors import InputError
from rcrel_core.model import evidence
from rcrel_core.model.case import Case
from rcrel_core.model.fields import LISTS, NUMBERS

from .beam import beam_rows, number_row
from .factors import change_code, factor_rows, factors_toggle
from .panel import Row, note, panel, select, strip
from .settings import reliability_rows, units_toggle


def beam_inputs(*states: str, steel: bool = True) -> Case:
    """Draw the inputs that matter to these limit states. With an impossible beam, the page stops here."""
    rows = [
        strip("switches", units_toggle(), factors_toggle()),
        select("code", "Design code", session.document()["code"], {id: c.name for id, c in CODES.items()}, change_code),
        *factor_rows(),
        *beam_rows(states, steel),
    ]
    try:
        return session.current()
    except InputError as fault:
        _mark(rows, fault)
        display.error(fault, "No result until this is mended.")
        if fault.field in evidence.KEYS and not (st.context.url or "").endswith("existing-beam"):
            st.page_link(page("existing-beam"), label="Mend it under Existing beam →")
        raise display.EndOfPage from None
    finally:
        with st.sidebar:
            panel("beam", [*rows, *reliability_rows(states, methods=steel)], session.document())


def _mark(rows: list[Row], fault: InputError) -> None:
    """The message goes under the input at fault, which is added if this page does not otherwise show it."""
    names = [row.shown["name"] for row in rows]
    field = str(fault.quantities.get("field")) if fault.field in LISTS else fault.field
    if field in NUMBERS and field not in names:
        rows.append(number_row(field))
    place = names.index(field) + 1 if field in names else len(rows)
    rows.insert(place, note("fault", PAGE.say(fault.message), fault=True))
