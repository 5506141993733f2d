"""Moments and shears from the beam forces that ETABS or SAP2000 exports."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from rcrel_core.errors import InputError, require_choice
from rcrel_core.messages import Message, quoted
from rcrel_core.numeric import Array

from .sheet.cells import text_of
from .sheet.grids import Grid
from .sheet.headings import Column, Vocabulary
from .sheet.layout import IGNORE, title_of
from .sheet.remedies import SET_UNIT
from .sheet.table import Book, Table, listed
from .sheet.unit_spellings import plain, unit_name

FORCES = Vocabulary({
    "storey": Column("Storey", (), "story storey"),
    "id": Column("Name", (), "beam label frame"),
    "unique": Column("Unique name", (), "uniquename"),
    "case": Column("Load case", (), "outputcase loadcase loadcase/combo load combo case"),
    "case_type": Column("Case type", (), "casetype"),
    "step": Column("Step", (), "steptype"),
    "step_number": Column("Step number", (), "stepnumber stepnum"),
    "station": Column("Station", ("m",), "station loc"),
    "shear": Column("Shear", ("kN",), "v2"),
    "moment": Column("Moment", ("kN·m",), "m3"),
})  # fmt: skip
KINDS = {"permanent": "g", "imposed": "q", "snow": "snow"}  # and their part in the names of a beam's inputs
COMBINATION, _LATERAL, _UNKNOWN = "left out: a combination", "left out: not a gravity load", "not known"
_CASE_NAMES = {
    COMBINATION: r"comb|^d?con\d|^udcon|\b[us]ls|envelope|^env\b|\d ?[a-z]+ ?\+",
    _LATERAL: r"^~|wind(?!ow)|seism|quake|modal|spec(tr|\b|[xy])|temp(er|\b)|therm|notional|"
    r"\b(eq|el|rs|wl|[ew])[ -]?[xy]?[pn]?\b|\b[sn][xy]\b",
    "snow": r"snow|schnee|\b(s|sl|sk|kar)\b",
    "imposed": r"live|(?<!super)(?<!super )imposed(?! ?dead)|nutz|\b(l|ll|lr|llr|rll|q|qk|cv)\b",
    "permanent": r"dead|perm|self|finish|wall|clad|screed|eigen|\b(d|dl|sdl|sidl|sd|sw|ff|g|gk|cm)\b",
}
_EXPORT = (
    "In ETABS choose File > Export > ETABS Database Tables to Excel, tick Element Forces - Beams, "
    "and select the load cases (dead, live, snow), not the combinations."
)
_WEIGHTS = {"permanent": 1.35, "imposed": 1.5, "snow": 1.5}  # only to find the station that governs
_NEGLIGIBLE = 0.02  # of the beam's greatest moment


def holds_forces(grid: Grid) -> bool:
    names = [{plain(text_of(cell)) for cell in row.cells} for row in grid.rows[:10]]
    of_beams = not re.search("Columns|Braces|Piers|Spandrels|Links", title_of(grid))
    return of_beams and any("m3" in row and row & {"station", "loc"} for row in names)


def refuse_envelopes(book: Book) -> None:
    for title in map(title_of, book.grids):
        if re.search("Envelope|Design Summary|Beam Summary|Design Forces", title):
            raise InputError(
                f"{quoted(title, 80)} holds factored forces and required steel, from which no β follows. {_EXPORT} "
                "Then add a sheet with each beam's Story, Label, section and bars."
            )


def kind_of(name: str, case_type: str) -> str:
    if "comb" in case_type.lower():
        return COMBINATION
    if re.search("modal|spec|hist|buckl", case_type.lower()):
        return _LATERAL
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).lower()
    texts = (text, re.sub(r"(?<=[a-z])\d+", "", text))
    kinds = [kind for kind, pattern in _CASE_NAMES.items() if any(re.search(pattern, each) for each in texts)]
    likeliest = next(iter(kinds), None)
    if likeliest == COMBINATION:
        return _UNKNOWN if case_type else COMBINATION
    if len(kinds) == 1 or likeliest == "snow":
        return kinds[0]
    return _LATERAL if name.startswith("~") else _UNKNOWN


def _needs(keys: set[str]) -> Iterator[str]:
    headings = {"case": "Output Case", "station": "Station", "shear": "V2", "moment": "M3"}
    yield from (f"{heading} among the forces" for key, heading in headings.items() if key not in keys)
    if not keys & {"id", "unique"}:
        yield "Beam among the forces"


def read_forces(book: Book, grids: Sequence[Grid]) -> tuple[Table, pd.DataFrame]:
    """A row for each beam, load case, step and station, with the kind of its case. Faults are left in the table."""
    table = Table(book, book.blocks(grids, FORCES))
    table.require(_needs)
    for column in table.sources("station", "shear", "moment"):
        if not unit_name(column.unit):
            text = "Column {heading!r} has no unit: keep the export's row of units, or {set_unit}."
            table.faults.append(Message("unit_missing", text, {"heading": column.text, "set_unit": SET_UNIT}))
    rows = pd.DataFrame({key: table.texts(key) for key in ("storey", "case", "case_type", "step", "step_number")})
    rows["label"] = table.texts("id" if table.sources("id") else "unique")
    rows["unique"] = table.texts("unique")
    for key in ("station", "shear", "moment"):
        rows[key] = table.numbers(key)
    cases = rows.drop_duplicates("case")
    table.cases = {name: kind_of(name, type) for name, type in zip(cases.case, cases.case_type, strict=True)}
    for name, kind in book.choices.cases.items():
        require_choice(name, table.cases, "load_cases", "The load case")
        require_choice(kind, (*KINDS, IGNORE), "load_cases", f"The kind of {name}")
        table.cases[name] = kind
    kinds = set(table.cases.values())
    if unknown := [repr(name[:40]) for name, kind in table.cases.items() if kind == _UNKNOWN]:
        text = "The name does not tell the kind of the load case {cases}"
        remedy = "choose permanent, imposed, snow or ignore (load_cases=)"
        table.faults.append(Message("load_case_unknown", text, {"cases": listed(unknown, 20)}, remedy))
    elif "permanent" not in kinds:
        held = "no permanent load case" if kinds & KINDS.keys() else "only combinations or lateral cases"
        table.faults.append(f"The forces hold {held}, and β needs the unfactored loads apart. {_EXPORT}")
    rows["kind"] = rows.case.map(table.cases)
    return table, rows[rows.kind.isin(list(KINDS))]


def _governing(at_points: pd.DataFrame) -> pd.DataFrame:
    """For each beam, the effect of each kind where their factored sum is greatest, and that sum."""
    total = at_points.mul(pd.Series(_WEIGHTS)).sum(axis=1)
    worst = at_points.clip(lower=0).assign(total=total).loc[total.groupby("beam").idxmax()]
    return worst.reset_index(["station", "side"]).drop(columns="side")


def _worst(rows: pd.DataFrame, effect: str, sign: int) -> pd.DataFrame:
    """Steps are enveloped; a variable load counts only where it makes things worse."""
    by_case = (sign * rows[effect]).groupby([rows[key] for key in ("beam", "station", "side", "kind", "case")]).max()
    by_case = by_case.where((by_case > 0) | (by_case.index.get_level_values("kind") == "permanent"), 0)
    by_kind = by_case.groupby(["beam", "station", "side", "kind"]).sum().unstack("kind")
    return _governing(by_kind.reindex(columns=list(KINDS)).fillna(0))


def _summary(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each beam: its hogging, sagging and shear, its span, and the support that they show."""
    rows = rows.assign(side=rows.groupby(["beam", "case", "step", "step_number", "station"]).cumcount())
    hog, sag, up, down = (_worst(rows, effect, sign) for effect in ("moment", "shear") for sign in (-1, 1))
    shear = up.where(up.total >= down.total, down)
    stations = rows.groupby("beam").station
    first, last = stations.min(), stations.max()
    small = _NEGLIGIBLE * np.maximum(hog.total, sag.total)
    ends = [_worst(rows[rows.station == rows.beam.map(end)], "moment", -1).total > small for end in (first, last)]
    hogs, sags = hog.total > small, sag.total > small
    shapes = {"simple": ~hogs, "fixed": ends[0] & ends[1], "propped": sags}
    summary = pd.concat({"hog": hog, "sag": sag, "shear": shear}, axis=1)
    summary.columns = summary.columns.map("_".join)
    return summary.assign(
        span=first + last,  # stations start at the face of a column, and are measured from its centre
        support=np.select(list(shapes.values()), list(shapes), "cantilever"),
        cases=rows.groupby("beam").case.nunique(),
        stations=stations.nunique(),
    )


def _key(*parts: str) -> str:
    return re.sub(r"[\s_/-]", "", "\0".join(parts).casefold())


def join_forces(table: Table, forces: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """The summary of each row's beam, by storey and label; NaN for a row that has none."""
    broken = rows.index.isin(list(forces.problems)) | rows[["station", "shear", "moment"]].isna().any(axis=1)
    rows = rows.assign(beam=rows.groupby(["storey", "label"], sort=False).ngroup())
    beams = rows.drop_duplicates("beam")
    known: dict[str, set[int]] = {}
    for beam, storey, label, unique in zip(beams.beam, beams.storey, beams.label, beams.unique, strict=True):
        for name in (_key(storey, label), _key(storey + label), _key(label), _key("unique", unique)):
            known.setdefault(name, set()).add(beam)
    found = np.full(len(table.rows), -1)
    by_unique = table.under("id", lambda column: plain(column.text) == "uniquename")
    for index, (storey, label, sheet) in enumerate(zip(table.storeys(), table.texts("id"), table.sheets, strict=True)):
        names = [_key(storey, label)] if storey and forces.sources("storey") else [_key(sheet, label), _key(label)]
        names = [_key("unique", label)] if by_unique[index] else names
        matches = next((known[name] for name in names if name in known), set())
        if len(matches) > 1:
            table.reject(index, "id", "Several storeys have forces for this label: add a column headed Story.")
        found[index] = min(matches, default=-1)
    table.reject(
        np.isin(found, rows.beam[broken]), "id", "This beam's forces have a blank or a bad cell: export them again."
    )
    if rows[~broken].empty:
        raise InputError(f"The forces hold no numbers. {_EXPORT}")
    summary = _summary(rows[~broken]).reindex(found).reset_index(drop=True)
    lacking = "This beam lacks a load case that others have: export the forces again."
    table.reject((summary.cases < rows.case.nunique()).to_numpy(), "id", lacking)
    few = (summary.stations < 3) & (summary.support != "cantilever")
    table.reject(few.to_numpy(), "id", "This beam has forces at its ends alone: export at least three stations.")
    if len(absent := beams[~beams.beam.isin(found)]):
        names = (absent.storey + " " + absent.label).str.strip()
        table.notes.append(
            f"{len(absent):,} of the beams with forces have no section and were not checked: {listed(names)}."
        )
    by_kind = pd.Series(list(table.cases)).groupby(list(table.cases.values()), sort=False)
    table.notes.append("Load cases: " + "; ".join(f"{listed(names, 12)} → {kind}" for kind, names in by_kind) + ".")
    if not {"imposed", "snow"} & set(table.cases.values()):
        table.notes.append("No load case is imposed or snow, so the beams carry their permanent load alone.")
    table.notes.append(
        "The permanent cases are taken to include self-weight. Axial force, torsion and lateral bending (P, T, V3, M2) "
        "are not checked."
    )
    return summary


def supports_shown(table: Table, summary: pd.DataFrame, typed: Array) -> Array:
    """The moments decide which faces are in tension, whatever the schedule says."""
    shown = summary.support.to_numpy(object, na_value=None)
    agrees = (typed == shown) | ((typed == "continuous") & np.isin(shown, ("fixed", "propped")))
    table.remark(
        pd.notna(typed) & pd.notna(shown) & ~agrees, "a support that the moments contradict: they were followed"
    )
    table.remark(pd.isna(typed) & pd.notna(shown), "the support that the moments show")
    neighbours = table.under("left_span") | table.under("right_span")
    return np.where(pd.isna(shown) | (agrees & neighbours), typed, shown)


def take_effects(table: Table, summary: pd.DataFrame, values: dict[str, Array], supports: Array) -> None:
    """Fills in `values`. A beam with one area of steel is checked for its greater moment, as simple if that sags."""
    joined = summary.support.notna().to_numpy()
    loaded = ~np.isnan(values["gk"]) | ~np.isnan(values["Mg"])
    table.reject(~joined & ~loaded, "id", "No forces have this storey and label: spell them as in the export.")
    table.remark(~joined & loaded, "no forces in the export: the schedule's own loads were used")
    table.remark(joined & loaded, "loads in the schedule as well: the export's forces replace them")
    two = joined & ~np.isin(supports, ("simple", "cantilever"))
    one_area = two & np.isnan(values["As_span"])
    as_simple = one_area & (summary.sag_total > summary.hog_total).to_numpy() & table.under("As")
    table.remark(
        as_simple, "one area of steel, taken as the bottom bars, so the hogging is not checked: give Top and Bottom"
    )
    table.remark(one_area & ~as_simple, "only top steel, so the sagging is not checked: give Top and Bottom")
    supports[as_simple] = "simple"
    in_span = two & ~one_area & (summary.sag_total > 0).to_numpy()
    for kind, letter in KINDS.items():
        hog, sag, shear = (summary[f"{place}_{kind}"].to_numpy() for place in ("hog", "sag", "shear"))
        effects = {f"M{letter}": np.where(supports == "simple", sag, hog), f"V{letter}": shear}
        effects[f"M{letter}_span"] = np.where(in_span, sag, np.where(two & ~one_area, 0, np.nan))
        for name, effect in effects.items():
            values[name] = np.where(joined, effect, values[name])
    for name in ("gk", "qk", "Pg", "Pq", "Px", *(["sk"] if "snow" in table.cases.values() else [])):
        values[name][joined] = np.nan
    table.remark(
        np.abs(values["span"] / summary.span - 1) > 0.15, "a span far from that of the stations: yours was used"
    )
    values["span"] = np.where(np.isnan(values["span"]), summary.span, values["span"])
