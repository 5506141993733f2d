"""Reading a schedule of beams."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from rcrel.tables import etabs
from rcrel.tables.sheet.layout import Choices
from rcrel.tables.sheet.table import Book, Table, first_given
from rcrel.tables.sheet.unit_spellings import plain
from rcrel_core.codes import CODES
from rcrel_core.errors import require_choice
from rcrel_core.mechanics.member import SUPPORTS
from rcrel_core.mechanics.spans import TWO_SECTIONS
from rcrel_core.messages import Message, Quantity, joined
from rcrel_core.model.beam import REQUIRED, Beam
from rcrel_core.model.case import same_concrete
from rcrel_core.model.faults import OVERHANGS, faults
from rcrel_core.model.fields import FIELDS
from rcrel_core.model.loads import CONCRETE_WEIGHT
from rcrel_core.numeric import Array

from . import doubts, loads, notation, sections
from .batches import alike
from .gathering import gather
from .spellings import SCHEDULE

_CODE_NAMES = {
    plain(name): code.id for code in CODES.values() for name in (code.id, code.name, code.edition, *code.aliases)
}
_SHEAR_PLACES = {"support": "support", "face": "support", "d": "d", "atd": "d", "atsupport": "support"}
_OF_THE_SECTION = ("b", "h", "d", "As", "Asc", "As_span", "Asv", "sv", "fck")
_GRADES = dict.fromkeys(("fy", "fyv"), notation.steel_grade)
TEMPLATE = (
    "id,code,b (mm),h (mm),d (mm),As (mm2),As_span (mm2),Asc (mm2),Asv (mm2),sv (mm),fck (MPa),fy (MPa),span (m),"
    "support,gk (kN/m),qk (kN/m)\n"
)
EXAMPLE = TEMPLATE + (
    "B1,ec2,300,550,500,4T20,,0,2T8,200,C30/37,500,6,simple,18,12\n"
    "B2,ec2,300,600,540,4T25,3T25,2T16,2T10,150,C30/37,500,8,fixed,38,24\n"
    "B3,is456,230,450,410,3T16,,0,2T8,250,M25,Fe415,4.5,simple,14,12\n"
    "B4,bs8110,250,500,450,3T20,2T20,0,2T8,200,35,500,5.5,propped,16,9\n"
    "B5,aci318,300,550,490,3T25,,0,2T10,200,28,420,6,simple,20,11.5\n"
    "C1,ts500,300,500,450,4T16,,0,2T8,150,C30,420,2.2,cantilever,14,8\n"
)
US_TEMPLATE = (
    "id,code,b (in),h (in),d (in),Bottom bars,Top bars,Stirrups,fc (psi),fy (ksi),span (ft),support,"
    "DL (kip/ft),LL (kip/ft)\n"
)


@dataclass(frozen=True)
class Schedule:
    beams: pd.DataFrame  # the usable rows, indexed by their place in the file; NaN where a value is not given
    table: Table


def read_schedule(
    data: bytes,
    *,
    code: str | None = None,
    fallback: str | None = None,
    encoding: str | None = None,
    choices: Choices | None = None,
) -> Schedule:
    """`code` is applied to every row, keeping its concrete; `fallback` only to rows that name none."""
    if code is not None:
        require_choice(code, CODES, "code")
    table, forces = gather(Book(data, SCHEDULE, encoding, choices or Choices()), has_code=bool(code or fallback))
    with np.errstate(all="ignore"):
        beams = _beams(table, forces, code or fallback)
    if code is not None:
        _recode(beams, code, table)
    for indices, values in alike(beams[table.usable()], most=len(beams)):
        for fault in faults(values):
            for entry in np.flatnonzero(np.broadcast_to(fault.where, len(indices))):
                if int(indices[entry]) not in table.problems:
                    table.reject(int(indices[entry]), fault.field, fault.message(values, int(entry)))
    table.close()
    table.defaults = _defaults(beams[table.usable()])
    return Schedule(beams.set_axis(table.places())[table.usable()], table)


def _beams(table: Table, forces: pd.DataFrame | None, default_code: str | None) -> pd.DataFrame:
    codes = table.options("code", lambda text: _CODE_NAMES.get(plain(text)), ", ".join(CODES))
    if default_code is None:
        table.reject(pd.isna(codes), "code", f"code is blank: use one of {', '.join(CODES)}.")
    codes[pd.isna(codes)] = default_code or ""
    supports = table.options("support", notation.support, ", ".join(SUPPORTS))
    if forces is not None:
        supports = etabs.supports_shown(table, forces, supports)
    unsupported = pd.isna(supports)
    supports[unsupported] = "simple"
    table.remark(unsupported, "no support: taken as simple")

    v = {name: table.numbers(name, _GRADES.get(name)) for name in FIELDS if name not in _OF_THE_SECTION}
    hogs = (supports != "simple") | (unsupported & loads.take_magnitudes(table, v))
    numberings = pd.Series(codes).map({code.id: code.bar_numbers for code in CODES.values()}).fillna("unknown")
    v |= sections.read_sections(table, numberings.to_numpy(object), supports, hogs) | {"fck": _concrete(table, codes)}
    adds_weight = loads.sum_loads(table, v)
    if forces is not None:
        etabs.take_effects(table, forces, v, supports)
    loads.drop_what_is_none(table, v, supports, hogs)

    lesser_bars = np.where(np.isin(supports, TWO_SECTIONS), v["As_span"], v["Asc"])
    defaulted = {name: np.isnan(values) for name, values in (v | {"bars": lesser_bars}).items()}
    doubts.question_unread(table, v, defaulted | {"support": unsupported})
    doubts.question_bare_loads(table)
    table.stop_at_faults()
    _reject_incomplete(table, v, supports)
    doubts.question_values(table, v)
    table.remark(defaulted["Asv"], "no stirrups given: taken as having none")
    places = table.options("shear_at", lambda text: _SHEAR_PLACES.get(plain(text)), "support, d")
    options = {
        "id": table.ids,
        "code": codes,
        "support": supports,
        "self_weight": adds_weight,
        "partitions": table.options("partitions", notation.truth, "yes, no").astype(bool),
        "shear_at": np.where(pd.isna(places), "support", places),
    }
    return pd.DataFrame(options | {name: v[name] for name in FIELDS if name in REQUIRED or not defaulted[name].all()})


def _concrete(table: Table, codes: Array) -> Array:
    cube = np.isin(codes, [code.id for code in CODES.values() if code.cube_strength])
    table.reject(
        table.under("fck", lambda column: any(plain(name).startswith("fcu") for name in column.aliases)) & ~cube,
        "fck",
        "fcu is a cube strength but this row's code takes the cylinder: name the column fck and give each code's own.",
    )
    by_specimen = (
        table.numbers("fck", partial(notation.concrete_grade, cube=each), where=cube == each) for each in (True, False)
    )
    return first_given(*by_specimen)


def _recode(beams: pd.DataFrame, code: str, table: Table) -> None:
    before = beams.fck.copy()
    for source in CODES:
        beams.loc[beams.code == source, "fck"] *= same_concrete(1.0, source, code)
    if converted := int((before.notna() & (before != beams.fck)).sum()):
        table.notes.append(
            f"fck was converted between cube and cylinder in {converted} row(s), "
            f"to keep the same concrete under {CODES[code].name}."
        )
    beams["code"] = code


def _reject_incomplete(table: Table, v: dict[str, Array], supports: Array) -> None:
    """A blank may mean a forgotten value, so one that the result rests on is never taken as 0."""
    needed = dict.fromkeys(REQUIRED, table.usable())
    for name, partner in (*loads.PAIRS, *(pair[::-1] for pair in loads.PAIRS), ("Asv", "sv")):
        needed[name] = needed["b"] & ~np.isnan(v[partner])
    needed["qk"] = needed["qk"] & (table.under("qk") | ~table.under("sk"))
    for name, where in needed.items():
        table.reject(np.isnan(v[name]) & where, name, f"{name} is blank: give a number in {FIELDS[name].unit}.")
    for name in OVERHANGS:
        text = f"{name} is given, but a row is one span: give the overhang a row as a cantilever, or use a case file."
        table.reject(v[name] > 0, name, text)
    alone = (supports == "continuous") & np.isnan(v["left_span"]) & np.isnan(v["right_span"]) & np.isnan(v["Mg"])
    table.reject(alone, "support", "A continuous beam needs its neighbours: give left_span or right_span, in m.")


def _defaults(beams: pd.DataFrame) -> Message | str:
    v = beams.reindex(columns=list(FIELDS))
    derived = v.humidity.notna()
    applies = {"dc": v.Asc > 0, "fyv": v.Asv > 0, "creep": ~derived & v.age_at_loading.isna(), "shrinkage": ~derived}
    usual = {
        "Asc": Message("", "no compression steel"),
        "dc": Message("", "`dc` = h − d"),
        "fyv": Message("", "`fyv` = fy"),
    }
    for name, field in FIELDS.items():
        if default := getattr(Beam, name, None):
            usual[name] = Message("", "`{field}` = {value}", {"field": name, "value": field.of(default)})
    counts = [(said, (v[name].isna() & applies.get(name, True)).sum()) for name, said in usual.items()]
    weight = Message(
        "", "self-weight added to `gk` at {density}", {"density": Quantity(1e6 * CONCRETE_WEIGHT, "kN/m³")}
    )
    counts.append((weight, (beams.self_weight.astype(bool) & v.gk.notna()).sum()))
    used = [said if count == len(v) else joined([said, f"({count:,} of the beams)"]) for said, count in counts if count]
    return Message("defaults_used", "Defaults used: {defaults}.", {"defaults": joined(used, ", ")}) if used else ""
