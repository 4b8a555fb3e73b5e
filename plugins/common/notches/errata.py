"""Corrections to the results of parts."""

from verifier import Erratum, Record, Release


def _has_a_built_in_step(record: Record) -> bool:
    is_stepped = any(each.key == "notch.type" and each.value in ("shoulder", "groove") for each in record.inputs)
    steps = (step for sheet in record.calculations for step in sheet.steps)
    return is_stepped and any(step.symbol.startswith("K_t") and step.kind == "formula" for step in steps)


LOW_KT = Erratum(
    id="kt-shoulder-groove",
    releases=(Release.built_in("0.1.0"),),
    fault="The built-in Kt was too low, by up to 37 % at a shoulder and 12 % at a groove, so factors were too high.",
    touches=_has_a_built_in_step,
)
