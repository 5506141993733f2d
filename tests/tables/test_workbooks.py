"""Cells that a workbook stores as something other than what was typed. openpyxl writes the files."""

import io
import zipfile
from datetime import date

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from rcrel.tables.sheet.workbooks import sheets
from tests.spreadsheets import beams, read, rows, xlsx


def rewritten(data, *changes):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as target:
        parts = {name: source.read(name).decode() for name in source.namelist()}
        for old, new in changes:
            assert any(old in text for text in parts.values())
            parts = {name: text.replace(old, new) for name, text in parts.items()}
        for name, text in parts.items():
            target.writestr(name, text)
    return output.getvalue()


@pytest.mark.parametrize("style", ["mm-dd-yy", "d-mmm", "mmm-yy", "yyyy-mm-dd"])
def test_bars_that_became_a_date_are_not_its_serial_number(style):
    # "3-20" typed in Excel is stored as 20 March, which is a day number that would pass for 45,736 mm² of steel.
    book = openpyxl.load_workbook(io.BytesIO(xlsx(S=rows("", {"b": 600, "h": 900, "d": 840, "As": date(2025, 3, 20)}))))
    book["S"]["F2"].number_format = style
    book.save(output := io.BytesIO())
    (error,) = read(output.getvalue()).table.errors()
    assert (error.column, "2025-03-20" in str(error.reason)) == ("As", True)


@pytest.mark.parametrize(("stored", "read_as"), [("<v />", "=2*3"), ("<v>0</v>", "=2*3"), ("<v>6</v>", 6)])
def test_a_formula_counts_only_if_it_was_calculated(stored, read_as):
    data = xlsx(S=[["=2*3"]])
    empty = "<v></v>" if b"<v></v>" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml") else "<v />"
    assert sheets(rewritten(data, (empty, stored)))[0].rows[0].cells == [read_as]


def test_text_in_several_fonts_is_read_whole():
    def mixed(plain, bold):
        return CellRichText(plain, TextBlock(InlineFont(b=True), bold))

    lines = rows("", {"As": mixed("3H20 + ", "2H16")})
    lines[0][lines[0].index("fck")] = mixed("f", "ck")
    (beam,) = beams(xlsx(S=lines))
    assert (beam["As"], beam["fck"]) == (pytest.approx(3 * 314.16 + 2 * 201.06, abs=0.1), 30)
