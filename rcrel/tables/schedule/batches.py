"""A table of beams as batches that can each be solved at once."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rcrel_core.model.beam import Beam
from rcrel_core.model.fields import FIELDS
from rcrel_core.model.members import USUAL_CLIMATE

_SHARED = ("code", "support", "self_weight", "partitions", "shear_at")


def alike(beams: pd.DataFrame, most: int) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Batches of rows that share their code, their options and the inputs they give, as index and values."""
    numeric, shared = ([name for name in names if name in beams] for names in (FIELDS, _SHARED))
    pattern = beams[numeric].notna().to_numpy() @ (1 << np.arange(len(numeric), dtype=np.int64))
    columns = {name: beams[name].to_numpy() for name in numeric}
    for rows in beams[shared].assign(pattern=pattern).groupby([*shared, "pattern"], sort=False).indices.values():
        first = beams.iloc[rows[0]]
        for part in np.array_split(rows, -(-len(rows) // most)):
            values = {name: columns[name][part] for name in numeric if pd.notna(first[name])}
            yield beams.index[part], values | {name: first[name] for name in shared}


def solvable(beams: pd.DataFrame, most: int) -> Iterator[tuple[Any, dict[str, Any]]]:
    """The same of usable rows, in as few batches as can be. Each has the `blank` of `Rows` among its values."""
    blank = {name: beams[name].isna().to_numpy() for name in USUAL_CLIMATE if name in beams}
    for rows, values in alike(_with_blanks_filled(beams.reset_index(drop=True)), most):
        yield rows, values | {"blank": {name: each[rows] for name, each in blank.items()}}


def _with_blanks_filled(beams: pd.DataFrame) -> pd.DataFrame:
    """A blank becomes the number that means the same, where there is one."""
    v = beams.reindex(columns=list(FIELDS))
    loaded, thinnest = v.gk.notna() & v.span.notna(), FIELDS["hf"].limits[0]
    flat = v.bf.isna() & (beams.self_weight != "web") & (v.d > thinnest)
    same = {"dc": v.h - v.d, "fyv": v.fy, "sv": v.d}
    same |= {"bf": v.b.where(flat), "hf": (0 * v.b + thinnest).where(flat)}
    same |= dict.fromkeys(("sk", "Pg", "Pq"), 0 * v.gk.where(loaded))
    same |= {"Px": v.span.where(beams.support == "cantilever", v.span / 2).where(loaded)}
    same |= dict.fromkeys(("left_span", "right_span"), 0 * v.b.where(beams.support == "continuous"))
    allowed = {name: values.where(values.between(*FIELDS[name].limits)) for name, values in same.items()}
    defaults = {name: value for name in FIELDS if (value := getattr(Beam, name, None)) is not None} | USUAL_CLIMATE
    return beams.fillna({name: value for name, value in (defaults | allowed).items() if name in beams})
