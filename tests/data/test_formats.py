"""Files as loggers and solvers write them. Each holds the same four samples."""

import pytest

from verifier import DataFile, InputError

VALUES = [12.5, -20.25, 31.0, -4.5]


def rows(form, first=0, last=4, shift=0):
    return "".join(form.format(n=n, t=(n + shift) / 10, v=VALUES[n]) + "\n" for n in range(first, last))


def toa5(unit="MPa"):
    heading = '"TOA5","Pier","CR6","7","CR6.Std.10","CPU:pier.CR6","42","Scan"\n"TIMESTAMP","RECORD","web"\n'
    return f'{heading}"TS","RN","{unit}"\n"","","Smp"\n' + rows('"2024-05-06 07:00:0{n}",{n},{v}')


def catman(unit="MPa", last="-\tfg = 20 Hz"):
    titles = "HBM_CATMAN_DATAFILE_40\n\n06.05.2024\n07:00\nCHANNELS: 2\nSEPARATOR: 9\nMAXLINES: 4\n\n"
    return f"{titles}Time 1\tweb\ns\t{unit}\ndt =100 ms\tdt =100 ms\n{last}\n\n" + rows("{t}\t{v}").replace(".", ",")


def segment(unit="MPa"):
    return f"Samples\t4\t\nY_Unit_Label\t{unit}\t\nX0\t0.0\t\n***End_of_Header***\t\nX_Value\tweb\tComment\n"


LABVIEW = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t.\n***End_of_Header***\t\n\t\n"
ABAQUS = "\n                  S:S11 PI: ARM-1\n        X            E: 7 IP: 1\n\n" + rows("{t:10.4f}{v:20.4f}")
ANSYS = "\n     ***** ANSYS POST26 VARIABLE LISTING *****\n\n    TIME         7 S  X\n                 SX_7\n"
ANSYS_ROW = "{t:10.5f}{v:13.4f}"


def mts(time=1, unit="MPa"):
    return f"\nData Acquisition\t\tTime:\t{time}\ts\nRunning Time\tweb\ns\t{unit}\n"


def buffers(second, shift=0):
    return "MTS793|MPT|ENU\n" + mts() + rows("{t}\t{v}", 0, 2) + second + rows("{t}\t{v}", 2, 4, shift)


PLAIN = "time,web\n" + rows("{t},{v}")
READ = {
    "TOA5": (toa5(), "web"),
    "TOA5 by number": (toa5(), 3),
    "TOA5 appended to": (toa5().replace('"2024-05-06 07:00:02', toa5().split('"2024')[0] + '"2024-05-06 07:00:02'), 3),
    "catman": (catman(), "web"),
    "catman with a setting that is a number": (catman(last="0\t2,04"), 2),
    "catman without its blank lines": (catman().replace("\n\n", "\n"), "web"),
    "catman with a blank line too many": (catman().replace("MPa\n", "MPa\n\n"), "web"),
    "TOA5 with a blank line": (toa5().replace('"web"\n', '"web"\n\n'), "web"),
    "LabVIEW": (LABVIEW + segment() + rows("{t}\t{v}"), "web"),
    "LabVIEW with no X column": (LABVIEW + segment() + rows("\t{v}"), None),
    "LabVIEW with commas": ((LABVIEW + segment() + rows("\t{v}")).replace("\t", ","), "web"),
    "LabVIEW in segments": (LABVIEW + segment() + rows("{t}\t{v}", 0, 2) + segment() + rows("{t}\t{v}", 2), "web"),
    "Abaqus by number": (ABAQUS, 2),
    "Abaqus by name": (ABAQUS, "S:S11 PI: ARM-1 E: 7 IP: 1"),
    "ANSYS": (ANSYS + rows(ANSYS_ROW), "SX_7"),
    "ANSYS in pages": (ANSYS + rows(ANSYS_ROW, 0, 2) + ANSYS + rows(ANSYS_ROW, 2), 2),
    "ANSYS with a last page of one row": (ANSYS + rows(ANSYS_ROW, 0, 3) + "\f" + ANSYS + rows(ANSYS_ROW, 3), "7 S X"),
    "MTS": (buffers(mts(time=27)), "web"),
    "MTS over noon": (buffers(mts(time="0.2 12:00 PM")).replace("\t1\t", "\t1 11:59 AM\t"), "web"),
    "a repeated header": ("time,web\n" + rows("{t},{v}", 0, 2) + "time,web\n" + rows("{t},{v}", 2), "web"),
    "closing comments": (PLAIN + "\n########\n# 4 samples; peak, 31.0\n", "web"),
    "a closing comment that is shaped like a row": (PLAIN + "# peak,31.0\n", "web"),
    "a closing line": (PLAIN + "End of data\n", "web"),
    "a comment under one column": (rows("{v}") + "// rig 4, run 2\n", None),
    "units that are spelt out": ("time,web\nms,Megapascal\n" + rows("{t},{v}"), "web"),
    "a unit on a title line": ("Units: s, MPa\n" + PLAIN, "web"),
    **{name: (f"time,{name}\n" + rows("{t},{v}"), 2) for name in ("sigma_v", "Stress V", "Gauge (A)", "strain gauge")},
}


@pytest.fixture
def read(tmp_path):
    def numbers(text, column, unit="MPa", **options):
        (tmp_path / "record.dat").write_text(text, encoding="utf-8")
        table = DataFile.open(tmp_path / "record.dat").table(**options)
        position = table.column(column)
        table.require_unit(position, unit)
        return table.numbers(position, series=True).tolist()

    return numbers


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(("text", "column"), READ.values(), ids=READ)
def test_a_known_layout_gives_its_samples(read, text, column, line_end):
    assert read(text.replace("\n", line_end), column) == VALUES


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (toa5("microstrain"), "microstrain"),
        (toa5("kp/cm2"), "kp/cm2"),
        (catman("µm/m"), "µm/m"),
        (LABVIEW + segment("ksi") + rows("{t}\t{v}"), "ksi"),
        (LABVIEW + segment("Volts") + rows("\t{v}"), "Volts"),
        *(
            (f"time,web\n{clock},{unit}\n" + rows("{t},{v}"), unit)
            for clock in ("s", "ms")
            for unit in ("V", "µe", "mm")
        ),
        ("time,web\ns,kp\n" + rows("{t},{v}"), "kp"),
        ("time,web\ns,ksi\na,b\nc,d\ne,f\n" + rows("{t},{v}"), "ksi"),
        *((f"web\n{unit}\n" + rows("{v}"), unit) for unit in ("µm/m", "V", "mm", "[mV/V]")),
        *((f"time,web ({unit})\n" + rows("{t},{v}"), unit) for unit in ("mV/V", "V", "µe", "με", "uE", "strain")),
        *((f"time,web_{unit}\n" + rows("{t},{v}"), unit) for unit in ("V", "mV/V", "ue", "microstrain")),
        ("# Unit: ksi\n" + PLAIN, "ksi"),
    ],
)
def test_another_unit_is_refused_when_the_column_is_chosen_by_number(read, text, unit):
    column = 3 if "TOA5" in text else 1 if text.startswith("web") else 2
    with pytest.raises(InputError) as caught:
        read(text, column)
    assert f"the file gives the unit as {unit.strip('[]')}," in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (buffers(mts(), shift=-2), "row 10: the heading is repeated, and the clock jumps by -0.1"),
        (buffers(mts(), shift=50), "the clock jumps by 5.1"),
        (buffers(mts(unit="ksi")), "row 11"),
        (buffers("\nRunning Time\tflange\ns\tMPa\n"), "row 9"),
        (buffers("0.15\tNaN\n" + mts()), "row 8"),
        (LABVIEW + segment() + rows("\t{v}") + segment() + rows("\t{v}"), "no clock shows"),
        (LABVIEW + segment() + rows("{t}\t{v}", 0, 2) + segment("ksi") + rows("{t}\t{v}", 2), "row"),
        (ANSYS + rows(ANSYS_ROW, 0, 2) + ANSYS.replace("7", "8") + rows(ANSYS_ROW, 2), "row"),
        (rows(ANSYS_ROW, 0, 2) + ANSYS + rows(ANSYS_ROW, 2), "row 4"),
        (PLAIN + "# paused\n0.4,7\n", "row 6"),
        (PLAIN + "#N/A,#N/A\n", "row 6"),
        (catman().replace("12,5", "NaN"), "row 14"),
    ],
)
def test_what_may_not_be_one_whole_record_is_refused(read, text, words):
    with pytest.raises(InputError) as caught:
        read(text, 2)
    assert words in str(caught.value)


@pytest.mark.parametrize("last", ["#####", "#DIV/0!", "********", "---"])
def test_a_spoilt_last_sample_is_no_comment(read, last):
    with pytest.raises(InputError, match="row 5"):
        read(rows("{v}") + last, None)


def test_rows_keep_their_lines_across_pages(tmp_path):
    (tmp_path / "a.dat").write_text(buffers(mts()))
    assert DataFile.open(tmp_path / "a.dat").table().lines_of([0, 1, 2, 3], 4) == [6, 7, 12, 13]


UNKNOWN_LOGGER = "1,2\ntime,web\ns,MPa\n-,low pass\n" + rows("{t},{v}")


def test_the_header_row_can_be_named(read):
    with pytest.raises(InputError):
        read(UNKNOWN_LOGGER, "web")
    assert read(UNKNOWN_LOGGER, "web", header_row=2) == VALUES


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        (UNKNOWN_LOGGER.replace("MPa", "kp"), 2, "unit as kp"),
        (UNKNOWN_LOGGER.replace("low pass", "NaN"), 2, "part of the heading, or data"),
        (PLAIN, 3, "row of numbers"),
        (PLAIN, 30, "empty"),
        (buffers(mts()), 10, "same header stands above"),
        (toa5(), 4, "names on another row"),
    ],
)
def test_a_named_header_row_hides_no_data_and_no_unit(read, text, row, words):
    with pytest.raises(InputError, match=words):
        read(text, 2, header_row=row)


def test_the_clock_can_be_named(read):
    text = "web,aika\n" + rows("{v},{t}", 0, 2) + "web,aika\n" + rows("{v},{t}", 2)
    with pytest.raises(InputError, match="no clock shows"):
        read(text, "web")
    assert read(text, "web", clock="aika") == VALUES
