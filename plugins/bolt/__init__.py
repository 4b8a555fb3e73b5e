"""`kind = "bolt"`: a preloaded bolt under a fluctuating axial force."""

from verifier import Criterion, Erratum, Kind, Library, hookimpl

from .criteria import CRITERIA
from .errata import STRONG_M16
from .grades import LIBRARY
from .kind import BOLT


@hookimpl
def verifier_kinds() -> list[Kind]:
    return [BOLT]


@hookimpl
def verifier_criteria() -> list[Criterion]:
    return [*CRITERIA]


@hookimpl
def verifier_libraries() -> list[Library]:
    return [LIBRARY]


@hookimpl
def verifier_errata() -> list[Erratum]:
    return [STRONG_M16]
