"""Adds a visible PAdES signature to a dossier."""

import io
import tempfile
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pyhanko import stamp
from pyhanko.pdf_utils import layout
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps

from ..dossier.html import Templates
from ..dossier.pdf import to_pdf
from ..errors import VerifierError, describe
from ..plugin.loading import Plugin
from . import answers
from .archive import Archive
from .pages import pages
from .replay import Replay
from .signatures import ROLES, Person, breaches

# The size of a box on the cover, in points. dossier.css and stamp.html have the same, as 58 by 17 mm.
_BOX = 58 / 25.4 * 72, 17 / 25.4 * 72
_TIMESTAMP_SECONDS = 20


def refuse_unfit(archive: Archive, role: str, person: Person, plugins: Sequence[Plugin]) -> None:
    unchanged, signatures = answers.unchanged(archive, ())
    replay = Replay(archive, plugins)
    found = (unchanged, answers.arithmetic(archive), replay.answer, pages(archive, replay.lineage))
    faults = [line for each in found if each.state in ("no", "outdated") for line in each.lines]
    if not faults:
        faults += breaches([*((each.role, each.person) for each in signatures), (role, person)], archive.record)
    if faults:
        raise VerifierError("It was not signed. " + " ".join(faults))


def sign(
    archive: Archive, role: str, signer: signers.Signer, timestamp_url: str | None, plugins: Sequence[Plugin]
) -> bytes:
    """The file with one more signature."""
    assert signer.signing_cert
    person = Person.of(signer.signing_cert)
    refuse_unfit(archive, role, person, plugins)
    return append_signature(archive.content, role, signer, timestamp_url)


def append_signature(content: bytes, role: str, signer: signers.Signer, timestamp_url: str | None) -> bytes:
    """The mechanics alone, without the rules."""
    assert signer.signing_cert
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    if "/AcroForm" not in writer.root:
        # A field added after a signature would count as a change to what was signed.
        for name, box in _boxes(writer).items():
            fields.append_signature_field(writer, fields.SigFieldSpec(name, box=box))
    details = signers.PdfSignatureMetadata(role, reason=role.capitalize(), subfilter=fields.SigSeedSubFilter.PADES)
    stamper = timestamps.HTTPTimeStamper(timestamp_url, timeout=_TIMESTAMP_SECONDS) if timestamp_url else None
    with tempfile.TemporaryDirectory() as folder:
        style = _stamp(Path(folder, "stamp.pdf"), role, Person.of(signer.signing_cert).name)
        try:
            signed = signers.PdfSigner(details, signer, timestamper=stamper, stamp_style=style).sign_pdf(writer)
        except Exception as error:  # The key, the network and the authority's reply can each fail in their own ways.
            mend = "Check the timestamp server's address." if timestamp_url else "Check the key."
            raise VerifierError(f"It was not signed: {describe(error):.300} {mend}") from error
    return bytes(signed.getvalue())


def _boxes(writer: Any) -> dict[str, Any]:
    """Each role's box, from the anchors that the cover leaves at their top left corners."""
    names = writer.root["/Names"]["/Dests"]["/Names"]
    anchors = {str(names[index]): names[index + 1] for index in range(0, len(names), 2)}
    corners = {role: [float(each) for each in list(anchors[f"sign-{role}"])[2:4]] for role in ROLES}
    return {role: (left, top - _BOX[1], left + _BOX[0], top) for role, (left, top) in corners.items()}


def _stamp(path: Path, role: str, name: str) -> stamp.StaticStampStyle:
    """pyHanko's own stamp leaves its font unembedded, which PDF/A forbids."""
    now = datetime.now(UTC).astimezone()
    time = f"{now:%Y-%m-%d %H:%M} UTC{now.isoformat()[-6:]}"
    path.write_bytes(to_pdf(Templates().render("stamp.html", role=role, name=name, time=time)))
    filling = layout.SimpleBoxLayoutRule(layout.AxisAlignment.ALIGN_MID, layout.AxisAlignment.ALIGN_MID)
    return stamp.StaticStampStyle.from_pdf_file(str(path), border_width=0, background_layout=filling)
