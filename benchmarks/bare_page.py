"""The yardstick for redraws: one slider and the flexure page's two charts, computed before the first move."""

import json
from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st

from rcrel.examples import EXAMPLES
from rcrel.figures import limit_state_charts
from rcrel.figures.charts import chart_json
from rcrel_core.assessment.analysis import Analysis


@st.cache_resource
def ready_made() -> list[list[go.Figure]]:
    office = EXAMPLES["office"]
    analyses = (Analysis(replace(office, beam=replace(office.beam, As=steel)), "flexure") for steel in (1250, 1700))
    texts = (
        [chart_json(draw(analysis), "") for draw in (limit_state_charts.every_input, limit_state_charts.histograms)]
        for analysis in analyses
    )
    return [[go.Figure(json.loads(text.replace('"ink"', '"black"'))["figure"]) for text in pair] for pair in texts]


st.set_page_config(layout="wide")
st.title("Bare page")
st.sidebar.slider("Tension steel", 100, 6000, 1250, 10)
st.session_state.runs = st.session_state.get("runs", 0) + 1
for column, figure in zip(st.columns(2), ready_made()[st.session_state.runs % 2], strict=True):
    column.plotly_chart(figure)
