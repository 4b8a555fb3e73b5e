"""`verifier reject`."""

from pathlib import Path

import click

from ..signoff import reasons
from ..signoff.certificates.timestamps import Server
from ..signoff.signing import reject
from . import signers
from .status import complain


@click.command("reject")
@signers.pdf
@click.option("--reason", required=True, metavar="TEXT", help="Why it is sent back. This is signed.")
@signers.key_options
def command(
    pdf: Path,
    reason: str,
    timestamp_url: str | None,
    key: Path | None,
    pkcs11: str | None,
    token: str | None,
    key_label: str | None,
) -> None:
    """Send a dossier back with a signed refusal. It can be signed no further."""
    reason, server = reasons.of_rejection(reason), Server(timestamp_url) if timestamp_url else None
    with signers.signer(key, pkcs11, token, key_label) as signer, signers.amending(pdf, "rejected") as amendment:
        amendment.content, notes = reject(amendment.archive, signer, server, reason)
    complain(" ".join((f"Rejected {pdf}. It can be signed no further; the work goes on in a new revision.", *notes)))
    signers.refresh_index_beside(pdf)
