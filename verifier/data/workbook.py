"""One sheet of an Excel workbook as tab-separated text, so that one reader serves every kind of table."""

import csv
import io
import warnings
import zipfile
from collections import defaultdict
from typing import Any

from ..errors import describe, suggest
from .cells import UNCALCULATED, decimal_mark, is_numeric, readings
from .source import Source, Unreadable

_MOST_BYTES_UNPACKED = 2**30
# How a workbook asks to be calculated when it is next opened.
_CALCULATE_ON_LOAD = (b'fullCalcOnLoad="1"', b'fullCalcOnLoad="true"')

Grid = list[list[Any]]


def is_workbook(file: Source) -> bool:
    return file.content.startswith(b"PK\x03\x04")


def as_text(file: Source, name: str | None, by_type: bool) -> bytes:
    """Without `by_type`, the rule of 0.1.0 holds: a formula with no result is blank, and text is left as it is."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(file.content))
        if sum(part.file_size for part in archive.infolist()) > _MOST_BYTES_UNPACKED:
            raise Unreadable(None, "this workbook unpacks to over 1 GB", "Save the data as CSV.")
        with warnings.catch_warnings(action="ignore"):
            sheet = _choose(_open(file, results=not by_type), name)
            grid = [list(row) for row in _rows(sheet, values_only=True)]
            if by_type:
                _enter_results(grid, file, sheet.title, archive)
                _settle_numbers_in_text(grid)
    except Unreadable:
        raise
    except Exception as error:  # A damaged workbook can fail anywhere in the zip, XML or openpyxl layers.
        fault = f"this workbook cannot be read ({describe(error)})"
        raise Unreadable(None, fault, "Save it again as .xlsx or CSV.") from None
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(grid)
    return text.getvalue().encode()


def _open(file: Source, results: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(file.content), read_only=True, data_only=results)


def _rows(sheet: Any, values_only: bool) -> Any:
    sheet.reset_dimensions()  # Some programs state too small a size, which would cut rows off.
    return sheet.iter_rows(values_only=values_only)


def _is_formula(value: object) -> bool:
    """`=A1*2`, or openpyxl's object for an array formula, which has the `ref` of the cells that it fills."""
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _enter_results(grid: Grid, file: Source, title: str, archive: zipfile.ZipFile) -> None:
    """Put each formula's stored result in its place. A script stores none, or a zero in every one."""
    formulas = {(r, c) for r, row in enumerate(grid) for c, value in enumerate(row) if _is_formula(value)}
    if not formulas:
        return
    for r, row in enumerate(_rows(_open(file, results=True)[title], values_only=False)):
        for c, cell in enumerate(row):
            if (r, c) in formulas:
                is_empty_text = cell.data_type == "str"  # As from =IF(A1>0, A1, "")
                grid[r][c] = UNCALCULATED if cell.value is None and not is_empty_text else cell.value
    settings = b"".join(archive.read(part) for part in archive.namelist() if part.endswith("workbook.xml"))
    awaits_calculation = any(words in settings for words in _CALCULATE_ON_LOAD)
    if awaits_calculation and all(grid[r][c] in (0, UNCALCULATED) for r, c in formulas):
        for r, c in formulas:
            grid[r][c] = UNCALCULATED


def _settle_numbers_in_text(grid: Grid) -> None:
    """Text such as `1.500` is read by the decimal mark that other text in its own column shows, and by nothing else."""
    by_column: dict[int, list[list[Any]]] = defaultdict(list)
    for row in grid:
        for column, value in enumerate(row):
            if isinstance(value, str) and is_numeric(value):
                by_column[column].append(row)
    for column, rows in by_column.items():
        if mark := decimal_mark(row[column] for row in rows):
            for row in rows:
                if len(readings(row[column])) > 1:
                    (row[column],) = readings(row[column], mark)


def _choose(book: Any, name: str | None) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if name is None:
        chosen = [sheet for sheet in sheets.values() if _holds_anything(sheet)]
        if len(chosen) > 1:
            raise Unreadable(None, "several sheets hold data", f'Name one with sheet = "…": {", ".join(sheets)}.')
        return (chosen or book.worksheets)[0]
    for title, sheet in sheets.items():
        if title.strip().casefold() == name.casefold():
            return sheet
    raise Unreadable(None, f"there is no sheet {name!r}", suggest(name, sheets))


def _holds_anything(sheet: Any) -> bool:
    return any(value is not None for row in _rows(sheet, values_only=True) for value in row)
