"""Entry point: `streamlit run app.py`. Streamlit looks for this very assignment."""

import streamlit as st

from rcrel.dashboard.server import ROUTES, opening_the_browser
from rcrel.dashboard.shell.site import EVERY_PAGE

app = st.App(EVERY_PAGE, routes=ROUTES, lifespan=opening_the_browser)
