"""`kind = "spring"`: helical compression springs of round wire."""

from verifier import Criterion, Kind, Library, hookimpl


@hookimpl
def verifier_serves() -> list[str]:
    return ["spring"]


@hookimpl
def verifier_kinds() -> list[Kind]:
    from .kind import SPRING

    return [SPRING]


@hookimpl
def verifier_criteria() -> list[Criterion]:
    from . import finite_life, limits, zimmerli

    return [*finite_life.CRITERIA, *zimmerli.CRITERIA, *limits.CRITERIA]


@hookimpl
def verifier_libraries() -> list[Library]:
    from .wire import LIBRARY

    return [LIBRARY]
