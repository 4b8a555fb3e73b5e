"""A table of a case that stands for one such table a row: its `{ column = … }` values are filled from a file."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from ..errors import InputError, Problem, suggest
from .cell import Cell, Position
from .data import DataFile
from .files import Files, InputFile
from .names import plain_key, plain_name, typed_as

if TYPE_CHECKING:
    from ..data.table import DataTable

MAX_ROWS = 10_000
TABLE = "table"
FILE_KEYS = (TABLE, "sheet", "header_row")
_AXES = ("rows", "columns", "cells")
_HALVED = {"range": "amplitude", "amplitude": "range"}

# Gives the cell that a reference has in each row.
Source = Callable[[int], Cell]


def is_reference(raw: Any) -> bool:
    """A history names a column too, but of its own file."""
    keys = set(map(plain_key, raw)) if isinstance(raw, dict) else set()
    return bool(keys & {"column", "matrix"}) and keys <= {"column", "matrix", "unit"}


class Rows:
    """`at` is the key of `template`. A table inside it that has a file of its own keeps its own references."""

    def __init__(self, template: dict[str, Any], at: str, beside: InputFile, files: Files) -> None:
        own = {name: template[typed] for name in FILE_KEYS if (typed := typed_as(template, name)) is not None}
        self._template = {name: raw for name, raw in template.items() if plain_key(name) not in FILE_KEYS}
        self._at, self._used = at, set[int]()
        references = list(_references(self._template, at))
        self.is_matrix = any(typed_as(reference, "matrix") for _, reference in references)
        self.table = self._open(own, [each for _, each in references], beside, files)
        self.name = str(own[TABLE])
        if not references:
            mend = 'Take a value from it, like cycles = { column = "n" }, or remove it.'
            raise InputError.at(self._key(TABLE), "no value names a column of this table", mend)
        self._lines = [line for line, _ in self.table.cells(self.table.columns[0])]
        self._per_line = len(self.table.columns) - 1 if self.is_matrix else 1
        self._require_rows()
        self._sources = {id(reference): self._source(key, reference) for key, reference in references}

    def __len__(self) -> int:
        return len(self._lines) * self._per_line

    def filled(self, row: int) -> dict[str, Any]:
        def fill(raw: Any) -> Any:
            if source := self._sources.get(id(raw)):
                return source(row)
            if isinstance(raw, dict):
                return {name: fill(inner) for name, inner in raw.items()}
            return [fill(inner) for inner in raw] if isinstance(raw, list) else raw

        return dict(fill(self._template))

    def position(self, row: int) -> Position:
        column = self._label(self._matrix_column(row)) if self.is_matrix else ""
        return Position(self.table.path, self._lines[row // self._per_line], column)

    def label(self, row: int) -> str:
        """A row's number among the data, which does not depend on how the file was saved."""
        line, column = divmod(row, self._per_line)
        return f"{line + 1}-{column + 1}" if self.is_matrix else str(row + 1)

    def remarks(self) -> Iterator[str]:
        unused = [self._label(column) for column in self.table.columns if column not in self._used]
        if unused and not self.is_matrix:
            yield f"These columns of {self.name} are not used: {', '.join(unused)}."

    def _key(self, name: str) -> str:
        return f"{self._at}.{name}".removeprefix(".")

    def _open(
        self, own: dict[str, Any], references: list[dict[str, Any]], beside: InputFile, files: Files
    ) -> "DataTable":
        header_row = own.get("header_row", 1 if self.is_matrix else None)
        if not isinstance(own[TABLE], str) or not own[TABLE].strip():
            raise InputError.at(self._key(TABLE), "this must name a file", 'Write it like table = "duty.csv".')
        if header_row is not None and not (type(header_row) is int and 1 <= header_row <= 10**6):
            raise InputError.at(self._key("header_row"), "this is not a row's number", "Count lines from 1.")
        try:
            file = files.open(str(own[TABLE]).strip(), "data", beside)
        except InputError as error:
            raise error.under(self._key(TABLE)) from None
        sheet = str(own["sheet"]) if "sheet" in own else None
        columns = (each.get(typed_as(each, "column") or "") for each in references)
        names = tuple(column for column in columns if isinstance(column, str))
        return DataFile(file, files.parsed, files.undone).table(sheet, header_row=header_row, names=names)

    def _require_rows(self) -> None:
        if not len(self):
            raise self.table.refuse(None, "this table has no rows", "Put the names in one row, and the data below.")
        if len(self) > MAX_ROWS:
            fault = f"this table has {len(self)} {'cells' if self.is_matrix else 'rows'}"
            raise self.table.refuse(None, fault, f"The limit is {MAX_ROWS}. Merge like rows, or give a history.")

    def _label(self, column: int) -> str:
        names = self.table.names
        return names[column] if column < len(names) and names[column] else str(column + 1)

    def _source(self, key: str, reference: dict[str, Any]) -> Source:
        keys = {plain_key(name): raw for name, raw in reference.items()}
        unit = keys.get("unit", "")
        if not isinstance(unit, str):
            raise InputError.at(f"{key}.unit", "this must be text", 'Write it like unit = "N*m".')
        if self.is_matrix:
            return self._matrix_source(key, keys, unit)
        if isinstance(keys["column"], bool) or not isinstance(keys["column"], str | int):
            raise InputError.at(f"{key}.column", "this is not a column", "Give its name, or its number from 1.")
        column = self.table.column(keys["column"])
        self._used.add(column)
        self._refuse_halving(key, column)
        cells = [cell for _, cell in self.table.cells(column)]
        checked = list[bool]()

        def as_number(row: int) -> str | float:
            if not checked:
                self.table.require_unit(column, unit)
                checked.append(True)
            return self._number(self._lines[row], cells[row], column, unit)

        label = self._label(column)
        return lambda row: Cell.of(
            cells[row], Position(self.table.path, self._lines[row], label), partial(as_number, row)
        )

    def _refuse_halving(self, key: str, column: int) -> None:
        wanted, words = key.rpartition(".")[2], plain_name(self._label(column)).split("-")
        if _HALVED.get(wanted) in words and wanted not in words:
            fault = f"the column {self._label(column)!r} is taken as the {wanted}"
            raise InputError.at(key, fault, f"A range is twice the amplitude. Write {_HALVED[wanted]} = …")

    def _matrix_column(self, row: int) -> int:
        return self.table.columns[1 + row % self._per_line]

    def _matrix_source(self, key: str, keys: dict[str, Any], unit: str) -> Source:
        if "column" in keys:
            raise InputError.at(key, "a matrix has no named columns", f"Write matrix = one of {', '.join(_AXES)}.")
        if (axis := plain_name(keys["matrix"])) not in _AXES:
            raise InputError.at(f"{key}.matrix", f"{keys['matrix']!r:.60} is not a choice", suggest(axis, _AXES))
        table, first = self.table, self.table.columns[0]
        cells = {column: [cell for _, cell in table.cells(column)] for column in table.columns}

        def cell(row: int) -> Cell:
            index, column = row // self._per_line, first if axis == "rows" else self._matrix_column(row)
            line, text = self._lines[index], cells[column][index]
            if axis == "columns":
                line, text = table.heading(column)[0][0], table.label(column)
            elif axis == "cells":
                text = text or "0"
            position = Position(table.path, line, str(column + 1))
            return Cell.of(text, position, partial(self._number, line, text, column, unit))

        return cell

    def _number(self, line: int, text: str, column: int, unit: str) -> str | float:
        """As it would be typed. A cell may hold its own unit, if the case gives the column none."""
        from ..data.cells import is_numeric

        if not unit and text[:1].isdigit() and not is_numeric(text):
            return text
        try:
            value = self.table.number(line, text.removesuffix("%") if unit == "%" else text, column)
        except InputError as error:
            fault = error.problems[0].fault
            place = Position(self.table.path, line, self._label(column)).within_file
            raise InputError(
                Problem(place, fault, "Give a number here, or remove the row.", self.table.path, line)
            ) from None
        return f"{repr(value).removesuffix('.0')} {unit}" if unit else value


def _references(raw: Any, key: str, inside_another: bool = False) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(raw, list):
        for position, item in enumerate(raw, 1):
            yield from _references(item, f"{key}[{position}]", isinstance(item, dict) and bool(typed_as(item, TABLE)))
    elif isinstance(raw, dict):
        for name, inner in raw.items():
            if inside_another and plain_key(name) not in FILE_KEYS:
                continue
            inner_key = f"{key}.{plain_key(name)}".removeprefix(".")
            yield from [(inner_key, inner)] if is_reference(inner) else _references(inner, inner_key)
