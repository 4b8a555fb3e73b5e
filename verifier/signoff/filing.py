"""How far a dossier is signed, read quickly for the index and for comparing revisions. It is no audit."""

from functools import lru_cache
from pathlib import Path

from ..dossier.revisions import Filed, Mark, Stage
from ..errors import VerifierError
from . import answers
from .archive import Archive
from .rules import breaches, rejection, signers_of
from .signatures import RENEWED

_STAGES: tuple[Stage, ...] = ("unsigned", "prepared", "checked", "approved")


def read_pdf(path: Path) -> Filed | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return _read(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=10_000)
def _read(path: Path, version: tuple[int, ...]) -> Filed | None:
    """Signing reads the folder twice, before and after; `version` tells whether a file has changed between."""
    try:
        archive = Archive.open(path)
    except VerifierError:
        return None
    unchanged, signatures = answers.unchanged(archive, thorough=False)
    signers = signers_of(signatures)
    stage: Stage
    if unchanged.state == "no" or any(breaches(signers, archive.record)):
        stage = "unsound"
    elif rejection(signatures):
        stage = "rejected"
    else:
        stage = _STAGES[len(signers)]
    marks = (
        Mark(each.role, str(each.person), f"{each.time:%Y-%m-%d}" if each.time else "", each.remark)
        for each in signatures
        if each.role != RENEWED
    )
    return Filed.of(path, archive.record, stage, marks)
