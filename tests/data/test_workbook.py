"""A workbook's formulas, and its numbers that were typed as text."""

import io
import zipfile

import openpyxl
import pytest

from verifier import DataFile, InputError


@pytest.fixture
def read(tmp_path):
    def numbers(rows, column="stress", edits=()):
        """`edits` change the XML, to store results as other programs do."""
        book, saved = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(saved)
        with zipfile.ZipFile(saved) as source, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as target:
            for name in source.namelist():
                text = source.read(name).decode().replace("<v></v>", "<v />").replace("<v/>", "<v />")
                for old, new in edits:
                    text = text.replace(old, new)
                target.writestr(name, text)
        table = DataFile.open(tmp_path / "a.xlsx").table()
        return table.numbers(table.column(column), series=True).tolist()

    return numbers


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        ([["stress"], [1], [2], ["=400"]], 4),
        ([["stress"], ["=400"], [1], [2]], 2),
        ([["stress"], ["=400"], ["=-400"]], 2),
        ([["time", "stress"], [0, 1], [1, 2], ["=2", "=400"]], 4),
        ([["time", "stress"], [0, "=400"], [1, "=-400"]], 2),
    ],
)
@pytest.mark.parametrize("edits", [(), [("<v />", "<v>0</v>")]], ids=["no result", "a zero for a result"])
def test_an_uncalculated_formula_is_refused(read, rows, line, edits):
    with pytest.raises(InputError, match=f"row {line}: a formula here was never calculated"):
        read(rows, edits=edits)


def test_a_calculated_formula_is_its_result(read):
    rows = [["stress"], [1], ["=A2*0"]]
    assert read(rows, edits=[("<v />", "<v>400</v>")]) == [1, 400]
    assert read(rows, edits=[("<v />", "<v>0</v>"), ('fullCalcOnLoad="1"', "")]) == [1, 0]
    assert read(rows, edits=[('<c r="A3">', '<c r="A3" t="str">')]) == [1]


def test_a_formula_in_a_column_that_is_not_used_does_no_harm(read):
    assert read([["stress", "twice"], [1, "=A2*2"], [5, "=A3*2"]]) == [1, 5]


def test_text_in_another_column_leaves_the_numbers_alone(read):
    assert read([["gap", "stress"], ["0,5", 1.234], ["0,7", 112.125]]) == [1.234, 112.125]


def test_text_is_read_by_the_other_text_of_its_own_column(read):
    assert read([["stress"], ["0,5"], ["1.234"], [1.234]]) == [0.5, 1234, 1.234]
    with pytest.raises(InputError, match="two ways"):
        read([["time", "stress"], [0.5, "1,500"], [1.5, 2.5]])
