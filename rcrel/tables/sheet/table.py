"""The one reader of tables: turns cells into values, and keeps account of what became of each."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rcrel_core.caching import cached_property
from rcrel_core.encoding import decode, require_size
from rcrel_core.errors import InputError, require_choice
from rcrel_core.messages import Message, joined, quoted
from rcrel_core.model.fields import FIELDS
from rcrel_core.numeric import Array, Flag

from . import remedies
from .cells import Cell, is_blank, marks_of, number, text_of
from .grids import HEADER_WITHIN, Grid, text_grid
from .headings import Vocabulary
from .layout import IGNORE, Block, Choices, Source, blocks, title_of
from .unit_spellings import plain, size_of, unit_name
from .workbooks import sheets

NO_HEADER = f"No header was found in the first {HEADER_WITHIN} rows: name the columns as in the template (b, d, …)."
_GUESSED = "The file is not Unicode and was read as Windows-1252. If names look wrong, choose its encoding."


class RowError(NamedTuple):
    row: int
    id: str
    column: str
    reason: Message | str
    sheet: str = ""  # where several were read

    @property
    def message(self) -> Message:
        place = "Sheet {sheet!r}, row" if self.sheet else "Row"
        return Message("row_unusable", place + " {row} ({id}), column {column}: {reason}", self._asdict())


class Unreadable(InputError):
    """All that stops a table being read, and the table so far, for the user to correct."""

    def __init__(self, table: "Table"):
        self.faults = list(dict.fromkeys(table.faults))
        super().__init__(Message("table_unreadable", "{faults}", {"faults": joined(self.faults)}))
        self.table = table


def listed(names: Iterable[str], most: int = 5) -> str:
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def first_given(*sources: Any) -> Array:
    values = sources[0]
    for other in sources[1:]:
        values = np.where(np.isnan(values), other, values)
    return values


class Book:
    """The sheets of a file, and the tables on them."""

    def __init__(self, data: bytes, vocabulary: Vocabulary, encoding: str | None, choices: Choices):
        require_size(len(data))
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("This is an old .xls or a password-protected workbook: save it as plain XLSX or CSV.")
        self.vocabulary, self.choices, self.guessed_encoding = vocabulary, choices, False
        self.found: list[Block] = []
        if data.startswith(b"PK\x03\x04"):
            self.every = sheets(data)
        else:
            text, self.guessed_encoding = decode(data, encoding)
            self.every = [text_grid(text, lambda cells: vocabulary.score(cells) + sum(map(self._is_chosen, cells)))]
        for name in choices.sheets:
            require_choice(name, {grid.sheet: grid for grid in self.every}, "sheets", "The sheet")
        for key in choices.columns.values():
            require_choice(key, (*vocabulary.columns, IGNORE), "columns", "A column's meaning")
        wanted = choices.sheets or [grid.sheet for grid in self.every if not grid.hidden]
        self.grids = [grid for grid in self.every if grid.sheet in wanted]

    def _is_chosen(self, cell: Cell) -> bool:
        return cell in self.choices.columns

    def blocks(self, grids: Sequence[Grid], vocabulary: Vocabulary | None = None) -> list[Block]:
        for guess in (False, True):
            found = [
                each for grid in grids for each in blocks(grid, vocabulary or self.vocabulary, self.choices, guess)
            ]
            if found:
                break
        self.found += found
        return found


class Table:
    """The rows of one or more blocks, end to end."""

    def __init__(self, book: Book, found: Sequence[Block]):
        if not any(block.rows for block in found):
            raise InputError("The table has a header but no rows: add a beam under it." if found else NO_HEADER)
        self.book, self.blocks = book, [block for block in found if block.rows]
        self.rows: list[int] = []  # as a spreadsheet numbers them
        self.sheets: list[str] = []
        self.columns: list[Source] = []
        self.beside: list[Block] = []  # read for something other than rows of this table
        self.faults: list[Message | str] = []  # what stops the whole table
        self.problems: dict[int, dict[str, Message | str]] = {}  # what stops a row, by column
        self.notes = [_GUESSED] if book.guessed_encoding else []
        self.defaults: Message | str = ""  # on the usual values that stand for those not given
        self.cases: dict[str, str] = {}  # each ETABS load case, and its kind
        self._remarks: list[tuple[Array, str]] = []
        self._several = len({block.grid.sheet for block in self.blocks}) > 1
        for block in self.blocks:
            start = len(self.rows)
            self.rows += block.rows
            self.sheets += [block.grid.sheet] * len(block.rows)
            self.columns += block.columns
            for column in block.columns:
                column.rows = slice(start, len(self.rows))
            for fault in block.faults:
                self.refuse(block, fault)
        for index in (block.columns[0].rows.start + index for block in self.blocks for index in block.overlong):
            self.reject(index, "(all)", "It has more cells than the header: put quotes round any cell with a comma.")
        numeric = (each for each in self.columns if each.key not in ("", IGNORE) and self.units(each))
        self.marks = marks_of({cell for each in numeric for cell in each.cells}, self.blocks[0].grid.separator)

    def units(self, column: Source) -> tuple[str, ...]:
        return column.vocabulary.columns[column.key].units

    def sources(self, *keys: str) -> list[Source]:
        return [column for column in self.columns if column.key in keys]

    def under(self, key: str, test: Callable[[Source], object] = bool) -> Array:
        """The rows that have a column for `key` which passes `test`."""
        where = np.zeros(len(self.rows), bool)
        for column in filter(test, self.sources(key)):
            where[column.rows] = True
        return where

    def texts(self, key: str) -> list[str]:
        texts = [""] * len(self.rows)
        for column in self.sources(key):
            texts[column.rows] = map(text_of, column.cells)
        return texts

    def storeys(self) -> list[str]:
        """A storey that is written once holds for the rows under it."""
        texts = pd.Series(self.texts("storey")).replace("", None)
        return texts.groupby(np.array(self.sheets)).ffill().fillna("").tolist()

    @cached_property
    def ids(self) -> list[str]:
        """With the storey in front where it is part of the name, and the sheet where names still repeat."""
        labels = self.texts("id")
        ids = [label or f"row {row}" for label, row in zip(labels, self.rows, strict=True)]
        storeyed = any(plain(column.text).startswith("stor") for column in self.sources("storey"))
        labelled = any(plain(column.text) != "id" for column in self.sources("id"))
        if self.sources("storey") and ((storeyed and labelled) or len(set(ids)) < len(ids)):
            ids = [f"{storey} {id}".strip() for storey, id in zip(self.storeys(), ids, strict=True)]
        if self._several and len(set(ids)) < len(set(zip(ids, self.sheets, strict=True))):
            ids = [f"{sheet} {id}" for sheet, id in zip(self.sheets, ids, strict=True)]
        return ids

    def places(self) -> list[Any]:
        """Row numbers, or such as "Roof!4" where several sheets were read."""
        return (
            [f"{sheet}!{row}" for sheet, row in zip(self.sheets, self.rows, strict=True)]
            if self._several
            else self.rows
        )

    def parsed(self, column: Source, parse: Callable[[Cell], Any], blank: Any, where: Flag = True) -> Array:
        """`parse` of each cell in the rows `where`; `blank` for the rest, and for a bad cell, which stops its row."""
        wanted = np.flatnonzero(np.broadcast_to(where, len(self.rows))[column.rows])
        codes, cells = pd.factorize(np.array(column.cells, dtype=object)[wanted])
        values, reasons = [], {}
        for code, cell in enumerate(cells):
            try:
                values.append(blank if is_blank(cell) else parse(cell))
            except InputError as error:
                values.append(blank)
                reasons[code] = error.message
        for entry in np.flatnonzero(np.isin(codes, list(reasons))):
            self.problems.setdefault(column.rows.start + int(wanted[entry]), {})[column.text] = reasons[codes[entry]]
        every = np.full(len(column.cells), len(values))
        every[wanted] = codes
        return np.array([*values, blank], dtype=object if blank is None else float)[every]

    def numbers(
        self,
        key: str,
        special: Callable[[str], float | None] | None = None,
        *,
        unit: str | None = None,
        where: Flag = True,
    ) -> Array:
        """NaN for a blank or a bad cell; the sum where several columns give it. `special` reads such as grades."""
        total = np.full(len(self.rows), np.nan)
        for column in self.sources(key):
            values = self.parsed(column, self.number_reader(column, special, unit), np.nan, where)
            total[column.rows] = first_given(total[column.rows] + values, total[column.rows], values)
        return total

    def number_reader(
        self, column: Source, special: Callable[[str], float | None] | None = None, unit: str | None = None
    ) -> Callable[[Cell], float]:
        own = self.units(column)[0] if unit is None else unit
        scale = size_of(column.unit, own) or 1

        def read(cell: Cell) -> float:
            named = special(cell) if special and isinstance(cell, str) else None
            return number(cell, own, scale, self.marks) if named is None else named

        return read

    def options(self, key: str, meaning: Callable[[str], Any], offered: str) -> Array:
        """What each cell of a text column names; None for a blank or a bad one."""

        def read(cell: Cell) -> Any:
            if (found := meaning(text_of(cell))) is None:
                raise InputError(f"{key} is {quoted(text_of(cell), 40)}: use one of {offered}.")
            return found

        values = np.full(len(self.rows), None)
        for column in self.sources(key):
            values[column.rows] = self.parsed(column, read, None)
        return values

    def reject(self, where: int | Flag, key: str, reason: Message | str | Callable[[int], Message]) -> None:
        """Stop the rows `where`: an index, or a mask."""
        sources = self.sources(key)
        for index in [where] if isinstance(where, int) else np.flatnonzero(where).tolist():
            heading = next((each.text for each in sources if each.rows.start <= index < each.rows.stop), key)
            self.problems.setdefault(index, {}).setdefault(heading, reason(index) if callable(reason) else reason)

    def refuse(self, block: Block, fault: Message | str) -> None:
        on_its_sheet = Message("on_sheet", "Sheet {sheet!r}: {fault}", {"sheet": block.grid.sheet, "fault": fault})
        self.faults.append(on_its_sheet if self._several else fault)

    def require(self, needs: Callable[[set[str]], Iterable[str]]) -> None:
        """`needs` lists what a block with the given keys lacks."""
        for block in self.blocks:
            if lacking := list(needs(block.keys)):
                unread = listed((repr(each.text[:40]) for each in block.columns if not each.key), 20)
                text = "The table has no column for {lacking}."
                text += " Not recognised: {unread}. Rename a column, or {assign}." if unread else ""
                names = {"lacking": "; no column for ".join(lacking), "unread": unread}
                self.refuse(block, Message("column_missing", text, {**names, "assign": remedies.assign()}))

    def remark(self, where: Flag, text: str) -> None:
        """A note on some rows, to follow "12 beams have"."""
        self._remarks.append((np.broadcast_to(where, len(self.rows)), text))

    def usable(self) -> Array:
        return ~np.isin(np.arange(len(self.rows)), list(self.problems))

    def errors(self) -> list[RowError]:
        return [
            RowError(self.rows[index], self.ids[index], *problem, self.sheets[index] if self._several else "")
            for index in sorted(self.problems)
            for problem in self.problems[index].items()
        ]

    def every_column(self) -> list[Source]:
        return list(dict.fromkeys([*self.columns, *(column for block in self.beside for column in block.columns)]))

    @property
    def readings(self) -> list[tuple[str, str]]:
        """Each heading and how it was read, once for all the sheets that agree."""
        return list(dict.fromkeys((column.text, reading(column)) for column in self.every_column()))

    def stop_at_faults(self) -> None:
        columns, choices = self.every_column(), self.book.choices
        for name in (*choices.columns, *choices.units):
            if not any(column.answers_to(name) for column in columns):
                headings = listed(dict.fromkeys(repr(column.text[:40]) for column in columns), 40)
                self.faults.append(f"No column is headed {name!r}: the headings are {headings}.")
        if self.faults:
            raise Unreadable(self)

    def close(self) -> None:
        """Stop at any fault, or else write down all that was assumed or left unread."""
        self.stop_at_faults()
        usable, counts = self.usable(), Counter(self.ids)
        self.remark(np.array([counts[id] > 1 for id in self.ids]), "an id that another row has too: each row is a beam")
        for where, text in self._remarks:
            if count := len(rows := np.flatnonzero(where & usable)):
                some = f" ({listed((self.ids[row] for row in rows), 3)})" if count < usable.sum() else ""
                self.notes.append(f"{count:,} {'beam has' if count == 1 else 'beams have'} {text}{some}.")
        if unread := dict.fromkeys(repr(each.text[:60]) for each in self.columns if not each.key and each.sample()):
            self.notes.append(f"Columns not used: {', '.join(unread)}.")
        if asides := [
            (block.grid, row)
            for block in (*self.blocks, *self.beside)
            if not title_of(block.grid)
            for row in block.asides
        ]:
            self.notes.append(f"Rows that are not beams were skipped: {listed(map(self._aside, asides), 12)}.")
        self._account_for_sheets()

    @property
    def sheets_read(self) -> list[str]:
        return list(dict.fromkeys(block.grid.sheet for block in (*self.blocks, *self.beside)))

    def _aside(self, aside: tuple[Grid, Any]) -> str:
        grid, row = aside
        text = " ".join(dict.fromkeys(text_of(cell) for cell in row.cells if cell != ""))
        return f"{f'{grid.sheet} ' if self._several else ''}row {row.number} ({text[:60]})"

    def _account_for_sheets(self) -> None:
        read = self.sheets_read
        others = [grid for grid in self.book.every if grid.sheet not in read and grid.rows]
        if len(read) > 1 or others:
            self.notes.append(f"Sheets read: {', '.join(map(repr, read))}.")
        if others:
            names = (repr(grid.sheet) + (" (hidden)" if grid.hidden else "") for grid in others)
            self.notes.append(f"Sheets not read: {', '.join(names)}.")
        for block in self.book.found:
            if block.rows and block.grid.sheet in read and block not in (*self.blocks, *self.beside):
                where = f" of {block.grid.sheet!r}" if block.grid.sheet else ""
                self.notes.append(f"The table in rows {block.rows[0]} to {block.rows[-1]}{where} was not read.")


def reading(column: Source) -> str:
    if column.reading or column.key in ("", IGNORE):
        return column.reading or ("ignored, as you chose" if column.key else "not used")
    kind = column.vocabulary.columns[column.key]
    name = kind.label.lower()
    if column.key in FIELDS and column.key not in (name, *column.aliases):
        name += f" {column.key}"
    unit = next((unit for unit in kind.units if size_of(column.unit, unit)), None)
    if unit is None:
        if kind.units and unit_name(column.unit):
            return f"{name}, but {column.unit} does not suit it"
        is_bare = any(not text_of(cell).strip("0123456789.,-") for cell in column.sample())
        return name + (f", taken as {kind.units[0]}" if is_bare and any(kind.units) else "")
    if size_of(column.unit, unit) == 1:
        return f"{name}, in {column.unit}"
    return f"{name}, converted from {column.unit} to {unit or 'a ratio'}"
