"""Queries: what a checker would ask of a case, and the engineer's answers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from zlib import crc32

from ..values import frozen
from .model import Policy

_LONGEST_STEM = 200
_PLAIN_FIGURES = str.maketrans("−⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "-0123456789-", "\N{NARROW NO-BREAK SPACE}")
# A power of ten as `display.number` writes it: 2.5×10⁶, or 10⁶ alone.
_TIMES_TEN, _BARE_TEN = re.compile("×10(?=[⁻⁰¹²³⁴-⁹])"), re.compile("10(?=[⁻⁰¹²³⁴-⁹])")
_FIGURE = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?")


@frozen
class Query:
    """`answer` is None while it is open. In an assembly, `member` names the case that raised it."""

    id: str
    question: str
    answer: str | None = None
    member: str | None = None

    @property
    def is_answered(self) -> bool:
        return self.answer is not None

    @property
    def doubt(self) -> str:
        """How it stands among a record's doubts while it is open."""
        doubt = f"The query {self.id} is open. {self.question}"
        return f"{self.member}: {doubt}" if self.member else doubt


def stem_of(id: str) -> str:
    """An id without its hash: the same query, whatever its figures."""
    return id.rpartition("/")[0]


def identify(stem: str, question: str) -> str:
    """The id ends in a hash of the question's figures to two digits, so a small change keeps an answer."""
    text = _BARE_TEN.sub("1e", _TIMES_TEN.sub("e", question)).translate(_PLAIN_FIGURES)
    figures = " ".join(f"{float(figure):.1e}" for figure in _FIGURE.findall(text))
    return f"{' '.join(stem.split())[:_LONGEST_STEM]}/{crc32(figures.encode()) & 0xFFFF:04x}"


def answered(
    questions: Mapping[str, str], answers: Mapping[str, str], kept: Mapping[str, str], policy: Policy
) -> tuple[Query, ...]:
    """`questions` and `answers` are by id. Answers `kept` from a case that is being varied are by stem."""
    if not policy.allow_answers:
        return tuple(Query(id, question) for id, question in questions.items())
    return tuple(Query(id, question, answers.get(id, kept.get(stem_of(id)))) for id, question in questions.items())


def unused(answers: Mapping[str, str], queries: Sequence[Query], policy: Policy) -> Iterator[str]:
    """A warning for each answer that closes nothing."""
    for id in answers:
        same_subject = [query for query in queries if stem_of(query.id) == stem_of(id)]
        if not same_subject:
            yield f"The answer to {id} matches no query. Remove it."
        elif not policy.allow_answers:
            yield f"The answer to {id} does not count: the policy {policy.id!r} forbids answers."
        elif all(query.id != id for query in same_subject) and any(query.answer is None for query in same_subject):
            yield f"The answer to {id} has lapsed, since the question's figures have changed."
