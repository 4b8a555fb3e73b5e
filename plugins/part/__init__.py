"""`kind = "part"`: shafts, bars and plates under fluctuating stress."""

from verifier import Criterion, Erratum, Kind, Library, hookimpl

from . import damage, mean_stress, static, strain_life
from .errata import LOW_KT
from .kind import PART
from .material import LIBRARY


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
