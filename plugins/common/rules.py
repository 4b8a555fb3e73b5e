"""Rules between keys that several kinds have."""

from collections.abc import Iterator

from verifier import Problem


def one_of(table: object, first: str, second: str) -> Iterator[Problem]:
    if (getattr(table, first) is None) == (getattr(table, second) is None):
        yield Problem(first, f"exactly one of {first} and {second} is needed", "Give one of them.")
