"""Corrections to earlier releases."""

from verifier import Erratum, Record, Release


def _reads_a_file_of_results(record: Record) -> bool:
    if any(_reads_a_file_of_results(member.record) for member in record.members):
        return True
    return record.kind == "test-data" and any(each.key == "tests.file" for each in record.inputs)


LIFE_DATA_COLUMNS = Erratum(
    id="life-data-columns",
    releases=(Release.built_in("0.1.0"),),
    fault=(
        "In a file of test results, a column of counts was left out, and run-outs were taken as failures unless their "
        "column had one of a few names. A legend in that column's heading was ignored. The fitted life could be too "
        "long or too short."
    ),
    touches=_reads_a_file_of_results,
)
