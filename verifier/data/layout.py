"""Where a table's heading and data lie, and the guess for a plain table: title lines, names, perhaps units, data."""

import re
from collections import Counter
from itertools import pairwise

from ..values import evolve, frozen
from .cells import is_damaged, is_dash, is_numeric
from .labels import case_unit
from .rows import LINES_OF_EVIDENCE, ONE_COLUMN, SPACES, Row, below_header, filled_rows, find_delimiter, split

# sep=; as Excel reads it, or ------- under the names
_NO_PART_OF_THE_HEADING = re.compile(r"sep=.?|[-= ]{3,}")
# Names, units and one more row of a logger's.
_ROWS_OVER_A_COLUMN = 3


@frozen(kw_only=True)
class Layout:
    """The data start on the line `start`. `sample` holds their first rows, and `above` every row before them.

    header, units: the row of names and the row of units.
    labels: the rows in which a column can be found by its name.
    heading: the rows whose cells stand over the columns.
    has_sure_units: `units` can be nothing else, so whatever it holds is a unit, known or not.
    is_settled: a format or the case says where the names are, so rows between them and the data are settings.
    format: the program that wrote it, if that is known to write records in time.
    """

    delimiter: str
    start: int
    sample: tuple[Row, ...]
    above: tuple[Row, ...]
    header: Row | None = None
    units: Row | None = None
    labels: tuple[Row, ...] = ()
    heading: tuple[Row, ...] = ()
    has_sure_units: bool = False
    is_settled: bool = False
    format: str = ""
    decimal_mark: str = ""

    @property
    def width(self) -> int:
        """The usual number of cells in a data row."""
        return Counter(len(cells) for _, cells in self.sample).most_common(1)[0][0] if self.sample else 0

    @property
    def filled(self) -> tuple[int, ...]:
        """The columns that hold anything."""
        return tuple(sorted({column for _, cells in self.sample for column, cell in enumerate(cells) if cell}))

    def with_sample_from(self, lines: list[str]) -> "Layout":
        return evolve(self, sample=data_from(lines, self.delimiter, self.start).sample)


def data_from(lines: list[str], delimiter: str, line: int) -> Layout:
    """A layout with no heading yet, in which every row from this line on is data."""
    rows = filled_rows(lines, delimiter)
    sample = tuple(row for row in rows if row[0] >= line)
    above = tuple(row for row in rows if row[0] < line)
    return Layout(delimiter=delimiter, start=sample[0][0] if sample else len(lines) + 1, sample=sample, above=above)


def numeric_columns(lines: list[str], delimiter: str) -> tuple[list[int], int]:
    """The columns that mostly hold numbers, and how many cells the last row with a number has."""
    with_numbers = [cells for _, cells in split(below_header(lines), delimiter) if any(map(is_numeric, cells))]
    evidence = with_numbers[-LINES_OF_EVIDENCE:]
    if not evidence:
        return [], 0
    counts = Counter(column for cells in evidence for column, cell in enumerate(cells) if is_numeric(cell))
    mostly = sorted(column for column, count in counts.items() if 2 * count > len(evidence))
    return mostly or [min(counts)], len(evidence[-1])


def is_data(cells: list[str], numeric: list[int]) -> bool:
    return bool(numeric) and all(column < len(cells) and is_numeric(cells[column]) for column in numeric)


def plain_table(lines: list[str], delimiter: str | None = None) -> Layout:
    layout = _parted_by(lines, delimiter or find_delimiter(lines))
    if not delimiter and _is_one_column_with_commas(layout):
        return _parted_by(lines, ONE_COLUMN)
    return layout


def _parted_by(lines: list[str], delimiter: str) -> Layout:
    layout = data_from(lines, delimiter, _first_data_line(lines, delimiter))
    above = tidy_heading(layout.above, delimiter)
    if not above:
        return evolve(layout, above=above)
    *earlier, last = above
    if earlier and _could_be_units(last, earlier[-1], delimiter):
        layout = evolve(layout, header=earlier[-1], units=last, labels=tuple(earlier), heading=(earlier[-1], last))
    else:
        layout = evolve(layout, header=last, labels=above, heading=(last,))
    return _with_aligned_rows(evolve(layout, above=above))


def _first_data_line(lines: list[str], delimiter: str) -> int:
    """The first row with its numbers in place, or any spoilt rows just before it."""
    rows = filled_rows(lines, delimiter)
    numeric, width = numeric_columns(lines, delimiter)
    first = next((index for index, (_, cells) in enumerate(rows) if is_data(cells, numeric)), len(rows))
    while numeric and first and _is_spoilt_data(rows[first - 1][1], numeric, width):
        first -= 1
    return rows[first][0] if first < len(rows) else len(lines) + 1


def _is_spoilt_data(cells: list[str], numeric: list[int], width: int) -> bool:
    # A units row has a dash for a column without a unit. In a single column, a dash is a lost sample.
    if width > 1 and all(not cell.strip("-–") or case_unit(cell) for cell in cells):
        return False
    given = [cells[column] for column in numeric if column < len(cells) and cells[column]]
    return not given or is_damaged(given[0])


def tidy_heading(rows: tuple[Row, ...], delimiter: str) -> tuple[Row, ...]:
    """The rows without the comment mark of `# time stress`, and without rules."""
    kept = []
    for line, (first, *others) in rows:
        mark_is_a_cell = delimiter == SPACES and first == "#"
        cells = others if mark_is_a_cell else [first.lstrip("#% ") or first, *others]
        if cells and not _NO_PART_OF_THE_HEADING.fullmatch("".join(cells)):
            kept.append((line, cells))
    return tuple(kept)


def _could_be_units(row: Row, names: Row, delimiter: str) -> bool:
    """`s,MPa` or `[-],[N/mm²]` below the names."""
    if len(row[1]) > len(names[1]) and delimiter != SPACES:
        return False
    cells = [cell for cell in row[1] if cell.strip("-–[]()")]
    mostly_units = 2 * sum(case_unit(cell) is not None for cell in cells) > len(cells)
    return mostly_units or is_bracketed(cells)


def is_bracketed(cells: list[str]) -> bool:
    return all(cell.startswith(("(", "[")) for cell in cells if not is_dash(cell))


def _with_aligned_rows(layout: Layout) -> Layout:
    """Over several columns, any row near the data that has a cell for each may hold a unit."""
    names = layout.header[1] if layout.header else []
    if len(layout.filled or names) < 2:
        return layout
    width = full_width(layout)
    aligned = tuple(row for row in layout.above[-_ROWS_OVER_A_COLUMN:] if len(row[1]) == width)
    return evolve(layout, heading=aligned) if len(aligned) > len(layout.heading) else layout


def full_width(layout: Layout) -> int:
    """The most cells that a row may have. A column of remarks may have a name and be mostly empty."""
    if layout.header is None or layout.delimiter == SPACES:
        return layout.width
    return max(layout.width, len(layout.header[1]))


def _is_one_column_with_commas(layout: Layout) -> bool:
    """`1,5` under a header of one name, or beside a plain `2`, is one number."""
    rows = [cells for _, cells in layout.sample]
    if layout.delimiter not in (",", SPACES) or all(len(cells) < 2 for cells in rows):
        return False
    if not all(is_numeric(layout.delimiter.join(cells)) and " " not in "".join(cells) for cells in rows):
        return False
    if layout.header is None:
        is_ragged = len({len(cells) for cells in rows}) > 1
        return layout.delimiter == "," and is_ragged
    return len(layout.header[1]) == 1 and not _first_of_two_counts_up(rows)


def _first_of_two_counts_up(rows: list[list[str]]) -> bool:
    """The line above may be a title over two columns, which a count or a clock in the first would give away."""
    if len(rows) < 2 or not all(len(cells) == 2 and cells[0].isascii() and cells[0].isdigit() for cells in rows):
        return False
    return all(int(earlier[0]) < int(later[0]) for earlier, later in pairwise(rows))
