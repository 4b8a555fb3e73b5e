"""The questions that an audit answers from the PDF alone. Signing asks them too."""

import json
from collections.abc import Sequence
from typing import Literal

from asn1crypto import x509

from ..dossier import seal
from ..dossier.bundle import POLICY_NAME
from ..errors import describe
from ..record import storage
from ..values import frozen
from .archive import Archive
from .arithmetic import recount
from .signatures import ROLES, Signature, breaches, read_signatures, stray_fields

State = Literal["yes", "no", "outdated", "unknown"]
_MOST_LISTED = 20


@frozen
class Answer:
    state: State
    lines: tuple[str, ...]

    @classmethod
    def of(cls, faults: Sequence[str], otherwise: str) -> "Answer":
        more = [f"And {len(faults) - _MOST_LISTED} more."] if len(faults) > _MOST_LISTED else []
        return cls("no", (*faults[:_MOST_LISTED], *more)) if faults else cls("yes", (otherwise,))


def unchanged(archive: Archive, roots: Sequence[x509.Certificate]) -> tuple[Answer, list[Signature]]:
    """Whether the file is as it was written and signed, and the signatures that were read on the way."""
    faults, signatures = _record_faults(archive), []
    try:
        signatures = read_signatures(archive, roots)
        faults += (f"{each.fault} ({each.role})." for each in signatures if each.fault)
        if stray := stray_fields(archive):
            faults.append(f"Its form fields are not those of the three roles: {', '.join(stray)}.")
    except Exception as error:  # A damaged signature can fail anywhere in the ASN.1 and PDF parsers.
        faults.append(f"Its signatures cannot be read ({describe(error):.200}).")
    length = seal.sealed_length(archive.content)
    if length is None:
        faults.append("The file's checksum is wrong or missing: it was damaged, or saved again by another program.")
    elif not signatures and length != len(archive.content):
        faults.append("Something was added to the file after it was written.")
    how = (
        "since it was signed"
        if signatures
        else "since it was written, by checksums that catch accidents and not forgery"
    )
    return Answer.of(faults, f"Unchanged {how}."), signatures


def _record_faults(archive: Archive) -> list[str]:
    faults = [
        f"The input {file.path} is missing or changed."
        for file in archive.record.files
        if file.path not in archive.inputs
    ]
    try:
        if storage.digest_of(archive.data) != archive.record.digest:
            faults.append("The record does not match its digest.")
        if json.loads(archive.attachments[POLICY_NAME]) != archive.data["policy"]:
            faults.append("The attached policy is not the record's.")
    except (ValueError, LookupError, TypeError, RecursionError):
        faults.append("The record or the attached policy is malformed.")
    return faults


def signed_by(archive: Archive, signatures: Sequence[Signature], require_approved: bool) -> Answer:
    faults = list(breaches([(each.role, each.person) for each in signatures], archive.record))
    lines = [f"{each.role.capitalize()} by {each.person.name}, {when(each)}. {each.trust}" for each in signatures]
    missing = [role for role in ROLES if role not in {each.role for each in signatures}]
    if missing:
        lines.append(f"Not {', not '.join(missing)}." if signatures else "Unsigned.")
        faults += ["--require-approved asks for all three signatures."] if require_approved else []
    state: State = "no" if faults else "yes" if all(each.trusted for each in signatures) else "unknown"
    return Answer(state, (*lines, *faults))


def when(signature: Signature) -> str:
    return signature.time.isoformat(" ", "seconds") if signature.time else "at no stated time"


def arithmetic(archive: Archive) -> Answer:
    result = recount(archive.record)
    return Answer.of(
        result.faults,
        f"{result.recomputed} steps and the verdict were recomputed from the record. {result.taken_as_given} more, "
        "look-ups and numerical procedures, cannot be recomputed that way.",
    )
