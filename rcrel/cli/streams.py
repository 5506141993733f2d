"""What the commands share: results go to standard output, messages to standard error."""

import json
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import pandas as pd

from rcrel.tables.sheet.choices import IGNORE, Choices
from rcrel.tables.sheet.table import Table
from rcrel.tables.writing import to_csv, written
from rcrel_core.encoding import MOST_BYTES, require_size
from rcrel_core.errors import InputError
from rcrel_core.messages import Message, printable

from .wording import TERMINAL

_PLACES = {"pf": ".2e", "beta": ".3f", "cov": ".3f", "bias": ".3f"}
_AT_ONCE = 5000  # rows, to keep a long table's text out of memory


def read_file(path: Path) -> bytes:
    try:
        require_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read ({error.strerror}): check the path.") from None


def report_reading(table: Table) -> int:
    readings = "; ".join(f"{heading} → {reading}" for heading, reading in table.readings)
    say([f"Columns: {readings}", *table.notes, table.defaults, *(error.message for error in table.errors())])
    return int(bool(table.problems))


def say(messages: Iterable[Message | str]) -> None:
    for message in filter(None, messages):
        _tell(TERMINAL.say(message) + "\n")


def progress_bar(share: float) -> None:
    _tell(f"\r[{'#' * round(30 * share):30}] {share:.0%}" + ("\n" if share == 1 else ""))


def _tell(text: str) -> None:
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except BrokenPipeError:  # whoever read the messages has seen enough, but the results are still wanted
        discard(sys.stderr)


def discard(stream: TextIO) -> None:
    """From now on, and what is still in its buffer too: Python would try that again on its way out."""
    with suppress(OSError, AttributeError):  # it may be closed, or no file
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def json_number(value: Any) -> float | None:
    """None for one that JSON cannot hold."""
    return float(value) if np.isfinite(value) else None


def json_records(table: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """With None for a number that JSON cannot hold."""

    def plain(values: pd.Series) -> list[object]:
        known = np.isfinite(values) if pd.api.types.is_float_dtype(values) else values.notna()
        return values.astype(object).where(known, None).tolist()

    names = list(table.columns)
    for start in range(0, len(table), _AT_ONCE):
        columns = (plain(values) for _, values in table.iloc[start : start + _AT_ONCE].items())
        yield from (dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True))


def print_json(records: Iterable[object]) -> None:
    """A list with a record a line, written as they come so that a long one is never in memory."""
    sys.stdout.write("[")
    sys.stdout.writelines((",\n " if index else "") + json.dumps(record) for index, record in enumerate(records))
    sys.stdout.write("]\n")


def print_table(table: pd.DataFrame, format: str, places: str = ".2f", each: Callable = map) -> None:
    """`each` maps over the pieces of a CSV table, and may be a pool's."""
    if format == "json":
        print_json(json_records(table))
    elif format == "csv":
        pieces = (table.iloc[start : start + _AT_ONCE] for start in range(0, len(table), _AT_ONCE))
        sys.stdout.write(to_csv(table.iloc[:0]))
        sys.stdout.flush()  # or a forked process would write the headings again
        sys.stdout.writelines(each(partial(to_csv, header=False), pieces))
    else:
        _print_aligned(table, places)


def _print_aligned(table: pd.DataFrame, places: str) -> None:
    columns = []
    for name, values in table.items():
        numeric = pd.api.types.is_float_dtype(values)
        write = f"{{:{_PLACES.get(name, places)}}}".format if numeric else lambda value: printable(str(value))
        cells = [name, *written(values, write, "-")]
        width = min(max(map(len, cells)), 70)
        columns.append(map(str.rjust if numeric else str.ljust, cells, repeat(width)))
    sys.stdout.writelines("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except (FileNotFoundError, PermissionError, IsADirectoryError, NotADirectoryError) as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}): check the path, and close it in Excel."
        ) from None


def add_format(command: ArgumentParser) -> None:
    command.add_argument("--format", choices=("table", "csv", "json"), default="table")


def add_encoding(command: ArgumentParser) -> None:
    help = "of a text file that is not Unicode, such as cp1254 (default: cp1252)"
    command.add_argument("--encoding", metavar="NAME", help=help)


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not (name and equals):
        raise ArgumentTypeError(f"{text!r} is not two words joined by =")
    return name.strip(), value.strip()


def add_reading(command: ArgumentParser) -> None:
    """The flags that correct how a table is read."""
    add_encoding(command)
    many: dict[str, Any] = {"action": "append", "default": []}
    command.add_argument("--column", type=pair, metavar="HEADING=INPUT", help="read a column as this input", **many)
    command.add_argument("--unit", type=pair, metavar="HEADING=UNIT", help="set a column's unit", **many)
    command.add_argument("--ignore", metavar="HEADING", help="leave a column out", **many)
    command.add_argument("--sheet", metavar="NAME", help="read only the sheets so named", **many)
    help = "replace a cell, such as F7=4T20 or Roof:F7=4T20; a row's number with no text leaves that row out"
    command.add_argument("--cell", type=pair, metavar="CELL=TEXT", help=help, **many)


def choices_of(options: Namespace) -> Choices:
    columns = dict(options.column) | dict.fromkeys(options.ignore, IGNORE)
    cases, defaults = (dict(getattr(options, name, ())) for name in ("load_case", "set"))
    return Choices(columns, dict(options.unit), cases, options.sheet, defaults, dict(options.cell))
