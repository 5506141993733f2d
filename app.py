"""Entry point: `streamlit run app.py`. Streamlit looks for this very assignment."""

import streamlit as st

from rcrel.dashboard.server import ROUTES, starting_up
from rcrel.dashboard.shell.site import EVERY_PAGE

app = st.App(EVERY_PAGE, routes=ROUTES, lifespan=starting_up)
