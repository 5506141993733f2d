"""A schedule's loads: their signs, their sums, and the zeros that mean none."""

import numpy as np
import pandas as pd

from rcrel.tables.sheet.headings import words
from rcrel.tables.sheet.table import Table, first_given
from rcrel_core.mechanics.spans import TWO_SECTIONS
from rcrel_core.model.faults import GIVEN_EFFECTS, SPAN_LOADS
from rcrel_core.model.loads import CONCRETE_WEIGHT
from rcrel_core.numeric import Array

from . import notation

PAIRS = (("gk", "qk"), *(names[:2] for names in GIVEN_EFFECTS.values()))
_ZERO_IS_NONE = ("bf", "hf", "dc", "left_span", "right_span", "sk", "Msnow", "Msnow_span", "Vsnow", "humidity")


def take_magnitudes(table: Table, v: dict[str, Array]) -> Array:
    """Drops the signs of an analysis program, and returns where they or the heading say that Mg hogs."""
    hogs = (v["Mg"] < 0) | table.under("Mg", lambda column: "support" in words(column.text))
    signed = np.zeros(len(table.rows), bool)
    every_load_down = np.nanmax(v["gk"], initial=-1) < 0
    for names in (*GIVEN_EFFECTS.values(), *([SPAN_LOADS] if every_load_down else [])):
        effects = np.array([v[name] for name in names])
        negative = (effects < 0).any(axis=0)
        reason = f"{names[0]} and the loads beside it differ in sign: give the case in which they act together."
        table.reject(negative & (effects > 0).any(axis=0), names[0], reason)
        v |= dict(zip(names, np.abs(effects), strict=True))
        signed |= negative
    table.remark(signed, "negative forces: their size was taken")
    return hogs


def sum_loads(table: Table, v: dict[str, Array]) -> Array:
    """Adds the further loads to gk and qk, and returns each beam's `self_weight`."""
    said = table.options("self_weight", _weight_to_add, "true, false, web")
    own = table.numbers("own_weight")
    v["own_weight"] = CONCRETE_WEIGHT * v["b"] * v["h"]
    is_the_beams = np.abs(own / v["own_weight"] - 1) < 0.3
    for key, name in (("+gk", "gk"), ("+qk", "qk"), ("own_weight", "gk")):
        more = table.numbers(key)
        table.reject(more < 0, key, "A further load is negative: give its size.")
        v[name] = np.where(table.under(name), v[name] + np.nan_to_num(more), first_given(v[name] + more, v[name], more))
    return np.where(pd.isna(said), ~is_the_beams, said)


def _weight_to_add(text: str) -> bool | str | None:
    return "web" if text.lower() in ("web", "web only") else notation.truth(text)


def drop_what_is_none(table: Table, v: dict[str, Array], supports: Array, hogs: Array) -> None:
    """In a spreadsheet 0 also says "none", and a column serves rows to which it does not apply."""
    one_section = ~np.isin(supports, list(TWO_SECTIONS))
    sags_only = (supports == "simple") & ~(v["Mg"] > 0) & (v["Mg_span"] > 0)
    no_span_moment = one_section & (sags_only | ~(v["Mg_span"] + v["Mq_span"] > 0))
    for name in GIVEN_EFFECTS["M"]:
        v[name] = np.where(sags_only, v[f"{name}_span"], v[name])
        v[f"{name}_span"][no_span_moment] = np.nan
    for name in _ZERO_IS_NONE:
        v[name][v[name] == 0] = np.nan
    no_point_load = ~(np.abs(v["Pg"]) > 0) & ~(np.abs(v["Pq"]) > 0)
    in_tension = hogs & (supports == "simple") & (v["bf"] > 0)
    table.remark(in_tension, "a hogging moment, which puts the flange in tension: it was not counted")
    for names, where in ((("Pg", "Pq", "Px"), no_point_load), (("bf", "hf"), in_tension)):
        for name in names:
            v[name][where] = np.nan
    table.remark(
        ~no_point_load & np.isnan(v["Px"]), "a point load with no place: taken at midspan or a cantilever's tip"
    )
    table.remark(~np.isnan(v["gk"]) & ~np.isnan(v["Mg"]), "both line loads and moments: the moments were used")
