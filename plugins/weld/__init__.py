"""`kind = "weld"`: a welded detail, checked on its nominal stress range."""

from verifier import Criterion, Erratum, Kind, Library, hookimpl

from .criteria import CRITERIA
from .errata import SEPARATE_LIMITS
from .kind import WELD
from .standard import libraries


@hookimpl
def verifier_kinds() -> list[Kind]:
    return [WELD]


@hookimpl
def verifier_criteria() -> list[Criterion]:
    return [*CRITERIA]


@hookimpl
def verifier_libraries() -> list[Library]:
    return libraries()


@hookimpl
def verifier_errata() -> list[Erratum]:
    return [SEPARATE_LIMITS]
