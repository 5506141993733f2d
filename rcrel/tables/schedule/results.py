"""Assessing a whole schedule: one record for each beam and limit state."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from rcrel.examples import EXAMPLES
from rcrel_core.assessment.findings import NEAR_TARGET, by_entry
from rcrel_core.assessment.states import RANDOM, STATES
from rcrel_core.assessment.verdict import MOST_CONFIRMED, Assessment, assess_case
from rcrel_core.codes import CODES
from rcrel_core.messages import Finding, Reader
from rcrel_core.model.beam import Beam, Rows, beam_from
from rcrel_core.model.case import LONGEST_NAME, Case
from rcrel_core.numeric import Array

from .batches import solvable

RESULT = ("design_resistance", "design_action", "unit", "utilisation", "beta", "pf", "target", "verdict")
RECORD = ("id", "code", "limit_state", *RESULT)
UNCORRODED = "beta_uncorroded"  # a column only where there is an exposure
PARTLY_CONFIRMED = f"With more than {MOST_CONFIRMED} beams, sampling checks each β within {NEAR_TARGET} of its target."
_BATCH = 3000


@dataclass(frozen=True, eq=False)
class Noted:
    """The findings of one record. The many records that have the same share one of these."""

    findings: tuple[Finding, ...]


def records(
    case: Case, ids: str, rows: Sequence[int], confirm: bool | float = True, parts: bool = False
) -> pd.DataFrame:
    """With `parts`, each limit state's record is followed by those of its parts, named in the column `part`."""
    tables = []
    for state, whole in assess_case(case, confirm=confirm).items():
        for part, result in {"": whole, **(whole.parts if parts else {})}.items():
            record: dict[str, object] = {"row": rows, "id": ids, "code": case.code, "limit_state": state}
            record |= {name: getattr(result, name) for name in (*RESULT, "passes_code")}
            record |= {"findings": _noted(result), "section": result.section, "conclusive": result.conclusive}
            record |= {UNCORRODED: result.beta_uncorroded} if case.exposure else {}
            tables.append(record | ({"part": part} if parts else {}))
    return pd.DataFrame({name: _joined([table[name] for table in tables], len(rows)) for name in tables[0]})


def _noted(result: Assessment) -> Array:
    def without_arrays(finding: Finding) -> Finding:
        """Its sentence quotes none of them, and they would outweigh the results."""
        kept = {name: each for name, each in finding.quantities.items() if not np.ndim(getattr(each, "value", 0))}
        return replace(finding, quantities=kept, where=True)

    sets, index = by_entry(result.findings, np.shape(result.utilisation))
    return np.array([Noted(tuple(map(without_arrays, findings))) for findings in sets])[index]


def with_notes(table: pd.DataFrame, reader: Reader, only_open: bool = False) -> pd.DataFrame:
    """With the column of findings as one of notes, in that reader's words: all, or those that leave a verdict open."""
    codes, distinct = pd.factorize(table.findings)
    told = ([each for each in noted.findings if each.leaves_open or not only_open] for noted in distinct)
    notes = np.array([" ".join(map(reader.say, findings)) for findings in told], dtype=object)
    return table.assign(findings=notes[codes]).rename(columns={"findings": "notes"})


def _joined(pieces: list[Any], length: int) -> Any:
    """Text as categories, since most findings and verdicts of a long schedule are alike."""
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
    for table in each(partial(_of_batch, settings, confirm, parts), solvable(beams, _BATCH)):
        tables.append(table)
        done += table.row.nunique()
        if progress:
            progress(done / len(beams))
    if not tables:
        return pd.DataFrame(
            columns=["row", *RECORD, "passes_code", "findings", "section", "conclusive", *(["part"] if parts else [])]
        )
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
    return records(_case(settings, values.pop("code"), Rows(**values)), "", rows, confirm, parts)


def _case(settings: Case, code: str, beam: Beam) -> Case:
    """Cores and exposure belong to one beam, so they are not lent."""
    return replace(settings.by("form"), code=code, beam=beam, evidence={}, exposure={})


def case_of_row(beams: pd.DataFrame, row: Any, settings: Case) -> Case:
    values = beams.loc[row].dropna().to_dict()
    name, code = values.pop("id"), values.pop("code")
    return replace(_case(settings, code, beam_from(values)), name=name[:LONGEST_NAME])


def by_beam(table: pd.DataFrame, reader: Reader) -> pd.DataFrame:
    """One row a beam, in the same order, headed for people."""
    table = with_notes(table, reader)
    of = {state: table[table.limit_state == state].set_index("row") for state in STATES}
    flexure = of["flexure"]
    columns = {"Beam": flexure.id, "Code": flexure.code.astype(str).map({id: code.name for id, code in CODES.items()})}
    columns |= {f"β {state.noun}": of[name].beta for name, state in RANDOM.items()}
    if flexure.section.nunique() > 1 or (flexure.section == "support").any():
        columns["Weaker section"] = flexure.section.astype(str)
    columns |= {f"Utilisation {state.noun}": of[name].utilisation for name, state in STATES.items()}

    def across(values: Callable[[pd.DataFrame], pd.Series], join: Callable[..., str]) -> pd.Series:
        by_state = (values(of[state]).tolist() for state in STATES)
        return pd.Series(list(map(cache(join), *by_state)), flexure.index, dtype=object)

    def named(*chosen: bool) -> str:
        return ", ".join(state.noun for state in compress(STATES.values(), chosen))

    def labelled(*notes: str) -> str:
        return " ".join(f"{state.label}: {said}" for state, said in zip(STATES.values(), notes, strict=True) if said)

    columns["Below target in"] = across(lambda rows: rows.beta < rows.target, named)
    columns["Fails code in"] = across(lambda rows: rows.utilisation.notna() & ~rows.passes_code, named)
    columns["Notes"] = across(lambda rows: rows.notes, labelled)
    columns["Not conclusive in"] = across(lambda rows: ~rows.conclusive, named)
    return pd.DataFrame(columns).rename_axis("Row")


def grouped_notes(table: pd.DataFrame, reader: Reader) -> list[str]:
    """Each finding once, with the beams and the limit states that share it. Those that leave a verdict open lead."""
    wholes = table.loc[table.part == "" if "part" in table else slice(None), ["id", "limit_state", "findings"]]
    codes, distinct = pd.factorize(wholes.findings)
    having: dict[str, list[int]] = defaultdict(list)
    grave = set()
    for code, noted in enumerate(distinct):
        for finding in noted.findings:
            having[sentence := reader.say(finding)].append(code)
            if finding.leaves_open:
                grave.add(sentence)
    said_of: dict[str, list[str]] = defaultdict(list)
    for sentence, own in having.items():
        rows = wholes[np.isin(codes, own)]
        ids, states = rows.id.unique(), rows.limit_state.unique()
        names = ", ".join(ids[:8]) + (f" and {len(ids) - 8:,} more" if len(ids) > 8 else "")
        said_of[f"{names}, {', '.join(state.noun for name, state in STATES.items() if name in states)}"].append(
            sentence
        )
    gravest_first = sorted(said_of, key=lambda subject: grave.isdisjoint(said_of[subject]))
    return [f"{subject}: {' '.join(said_of[subject])}" for subject in gravest_first]
