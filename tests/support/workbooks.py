"""Invented workbooks, as four libraries write them. Run it to have LibreOffice write its own."""

import datetime
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

FIXTURES = Path(__file__).parents[1] / "records" / "libreoffice"


@dataclass
class Sheet:
    """Text that starts with = is a formula. Rows and columns count from 0."""

    name: str
    rows: list
    is_hidden: bool = False
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    # The first and last row, then the first and last column.
    merged: list = field(default_factory=list)

    @property
    def cells(self):
        rows = enumerate(self.rows)
        return [(r, c, at) for r, row in rows for c, at in enumerate(row) if at is not None]


def _is_formula(value):
    return isinstance(value, str) and value.startswith("=")


def with_xlsxwriter(stem, sheets, is_1904=False, calculation="auto"):
    import xlsxwriter

    options = {"date_1904": is_1904, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(path := Path(f"{stem}.xlsx"), options) as book:
        book.set_calc_mode(calculation)
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            for top, bottom, left, right in sheet.merged:
                page.merge_range(top, left, bottom, right, "")
            for cell in sheet.cells:
                page.write(*cell)
            for row in sheet.hidden_rows:
                page.set_row(row, options={"hidden": True})
            for column in sheet.hidden_columns:
                page.set_column(column, column, options={"hidden": True})
            page.autofilter(0, 0, len(sheet.rows) - 1, len(sheet.rows[0]) - 1)
            (page.hide if sheet.is_hidden else page.activate)()
    return path


def with_openpyxl(stem, sheets, is_1904=False):
    import openpyxl
    from openpyxl.utils import get_column_letter
    from openpyxl.utils.datetime import MAC_EPOCH

    book = openpyxl.Workbook()
    book.remove(book.active)
    if is_1904:
        book.epoch = MAC_EPOCH
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        for row, column, value in sheet.cells:
            page.cell(row + 1, column + 1, value)
        for top, bottom, left, right in sheet.merged:
            page.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        for row in sheet.hidden_rows:
            page.row_dimensions[row + 1].hidden = True
        for column in sheet.hidden_columns:
            page.column_dimensions[get_column_letter(column + 1)].hidden = True
        page.sheet_state = "hidden" if sheet.is_hidden else "visible"
    book.save(path := Path(f"{stem}.xlsx"))
    return path


def with_xlwt(stem, sheets, is_1904=False):
    import xlwt

    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    book.dates_1904 = is_1904
    for sheet in sheets:
        page = book.add_sheet(sheet.name, cell_overwrite_ok=True)
        for span in sheet.merged:
            page.merge(*span)
        for row, column, value in sheet.cells:
            style = [as_date] if isinstance(value, datetime.date) else []
            page.write(
                row, column, xlwt.Formula(value[1:]) if _is_formula(value) else value, *style
            )
        for row in sheet.hidden_rows:
            page.row(row).hidden = True
        for column in sheet.hidden_columns:
            page.col(column).hidden = True
        page.visibility = int(sheet.is_hidden)
    book.save(path := Path(f"{stem}.xls"))
    return path


def with_odfpy(stem, sheets, is_1904=False):
    from odf import opendocument, style, table

    book = opendocument.OpenDocumentSpreadsheet()
    hidden = style.Style(name="hidden", family="table")
    hidden.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(hidden)
    if is_1904:
        book.spreadsheet.addElement(settings := table.CalculationSettings())
        settings.addElement(table.NullDate(datevalue="1904-01-01"))
    for sheet in sheets:
        page = table.Table(name=sheet.name, **({"stylename": hidden} if sheet.is_hidden else {}))
        for column in range(len(sheet.rows[0])):
            seen = "collapse" if column in sheet.hidden_columns else "visible"
            page.addElement(table.TableColumn(visibility=seen))
        spans = {(t, left): (b - t + 1, right - left + 1) for t, b, left, right in sheet.merged}
        for number, values in enumerate(sheet.rows):
            row = table.TableRow(visibility="filter" if number in sheet.hidden_rows else "visible")
            for column, value in enumerate(values):
                row.addElement(_odf_cell(value, *spans.get((number, column), (1, 1))))
            page.addElement(row)
        book.spreadsheet.addElement(page)
    book.save(path := Path(f"{stem}.ods"))
    return path


def _odf_cell(value, height, width):
    from odf import table, text

    cell = table.TableCell(numberrowsspanned=height, numbercolumnsspanned=width)
    if _is_formula(value):
        attributes = {"formula": f"of:{value}", "valuetype": "float", "value": 0}
    elif isinstance(value, datetime.date):
        attributes = {"valuetype": "date", "datevalue": value.isoformat()}
    elif isinstance(value, int | float):
        attributes = {"valuetype": "float", "value": value}
    else:
        attributes = {"valuetype": "string"} if value else {}
        cell.addElement(text.P(text=value or ""))
    for name, each in attributes.items():
        cell.setAttribute(name, each)
    return cell


WRITERS = (with_xlsxwriter, with_openpyxl, with_xlwt, with_odfpy)

YEARS = range(2011, 2016)
COUNTS, SHOT = [80, 84.5, 91, 88, 95], [3, 5, 0, 4, 2]
HEADER = ["year", "count", "harvest"]
ROWS = list(map(list, zip(YEARS, COUNTS, SHOT, strict=True)))
FORMULAS = [[year, count, f"={shot}+0"] for year, count, shot in ROWS]
DAYS = [datetime.date(year, 3, 1 + n) for year, _, shot in ROWS for n in range(shot)]


def register(is_1904):
    """Every other date is a bare day number."""
    zero = datetime.date(1904, 1, 1) if is_1904 else datetime.date(1899, 12, 30)
    rows = [[(day - zero).days if n % 2 else day, "F"] for n, day in enumerate(DAYS)]
    return Sheet("Register", [["date", "sex"], *rows])


SHEETS = {
    each.name: each
    for each in (
        Sheet("Plain", [HEADER, *ROWS]),
        Sheet("Formulas", [HEADER, *FORMULAS]),
        Sheet("Old", [HEADER, *ROWS], is_hidden=True),
        Sheet("Filtered", [HEADER, *ROWS], hidden_rows=(2, 3), hidden_columns=(2,)),
        Sheet(
            "Merged",
            [[*HEADER, "region"], [*ROWS[0], "Vale"], *([*row, None] for row in ROWS[1:])],
            merged=[(1, 5, 3, 3)],
        ),
        Sheet("Error", [HEADER, *ROWS[:-1], [2015, 95, "=1/0"]]),
    )
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        # LibreOffice calculates what openpyxl leaves empty, and keeps XlsxWriter's zeros.
        sources = [
            with_openpyxl(f"{folder}/calculated", [*SHEETS.values(), register(True)], True),
            with_xlsxwriter(f"{folder}/zeros", [SHEETS["Formulas"]]),
        ]
        shutil.rmtree(FIXTURES, ignore_errors=True)
        for ending in ("xlsx", "xls", "ods"):
            command = ["soffice", "--headless", "--convert-to", ending, "--outdir", FIXTURES]
            subprocess.run([*command, *sources], check=True)
