"""The published studies, open to what-if."""

import streamlit as st

from rcrel.dashboard.inputs.widgets import assumptions, choice, switch
from rcrel.dashboard.shell import display, session
from rcrel.dashboard.shell.navigation import page
from rcrel.examples import EXAMPLES
from rcrel.figures import units
from rcrel.figures.exhibits import Listing
from rcrel.figures.text import marked
from rcrel.studies import STUDIES, shear_ranking
from rcrel.studies.base import NOT_REPRODUCIBLE, comparison_table

from .comparison import AGAINST_TESTS


def studies_page() -> None:
    remark = " Its numbers stay in the paper's metric units." if units.is_us() else ""
    units.choose("metric")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Published studies", width="stretch")
        titles = {index: f"{index}. {study.title}" for index, study in STUDIES.items()}
        index = choice("Study", titles, "study", label_visibility="collapsed", width=360)
    study = STUDIES[index]

    with st.sidebar:
        st.markdown("**What if…**")
        settings = assumptions(study.assumptions, f"study-{index}")
        moved = settings != study.defaults
        defaults = {f"study-{index}-{name}": value for name, value in study.defaults.items()}
        st.button("Back to the starting values", on_click=lambda: st.session_state.update(defaults), disabled=not moved)

    st.markdown(marked(study.asked))
    st.caption(study.citation + remark)
    (st.warning if study.status == NOT_REPRODUCIBLE else st.success)(
        f"**{study.status.capitalize()}.** {marked(study.reason)}"
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        beside, slips = f"{study.reference} beside computed", "Notes on the paper"
        section = switch("Section", [*study.sections, beside, slips], f"section-{index}")
        if study.example and st.button("Open this beam →", type="tertiary"):
            session.open_case(EXAMPLES[study.example])
            st.switch_page(page("flexure"))
        if study is shear_ranking.STUDY and st.button("Compare the equations →", type="tertiary"):
            st.session_state["comparison-view"] = AGAINST_TESTS
            st.switch_page(page("code-comparison"))

    if section == slips:
        st.markdown("\n".join(f"- {marked(slip)}" for slip in study.slips))
    elif section == beside:
        table = comparison_table(study.compare(settings))
        digits = {study.reference: 6, "Computed": 6, "Difference": 2}
        table = table.drop(columns=["tolerance", "status"] if moved else "tolerance").rename(
            columns={"printed": study.reference}
        )
        note = "The assumptions have been moved, so a difference is to be expected." if moved else ""
        display.show(
            Listing(
                f"Study {index}: {beside}", table.rename(columns=lambda name: name[0].upper() + name[1:]), note, digits
            ),
            "beside",
        )
    else:
        changes = [
            f"{study.assumptions[name].label}: {value} {study.assumptions[name].unit}".strip()
            for name, value in settings.items()
            if value != study.defaults[name]
        ]
        display.show_all(
            study.sections[section](settings), "study", "; ".join([f"Recomputed from {study.citation}", *changes])
        )
