"""Who a certificate belongs to, and whether two certificates belong to one person."""

import unicodedata
from collections.abc import Iterator

from asn1crypto import core, x509

from ...values import frozen

# Active Directory's logon name, which has the form of an e-mail address.
_PRINCIPAL_NAME = "1.3.6.1.4.1.311.20.2.3"


@frozen
class Person:
    """`numbers` are personnel numbers and user ids. `key` and `fingerprint` are hashes of the key and certificate."""

    name: str
    addresses: tuple[str, ...]
    numbers: frozenset[str]
    key: bytes
    fingerprint: str

    @classmethod
    def of(cls, certificate: x509.Certificate) -> "Person":
        subject = certificate.subject
        addresses = (*_values(subject, "email_address"), *_alternative_addresses(certificate))
        numbers = (*_values(subject, "serial_number"), *_values(subject, "user_id"))
        return cls(
            name_in(subject),
            tuple(dict.fromkeys(map(_plain, addresses))),
            frozenset(map(_plain, numbers)),
            certificate.public_key.sha256,
            f"sha256:{certificate.sha256.hex()}",
        )

    def __str__(self) -> str:
        return f"{self.name} ({self.addresses[0]})" if self.addresses else self.name

    def is_also(self, other: "Person") -> bool:
        """Namesakes count as one person, unless both have an address, or both a number, and these differ."""
        if self.key == other.key or set(self.addresses) & set(other.addresses):
            return True
        if _plain(self.name) != _plain(other.name):
            return False
        if self.numbers and other.numbers:
            return bool(self.numbers & other.numbers)
        return not (self.addresses and other.addresses)


def name_in(subject: x509.Name) -> str:
    """Active Directory gives the container a common name too: DC=example, CN=Users, CN=the person."""
    if names := _values(subject, "common_name"):
        ends_with_domain = subject.chosen[-1][0]["type"].native == "domain_component"
        return names[0] if ends_with_domain else names[-1]
    return " ".join((*_values(subject, "given_name"), *_values(subject, "surname"))) or str(subject.human_friendly)


def _values(subject: x509.Name, attribute: str) -> list[str]:
    parts = (part for group in subject.chosen for part in group)
    return [str(part["value"].native) for part in parts if part["type"].native == attribute]


def _alternative_addresses(certificate: x509.Certificate) -> Iterator[str]:
    for name in certificate.subject_alt_name_value or ():
        if name.name == "rfc822_name":
            yield str(name.native)
        elif name.name == "other_name" and name.chosen["type_id"].dotted == _PRINCIPAL_NAME:
            yield str(name.chosen["value"].parse(core.UTF8String).native)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())
