"""A case file, read into the model of its kind."""

from collections.abc import Iterator, Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, Generic, TypeVar

from attrs import field

from ..errors import InputError, Problem, suggest
from ..values import frozen
from .document import Document
from .files import Files
from .header import Header, refuse_newer_format
from .keys import Spec, fields_of
from .library import Shelf
from .model import Entry, Input, Reading, gather, read, read_table
from .names import item_keys, plain_key, plain_name

T = TypeVar("T")
U = TypeVar("U")


@frozen
class Case(Generic[T]):
    """What a kind is given to prepare: its own typed `inputs`, and the libraries to look names up in."""

    inputs: T
    _shelf: Shelf = field(alias="shelf")
    _entries: tuple[Input, ...] = field(alias="entries", default=())

    def defaulted(self, key: str) -> bool:
        """Whether the case left this key to its default."""
        return any(each.key == key and each.origin == "default" for each in self._entries)

    def knows(self, catalogue: str, name: str) -> bool:
        """Whether a library has an entry called `name`."""
        return bool(self._shelf.matches(catalogue, name))

    def find(self, catalogue: str, name: str, key: str, model: type[U]) -> U:
        """The library entry called `name`, as a `model`. `key` is where the case names it, for the message."""
        return self._shelf.find(catalogue, name, key, model)


@frozen
class CaseFile:
    """A case as read. `unclaimed` names the `[custom.…]` tables that no plugin reads."""

    header: Header
    inputs: Any
    custom: Mapping[str, Any]
    unclaimed: tuple[str, ...]
    entries: tuple[Input, ...]
    warnings: tuple[str, ...]


def read_case(document: Document, files: Files, kinds: Mapping[str, type], tables: Mapping[str, type]) -> CaseFile:
    """`kinds` and `tables` give the model of each kind, and of each `[custom.…]` table."""
    refuse_newer_format(document, "case")
    header_keys = fields_of(Header)
    head = {name: raw for name, raw in document.data.items() if plain_key(name) in header_keys}
    body = {name: raw for name, raw in document.data.items() if name not in head}
    custom: Any = next((body.pop(name) for name in list(body) if plain_key(name) == "custom"), {})
    if not isinstance(custom, dict):
        raise InputError.at("custom", "this must hold tables", "Write each as [custom.name].")
    model = kinds[_kind(head, kinds)]
    reading = Reading(document.file, files)
    if document.file.may_be_garbled():
        reading.warnings.append(
            "The case is not saved as UTF-8, and some of its words may be garbled. Save it as UTF-8."
        )
    claimed = {plain_key(name): raw for name, raw in custom.items() if plain_key(name) in tables}
    header, inputs, _, *values = gather(
        [
            lambda: read(Header, head, Reading(document.file, files)),
            lambda: read_table(Entry(body, "", Spec(), reading), model, header_keys),
            lambda: _refuse_repeated_names(body),
            *(partial(read, tables[name], claimed[name], reading, f"custom.{name}") for name in claimed),
        ]
    )
    unclaimed = tuple(name for name in custom if plain_key(name) not in tables)
    typed = MappingProxyType(dict(zip(claimed, values, strict=True)))
    return CaseFile(header, inputs, typed, unclaimed, tuple(reading.inputs), tuple(reading.warnings))


def _kind(head: dict[str, Any], kinds: Mapping[str, type]) -> str:
    typed = next((raw for name, raw in head.items() if plain_key(name) == "kind"), None)
    if typed is None:
        raise InputError.at("kind", "this is missing", f"Give the kind of component, one of: {', '.join(kinds)}.")
    if plain_name(typed) not in kinds:
        raise InputError.at("kind", f"no plugin provides the kind {typed!r:.60}", suggest(str(typed), kinds))
    return plain_name(typed)


def _refuse_repeated_names(body: dict[str, Any]) -> None:
    if problems := list(_repeated_names(body)):
        raise InputError(*problems)


def _repeated_names(body: dict[str, Any]) -> Iterator[Problem]:
    for table, items in ((table, items) for table, items in body.items() if isinstance(items, list)):
        seen = set()
        for key, item in zip(item_keys(plain_key(table), items), items, strict=True):
            if isinstance(item, dict) and isinstance(item.get("name"), str | int | float):
                if (name := str(item["name"]).strip().casefold()) in seen:
                    yield Problem(f"{key}.name", f"duplicate name {item['name']!r}", f"Give each {table} its own name.")
                seen.add(name)
