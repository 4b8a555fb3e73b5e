"""Asking for a timestamp, and what the times in a dossier must be like."""

import asyncio
import base64
import socket

import pytest
from asn1crypto import core, tsp
from signing_kit import Authority, days, judged, on_day, rsa_key, signed, signer

from verifier.errors import VerifierError
from verifier.signoff.certificates import timestamps
from verifier.signoff.certificates.timestamps import Server
from verifier.signoff.signing import append_signature


def ask(url):
    return asyncio.run(Server(url).async_timestamp(bytes(32), "sha256"))


def asking_for(**change):
    def answer(request, honest):
        for name, value in change.items():
            request[name] = value
        return honest(request).dump()

    return answer


def refusal(request, honest):
    status = tsp.PKIStatusInfo({"status": "rejection", "status_string": ["No credit"], "fail_info": {"bad_request"}})
    return core.Sequence(contents=status.dump()).dump()


def spoilt(request, honest):
    reply = honest(request).dump()
    return reply[:-1] + bytes([reply[-1] ^ 1])


def without_certificate(request, honest):
    reply = honest(request)
    reply["time_stamp_token"]["content"]["certificates"] = None
    return reply.dump(force=True)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda *_: 401, "refused access .* VERIFIER_TIMESTAMP_PASSWORD"),
        (lambda *_: 407, "proxy wants a password"),
        (lambda *_: 302, "has moved"),
        (lambda *_: 503, "out of service"),
        (lambda *_: b"<html>Log in</html>", "not a timestamp"),
        (refusal, r"refused the request \(No credit; bad_request\)"),
        (asking_for(nonce=1), "for another request"),
        (
            asking_for(message_imprint={"hash_algorithm": {"algorithm": "sha256"}, "hashed_message": b"x" * 32}),
            "another",
        ),
        (spoilt, "signature is wrong"),
        (without_certificate, "left its certificate out"),
    ],
)
def test_each_failure_of_the_reply_is_named(office, answer, words):
    with office.authority.timestamp_server(answer=answer) as url, pytest.raises(VerifierError, match=words):
        ask(url)


def test_each_fault_of_the_authority_is_named(office):
    authority = office.authority
    for options, words in (
        ({"clock": days(1)}, "in the future"),
        ({"clock": days(-1)}, "in the past"),
        ({"key": authority.time_key(end=days(-1))}, "has expired"),
        ({"key": authority.issue("Not for time", key=rsa_key("time"))}, "not for timestamping"),
    ):
        with authority.timestamp_server(**options) as url, pytest.raises(VerifierError, match=words):
            ask(url)


def test_each_failure_of_the_connection_is_named(monkeypatch):
    monkeypatch.setattr(timestamps, "_SECONDS", 0.1)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{own.getsockname()[1]}/"
        with pytest.raises(VerifierError, match="connection was refused"):
            ask(url)
        own.listen()
        with pytest.raises(VerifierError, match="did not answer within"):
            ask(url)
    for url in "time.example", "file:///stamp", "http://[", "http://time.example:port/":
        with pytest.raises(VerifierError, match="starts with http"):
            Server(url)


def test_a_timestamp_granted_with_modifications_is_taken(office):
    def modified(request, honest):
        reply = honest(request)
        reply["status"] = {"status": "granted_with_mods"}
        return reply.dump()

    with office.authority.timestamp_server(answer=modified) as url:
        content = append_signature(office.stages[0], "prepared", signer(office.keys["prepared"]), Server(url))
    assert "trusted timestamp" in judged(content, office.authority.pem)[1]


def test_a_bad_timestamp_leaves_the_file_untouched(office, pdf_of):
    pdf = pdf_of(office.stages[1])
    with office.authority.timestamp_server(answer=spoilt) as url:
        result = office.sign(pdf, "checked", None, "--timestamp-url", url)
    assert (result.status, "signature is wrong" in result.err, pdf.read_bytes()) == (2, True, office.stages[1])


def test_a_proxy_is_used_unless_no_proxy_says_otherwise(office, monkeypatch):
    direct, proxied = [], []
    with (
        office.authority.timestamp_server(heard=direct) as url,
        office.authority.timestamp_server(heard=proxied) as proxy,
    ):
        monkeypatch.setenv("http_proxy", proxy)
        ask(url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        ask(url)
    assert [[path for path, _ in each] for each in (proxied, direct)] == [[url], ["/"]]


def test_the_password_comes_from_the_environment_and_is_never_shown(office, monkeypatch):
    heard = []
    with office.authority.timestamp_server(heard=heard) as url:
        with pytest.raises(VerifierError, match="HTTP 404") as failure:
            ask(url.replace("//", "//old:secret@") + "nowhere")
        monkeypatch.setenv("VERIFIER_TIMESTAMP_PASSWORD", "p@ss")
        with pytest.raises(VerifierError, match="VERIFIER_TIMESTAMP_USER"):
            ask(url)
        monkeypatch.setenv("VERIFIER_TIMESTAMP_USER", "office")
        ask(url)
    assert "secret" not in str(failure.value)
    assert [base64.b64decode(headers["Authorization"][6:]) for _, headers in heard] == [b"old:secret", b"office:p@ss"]


def test_an_expired_certificate_is_good_only_with_a_trusted_timestamp(office, tmp_path):
    expired = office.authority.issue("Retired key", end=days(-100))

    def stamped(authority, day):
        with on_day(-200), authority.timestamp_server(days(day)) as url:
            content = signed(office.stages[0], "prepared", expired, url)
        return judged(content, office.authority.pem)

    state, words = stamped(office.authority, -200)
    assert (state, "expired on" in words) == ("yes", True)
    assert stamped(office.authority, -50)[0] == "unknown"
    state, words = stamped(Authority(tmp_path), -200)
    assert (state, "nothing proves" in words) == ("unknown", True)


def test_a_time_in_the_future_is_unsound_and_bars_signing(office, pdf_of):
    with on_day(2):
        claimed = signed(office.stages[0], "prepared", office.keys["prepared"])
    with office.authority.timestamp_server(days(2)) as url:
        stamped = signed(office.stages[0], "prepared", office.keys["prepared"], url)
    for content in claimed, stamped:
        state, words = judged(content, office.authority.pem)
        assert (state, "in the future" in words) == ("no", True)
    result = office.sign(pdf_of(claimed), "checked")
    assert (result.status, "in the future" in result.err) == (2, True)


@pytest.mark.parametrize(("day", "state"), [(-1, "no"), (-1 / 24 / 60, "yes")])
def test_a_check_cannot_be_dated_before_the_preparation_by_more_than_clocks_differ(office, day, state):
    with on_day(0):
        content = signed(office.stages[0], "prepared", office.keys["prepared"])
    with on_day(day):
        content = signed(content, "checked", office.keys["checked"])
    found, words = judged(content, office.authority.pem)
    assert (found, "out of order" in words) == (state, state == "no")


def test_a_signature_cannot_be_later_than_its_own_timestamp(office):
    with office.authority.timestamp_server(days(-3)) as url:
        content = signed(office.stages[0], "prepared", office.keys["prepared"], url)
    state, words = judged(content, office.authority.pem)
    assert (state, "after its own timestamp" in words) == ("no", True)
