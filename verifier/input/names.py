"""Names and keys, without the differences of case and spelling that carry no meaning.

A key is written as the user would point to it: `section.diameter`, `load[rated].torque.mean`, `rule[2].factor`.
"""

import re
from collections import Counter
from collections.abc import Container
from functools import lru_cache
from typing import Any

from .numbers import tidy

# The table whose keys are symbols, so that `F` and `f` differ there.
VALUES = "values"


def plain_name(name: object) -> str:
    """A name or a choice without the differences of case, spacing and spelling that carry no meaning."""
    return _plain_name(str(name))


@lru_cache(maxsize=4096)
def _plain_name(name: str) -> str:
    plain = re.sub(r"[\s_,-]+", "-", tidy(name).lower().replace("′", "'"))
    return plain.replace("aluminum", "aluminium").replace("gray", "grey").replace("normalized", "normalised")


@lru_cache(maxsize=1024)
def plain_key(name: str) -> str:
    return re.sub(r"[ -]", "_", name.strip().lower())


def dotted(key: str) -> str:
    """A key for comparing with one that a user typed, who may write load.rated for load[rated]."""
    return plain_key(key).replace("[", ".").replace("]", "") + "."


def item_keys(key: str, items: list[Any]) -> list[str]:
    """The keys of a list's items: by name where an item has one of its own, and otherwise by position from 1."""
    names = [item.get("name") if isinstance(item, dict) else None for item in items]
    counts = Counter(name for name in names if isinstance(name, str))
    return [
        f"{key}[{name if isinstance(name, str) and name and counts[name] == 1 else position}]"
        for position, name in enumerate(names, 1)
    ]


def enclosing(key: str, known: Container[str]) -> str:
    """The key itself if it is known, or else the nearest known one that it lies in. Nothing if there is none."""
    while key and key not in known:
        key = key[: max(key.rfind("."), key.rfind("["), 0)]
    return key


def typed_as(table: dict[str, Any], key: str) -> str | None:
    """How a table spells this key, if it has it."""
    return next((name for name in table if plain_key(name) == key), None)
