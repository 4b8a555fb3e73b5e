"""Corrections to the results of welds."""

from verifier import Erratum, Record, Release


def _has_both_stresses(record: Record) -> bool:
    symbols = {step.symbol for sheet in record.calculations for step in sheet.steps}
    return record.kind == "weld" and {"Delta_sigma", "Delta_tau", "D_sum", "S_D"} <= symbols


SEPARATE_LIMITS = Erratum(
    id="weld-normal-and-shear",
    releases=(Release.built_in("0.1.0"),),
    fault="A weld's normal stress kept its fatigue limit while its shear stress did damage, so the sum was too low.",
    touches=_has_both_stresses,
)
