"""Dossiers side by side: which are superseded, and which contradict each other."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from ..policy.check import Check
from ..record.model import Record
from ..values import frozen
from .folder import SUPERSEDED

Stage = Literal["unsigned", "prepared", "checked", "approved", "rejected", "unsound"]


@frozen
class Mark:
    """A signature, in words."""

    role: str
    signer: str
    date: str
    remark: str


@frozen
class Filed:
    """What is kept in memory of each dossier in a folder. `path` is its PDF, even if it has none."""

    path: Path
    id: str
    revision: str | None
    supersedes: str | None
    title: str
    verdict: str
    digest: str
    governing: Check | None
    warnings: int
    stage: Stage
    marks: tuple[Mark, ...]

    @classmethod
    def of(cls, path: Path, record: Record, stage: Stage = "unsigned", marks: Iterable[Mark] = ()) -> "Filed":
        identity = record.id, record.revision, record.supersedes, record.title
        results = record.verdict, record.digest, record.governing, len(record.warnings)
        return cls(path, *identity, *results, stage, tuple(marks))

    def __str__(self) -> str:
        revision = f"revision {self.revision}" if self.revision else "no revision"
        return f"{self.path.name} ({revision}, {self.stage})"

    @property
    def was_set_aside(self) -> bool:
        """By `report`, when the same case gave other results."""
        return self.path.parent.name == SUPERSEDED and self.path.stem.endswith(f"-{self.digest[-8:]}")


class Shelf:
    """Ids and revisions are compared without regard to case."""

    def __init__(self, dossiers: Iterable[Filed]) -> None:
        self._by_path = {each.path: each for each in dossiers}
        self._by_id: dict[str, list[Filed]] = {}
        for each in self._by_path.values():
            if not each.was_set_aside:
                self._by_id.setdefault(_plain(each.id), []).append(each)

    def superseded_by(self, path: Path) -> str:
        """A rejected or unsound dossier supersedes nothing itself, but its own successor does so in its place."""
        dossier = self._by_path.get(path)
        if dossier is None:
            return ""
        if dossier.was_set_aside:
            return "later results of the same case"
        standing = (each for each in self._successors(dossier) if each.stage not in ("rejected", "unsound"))
        return ", ".join(map(str, standing))

    def rivals(self, path: Path) -> list[Filed]:
        """Approved dossiers of the same id and revision that hold something else, if this one is approved too."""
        dossier = self._by_path.get(path)
        if dossier is None or dossier.stage != "approved":
            return []
        return [each for each in self._other_approved(dossier) if _plain(each.revision) == _plain(dossier.revision)]

    def left_in_force(self, path: Path) -> list[Filed]:
        """Approved dossiers of the same id that neither this one nor any other supersedes."""
        dossier = self._by_path.get(path)
        if dossier is None:
            return []
        return [each for each in self._other_approved(dossier) if not self.superseded_by(each.path)]

    def _other_approved(self, dossier: Filed) -> list[Filed]:
        family = self._by_id.get(_plain(dossier.id), [])
        return [each for each in family if each.stage == "approved" and each.digest != dossier.digest]

    def _successors(self, dossier: Filed) -> list[Filed]:
        remaining = [each for each in self._by_id[_plain(dossier.id)] if each.supersedes and each is not dossier]
        replaced, found = {_plain(dossier.revision)}, []
        while later := [each for each in remaining if _plain(each.supersedes) in replaced]:
            found += later
            replaced |= {_plain(each.revision) for each in later}
            remaining = [each for each in remaining if each not in later]
        return found


def _plain(text: str | None) -> str:
    """As it looks: a character that prints as nothing makes no other revision."""
    letters = (each for each in unicodedata.normalize("NFKC", text or "") if unicodedata.category(each) != "Cf")
    return " ".join("".join(letters).casefold().split())
