"""The reason that a signature gives: a role, a comment, or a rejection."""

import re

from ..errors import VerifierError

_LONGEST = 2000
_COMMENT = re.compile(r"(?:Prepared|Checked|Approved)(?:\. Comment: (.*))?", re.S)
_REJECTED = "Rejected: "
# Another tool's reason is free text. This errs towards a rejection, which costs a signature and never passes a design.
_REJECTS = re.compile(
    r"\b(?:reject|refus|declin|disapprov|unapprov|unaccept|den(?:y|ie)|withdraw)|\b(?:needs?|for|please)\W+rework"
    r"|\b(?:not|cannot|can['’]t|don['’]t|won['’]t)\W+(?:\w+\W+){0,2}?(?:approv|accept|check|agree|endors|ok\b)"
    r"|\b(?:sent|send|sending)\W+(?:\w+\W+)?back\b|\breturned\W+(?:for|to)\b"
    r"|abgelehnt|ablehn|zurückgewiesen|nicht (?:genehmigt|freigegeben)|\brejet|rechaz|rifiut|respint|rejeit|afgekeurd"
    r"|却下|否認|不承認|差し?戻|拒绝|驳回|반려|отклон",
    re.I,
)


def of_signature(role: str, comment: str | None) -> str:
    if comment is None:
        return role.capitalize()
    comment = _checked(comment, "--comment")
    if _REJECTS.match(comment.removeprefix("I ").removeprefix("do ")):
        raise VerifierError("The comment reads as a rejection. Use 'verifier reject', or begin it with other words.")
    return f"{role.capitalize()}. Comment: {comment}"


def of_rejection(reason: str) -> str:
    return _REJECTED + _checked(reason, "--reason")


def _checked(text: str, option: str) -> str:
    text = " ".join(text.split())
    if not 0 < len(text) <= _LONGEST:
        raise VerifierError(f"{option} has {len(text)} characters. Give 1 to {_LONGEST}.")
    if re.search("[\ud800-\udfff]", text):
        raise VerifierError(f"{option} is not valid text. Set the terminal to UTF-8, and type it again.")
    return text


def rejects(reason: str) -> bool:
    """A comment made with `sign` can speak of a rejection without being one."""
    if own := _COMMENT.fullmatch(reason):
        return bool(_REJECTS.match(own[1] or ""))
    return bool(_REJECTS.search(reason))


def remark(reason: str) -> str:
    """What the signer said, beyond the role."""
    if own := _COMMENT.fullmatch(reason):
        return own[1] or ""
    return reason.removeprefix(_REJECTED)
