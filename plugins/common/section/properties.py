"""A cross-section's dimensions and properties. Each is entered only when something needs it."""

from verifier import InputError, Sheet

from .inputs import Action, Section, SectionInputs

REFERENCE = "Beam theory"
PROPERTY: dict[Action, str] = {"bending": "Z", "axial": "A", "torsion": "Z_p"}

_MEANINGS = {"Z": "Section modulus", "A": "Area", "Z_p": "Polar section modulus"}
_SOLID = {"Z": "pi * d**3 / 32", "A": "pi * d**2 / 4", "Z_p": "pi * d**3 / 16"}
_HOLLOW = {
    "Z": "pi * (d**4 - d_i**4) / (32 * d)",
    "A": "pi * (d**2 - d_i**2) / 4",
    "Z_p": "pi * (d**4 - d_i**4) / (16 * d)",
}
_RECTANGLE = {"Z": "w * t**2 / 6", "A": "w * t"}
_PIERCED = {"Z": "(w - d_h) * t**2 / 6", "A": "(w - d_h) * t"}


def enter_dimensions(sheet: Sheet, section: Section) -> None:
    for symbol, size, meaning in (
        ("d", section.diameter, "Diameter"),
        ("w", section.width, "Width"),
        ("t", section.height, "Height"),
    ):
        if size and symbol not in sheet:
            sheet.given(symbol, size, meaning)


def enter_hole(sheet: Sheet, inputs: SectionInputs) -> None:
    assert inputs.notch and inputs.notch.hole_diameter
    if "d_h" not in sheet:
        sheet.given("d_h", inputs.notch.hole_diameter, "Hole diameter")
    section = inputs.section
    if section and (across := section.width or section.diameter) and sheet["d_h"] >= across.value:
        raise InputError.at("notch.hole_diameter", "the hole is as wide as the section", "Check both sizes.")


def enter_properties(sheet: Sheet, inputs: SectionInputs) -> None:
    """The properties that turn the loads' forces and moments into stresses."""
    forced = {action for load in inputs.load for action, cyclic in load.actions.items() if cyclic.unit != "MPa"}
    if not forced:
        return
    section = inputs.section
    assert section
    enter_dimensions(sheet, section)
    formulas, net = _SOLID if section.shape == "round" else _RECTANGLE, ""
    if section.bore:
        sheet.given("d_i", section.bore, "Bore")
        formulas = _HOLLOW
    elif section.shape == "rectangle" and inputs.notch and inputs.notch.type == "hole":
        enter_hole(sheet, inputs)
        formulas, net = _PIERCED, " of the net section"
    for action, symbol in PROPERTY.items():
        if action in forced:
            sheet.let(symbol, formulas[symbol], _MEANINGS[symbol] + net, ref=REFERENCE)
