"""What revocation lists say of a chain of certificates, as of a given moment."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

from asn1crypto import x509
from cryptography import x509 as pyca
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import load_der_public_key

from ...values import frozen
from .identity import name_in
from .timestamps import CLOCK_TOLERANCE
from .trust import Chain

RevocationList = pyca.CertificateRevocationList

# RFC 3161, section 4: an authority revoked for one of these reasons has not lost its key.
_KEY_IS_SAFE = {
    pyca.ReasonFlags.unspecified,
    pyca.ReasonFlags.affiliation_changed,
    pyca.ReasonFlags.superseded,
    pyca.ReasonFlags.cessation_of_operation,
}


@frozen
class Revocation:
    name: str
    since: datetime
    key_is_safe: bool

    def __str__(self) -> str:
        return f"the certificate of {self.name} was revoked as of {self.since:%Y-%m-%d %H:%M} UTC"


def revocations(chain: Chain, lists: Sequence[RevocationList]) -> list[Revocation]:
    """The earliest first. A list counts however old it is, except that a later one can lift a suspension."""
    found = []
    for certificate, issuer in pairwise(chain):
        own = _issued_by(issuer, lists)
        for each in own:
            entry = each.get_revoked_certificate_by_serial_number(certificate.serial_number)
            if entry is None:
                continue
            reason, invalid = _extension(entry, pyca.CRLReason), _extension(entry, pyca.InvalidityDate)
            reason = reason.reason if reason else None
            has_later = any(
                other.last_update_utc > each.last_update_utc and _covers(other, certificate) for other in own
            )
            is_lifted = reason == pyca.ReasonFlags.certificate_hold and has_later
            if is_lifted or reason == pyca.ReasonFlags.remove_from_crl:
                continue
            since = (
                min(entry.revocation_date_utc, invalid.invalidity_date_utc) if invalid else entry.revocation_date_utc
            )
            found.append(Revocation(name_in(certificate.subject), since, reason in _KEY_IS_SAFE))
    return sorted(found, key=lambda each: each.since)


def gaps(chain: Chain, lists: Sequence[RevocationList], moment: datetime) -> Iterator[str]:
    """Why the lists cannot show that the chain stood unrevoked at that moment. An anchor needs no list."""
    if len(chain) == 1 and not chain[0].self_issued:
        yield f"its issuer, {name_in(chain[0].issuer)}, is not trusted, so no revocation list can be checked"
    for certificate, issuer in pairwise(chain):
        name, authority = name_in(certificate.subject), name_in(issuer.subject)
        own = [each for each in _issued_by(issuer, lists) if _covers(each, certificate)]
        # An authority may drop a certificate from its lists once it has expired.
        timely = [each for each in own if each.last_update_utc <= certificate.not_valid_after]
        if not own:
            yield f"no revocation list signed by {authority} covers the certificate of {name}"
        elif not timely:
            yield f"the revocation lists of {authority} were issued after the certificate of {name} had expired"
        elif all((each.next_update_utc or each.last_update_utc) < moment for each in timely):
            yield f"the revocation list of {authority} was out of date by {moment:%Y-%m-%d %H:%M} UTC"


def issuer_of(revocation_list: RevocationList) -> x509.Name:
    return x509.Name.load(revocation_list.issuer.public_bytes())


def _issued_by(issuer: x509.Certificate, lists: Sequence[RevocationList]) -> list[RevocationList]:
    """By signature, since any list can bear the issuer's name."""
    if issuer.key_usage_value and "crl_sign" not in issuer.key_usage_value.native:
        return []
    try:
        key: Any = load_der_public_key(issuer.public_key.dump())
        return [each for each in lists if issuer_of(each) == issuer.subject and each.is_signature_valid(key)]
    except (ValueError, TypeError, UnsupportedAlgorithm):
        return []


def _covers(revocation_list: RevocationList, certificate: x509.Certificate) -> bool:
    """Whether the list would name this certificate if it were revoked. A delta or a partial list might not."""
    if revocation_list.last_update_utc > datetime.now(UTC) + CLOCK_TOLERANCE:
        return False
    critical = (each.value for each in revocation_list.extensions if each.critical)
    if _extension(revocation_list, pyca.DeltaCRLIndicator) or any(
        isinstance(each, pyca.UnrecognizedExtension) for each in critical
    ):
        return False
    scope = _extension(revocation_list, pyca.IssuingDistributionPoint)
    if scope is None:
        return True
    is_for_others = scope.only_contains_user_certs if certificate.ca else scope.only_contains_ca_certs
    if is_for_others or scope.only_some_reasons or scope.only_contains_attribute_certs or scope.relative_name:
        return False
    if not scope.full_name:
        return True
    points = _extension(pyca.load_der_x509_certificate(certificate.dump()), pyca.CRLDistributionPoints) or ()
    return any(name in scope.full_name for point in points for name in point.full_name or ())


def _extension(holder: Any, kind: type) -> Any:
    return next((each.value for each in holder.extensions if isinstance(each.value, kind)), None)
