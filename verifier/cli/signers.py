"""What `sign`, `reject` and `renew` share: choosing a key, and changing a dossier in place."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from attrs import define
from pyhanko.sign.signers import Signer

from ..dossier.index import refresh_index
from ..errors import VerifierError
from ..signoff.archive import Archive
from ..signoff.certificates.keys import load_signer
from ..signoff.filing import read_pdf
from ..writing import locked, write_files
from .options import FILE, passphrase
from .status import complain

pdf = click.argument("pdf", type=FILE)


def key_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option("--timestamp-url", metavar="URL", help="An RFC 3161 server, to prove the time of signing."),
        click.option("--key-label", metavar="LABEL", help="The certificate on the card, if several can sign."),
        click.option("--token", metavar="LABEL", help="The card, if there are several."),
        click.option("--pkcs11", metavar="MODULE", help="A smart card's PKCS #11 library, in place of --key."),
        click.option("--key", metavar="FILE.p12", type=FILE, help="A PKCS #12 file with the key."),
    ):
        command = option(command)
    return command


@contextmanager
def signer(key: Path | None, pkcs11: str | None, token: str | None, key_label: str | None) -> Iterator[Signer]:
    if pkcs11 and not key:
        from ..signoff.certificates.cards import card_signer

        with card_signer(pkcs11, token, key_label, passphrase) as on_card:
            yield on_card
    elif key and not (pkcs11 or token or key_label):
        yield load_signer(key, passphrase(f"Passphrase of {key.name}"))
    else:
        raise click.UsageError("Give either --key FILE.p12, or --pkcs11 MODULE with any --token and --key-label.")


@define
class Amendment:
    archive: Archive
    content: bytes


@contextmanager
def amending(path: Path, done: str) -> Iterator[Amendment]:
    """Holds the file from reading it until its new content is written, so that two signers take turns."""
    real = path.resolve()
    try:
        with locked(real):
            archive = Archive.open(real)
            yield (amendment := Amendment(archive, archive.content))
            if not real.is_file() or real.read_bytes() != archive.content:
                raise VerifierError("Another program changed it meanwhile. Try again.")
            write_files({real: amendment.content})
    except VerifierError as error:
        raise VerifierError(f"{path}: It was not {done}. {error}") from error


def refresh_index_beside(path: Path) -> None:
    """The signature stands whatever becomes of the index."""
    try:
        refresh_index(path.resolve().parent, read_pdf)
    except VerifierError as error:
        complain(f"The index was not refreshed. {error}")
