"""From lines to rows of cells, and which delimiter parts them."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator

SPACES = " "
ONE_COLUMN = "\x1f"

Row = tuple[int, list[str]]

_LINES_OF_HEADING = 100
LINES_OF_EVIDENCE = 40

# "Axial stress", or stress (MPa): one cell between spaces
_SPACED_CELL = re.compile(r'"([^"]*)"|([^ \t]+(?: [(\[][^ \t]*[)\]])?)')
# time,stress
_WORDS_ALONE = re.compile(r"\D*[A-Za-z]\D*")
# start;-1,5 but not Rig 4 west
_HOLDS_A_NUMBER = re.compile(r"(^|[\t;, ])[+−-]?[.,]?\d[\d.,eE+-]*+($|[\t;,])")
# 0.1,<tab>35: the tab is padding
_TAB_BESIDE_COMMA = re.compile(r",\s*\t|\t\s*,")
# -20 or -20,25
_NUMBER_WITHOUT_POINT = re.compile(r"[+−-]?\d+(,\d+)?")
_QUOTED = re.compile(r'"[^"]*"')
_DIGIT = re.compile(r"\d")


def split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """Each row with the number of its line. Cells are trimmed, and empty ones at the end are dropped."""
    if delimiter == SPACES:
        rows: Iterable[Row] = (
            (number, [quoted or bare for quoted, bare in _SPACED_CELL.findall(line.strip())])
            for number, line in enumerate(lines, 1)
        )
    else:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        rows = ((reader.line_num, row) for row in reader)
    for number, row in rows:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def filled_rows(lines: Iterable[str], delimiter: str) -> list[Row]:
    return [(line, cells) for line, cells in split(lines, delimiter) if cells]


def below_header(lines: list[str]) -> list[str]:
    """The lines that show what a data row is like: those below the last early line of words alone, if there are any."""
    early = enumerate(lines[:_LINES_OF_HEADING])
    header = max((index for index, line in early if _WORDS_ALONE.fullmatch(line)), default=0)
    return lines[header:] if any(map(_DIGIT.search, lines[header:])) else lines


def find_delimiter(lines: list[str]) -> str:
    """Judged on the last lines that hold numbers, since a title can hold anything."""
    with_digits = [_QUOTED.sub("0", line).strip(" \r\n") for line in below_header(lines) if _DIGIT.search(line)]
    with_numbers = list(filter(_HOLDS_A_NUMBER.search, with_digits))
    evidence = (with_numbers or with_digits)[-LINES_OF_EVIDENCE:]

    def mostly(holds: Callable[[str], bool]) -> bool:
        return 2 * sum(map(holds, evidence)) > len(evidence)

    if mostly(lambda line: ";" in line):
        return ";"
    if mostly(lambda line: "|" in line):
        return "|"
    if mostly(lambda line: "\t" in line and not _TAB_BESIDE_COMMA.search(line)):
        return "\t"
    if mostly(_is_numbers_between_spaces):
        return SPACES
    if any("," in line for line in evidence):
        return ","
    return SPACES if mostly(lambda line: " " in line) else ONE_COLUMN


def _is_numbers_between_spaces(line: str) -> bool:
    """`1 -20,25`, where the comma is a decimal comma."""
    return " " in line and all(_NUMBER_WITHOUT_POINT.fullmatch(cell) for cell in line.split(" ") if cell)
