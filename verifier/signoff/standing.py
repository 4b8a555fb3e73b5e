"""What can be concluded about each signer, from certificates, timestamps and revocation lists.

A timestamp proves that all before it in the file existed by then. So the file is judged from its end, and each
certificate as of the earliest time by which its work is proved to have existed; failing that, as of today.
"""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Literal

from asn1crypto import x509
from cryptography.x509 import load_der_x509_crl

from ..values import frozen
from .archive import Archive
from .certificates.revocation import RevocationList, gaps, revocations
from .certificates.timestamps import CLOCK_TOLERANCE, Token
from .certificates.trust import Chain, Trust, chain_of, may_sign, may_stamp_time
from .signatures import RENEWED, Signature


@frozen
class Standing:
    state: Literal["yes", "no", "unknown"]
    words: str


def embedded_data(archive: Archive) -> tuple[list[x509.Certificate], list[RevocationList]]:
    """The certificates and lists that renewals have left in the file. None of them is an anchor."""
    root = archive.reader.root
    if "/DSS" not in root:
        return [], []
    store = root["/DSS"]
    streams = {name: [each.get_object().data for each in store[name]] for name in ("/Certs", "/CRLs") if name in store}
    certificates = [x509.Certificate.load(each) for each in streams.get("/Certs", ())]
    lists = [load_der_x509_crl(each) for each in streams.get("/CRLs", ())]
    return [each for each in certificates if each.subject.native], lists


def standings(archive: Archive, signatures: Sequence[Signature], trust: Trust) -> list[Standing]:
    judge, found = _Judge(archive, signatures, trust), []
    proved: datetime | None = None
    lapse = ""
    for each in reversed(signatures):
        doubt = "it has no timestamp"
        if each.token and not each.fault:
            doubt = judge.doubt_of(each.token, proved)
            if not doubt:
                lapse = lapse or _lapse(each.token, proved)
                proved = min(each.token.time, proved or each.token.time)
        if each.fault:
            found.append(Standing("unknown", "Its signer cannot be vouched for."))
        elif each.role == RENEWED:
            found.append(_of_renewal(each, doubt))
        else:
            standing = judge.signer(each, proved, doubt)
            found.append(Standing(standing.state, standing.words + lapse))
    return found[::-1]


def _lapse(token: Token, proved: datetime | None) -> str:
    """Without revocation lists, an authority is judged as of the time that it stamps. The auditor should know."""
    expiry = token.certificate.not_valid_after
    if expiry >= (proved or datetime.now(UTC)):
        return ""
    return f" The timestamp authority's certificate expired on {expiry:%Y-%m-%d}, and no renewal came before that."


def _of_renewal(renewal: Signature, doubt: str) -> Standing:
    if doubt:
        return Standing("unknown", f"It proves nothing: {doubt}.")
    return Standing("yes", f"Trusted. Its certificate holds until {renewal.certificate.not_valid_after:%Y-%m-%d}.")


class _Judge:
    def __init__(self, archive: Archive, signatures: Sequence[Signature], trust: Trust) -> None:
        self._trust, self._now = trust, datetime.now(UTC)
        self._certificates, embedded = embedded_data(archive)
        self._lists = [*trust.lists, *embedded]
        self._signers_keys = {each.person.key for each in signatures if each.role != RENEWED}

    def _chain(self, holder: Signature | Token, anchors: Sequence[x509.Certificate], moment: datetime) -> Chain:
        """Whoever signs a dossier is no authority for it, whatever their certificate allows."""
        others = [*holder.others, *self._certificates, *self._trust.signers]
        chain = chain_of(holder.certificate, others, anchors, moment)
        return () if any(each.public_key.sha256 in self._signers_keys for each in chain[1:]) else chain

    def doubt_of(self, token: Token, proved: datetime | None) -> str:
        """Why this timestamp proves nothing. `proved` is when a later timestamp shows it to have existed."""
        chain = self._chain(token, self._trust.time, token.time)
        is_own = token.certificate.public_key.sha256 in self._signers_keys
        if not chain or is_own or not may_stamp_time(token.certificate):
            return "its timestamp is from an authority that is not trusted"
        if token.weak:
            return "its timestamp uses an algorithm that is too weak"
        if token.time > self._now + CLOCK_TOLERANCE:
            return "its timestamp is in the future"
        existed = proved or self._now
        for revoked in revocations(chain, self._lists):
            # Whoever has a lost key can stamp any time, so the token's own time does not count then.
            if revoked.since <= (token.time if revoked.key_is_safe else existed):
                return f"its timestamp may be forged, since {revoked}"
        if not self._trust.lists:
            return ""
        expiry = min(each.not_valid_after for each in chain)
        if expiry < existed:
            return f"its timestamp was not renewed before the authority's certificate expired on {expiry:%Y-%m-%d}"
        return next((f"for its timestamp, {gap}" for gap in gaps(chain, self._lists, existed)), "")

    def signer(self, signature: Signature, proved: datetime | None, doubt: str) -> Standing:
        """`doubt` says why the signature's own timestamp proves nothing."""
        if signature.weak:
            return Standing("unknown", "Not trusted: its algorithm or its key is too weak.")
        if not may_sign(signature.certificate):
            return Standing("unknown", "Not trusted: the certificate lacks the nonRepudiation usage.")
        moment = proved or self._now
        chain = self._chain(signature, self._trust.signers, moment)
        as_claimed = chain or self._chain(signature, self._trust.signers, signature.time or moment)
        if not as_claimed:
            words = "Not trusted: no certificate given with --trust vouches for this signer at that time."
            return Standing("unknown", words)
        revoked = next(iter(revocations(as_claimed, self._lists)), None)
        if revoked and signature.time and revoked.since <= signature.time:
            return Standing("no", f"Not valid: {revoked}, before it signed.")
        if revoked and revoked.since <= moment:
            return Standing("unknown", f"Not trusted: {revoked}. Nothing proves that it signed before then: {doubt}.")
        if not chain:
            return Standing(
                "unknown",
                "The certificate is from a trusted source and was valid at the time claimed, but is not valid today, "
                f"and {doubt}. So this key made the signature, and nothing proves that it did so while the "
                "certificate held.",
            )
        gap = next(gaps(chain, self._lists, moment), "")
        if gap and self._trust.lists:
            return Standing("unknown", f"It may have been revoked: {gap}.")
        words = self._time_words(signature, proved, doubt)
        if revoked:
            words += f" Later, {revoked}."
        elif gap and len(chain) > 1:
            words += " Revocation was not checked."
        elif len(chain) > 1:
            words += " It was not revoked, by its issuer's list."
        return Standing("yes", words)

    def _time_words(self, signature: Signature, proved: datetime | None, doubt: str) -> str:
        expiry = signature.certificate.not_valid_after
        if proved is None:
            return f"Trusted until the certificate expires on {expiry:%Y-%m-%d}. The time is only claimed: {doubt}."
        if doubt:
            words = f"Trusted. The time is only claimed ({doubt}), but a later timestamp proves that it was signed by "
            words += f"{proved:%Y-%m-%d %H:%M} UTC."
        else:
            words = "Trusted, at a time proved by a trusted timestamp."
        if expiry < self._now:
            words += f" The certificate expired on {expiry:%Y-%m-%d}, after that time."
        return words
