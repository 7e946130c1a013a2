"""Reading the sheets of an XLSX, XLS or ODS workbook as rows of text, like any other table."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from audit.errors import BadFile
from audit.files.transfer import open_zip
from blackline.files import OLD_OFFICE_MARK
from contracts.prices import limits
from contracts.prices.formats.sheets import Row, Sheet, clean_cell
from contracts.prices.parsing import SPREADSHEET_EPOCH, NumberCell
from engine.numbers import plain

_MAX_COLUMNS = 100
_NOT_A_WORKBOOK = (
    "This is not an XLSX workbook, nor an XLS or ODS one, or it is cut short. Save it as CSV."
)
_EPOCH_1904 = date(1904, 1, 1)
# Calamine allows for a workbook's epoch in cells that are formatted as dates, but does not tell it.
_XLSX_1904 = re.compile(rb"""date1904\s*=\s*["'](?:1|true)""")
_XLS_1904 = re.compile(rb"\x22\x00\x02\x00\x01\x00..\x02\x00", re.DOTALL)
_ODS_EPOCH = re.compile(rb"""null-date[^>]*date-value=["'](\d{4}-\d\d-\d\d)""")


def workbook_sheets(data: bytes) -> Iterator[Sheet]:
    with _reading():
        if data.startswith(OLD_OFFICE_MARK):
            epoch = _xls_epoch(data)
        else:
            archive = open_zip(data)
            epoch = _zipped_epoch(archive)
            limits.check_workbook(archive)
            data = _with_errors_as_text(archive) or data
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return (
        Sheet(_rows(book, sheet.name), name=sheet.name, epoch=epoch)
        for sheet in book.sheets_metadata
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
    )


@contextmanager
def _reading() -> Iterator[None]:
    """Report whatever goes wrong in reading as a damaged workbook."""
    try:
        yield
    except (BadFile, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise BadFile("The workbook has a password. Save it without one, or as CSV.") from None
    except BaseException as error:  # a panic in calamine is not an Exception
        raise BadFile(f"The workbook is damaged: {error}") from None


def _xls_epoch(data: bytes) -> date:
    streams = ("Workbook", "Book", "EncryptedPackage")
    if not any(name.encode("utf-16-le") in data for name in streams):
        raise BadFile(_NOT_A_WORKBOOK)
    return _EPOCH_1904 if _XLS_1904.search(data) else SPREADSHEET_EPOCH


def _zipped_epoch(archive: ZipFile) -> date:
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        is_1904 = _XLSX_1904.search(archive.read("xl/workbook.xml"))
        return _EPOCH_1904 if is_1904 else SPREADSHEET_EPOCH
    if "mimetype" not in names or b"spreadsheet" not in archive.read("mimetype"):
        raise BadFile(_NOT_A_WORKBOOK)
    stated = _ODS_EPOCH.search(archive.read("content.xml"))
    return date.fromisoformat(stated[1].decode()) if stated else SPREADSHEET_EPOCH


def _with_errors_as_text(archive: ZipFile) -> bytes | None:
    """Return a copy in which cells such as #N/A are text, or None if there are none.

    Calamine reads an error as an empty cell, which would pass for a volume of zero.
    """
    error, text = b' t="e"', b' t="str"'
    sheets = {name for name in archive.namelist() if "worksheets/" in name}
    if not any(error in archive.read(name) for name in sheets):
        return None
    with ZipFile(file := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            part = archive.read(name)
            copy.writestr(name, part.replace(error, text) if name in sheets else part)
    return file.getvalue()


def _rows(book: CalamineWorkbook, name: str) -> Iterator[Row]:
    with _reading():
        rows = book.get_sheet_by_name(name).iter_rows()
    for number, values in enumerate(rows, 1):
        if values.count("") < len(values):
            yield number, [_text(value) for value in values[:_MAX_COLUMNS]]


def _text(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 15 digits; the rest is binary noise, as in 35.739000000000004.
        shown = f"{value:.15g}"
        return NumberCell(shown if shown.replace(".", "").isdigit() else plain(Decimal(shown)))
    if isinstance(value, date):
        return date.isoformat(value)
    return clean_cell(str(value))
