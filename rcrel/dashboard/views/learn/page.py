"""The lessons."""

import streamlit as st

from rcrel.dashboard import live
from rcrel.dashboard.inputs.widgets import assumptions, switch
from rcrel.figures.text import marked

from .lessons import LESSONS


def learn_page() -> None:
    st.title("Learn")
    name = switch("Lesson", list(LESSONS), "lesson")
    lesson, group = LESSONS[name], f"lesson-{name[0]}"
    words, picture = st.columns([2, 3], gap="large")
    with words:
        st.markdown(marked(lesson.text))
        values = assumptions(lesson.sliders, group)

    def pieces(**moved: float) -> live.Pieces:
        exhibit, outcome = lesson.run(**moved)
        return {"outcome": live.notes([outcome], "info"), "lesson": exhibit}

    with picture, live.slider_view(pieces, lesson.sliders, group, values, f"rcrel, lesson {name}") as put:
        put("outcome")
        put("lesson")
