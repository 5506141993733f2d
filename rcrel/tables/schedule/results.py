"""Assessing a whole schedule: one record for each beam and limit state."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from rcrel.examples import EXAMPLES
from rcrel_core.assessment.notes import NEAR_TARGET
from rcrel_core.assessment.states import RANDOM, STATES
from rcrel_core.assessment.verdict import MOST_CONFIRMED, assess_case
from rcrel_core.codes import CODES
from rcrel_core.model.beam import beam_from
from rcrel_core.model.case import LONGEST_NAME, Case

from .batches import alike

RESULT = ("design_resistance", "design_action", "unit", "utilisation", "beta", "pf", "target", "verdict")
RECORD = ("id", "code", "limit_state", *RESULT)
PARTLY_CONFIRMED = f"With more than {MOST_CONFIRMED} beams, sampling checks each β within {NEAR_TARGET} of its target."
_FIGURES = re.compile(r"(?<!clause )(?<![\d.])[-−]?\d[\d.,]*")
_BATCH = 3000
_MOST_WORDINGS = 60  # beyond this, notes that differ only in their figures are told as one


def records(case: Case, ids: Any, rows: Any, confirm: bool | float = True, parts: bool = False) -> pd.DataFrame:
    """With `parts`, each limit state's record is followed by those of its parts, named in the column `part`."""
    tables = []
    for state, whole in assess_case(case, confirm=confirm).items():
        for part, result in {"": whole, **(whole.parts if parts else {})}.items():
            record = {"row": rows, "id": ids, "code": case.code, "limit_state": state}
            record |= {name: getattr(result, name) for name in (*RESULT, "passes_code", "notes", "section")}
            tables.append(record | ({"part": part} if parts else {}))
    return pd.DataFrame({name: _joined([table[name] for table in tables], len(rows)) for name in tables[0]})


def _joined(pieces: list[Any], length: int) -> Any:
    """Text as categories, since most notes and verdicts of a long schedule are alike."""
    values = np.concatenate([np.broadcast_to(np.asarray(piece), length) for piece in pieces])
    if values.dtype.kind not in "OU":
        return values
    codes, texts = pd.factorize(values.astype(object))
    return pd.Categorical.from_codes(codes, pd.Index(texts, dtype=object))


def assess_beams(
    beams: pd.DataFrame,
    settings: Case = EXAMPLES["office"],
    progress: Callable[[float], Any] | None = None,
    parts: bool = False,
    each: Callable[..., Iterable[pd.DataFrame]] = map,
) -> pd.DataFrame:
    """Weakest first: by the β that stands lowest against its target.

    `settings` lends all but the beam and the code. `each` maps over the batches, and may be a pool's.
    """
    tables, done = [], 0
    confirm = len(beams) <= MOST_CONFIRMED or NEAR_TARGET
    for table in each(partial(_of_batch, settings, confirm, parts), alike(beams.reset_index(drop=True), _BATCH)):
        tables.append(table)
        done += table.row.nunique()
        if progress:
            progress(done / len(beams))
    if not tables:
        return pd.DataFrame(columns=["row", *RECORD, "passes_code", "notes", "section", *["part"][:parts]])
    # Column by column, so that the results are never in memory twice.
    columns = {}
    for name in list(tables[0]):
        pieces = [table.pop(name) for table in tables]
        columns[name] = union_categoricals(pieces) if pieces[0].dtype == "category" else np.concatenate(pieces)
    margin = pd.Series(columns["beta"] - columns["target"]).groupby(columns["row"]).transform("min").fillna(-np.inf)
    order = np.lexsort((columns["row"], margin))
    for name, values in columns.items():
        columns[name] = values[order]
    columns |= {"id": beams.id.array[columns["row"]], "row": beams.index[columns["row"]]}
    return pd.DataFrame(columns, copy=False)


def _of_batch(settings: Case, confirm: bool | float, parts: bool, batch: tuple[Any, dict[str, Any]]) -> pd.DataFrame:
    rows, values = batch
    return records(_case(settings, values.pop("code"), values), "", rows, confirm, parts)


def _case(settings: Case, code: str, values: dict[str, Any]) -> Case:
    """Cores and exposure belong to one beam, so they are not lent."""
    return replace(settings.by("form"), code=code, beam=beam_from(values), evidence={}, exposure={})


def case_of_row(beams: pd.DataFrame, row: Any, settings: Case) -> Case:
    values = beams.loc[row].dropna().to_dict()
    name, code = values.pop("id"), values.pop("code")
    return replace(_case(settings, code, values), name=name[:LONGEST_NAME])


def by_beam(table: pd.DataFrame) -> pd.DataFrame:
    """One row a beam, in the same order, headed for people."""
    of = {state: table[table.limit_state == state].set_index("row") for state in STATES}
    flexure = of["flexure"]
    columns = {"Beam": flexure.id, "Code": flexure.code.astype(str).map({id: code.name for id, code in CODES.items()})}
    columns |= {f"β {state}": of[state].beta for state in RANDOM}
    if flexure.section.nunique() > 1 or (flexure.section == "support").any():
        columns["Weaker section"] = flexure.section.astype(str)
    columns |= {f"Utilisation {state.replace('_', '/')}": of[state].utilisation for state in STATES}

    def across(column: str, join: Callable[..., str]) -> pd.Series:
        by_state = (of[state][column].tolist() for state in STATES)
        return pd.Series(list(map(cache(join), *by_state)), flexure.index, dtype=object)

    def states_that(words: str, *verdicts: str) -> str:
        return ", ".join(state.replace("_", "/") for state, said in zip(STATES, verdicts, strict=True) if words in said)

    def labelled(*notes: str) -> str:
        return " ".join(f"{state.label}: {said}" for state, said in zip(STATES.values(), notes, strict=True) if said)

    columns["Below target in"] = across("verdict", partial(states_that, "below target"))
    columns["Fails code in"] = across("verdict", partial(states_that, "fails code"))
    return pd.DataFrame(columns | {"Notes": across("notes", labelled)}).rename_axis("Row")


def _rows_by_text(texts: pd.Series) -> Iterator[tuple[str, Any]]:
    codes, distinct = pd.factorize(texts)
    return zip(distinct, np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1]), strict=False)


def grouped_notes(table: pd.DataFrame) -> Iterator[str]:
    """Each note once, with the beams and the limit states that share it."""
    noted = table.loc[(table.notes != "") & (table.get("part", "") == ""), ["id", "limit_state", "notes"]].reset_index(
        drop=True
    )
    rows_of: dict[str, list[Any]] = defaultdict(list)
    for notes, rows in _rows_by_text(noted.notes):
        for sentence in dict.fromkeys(re.split(r"(?<=\.) (?=[A-Zβ])", notes)):
            rows_of[sentence].append(rows)
    alike_wordings: dict[str, list[str]] = defaultdict(list)
    for sentence in rows_of:
        alike_wordings[_FIGURES.sub("", sentence) if len(rows_of) > _MOST_WORDINGS else sentence].append(sentence)
    said_of: dict[str, list[str]] = defaultdict(list)
    for first, *others in alike_wordings.values():
        rows = np.sort(np.concatenate([rows for sentence in (first, *others) for rows in rows_of[sentence]]))
        ids, states = (noted[name].iloc[rows].unique() for name in ("id", "limit_state"))
        names = ", ".join(ids[:8]) + (f" and {len(ids) - 8:,} more" if len(ids) > 8 else "")
        said_of[f"{names}, {', '.join(state for state in STATES if state in states)}"].append(
            first + (" (The figures vary.)" if others else "")
        )
    gravest_first = sorted(said_of.items(), key=lambda item: "not checked" not in "".join(item[1]))
    return (f"{subject}: {' '.join(sentences)}" for subject, sentences in gravest_first)
