"""The sheets of an XLSX workbook.

The XML is read here because openpyxl's streaming reader hides merged ranges and formulas with no stored value, and
builds an object for every empty cell.
"""

import io
import posixpath
import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache, partial
from xml.etree.ElementTree import Element, XMLPullParser, fromstring

from rcrel_core.errors import InputError

from .cells import Cell
from .grids import HEADER_WITHIN, MOST_COLUMNS, MOST_ROWS, TOO_LONG, Grid, Row

MOST_UNPACKED_BYTES = 200 * 2**20
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_BUILT_IN = dict.fromkeys(("9", "10"), "%") | dict.fromkeys(map(str, range(14, 18)), "d")

_Cells = dict[int, dict[int, Cell]]  # by row and column


def sheets(data: bytes) -> list[Grid]:
    try:
        return list(_Workbook(zipfile.ZipFile(io.BytesIO(data))).grids())
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in a dozen ways, all with one remedy
        raise InputError(
            f"The workbook cannot be opened ({type(error).__name__}): save it again as XLSX or CSV."
        ) from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile):
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MOST_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to {unpacked / 2**20:,.0f} MB, over the limit of "
                f"{MOST_UNPACKED_BYTES // 2**20} MB: save the table alone, as CSV."
            )
        self.archive, self.rows_left = archive, MOST_ROWS + HEADER_WITHIN
        main = self._related("")["officeDocument"]
        self.parts, self.book = self._related(main), fromstring(archive.read(main))
        self.strings = [_text(item) for item in self._elements(self.parts.get("sharedStrings"), "}si")]
        styles = fromstring(archive.read(self.parts["styles"])) if "styles" in self.parts else Element("none")
        codes = _BUILT_IN | {
            each.get("numFmtId", ""): re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].', "", each.get("formatCode", "")).lower()
            for each in styles.iterfind("{*}numFmts/*")
        }
        self.formats = {
            str(index): codes.get(each.get("numFmtId", ""), "")
            for index, each in enumerate(styles.iterfind("{*}cellXfs/*"))
        }
        # Some programs write 0 for every formula, and ask the spreadsheet to calculate on opening.
        self.uncalculated = self.book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None

    def _related(self, part: str) -> dict[str, str]:
        """The parts that `part` refers to, by id and by kind."""
        folder, name = posixpath.split(part)
        relations = fromstring(self.archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        return {
            key: posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/")
            for each in relations
            for key in (each.attrib["Id"], posixpath.basename(each.attrib["Type"]))
        }

    def _elements(self, part: str | None, *tags: str) -> Iterator[Element]:
        if part not in self.archive.namelist():
            return
        parser: XMLPullParser = XMLPullParser()
        with self.archive.open(str(part)) as member:
            for chunk in iter(partial(member.read, 2**18), b""):
                parser.feed(_EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk)))
                for *_, element in parser.read_events():
                    if isinstance(element, Element) and element.tag.endswith(tags):
                        yield element
                        element.clear()
        parser.close()

    def grids(self) -> Iterator[Grid]:
        seen = set()
        for sheet in self.book.iterfind("{*}sheets/*"):
            part = self.parts[next(value for name, value in sheet.items() if name.endswith("}id"))]
            if part not in seen:
                seen.add(part)
                yield self._grid(part)._replace(
                    sheet=sheet.get("name", ""), hidden=sheet.get("state", "visible") != "visible"
                )

    def _grid(self, part: str) -> Grid:
        cells: _Cells = {}
        merged, number = [], 0
        for element in self._elements(part, "}row", "}mergeCell"):
            if "ref" in element.attrib:
                merged.append(element.attrib["ref"])
                continue
            number = int(element.get("r", number + 1))
            if row := self._row(element):
                cells[number] = row
                self.rows_left -= 1
                if self.rows_left < 0:
                    raise InputError(TOO_LONG)
        places = sorted(set().union(*cells.values()))
        if len(places) > MOST_COLUMNS:  # its top is enough to tell a table, which is refused, from other work
            cells, merged = dict(list(cells.items())[:HEADER_WITHIN]), []
        _spread(cells, merged, places)
        return Grid([Row(number, [row.get(place, "") for place in places]) for number, row in cells.items()], places)

    def _row(self, element: Element) -> dict[int, Cell]:
        row, place = {}, -1
        for cell in element:
            place = _place(cell.attrib["r"].rstrip("0123456789")) if "r" in cell.attrib else place + 1
            if (value := self._value(cell)) != "":
                row[place] = value
        return row

    def _value(self, cell: Element) -> Cell:
        kind, space = cell.get("t", "n"), cell.tag[:-1]
        stored, formula = cell.findtext(f"{space}v"), cell.findtext(f"{space}f")
        if formula is not None and ((not stored and kind != "str") or (stored == "0" and self.uncalculated)):
            return f"={formula}"
        if kind == "inlineStr":
            return "".join(map(_text, cell.iterfind(f"{space}is")))
        if not stored:
            return ""
        if kind != "n":
            return self.strings[int(stored)] if kind == "s" else str(stored == "1") if kind == "b" else stored.strip()
        value, style = float(stored), self.formats.get(cell.get("s", "0"), "")
        if ("d" in style or "y" in style) and 0 < value < 1e6:  # often bars such as 3-20, turned into a date
            return str(date(1899, 12, 30) + timedelta(value))
        return f"{100 * value:.12f}%" if "%" in style else value


def _text(item: Element) -> str:
    runs = (run.text or "" for path in ("{*}t", "{*}r/{*}t") for run in item.iterfind(path))
    return re.sub(r"_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), "".join(runs)).strip()


@cache
def _place(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _spread(cells: _Cells, merged: list[str], places: list[int]) -> None:
    """Give every cell of a merged range its value, in the rows and columns that hold anything else."""
    numbers, room = sorted(cells), len(cells) * len(places)
    for reference in merged:
        corners = [(_place(letters), int(digits)) for letters, digits in re.findall(r"([A-Z]+)(\d+)", reference)]
        (left, top), (right, bottom) = corners[0], corners[-1]
        if (value := cells.get(top, {}).get(left)) is not None:
            across = dict.fromkeys(places[bisect_left(places, left) : bisect_right(places, right)], value)
            for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
                cells[number] |= across
                if (room := room - len(across)) < 0:
                    raise ValueError("merged ranges overlap")
