"""What the commands share: results go to standard output, messages to standard error."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import repeat, starmap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rcrel.tables.sheet.layout import IGNORE, Choices
from rcrel.tables.sheet.table import Table
from rcrel.tables.writing import to_csv, written
from rcrel_core.encoding import MOST_BYTES, require_size
from rcrel_core.errors import InputError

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
    say([f"Columns: {readings}", *table.notes, table.defaults, *map(str, table.errors())])
    return int(bool(table.problems))


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def say(messages: Iterable[str]) -> None:
    for message in filter(None, messages):
        print(_printable(message), file=sys.stderr)


def progress_bar(share: float) -> None:
    print(f"\r[{'#' * round(30 * share):30}] {share:.0%}", end=("\n" if share == 1 else ""), file=sys.stderr)


def json_records(table: pd.DataFrame) -> list[dict[str, Any]]:
    return [json.loads(f"{{{members}}}") for members in json_members(table)]


def json_members(table: pd.DataFrame) -> Iterator[str]:
    """Each row as what stands between the braces of a JSON object, with null for a number that it cannot hold."""

    def members(name: str, values: pd.Series) -> list[str]:
        key = f"{json.dumps(name)}: "
        if pd.api.types.is_float_dtype(values):
            return written(values.where(np.isfinite(values)), lambda value: f"{key}{value!r}", f"{key}null")
        return written(values, lambda value: key + json.dumps(value), f"{key}null")

    for start in range(0, len(table), _AT_ONCE):
        yield from map(", ".join, zip(*starmap(members, table.iloc[start : start + _AT_ONCE].items()), strict=True))


def print_json(records: Iterable[str]) -> None:
    sys.stdout.write("[")
    sys.stdout.writelines((",\n {" if index else "{") + members + "}" for index, members in enumerate(records))
    sys.stdout.write("]\n")


def print_table(table: pd.DataFrame, format: str, places: str = ".2f", each: Callable = map) -> None:
    """`each` maps over the pieces of a CSV table, and may be a pool's."""
    if format == "json":
        print_json(json_members(table))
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
        write = f"{{:{_PLACES.get(name, places)}}}".format if numeric else lambda value: _printable(str(value))
        cells = [name, *written(values, write, "-")]
        width = min(max(map(len, cells)), 70)
        columns.append(map(str.rjust if numeric else str.ljust, cells, repeat(width)))
    sys.stdout.writelines("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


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


def choices_of(options: Namespace) -> Choices:
    columns = dict(options.column) | dict.fromkeys(options.ignore, IGNORE)
    return Choices(columns, dict(options.unit), dict(getattr(options, "load_case", ())), options.sheet)
