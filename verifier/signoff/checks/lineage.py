"""How the software that wrote a record stands to the software that is installed today."""

from collections.abc import Iterable, Iterator, Sequence

from packaging.version import InvalidVersion, Version

from ...plugin.erratum import Erratum
from ...plugin.loading import DISTRIBUTION, Plugin
from ...plugin.release import EARLIER_RELEASES, Release
from ...record import provenance
from ...record.model import Record, Software

CORE, TEMPLATES = "verifier", "templates"


class Lineage:
    """`plugins` take part in a replay: all the built-in ones, and a company's only if the record names it."""

    def __init__(self, record: Record, installed: Sequence[Plugin]) -> None:
        self.recorded = {each.name: each for each in record.software if each.sha256}
        self.plugins = [each for each in installed if each.name in self.recorded or each.distribution == DISTRIBUTION]
        self.today = {each.name: each for each in provenance.software(self.plugins) if each.sha256}
        self.missing = [each for name, each in self.recorded.items() if name not in self.today]
        self.changed = [each for each in self.recorded.values() if self.has_changed(each.name)]

    def has_changed(self, name: str) -> bool:
        return name in self.today and name in self.recorded and self.today[name].sha256 != self.recorded[name].sha256

    def is_built_in(self, name: str) -> bool:
        return name in self.today and self.today[name].distribution == DISTRIBUTION

    @property
    def is_this_release(self) -> bool:
        return {CORE, TEMPLATES} <= self.recorded.keys() and not any(
            self.is_built_in(each.name) for each in self.changed
        )

    @property
    def is_identical(self) -> bool:
        return self.is_this_release and not (self.changed or self.missing)

    def strangers(self) -> Iterator[str]:
        """What is wrong if the built-in software, taken together, is neither today's nor any release's."""
        own = [each for each in self.recorded.values() if self.is_built_in(each.name)]

        def is_of(release: Release) -> bool:
            return all(each.sha256 in release.hashes and each.version == release.version for each in own)

        if CORE not in self.recorded:
            yield "The record does not say which release wrote it."
        elif not self.is_this_release and not any(map(is_of, EARLIER_RELEASES)):
            hashes = ", ".join(dict.fromkeys(f"{each.version:.20} ({each.sha256:.12})" for each in own))
            yield f"Its built-in software belongs to no release that this one knows: {hashes}."

    def errata(self, known: Iterable[tuple[str, Erratum, str]]) -> list[Erratum]:
        """Those whose fault the record's software had. `known` gives each with its id and its supplier."""
        return [
            erratum
            for _, erratum, supplier in known
            if supplier in self.recorded
            and any(self.recorded[supplier].sha256 in release.hashes for release in erratum.releases)
        ]

    def may_have_added(self, supplier: str, since: str) -> bool:
        """Whether a criterion can be newer than the record. A company's plugin need not say `since` when."""
        if supplier not in self.recorded:
            return bool(since) and CORE in self.recorded and self.may_have_added(CORE, since)
        if not self.has_changed(supplier):
            return False
        if not since:
            return not self.is_built_in(supplier)
        try:
            return Version(since) > Version(self.recorded[supplier].version)
        except InvalidVersion:
            return True

    def changes(self) -> Iterator[str]:
        pairs: dict[str, list[str]] = {}
        for each in self.changed:
            now = self.today[each.name]
            words = f"from {each.version} ({each.sha256:.12}) to {now.version} ({now.sha256:.12})"
            pairs.setdefault(words, []).append(each.name)
        for words, names in pairs.items():
            yield f"{', '.join(names)} {'has' if len(names) == 1 else 'have'} changed, {words}."


def where_from(plugin: Software) -> str:
    return f"{plugin.distribution} {plugin.version}" if plugin.distribution else "a file, to be given with --plugin"
