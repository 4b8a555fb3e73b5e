"""`kind = "part"`: shafts, bars and plates under fluctuating stress."""

from verifier import Criterion, Erratum, Kind, Library, hookimpl

from ..common.materials.library import LIBRARY
from ..common.notches.errata import LOW_KT
from . import static
from .kind import PART
from .low_cycle import strain_life
from .stress_life import damage, mean_stress


@hookimpl
def verifier_kinds() -> list[Kind]:
    return [PART]


@hookimpl
def verifier_criteria() -> list[Criterion]:
    return [*mean_stress.CRITERIA, *static.CRITERIA, *damage.CRITERIA, *strain_life.CRITERIA]


@hookimpl
def verifier_libraries() -> list[Library]:
    return [LIBRARY]


@hookimpl
def verifier_errata() -> list[Erratum]:
    return [LOW_KT]
