"""An audit of one dossier: five questions, answered separately."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from asn1crypto import x509
from pyhanko.keys import load_certs_from_pemder_data

from ..errors import VerifierError, describe
from ..plugin.loading import Plugin
from ..values import frozen
from . import answers
from .answers import Answer
from .archive import Archive, Damaged
from .pages import pages
from .replay import Replay
from .signatures import Signature

QUESTIONS = ("unchanged", "signatures", "arithmetic", "replay", "pages")

Result = Literal["sound", "unsound", "outdated", "inconclusive"]
_WORST_FIRST: dict[str, Result] = {"no": "unsound", "outdated": "outdated", "unknown": "inconclusive"}


@frozen
class Audit:
    """`archive` is None for a file too damaged to read."""

    archive: Archive | None
    answers: dict[str, Answer]
    signatures: tuple[Signature, ...] = ()
    replay: Replay | None = None

    @property
    def result(self) -> Result:
        states = {answer.state for answer in self.answers.values()}
        return next((result for state, result in _WORST_FIRST.items() if state in states), "sound")


def trust_roots(paths: Sequence[Path]) -> list[x509.Certificate]:
    roots: list[x509.Certificate] = []
    for path in paths:
        try:
            found = [each for each in load_certs_from_pemder_data(path.read_bytes()) if each.subject.native]
        except (OSError, ValueError, TypeError) as error:
            raise VerifierError(
                f"{path} holds no certificate ({describe(error):.100}). Give a PEM or DER file."
            ) from None
        if not found:
            raise VerifierError(f"{path} holds no certificate. Give a PEM or DER file.")
        roots += found
    return roots


def audit(path: Path, roots: Sequence[x509.Certificate], plugins: Sequence[Plugin], require_approved: bool) -> Audit:
    try:
        archive = Archive.open(path)
    except Damaged as error:
        unasked = Answer("unknown", ("This cannot be told from a damaged file.",))
        return Audit(None, dict.fromkeys(QUESTIONS, unasked) | {"unchanged": Answer("no", (str(error),))})
    unchanged, signatures = answers.unchanged(archive, roots)
    replay = Replay(archive, plugins)
    found = (
        unchanged,
        answers.signed_by(archive, signatures, require_approved),
        answers.arithmetic(archive),
        replay.answer,
        pages(archive, replay.lineage),
    )
    return Audit(archive, dict(zip(QUESTIONS, found, strict=True)), tuple(signatures), replay)
