"""Errata of the core. Those of a kind are registered by its plugin."""

from ..plugin.erratum import Erratum

ERRATA: tuple[Erratum, ...] = ()
