"""Everything that the plugins have registered.

pluggy's broadcast calls lose every result when one plugin raises, and let a wrapper rewrite the others'. So each
hook implementation is called by itself, wrappers are refused, and duplicates are an error.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Generic, TypeVar

import attrs
import pluggy

from ..errors import PluginError, describe, suggest
from ..input.library import Library
from . import hooks
from .criterion import ID_PATTERN, Criterion
from .erratum import Erratum
from .kind import Kind
from .loading import Plugin, installed_plugins, plugin_file

T = TypeVar("T")

_HOOKS = tuple(name for name in vars(hooks) if name.startswith("verifier_"))


class Register(dict[str, T], Generic[T]):
    """Things by id, each with the name of the plugin that supplied it."""

    def __init__(self, what: str, entries: Iterable[tuple[str, T, str]] = ()) -> None:
        self.what = what
        self.supplier: dict[str, str] = {}
        for entry in entries:
            self.add(*entry)

    def entries(self) -> list[tuple[str, T, str]]:
        return [(name, thing, self.supplier[name]) for name, thing in self.items()]

    def add(self, name: str, thing: T, plugin: str) -> None:
        if name in self:
            raise PluginError(
                f"The plugin {plugin} repeats the {self.what} {name!r}, which {self.supplier[name]} already provides. "
                "Give it another id."
            )
        self[name], self.supplier[name] = thing, plugin


class Registry:
    def __init__(self, plugins: Iterable[Plugin]) -> None:
        self.plugins = Register[Plugin]("plugin name")
        self._manager = pluggy.PluginManager(hooks.PROJECT)
        self._manager.add_hookspecs(hooks)
        for plugin in plugins:
            self.plugins.add(plugin.name, plugin, str(plugin.source))
            self._register(plugin)
        self.kinds = Register[Kind]("kind")
        self.criteria = Register[Criterion]("criterion")
        self.tables = Register[type]("custom table")
        for name, kind in self.supplied("verifier_kinds", Kind):
            if not re.fullmatch(ID_PATTERN, kind.id) or not attrs.has(kind.model):
                raise PluginError(
                    f"The plugin {name}: a kind needs an id like 'gear-tooth' and an attrs class as model."
                )
            self.kinds.add(kind.id, kind, name)
        for name, (table, model) in self.supplied("verifier_inputs", tuple):
            if not re.fullmatch("[a-z][a-z0-9_]*", table) or not attrs.has(model):
                raise PluginError(f"The plugin {name}: a table needs a name like 'press_fit' and an attrs class.")
            self.tables.add(table, model, name)
        for name, criterion in sorted(self.supplied("verifier_criteria", Criterion), key=lambda item: item[1].id):
            self.criteria.add(criterion.id, criterion, name)
        for criterion in self.criteria.values():
            self._check_names(criterion)
        self.libraries = tuple((library, name) for name, library in self.supplied("verifier_libraries", Library))
        self.errata = Register[Erratum]("erratum")
        for name, erratum in self.supplied("verifier_errata", Erratum):
            self.errata.add(erratum.id, erratum, name)
        self.policies = tuple(self.supplied("verifier_policies", Path))
        self.templates = tuple(folder for _, folder in self.supplied("verifier_templates", Path))

    @classmethod
    def load(cls, files: Iterable[str | Path] = ()) -> "Registry":
        """The installed plugins, and those in `files`."""
        return cls([*installed_plugins(), *(plugin_file(Path(file)) for file in dict.fromkeys(files))])

    def supplied(self, hook: str, expected: type[T]) -> Iterator[tuple[str, T]]:
        """What each plugin returns from a hook, with the plugin's name."""
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            name = implementation.plugin_name
            try:
                result = implementation.function()
                items = list(result.items() if isinstance(result, Mapping) else result)
            except (Exception, SystemExit) as error:
                raise PluginError(
                    f"The plugin {name} failed in {hook}, which must return a list or dict: {describe(error)}."
                ) from error
            for item in items:
                if not isinstance(item, expected):
                    raise PluginError(
                        f"The plugin {name} returned {item!r:.80} from {hook}, not a {expected.__name__}."
                    )
                yield name, item

    def _register(self, plugin: Plugin) -> None:
        try:
            self._manager.register(plugin.module, plugin.name)
        except (pluggy.PluginValidationError, ValueError) as error:
            raise PluginError(f"The plugin {plugin.name} cannot be registered: {error}") from error
        implemented = {caller.name: caller for caller in self._manager.get_hookcallers(plugin.module) or []}
        named = {name for name in dir(plugin.module) if name.startswith("verifier_")}
        for name in sorted(implemented.keys() | {name for name in named if callable(getattr(plugin.module, name))}):
            if name not in _HOOKS:
                raise PluginError(f"The plugin {plugin.name} has an unknown hook {name}. {suggest(name, _HOOKS)}")
            if name not in implemented:
                raise PluginError(f"The plugin {plugin.name} defines {name} without @verifier.hookimpl. Add it.")
            if any(each.wrapper or each.hookwrapper for each in implemented[name].get_hookimpls()):
                raise PluginError(f"The plugin {plugin.name} wraps {name}. A hook may only register things.")
        if not implemented:
            raise PluginError(f"The plugin {plugin.name} has no hooks. Add one of: {', '.join(_HOOKS)}.")

    def _check_names(self, criterion: Criterion) -> None:
        """A criterion for a misspelt kind would never run, and nobody would notice."""
        registers: list[tuple[str, Register[Any]]] = [(criterion.kind, self.kinds)]
        registers += [(criterion.custom, self.tables)] if criterion.custom else []
        registers += [(criterion.follows, self.criteria)] if criterion.follows else []
        for name, register in registers:
            if name not in register:
                raise PluginError(
                    f"The plugin {self.criteria.supplier[criterion.id]}: the criterion {criterion.id!r} names the "
                    f"unknown {register.what} {name!r}. {suggest(name, register)}"
                )
