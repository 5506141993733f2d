"""Rows of cells, the limits on them, and how text is split into them."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from rcrel_core.errors import InputError

from .cells import Cell

MOST_ROWS = 200_000
MOST_COLUMNS = 200
HEADER_WITHIN = 50  # rows
TOO_LONG = f"The table has more than {MOST_ROWS:,} rows: split it into smaller files."
TOO_WIDE = f"The table has more than {MOST_COLUMNS} filled columns: remove those that rcrel does not need."


class Row(NamedTuple):
    number: int  # as a spreadsheet counts
    cells: list[Cell]


class Grid(NamedTuple):
    """A sheet of a workbook, or a text file, without its empty rows."""

    rows: list[Row]
    places: list[int]  # of each position in a row, the sheet's column, from 0
    sheet: str = ""
    separator: str = ""
    hidden: bool = False


def text_grid(text: str, score: Callable[[list[Cell]], int]) -> Grid:
    """Split at the separator that gives the best header; `score` counts the known names in a row."""
    declared = re.match(r'"?sep=(.)"?[^\r\n]*', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text

    def merit(separator: str) -> tuple[int, int]:
        try:
            top = [row.cells for row in islice(_records(text, separator), HEADER_WITHIN)]
        except InputError:
            return 2, 0  # no header, but a likelier cause than any other separator's
        return max(map(score, top), default=0), sum(map(len, top))

    separator = declared[1] if declared else max(",;\t|", key=merit)
    rows = list(islice(_records(text, separator), MOST_ROWS + HEADER_WITHIN + 1))
    if len(rows) > MOST_ROWS + HEADER_WITHIN:
        raise InputError(TOO_LONG)
    places = list(range(max((len(row.cells) for row in rows), default=0)))
    if len(places) > MOST_COLUMNS:
        places = sorted({place for row in rows for place, cell in enumerate(row.cells) if cell})
        if len(places) > MOST_COLUMNS:
            raise InputError(TOO_WIDE)
        rows = [Row(number, [cells[place] for place in places if place < len(cells)]) for number, cells in rows]
    return Grid(rows, places, separator=separator)


def _records(text: str, separator: str) -> Iterator[Row]:
    quoted, shared = '"' in text, dict[str, str]().setdefault  # equal cells share one string
    try:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        for number, record in enumerate(reader, start=1):
            if quoted and any(cell.count("\n") > 1 and cell.count(separator) > 8 for cell in record):
                raise csv.Error("a quotation mark swallows the rows after it")
            if any(cells := list(map(str.strip, record))):
                yield Row(number, list(map(shared, cells, cells)))
    except (csv.Error, ValueError) as error:
        raise InputError(f"The text cannot be split into cells ({error}): look for an unclosed quote.") from None
