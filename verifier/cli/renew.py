"""`verifier renew`."""

import sys
from pathlib import Path

import click

from ..errors import VerifierError
from ..project.discovery import find_files
from ..signoff.certificates.timestamps import Server
from ..signoff.certificates.trust import Trust
from ..signoff.filing import read_pdf
from ..signoff.renewal import renew
from . import options
from .signers import amending
from .status import INCONCLUSIVE, PASSED, REFUSED, complain, worst


@click.command("renew")
@options.paths
@click.option("--timestamp-url", required=True, metavar="URL", help="An RFC 3161 server, for the archive timestamp.")
@options.trust
@options.trust_timestamps
@options.crl
def command(
    paths: tuple[Path, ...],
    timestamp_url: str,
    trust: tuple[Path, ...],
    trust_timestamps: tuple[Path, ...],
    crl: tuple[Path, ...],
) -> None:
    """Embed certificates and revocation lists in signed dossiers, and add an archive timestamp.

    Exit status: 0 renewed, 2 one was not, 3 renewed but a signer cannot be vouched for.
    """
    server, trusted, statuses = Server(timestamp_url), Trust.read(trust, trust_timestamps, crl), {PASSED}
    for path, is_named in find_files(paths, ".pdf", complain).items():
        if not is_named and (filed := read_pdf(path)) and filed.stage == "unsigned":
            complain(f"{path}: passed over, since it is unsigned.")
            continue
        try:
            with amending(path, "renewed") as amendment:
                amendment.content, doubts = renew(amendment.archive, server, trusted)
        except VerifierError as error:
            complain(str(error))
            statuses.add(REFUSED)
            continue
        complain(" ".join((f"Renewed {path}.", *doubts)))
        statuses.add(INCONCLUSIVE if doubts else PASSED)
    if not crl:
        complain("No revocation list was embedded. Give the current ones with --crl.")
    sys.exit(worst(statuses))
