"""Revocation and renewal, with the clock moved. Days are counted from today."""

from types import SimpleNamespace

import pytest
from cryptography import x509
from helpers import cli
from pyhanko.pdf_utils import generic
from pyhanko.sign import fields
from signing_kit import CA, Authority, appended, days, judged, on_day, pem_of, signed, swap_page

from verifier.signoff import answers
from verifier.signoff.archive import Archive
from verifier.signoff.certificates.timestamps import Server
from verifier.signoff.certificates.trust import Trust
from verifier.signoff.renewal import append_timestamp, renew

LOST = x509.CRLReason(x509.ReasonFlags.key_compromise)
RETIRED = x509.CRLReason(x509.ReasonFlags.cessation_of_operation)
HELD = x509.CRLReason(x509.ReasonFlags.certificate_hold)


@pytest.fixture(scope="module")
def past(office):
    """Prepared on day -100, with and without a timestamp. The key expires on day 100, the timestamps' on day 400."""
    authority = office.authority
    key, time_key = authority.issue("Engineer", end=days(100)), authority.time_key(end=days(400))
    with on_day(-100), authority.timestamp_server(key=time_key) as url:
        stamped, claimed = (signed(office.stages[0], "prepared", key, each) for each in (url, None))

    def judge(content, *lists):
        return judged(content, authority.pem, lists=lists)

    def renewed(content, *lists, key=None):
        with authority.timestamp_server(key=key) as url:
            return renew(Archive(content), Server(url), Trust.read([authority.pem], [], lists))[0]

    return SimpleNamespace(**locals(), crl=authority.revocation_list)


def says(answer, state, words):
    assert (answer[0], words in answer[1]) == (state, True), answer


def test_a_current_list_clears_a_signer_and_without_one_the_audit_says_so(past):
    says(past.judge(past.stamped, past.crl(-1)), "yes", "It was not revoked")
    says(past.judge(past.stamped), "yes", "Revocation was not checked")


def test_revocation_before_signing_is_unsound_and_after_a_proved_time_is_harmless(past):
    before, after = past.crl(-1, (past.key, -150)), past.crl(-1, (past.key, -50, LOST))
    says(past.judge(past.stamped, before), "no", "before it signed")
    says(past.judge(past.claimed, before), "no", "before it signed")
    says(past.judge(past.stamped, after), "yes", "Later, the certificate of Engineer was revoked")
    says(past.judge(past.claimed, after), "unknown", "Nothing proves that it signed before")


def test_a_key_counts_as_lost_from_its_invalidity_date(past):
    lost_earlier = past.crl(-1, (past.key, -50, LOST, x509.InvalidityDate(days(-150))))
    says(past.judge(past.stamped, lost_earlier), "no", "before it signed")


def test_a_suspension_is_lifted_by_a_later_list_and_a_revocation_is_not(past):
    says(past.judge(past.stamped, past.crl(-5, (past.key, -150, HELD))), "no", "revoked")
    says(past.judge(past.stamped, past.crl(-5, (past.key, -150, HELD)), past.crl(-1)), "yes", "not revoked")
    says(past.judge(past.stamped, past.crl(-5, (past.key, -150)), past.crl(-1)), "no", "revoked")


def test_a_stale_foreign_or_partial_list_clears_nobody(past, tmp_path):
    only_authorities = x509.IssuingDistributionPoint(None, None, False, True, None, False, False)
    shard = [x509.UniformResourceIdentifier("http://ca.example/2.crl")]
    another_shard = x509.IssuingDistributionPoint(shard, None, False, False, None, False, False)
    says(past.judge(past.claimed, past.crl(-40)), "unknown", "out of date")
    for useless in (
        Authority(tmp_path).revocation_list(-1, (past.key, -150)),  # The same name, and another key.
        past.crl(5),
        *(past.crl(-1, scope=each) for each in (only_authorities, another_shard, x509.DeltaCRLIndicator(1))),
    ):
        says(past.judge(past.claimed, useless), "unknown", "no revocation list signed by Test authority")


def test_a_list_issued_after_expiry_clears_nobody(past):
    with on_day(200):
        says(past.judge(past.stamped, past.crl(199)), "unknown", "after the certificate of Engineer had expired")
        says(past.judge(past.stamped, past.crl(199), past.crl(-1)), "yes", "not revoked")


def test_a_revoked_intermediate_takes_its_signers_with_it(office, past, tmp_path):
    holder = office.authority.issue("Branch", CA)
    branch = Authority(tmp_path, holder=holder)
    content, own = signed(office.stages[0], "prepared", branch.issue("Engineer")), branch.revocation_list(-1)
    says(past.judge(content, own, past.crl(-1)), "yes", "not revoked")
    says(past.judge(content, own), "unknown", "covers the certificate of Branch")
    says(past.judge(content, own, past.crl(-1, (holder, -5))), "no", "Branch was revoked")


def test_a_signer_trusted_by_name_cannot_be_cleared_without_the_issuer(past):
    says(judged(past.claimed, pem_of(past.key), lists=[past.crl(-1)]), "unknown", "its issuer, Test authority")


def test_a_lost_timestamp_key_voids_its_timestamps_unless_they_were_renewed_before(past):
    renewed = past.renewed(past.stamped, past.crl(-1))
    with on_day(200):
        lists = past.crl(-1), past.crl(199, (past.time_key, 150, LOST))
        says(past.judge(past.stamped, *lists), "unknown", "may be forged")
        says(past.judge(renewed, *lists), "yes", "at a time proved")
        says(past.judge(past.stamped, past.crl(-1), past.crl(199, (past.time_key, 150, RETIRED))), "yes", "proved")


def test_renewals_carry_a_signature_past_the_expiry_of_every_certificate_under_them(past):
    once = past.renewed(past.stamped, past.crl(-1), key=past.time_key)
    with on_day(300):
        twice = past.renewed(once, past.crl(299))
    with on_day(2000):
        says(past.judge(twice, past.crl(1999)), "yes", "It was not revoked")
        says(past.judge(twice), "yes", "It was not revoked")
        says(past.judge(once, past.crl(1999)), "unknown", "not renewed before the authority's certificate expired")
        says(past.judge(past.stamped), "yes", "no renewal came before that")
        assert "no renewal" not in past.judge(twice)[1]


def test_a_renewal_in_time_saves_a_signature_without_a_timestamp_and_a_late_one_does_not(past):
    early = past.renewed(past.claimed)
    with on_day(200):
        says(past.judge(early), "yes", "a later timestamp proves that it was signed by")
        says(past.judge(past.renewed(past.claimed)), "unknown", "nothing proves")


def test_an_embedded_list_counts_without_being_given_again(past):
    says(past.judge(past.renewed(past.stamped, past.crl(-1, (past.key, -150)))), "no", "before it signed")


def test_a_renewal_by_an_unknown_authority_adds_nothing_and_takes_nothing(past, tmp_path):
    with Authority(tmp_path).timestamp_server() as url:
        content = renew(Archive(past.claimed), Server(url), Trust())[0]
    says(past.judge(content), "yes", "It proves nothing")
    with on_day(200):
        says(past.judge(content), "unknown", "nothing proves")


def add_field(writer):
    fields.append_signature_field(writer, fields.SigFieldSpec("Timestamp-1", box=(40, 600, 500, 700)))


def paint_a_stamp(writer):
    appearance = writer.root["/AcroForm"]["/Fields"][0]["/AP"].raw_get("/N")
    writer.objects[0, appearance.idnum] = generic.StreamObject(stream_data=b"0 0 50 50 re f")


@pytest.mark.parametrize("change", [swap_page, add_field, paint_a_stamp])
def test_a_timestamp_does_not_cover_up_a_change(office, change):
    with office.authority.timestamp_server() as url:
        content = append_timestamp(appended(office.stages[3], change), Server(url), [], Trust())
    assert answers.unchanged(Archive(content))[0].state == "no"


def test_renew_takes_a_folder_and_leaves_what_it_cannot_renew(office, pdf_of, tmp_path):
    approved, draft = pdf_of(office.stages[3], "a.pdf"), pdf_of(office.stages[0], "b.pdf")
    trust = "--trust", office.authority.pem, "--crl", office.authority.revocation_list(-1)
    with office.authority.timestamp_server() as url:
        result = cli("renew", tmp_path, "--timestamp-url", url, *trust)
        assert (result.status, "b.pdf: passed over" in result.err) == (0, True)
        changed = pdf_of(office.stages[3] + b"\n", "c.pdf")
        result = cli("renew", draft, changed, tmp_path / "none.pdf", "--timestamp-url", url)
        assert (result.status, result.err.count("not renewed")) == (2, 3)
    assert (draft.read_bytes(), changed.read_bytes()) == (office.stages[0], office.stages[3] + b"\n")
    result = cli("audit", approved, "--require-approved", *trust)
    assert (result.status, "Renewed by Test timestamps" in result.out) == (0, True)
    assert answers.unchanged(Archive(approved.read_bytes() + b"\n"))[0].state == "no"


def test_renew_refuses_a_useless_timestamp_and_reports_a_signer_whom_it_cannot_save(office, past, pdf_of, tmp_path):
    pdf, trust = pdf_of(past.claimed), ("--trust", office.authority.pem)
    with Authority(tmp_path).timestamp_server() as url:
        result = cli("renew", pdf, "--timestamp-url", url, *trust)
    assert (result.status, "of no use" in result.err, pdf.read_bytes()) == (2, True, past.claimed)
    with on_day(200), office.authority.timestamp_server() as url:
        result = cli("renew", pdf, "--timestamp-url", url, *trust)
    assert (result.status, "Prepared by Engineer" in result.err) == (3, True)
