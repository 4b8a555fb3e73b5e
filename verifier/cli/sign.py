"""`verifier sign`."""

from pathlib import Path

import click

from ..errors import VerifierError
from ..plugin.registry import Registry
from ..signoff.archive import Archive
from ..signoff.keys import load_signer
from ..signoff.signatures import ROLES
from ..signoff.signing import sign
from ..writing import write_files
from . import options
from .options import passphrase
from .status import complain


@click.command("sign")
@click.argument("pdf", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--role", required=True, type=click.Choice(ROLES, case_sensitive=False), help="They go in this order.")
@click.option("--key", required=True, metavar="FILE.p12", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--timestamp-url", metavar="URL", help="An RFC 3161 server, to prove the time of signing.")
@options.plugins
def command(pdf: Path, role: str, key: Path, timestamp_url: str | None, plugins: tuple[Path, ...]) -> None:
    """Sign a dossier in place. The key's passphrase comes from a prompt, or from VERIFIER_KEY_PASSPHRASE."""
    signer = load_signer(key, passphrase(f"Passphrase of {key.name}"))
    try:
        archive = Archive.open(pdf)
        signed = sign(archive, role, signer, timestamp_url, list(Registry.load(plugins).plugins.values()))
        if pdf.read_bytes() != archive.content:
            raise VerifierError("It was not signed, since it changed meanwhile. Try again.")
    except VerifierError as error:
        raise VerifierError(f"{pdf}: {error}") from error
    write_files({pdf.resolve(): signed})
    complain(f"Signed {pdf} as {role}. Its verdict is {archive.record.verdict}.")
