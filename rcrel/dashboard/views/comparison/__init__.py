"""The four views of the code comparison page."""

import streamlit as st

from rcrel.dashboard.inputs.widgets import switch

from .against_tests import against_tests
from .calibrate import calibrate_view
from .codes import each_code, what_each_buys

AGAINST_TESTS = "Equations against tests"
VIEWS = {
    "This beam under each code": each_code,
    "What each code buys": what_each_buys,
    "Calibrate": calibrate_view,
    AGAINST_TESTS: against_tests,
}


def comparison_page() -> None:
    st.title("Code comparison")
    VIEWS[switch("View", list(VIEWS), "comparison-view")]()
