"""Which tables of a file make up the schedule: a sheet a floor, a sheet of loads beside it, an export of forces."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import pandas as pd

from rcrel.tables import etabs
from rcrel.tables.sheet.cells import text_of
from rcrel.tables.sheet.grids import Row
from rcrel.tables.sheet.headings import DEPTH
from rcrel.tables.sheet.layout import Block, title_of
from rcrel.tables.sheet.table import Book, Table
from rcrel.tables.sheet.unit_spellings import plain
from rcrel_core.errors import InputError
from rcrel_core.messages import Message, joined
from rcrel_core.model.beam import REQUIRED

from .loads import PAIRS

_LOAD_KEYS = {"+gk", "+qk", "sk", "Pg", "Pq", *(name for pair in PAIRS for name in pair)}
_STEEL_KEYS = {key + part for key in ("As", "top", "bottom") for part in ("", "_dia")} | {"As_span"}
_OTHER_MEMBERS = re.compile(r"(?!.*beam).*(column|slab|wall|footing|pile|foundation|stair)", re.IGNORECASE)
_MOST_LACKING = 3  # columns; a table that lacks more is not taken for a floor of beams


def _needs(keys: set[str], has_forces: bool) -> Iterator[str]:
    keys = keys | ({"h", "d"} if DEPTH in keys else set())
    ways = {"b": {"b", "size"}, "h": {"h", "size"}, "d": {"d", "cover", "effective_cover"}, "As": _STEEL_KEYS}
    others = {"d": " (or the cover)", "As": " (or the top and bottom bars)"}
    yield from (name + others.get(name, "") for name in REQUIRED if not keys & ways.get(name, {name}))
    keys = {key.lstrip("+").replace("own_weight", "gk") for key in keys}
    if has_forces:
        if "id" not in keys:
            yield "the beam's label"
    elif not keys & _LOAD_KEYS:
        yield "gk and qk (or Mg, Mq, Vg and Vq)"
    else:
        for pair in PAIRS:
            for name, partner in (pair, pair[::-1]):
                if partner in keys and name not in keys and not (name == "qk" and "sk" in keys):
                    yield f"{name} (add it, with 0 where there is no such load)"
        if not keys & {"span", "Mg", "Vg", "Mg_span"}:
            yield "span"


def gather(book: Book, has_code: bool) -> tuple[Table, pd.DataFrame | None]:
    """Every sheet of beams as one table, and the forces on each of its rows if the file has an export of them."""
    exports = [grid for grid in book.grids if etabs.holds_forces(grid)]
    if book.choices.cases and not exports:
        text = "Load cases were chosen, but the file has no table of ETABS forces"
        raise InputError(Message("no_load_cases", text, remedy="leave out load_cases"))
    forces, rows = etabs.read_forces(book, exports) if exports else (None, None)
    found = book.blocks([grid for grid in book.grids if not any(grid is export for export in exports)])
    lacks = {block: len(list(_needs(block.keys, bool(exports)))) for block in found}
    own = {block: count for block, count in lacks.items() if not (title_of(block.grid) and count)}
    if not exports and not any(block.keys & _LOAD_KEYS for block in own):
        etabs.refuse_envelopes(book)
    if forces and not own:
        lacking = "The forces need a sheet beside them with each beam's Story, Label, b, h, d, bars, links, fck and fy."
        raise InputError(Message("table_unreadable", "{faults}", {"faults": joined([*forces.faults, lacking])}))
    main, added = _beam_blocks({block: count for block, count in own.items() if block.rows})
    table = Table(book, main or found)
    table.beside += added
    table.require(partial(_needs, has_forces=bool(exports)))
    for block in table.blocks:
        if "code" not in block.keys and not has_code:
            remedy = "add one, or choose a code for the whole table (code=)"
            table.refuse(block, Message("code_missing", "The table has no column for code", remedy=remedy))
    if forces is None or rows is None:
        return table, None
    table.beside += forces.blocks
    table.faults += forces.faults
    table.cases = forces.cases
    table.stop_at_faults()
    return table, etabs.join_forces(table, forces, rows)


def _beam_blocks(lacks: dict[Block, int]) -> tuple[list[Block], list[Block]]:
    """The blocks that list beams, and those that add columns to the same beams. `lacks` counts missing columns."""
    main = [block for block in lacks if not lacks[block]] or sorted(lacks, key=lacks.__getitem__)[:1]
    added = []
    for block in [each for each in lacks if each not in main and not _OTHER_MEMBERS.match(each.grid.sheet)]:
        labels = set(_labels(block))
        namesakes = [other for other in main if not labels.isdisjoint(_labels(other))]
        completes = any(lacks[other] and block.keys - other.keys for other in namesakes)
        repeats = any(_values(block).items() <= _values(other).items() for other in namesakes)
        if lacks[block] <= _MOST_LACKING and block.keys & (_LOAD_KEYS | {"span"}) and not completes and not repeats:
            main.append(block)
        elif [other for other in namesakes if _add_columns(other, block)]:
            listed = {label for other in main for label in _labels(other)}
            strays = (pair for pair in zip(block.rows, _labels(block), strict=True) if pair[1] not in listed)
            block.asides += [Row(number, [*label, "has no section"]) for number, label in strays]
            block.columns = []
            added.append(block)
    return [block for block in lacks if block in main], added


def _values(block: Block) -> dict[str, list]:
    return {column.key: column.cells for column in block.columns if column.key in block.keys}


def _labels(block: Block, storeyed: bool = False) -> list[tuple[str, ...]]:
    values = _values(block)
    cells = [values[key] for key in (("storey", "id") if storeyed else ("id",)) if key in values]
    return [tuple(plain(text_of(cell)) for cell in row) for row in zip(*cells, strict=True)]


def _add_columns(block: Block, other: Block) -> bool:
    """Give `block` the columns that only `other` has, row by row of the same label."""
    texts, keys = {column.text for column in block.columns}, block.keys - {"+gk", "+qk"} | {"storey"}
    extra = [column for column in other.columns if column.key not in keys and column.text not in texts]
    if not any(column.key for column in extra):
        return False
    storeyed = "storey" in block.keys & other.keys
    places = {label: index for index, label in enumerate(_labels(other, storeyed))}
    if len(places) < len(other.rows):
        block.faults.append(f"Sheet {other.grid.sheet!r} adds to the beams but repeats a name: give each one row.")
    rows = [places.get(label) for label in _labels(block, storeyed)]
    for column in extra:
        block.columns.append(replace(column, cells=["" if row is None else column.cells[row] for row in rows]))
    block.faults += other.faults
    return True
