"""Corrections to the results of bolts."""

from verifier import Erratum, Record, Release

# The stress area of M16 with its finest pitch lies below this, in mm², and that of M18 above.
_LARGEST_M16 = 185


def _is_m16_of_class_8_8(record: Record) -> bool:
    steps = {step.symbol: step for sheet in record.calculations[:1] for step in sheet.steps}
    strengths = (steps[symbol] for symbol in ("S_p", "S_ut") if symbol in steps)
    is_listed = any(step.origin == "library" and step.reference.startswith("8.8:") for step in strengths)
    return record.kind == "bolt" and is_listed and (steps["A_t"].value or 0) < _LARGEST_M16


STRONG_M16 = Erratum(
    id="bolt-m16-class-8-8",
    releases=(Release.built_in("0.1.0"),),
    fault="An M16 bolt of class 8.8 took the strengths of larger sizes, 600 and 830 MPa, in place of 580 and 800 MPa.",
    touches=_is_m16_of_class_8_8,
)
