"""Editing the statistics and correlations. An edit that cannot be used stays in its table, with the reason."""

from typing import Any

import pandas as pd
import streamlit as st

from rcrel.dashboard.shell import display, session
from rcrel.figures import limit_state_tables
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.states import RANDOM, STATES
from rcrel_core.case_file import from_document
from rcrel_core.errors import InputError
from rcrel_core.model.statistics import DISTRIBUTIONS, UNCERTAINTIES, VARIABLES

_LABELS = {name: label for name, (label, _) in VARIABLES.items()}


def edit(analysis: Analysis) -> None:
    case = analysis.case
    st.caption(
        f"{UNCERTAINTIES[case.uncertainty].source}. Bias is mean ÷ nominal; COV is standard deviation ÷ mean, "
        "and 0 fixes a variable. Double-click a cell to change it."
    )
    _edit_rows(analysis)
    if "cores" in case.evidence:
        st.caption("The cores replace the concrete's row: see Existing beam.")
    st.caption("Correlations. Variables are independent unless paired here.")
    _edit_correlations(analysis)
    if case.statistics or case.correlation:
        st.button("Undo all edits", on_click=lambda: session.update(statistics={}, correlation=[]))


def _editor(table: pd.DataFrame, key: str, **options: Any) -> pd.DataFrame:
    # The key follows the content, so that the editor starts afresh once an edit has been taken.
    return st.data_editor(table, key=f"{key}-{hash(table.to_csv())}", hide_index=True, height="content", **options)


def _edit_rows(analysis: Analysis) -> None:
    shown = limit_state_tables.statistics(analysis.case, analysis.state)
    columns = {name: st.column_config.NumberColumn(format="%.3f", required=True) for name in ("Bias", "COV")}
    columns["Distribution"] = st.column_config.SelectboxColumn(options=list(DISTRIBUTIONS), required=True)
    edited = _editor(shown, "statistics", column_config=columns, disabled=["Variable", "Source"])
    rows = dict(session.document()["statistics"])
    for column in columns:
        for name, value in edited[column][edited[column] != shown[column]].items():
            rows[name] = rows.get(name, {}) | {column.lower(): value}
    _take(statistics=rows)


def _edit_correlations(analysis: Analysis) -> None:
    pairs = [(_LABELS[first], _LABELS[second], rho) for (first, second), rho in analysis.case.correlation.items()]
    shown = pd.DataFrame(pairs, columns=["Variable", "With", "Correlation"]).astype(
        {"Variable": str, "With": str, "Correlation": float}
    )
    columns = dict.fromkeys(("Variable", "With"), st.column_config.SelectboxColumn(options=list(_LABELS.values())))
    edited = _editor(shown, "correlations", column_config=columns, num_rows="dynamic")
    names = {label: name for name, label in _LABELS.items()}
    if edited.notna().all(axis=None):
        _take(correlation=[[names[first], names[second], float(rho)] for first, second, rho in edited.to_numpy()])


def _take(**changes: Any) -> None:
    if all(session.document()[key] == value for key, value in changes.items()):
        return
    try:
        case = from_document(session.document() | changes)
        for name in RANDOM:
            if not STATES[name].missing_input(case.beam):
                _ = Analysis(case, name).problem
    except InputError as error:
        display.error(error, "This edit is not in use yet.")
    else:
        session.update(**changes)
        st.rerun()
