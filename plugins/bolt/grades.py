"""A bolt's strengths: its grade's, overridden by the case's."""

import math
from pathlib import Path

from attrs import evolve

from verifier import Case, InputError, Library, Quantity, Sheet, frozen, key

from ..common.overrides import query_beyond, query_overrides
from .errata import STRONG_M16
from .inputs import BoltInputs

LIBRARY = Library("bolt_grade", Path(__file__).with_name("grades.toml"))
_STRENGTHS = {
    "proof_strength": ("S_p", "Proof strength"),
    "ultimate_strength": ("S_ut", "Minimum tensile strength"),
    "endurance_limit": ("S_e", "Endurance limit, with the thread's Kf"),
}
_STRONGEST = {"proof_strength": 1600, "ultimate_strength": 2000, "endurance_limit": 250}


@frozen
class SmallSizes:
    up_to: Quantity = key("The largest nominal diameter among them", "mm", above=0)
    proof_strength: Quantity = key("Their proof strength", "MPa", above=0)
    ultimate_strength: Quantity = key("Their minimum tensile strength", "MPa", above=0)


@frozen
class Grade:
    name: str = key("The grade's name")
    source: str | None = key("Where the values come from", default=None)
    proof_strength: Quantity = key("Proof strength", "MPa", above=0)
    ultimate_strength: Quantity = key("Minimum tensile strength", "MPa", above=0)
    endurance_limit: Quantity = key("Fully corrected, for rolled threads", "MPa", above=0)
    smallest: Quantity = key("The smallest nominal diameter for which these hold", "mm", above=0)
    largest: Quantity = key("The largest", "mm", above=0)
    small_sizes: SmallSizes | None = key("Other strengths for the smaller sizes", default=None)


def enter_strengths(case: Case[BoltInputs], sheet: Sheet) -> None:
    bolt = case.inputs.bolt
    grade = case.find("bolt_grade", bolt.grade, "bolt.grade", Grade) if bolt.grade else None
    if grade and (small := grade.small_sizes) and _is_within(sheet, small.up_to) and not sheet.undoes(STRONG_M16.id):
        grade = evolve(grade, proof_strength=small.proof_strength, ultimate_strength=small.ultimate_strength)
    for name, (symbol, meaning) in _STRENGTHS.items():
        sheet.given(symbol, getattr(bolt, name) or getattr(grade, name), meaning)
        if grade and not math.isclose(sheet[symbol], getattr(grade, name).value):
            sheet.warn(f"bolt.{name} overrides the library's {sheet.show(getattr(grade, name).value, 'MPa')}.")
    if grade and not all(getattr(bolt, name) for name in _STRENGTHS):
        sheet.warn(f"Strengths of grade {grade.name} are handbook values from the library, not a certificate's.")
        _check_size(sheet, grade)
    for name, (symbol, _) in _STRENGTHS.items():
        if symbol != "S_ut" and sheet[symbol] >= sheet["S_ut"]:
            raise InputError.at(f"bolt.{name}", "this is not below the ultimate_strength", "Check both.")
    query_overrides(sheet, case.inputs, "bolt", {name: getattr(grade, name) for name in _STRENGTHS} if grade else {})
    for name, most in _STRONGEST.items():
        query_beyond(sheet, getattr(bolt, name), most)


def _is_within(sheet: Sheet, diameter: Quantity) -> bool:
    if "d" in sheet:
        return sheet["d"] <= diameter.value * (1 + 1e-9)
    # With the finest pitch, the stress area's own diameter is 96 % of the nominal one.
    return math.sqrt(4 * sheet["A_t"] / math.pi) <= 0.96 * diameter.value


def _check_size(sheet: Sheet, grade: Grade) -> None:
    span = f"{sheet.show(grade.smallest.value, 'mm')} to {sheet.show(grade.largest.value, 'mm')}"
    if "d" in sheet:
        least = most = sheet["d"]
    else:
        # The stress area's own diameter is 80 to 100 % of the nominal one, for every thread in the table.
        least = math.sqrt(4 * sheet["A_t"] / math.pi)
        most = least / 0.8
        if least < grade.smallest.value or most > grade.largest.value:
            sheet.assume(f"The bolt's nominal diameter is from {span}, where the strengths of its grade hold.")
    if most < grade.smallest.value * (1 - 1e-9) or least > grade.largest.value * (1 + 1e-9):
        mend = "Give proof_strength, ultimate_strength and endurance_limit for this size."
        raise InputError.at("bolt.grade", f"the strengths of grade {grade.name} are listed only for {span}", mend)
