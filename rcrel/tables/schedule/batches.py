"""A table of beams as batches that can each be solved at once."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rcrel_core.model.fields import FIELDS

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
