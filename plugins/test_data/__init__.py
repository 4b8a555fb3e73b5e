"""`kind = "test-data"`: sign-off by test; and `verifier fit`."""

from typing import Any

from verifier import Criterion, Erratum, Kind, hookimpl

from .errata import LIFE_DATA_COLUMNS
from .kind import TEST_DATA, weibull_life


@hookimpl
def verifier_kinds() -> list[Kind]:
    return [TEST_DATA]


@hookimpl
def verifier_criteria() -> list[Criterion]:
    return [weibull_life]


@hookimpl
def verifier_errata() -> list[Erratum]:
    return [LIFE_DATA_COLUMNS]


@hookimpl
def verifier_commands() -> list[Any]:
    from .command import fit

    return [fit]
