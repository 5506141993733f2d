"""A schedule in and out as a pandas DataFrame."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from rcrel.examples import EXAMPLES
from rcrel.tables.sheet.layout import Choices
from rcrel.tables.sheet.table import listed
from rcrel_core.errors import InputError

from .reader import read_schedule
from .results import assess_beams


def assess_schedule(
    schedule: pd.DataFrame | str | PathLike[str],
    *,
    code: str | None = None,
    columns: Mapping[str, str] | None = None,
    column_units: Mapping[str, str] | None = None,
    load_cases: Mapping[str, str] | None = None,
    sheets: Sequence[str] = (),
    encoding: str | None = None,
    parts: bool = False,
    **settings: Any,
) -> pd.DataFrame:
    """One row for each beam and limit state, weakest beam first, from a DataFrame or a CSV or XLSX file.

    `code` applies to every beam; `settings` are the keywords of `Case`. `columns` maps a heading to an input or to
    "ignore", `column_units` to a unit, and `load_cases` an ETABS case to its kind. `parts` adds a row for each part.
    Unread columns, defaults and unusable rows come as warnings, and stay in `attrs` as "notes" and "errors".
    """
    if isinstance(schedule, pd.DataFrame):
        labelled = any(schedule.index.names) or not pd.api.types.is_integer_dtype(schedule.index)
        frame = schedule.rename_axis("id") if labelled and schedule.index.names == [None] else schedule
        labelled &= not set(frame.index.names) & set(frame.columns)
        data, encoding = frame.reset_index(drop=not labelled).to_csv(index=False).encode(), None
    else:
        data = Path(schedule).read_bytes()
    choices = Choices(
        columns or {}, column_units or {}, load_cases or {}, [sheets] if isinstance(sheets, str) else sheets
    )
    read = read_schedule(data, code=code, encoding=encoding, choices=choices)
    notes, errors = [*read.table.notes, read.table.defaults], list(map(str, read.table.errors()))
    if read.beams.empty:
        raise InputError(f"No row can be used. {listed(errors)}")
    results = assess_beams(read.beams, replace(EXAMPLES["office"], **settings), parts=parts)
    results = results.astype(dict.fromkeys(results.select_dtypes("category"), str))
    results.attrs = {"columns": dict(read.table.readings), "notes": list(filter(None, notes)), "errors": errors}
    left_out = [f"{len(read.table.problems):,} row(s) were left out. {listed(errors, 20)}"] if errors else []
    for message in (*results.attrs["notes"], *left_out):
        warnings.warn(message, stacklevel=2)
    return results
