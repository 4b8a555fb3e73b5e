"""The keys that a part needs only in some cases, told from the keys alone, so that all are asked for at once."""

from collections.abc import Iterator, Mapping
from typing import Any

from attrs import evolve

from verifier import Problem

from ..common.materials.inputs import material_gaps
from ..common.strength.inputs import MISSING_ENDURANCE, MISSING_RELIABILITY, MISSING_SURFACE

_STRENGTHS = ("limit", "points", "curve")


def omissions(case: Mapping[str, Any]) -> Iterator[Problem]:
    """Only what is surely missing. What depends on a library's entry is found when the part is prepared."""
    material, endurance, method = (_table(case.get(name)) for name in ("material", "endurance", "method"))
    loads = [_table(load) for load in case["load"]] if isinstance(case.get("load"), list) else []
    if "material" in case and "name" not in material:
        yield from (evolve(problem, key=f"material.{problem.key}") for problem in material_gaps(material))
    notch = _table(case.get("notch"))
    has_factors = any(name.startswith(("kt_", "kf_")) for name in notch)
    if notch.get("type") in ("shoulder", "groove") and not (
        has_factors or notch.keys() >= {"major_diameter", "radius"}
    ):
        yield Problem("notch", f"a {notch['type']} needs its sizes", "Give major_diameter and radius.")
    if "section" not in case:
        for load in loads:
            for force in (name for name in ("bending_moment", "axial_force", "torque") if name in load):
                place = f"load[{load.get('name', 1)}].{force}"
                yield Problem(place, "a force or moment needs a section", "Add [section], or give a stress.")
    if "regime" in method or any("strain" in load for load in loads):
        return
    if "endurance" not in case:
        yield MISSING_ENDURANCE
    elif not endurance.keys() & set(_STRENGTHS):
        if not endurance.keys() & {"reliability", "ke"}:
            yield MISSING_RELIABILITY
        if "name" not in material and not endurance.keys() & {"surface", "ka"}:
            yield MISSING_SURFACE


def _table(raw: object) -> Mapping[str, Any]:
    return raw if isinstance(raw, dict) else {}
