"""What a dossier's pages must say, and whether they legibly do.

This is how a dossier of any release so far prints its record. A release that prints it otherwise must keep these
statements for the dossiers of the earlier ones.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Literal

from attrs import evolve
from markupsafe import Markup

from ..calculation import display
from ..calculation.step import Table
from ..record import wording
from ..record.model import Record
from ..record.policy_hash import policy_hash
from ..values import frozen
from . import outline, typeset
from .legibility import Box, Page, overlaps, pages_of, plain
from .selection import MOST_LISTED, Selection

# Anything longer may be broken across pages, so it is looked for in pieces.
_LONGEST_ROW, _PIECE = 400, 80


@frozen
class Statement:
    """One that stands `in turn` follows the one before it, so no step can pass for another load's."""

    text: str
    where: Literal["cover", "in turn", "anywhere"] = "in turn"


Place = tuple[int, int, int]  # A page, and the start and the end of some letters on it.


def unshown(record: Record, pdf: bytes, stamps: Sequence[Box] = ()) -> Iterator[str]:
    """What the record says and the pages do not. `stamps` are areas of the first page that signatures cover."""
    pages = list(pages_of(pdf))
    search, found = _Search(pages), list[tuple[str, Place]]()
    verdict = wording.VERDICTS[record.verdict]
    for number, page in enumerate(pages):
        for text in (verdict, record.digest, f"page {number + 1} of {len(pages)}"):
            if (start := page.text.rfind(plain(text))) < 0:
                yield f"Page {number + 1} does not show “{text}”."
            else:
                found.append((text, (number, start, start + len(plain(text)))))
    for statement in statements(record):
        if (places := search.find(statement)) is None:
            subject = "The cover does" if statement.where == "cover" else "The pages do"
            yield f"{subject} not show “{_short(statement.text)}”."
        found += ((statement.text, place) for place in places or ())
    for number, page in enumerate(pages):
        spans = [(text, range(start, end)) for text, (at, start, end) in found if at == number]
        hidden = page.illegible({position for _, span in spans for position in span})
        if number == 0:
            hidden |= {at for at, letter in enumerate(page.letters) if overlaps(letter.box, stamps)}
        for text, span in spans:
            if not hidden.isdisjoint(span):
                yield f"On page {number + 1}, “{_short(text)}” is hidden, covered or too faint to read."


def _short(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 120 else f"{text[:40]} … {text[-75:]}"


class _Search:
    def __init__(self, pages: list[Page]) -> None:
        self._texts, self._turn = [page.text for page in pages], (0, 0)

    def find(self, statement: Statement) -> list[Place] | None:
        text = plain(display.printable(statement.text))
        if statement.where == "anywhere":
            pieces = [self._anywhere(text[start : start + _PIECE]) for start in range(0, len(text), _PIECE)]
            return [place for piece in pieces for place in piece] if all(pieces) else None
        page, start = (0, 0) if statement.where == "cover" else self._turn
        for number in range(page, min(1, len(self._texts)) if statement.where == "cover" else len(self._texts)):
            if (at := self._texts[number].find(text, start if number == page else 0)) >= 0:
                if statement.where == "in turn":
                    self._turn = number, at + len(text)
                return [(number, at, at + len(text))]
        return None

    def _anywhere(self, text: str) -> list[Place]:
        for number, page in enumerate(self._texts):
            if (at := page.find(text)) >= 0:
                return [(number, at, at + len(text))]
        for number, (page, following) in enumerate(pairwise(self._texts)):
            for cut in range(1, len(text)):
                if (end := page.rfind(text[:cut])) >= 0 and (start := following.find(text[cut:])) >= 0:
                    return [(number, end, end + cut), (number + 1, start, start + len(text) - cut)]
        return []


def statements(record: Record) -> Iterator[Statement]:
    yield from (Statement(text, "cover") for text in _cover(record))
    for member in record.members:
        yield from _row(
            member.name, f"rev. {member.record.revision}" if member.record.revision else "", member.record.title
        )
    yield from _notices(record)
    for each in [member.record for member in record.members] or [record]:
        if each is not record:
            yield Statement(
                f"Verdict of this member: {wording.VERDICTS[each.verdict]}. Its own digest is {each.digest}"
            )
            yield from _notices(each)
        yield from _margins(each)
        for row in outline.input_rows(each):
            yield from _row(
                row.name,
                _text(typeset.symbol(row.symbol)) if row.symbol else "",
                row.typed,
                row.value,
                row.origin,
                row.source,
            )
        factors = ", ".join(f"{display.number(factor, 10)} on {basis}" for basis, factor in each.policy.factors.items())
        yield Statement(f"({each.policy.source}", "anywhere")
        yield Statement(f"Required factors: {factors}", "anywhere")
        yield from _calculation(each)


def _row(*cells: str) -> Iterator[Statement]:
    if sum(map(len, cells)) <= _LONGEST_ROW:
        yield Statement(" ".join(cells))
    else:
        yield from (Statement(cell, "anywhere") for cell in cells)


def _text(html: Markup) -> str:
    return html.striptags()


def _cover(record: Record) -> Iterator[str]:
    yield f"{record.title} Part {record.id} Revision {record.revision or 'none'} Kind {record.kind}"
    yield f"Policy {record.policy.id}"
    if any(each.name == "templates" for each in record.software):  # The first release printed no hash.
        if record.policy.factors or not record.members:
            yield f"{record.policy.source}, {policy_hash(record.policy)}"
        else:
            yield from (f"{origin}, {hash}" for origin, hash in outline.member_policies(record))
    verdict = f"Verdict: {wording.VERDICTS[record.verdict]}"
    if check := record.governing:
        yield f"{verdict} Governing criterion: {check.title} ({check.criterion}), on {wording.load_name(check)}."
        yield f"Factor {wording.factor(check)} Required {wording.required(check)} Margin {wording.margin(check)}"
    else:
        yield f"{verdict} No binding criterion"


def _notices(record: Record) -> Iterator[Statement]:
    texts = [text for notice in outline.notices(record) for text in notice.texts]
    texts += (text for query in record.queries for text in (query.question, query.answer or "No answer."))
    texts += (record.purpose or "", record.scope or "", *record.method_assumptions)
    texts += (each.text for each in (*record.figures, *record.attachments))
    reasons = wording.by_reason(check for check in record.checks if check.factor is None)
    texts += (reason for _, reason in reasons[: MOST_LISTED if Selection(record).is_brief else None])
    yield from (Statement(text, "anywhere") for text in texts)
    rows = [(each.id, each.revision, each.title or "") for each in record.references]
    rows += ((each.text, each.status, each.source or "") for each in record.assumptions)
    for each in record.waivers:
        waived = f"{wording.waived_check(each)} {display.number(each.lowest_factor, 10)}"
        rows.append((waived, each.authority, each.reason))
    yield from (evolve(statement, where="anywhere") for row in rows for statement in _row(*row))


def _margins(record: Record) -> Iterator[Statement]:
    selection = Selection(record)
    for group, checks in groupby(selection.checks, key=wording.group_name):
        if record.loads or record.places:
            yield from _row(group)
        for check in checks:
            status = check.status if check.binding or check.status == "error" else f"{check.status}, advisory"
            figures = wording.factor(check), wording.required(check), wording.margin(check)
            yield from _row(check.title, check.basis, *figures, status)
    for row in selection.rows:
        cells = (row.cells.get(key, "") for key in selection.columns)
        yield from _row(row.name, *cells, *((row.worst.criterion, wording.factor(row.worst)) if row.worst else ()))


def _calculation(record: Record) -> Iterator[Statement]:
    for section in outline.sections(record):
        check = section.check
        yield from _row(f"{check.title} {check.criterion} {wording.load_name(check)}" if check else section.title)
        yield from (Statement(_equation(line.parts)) for line in section.inputs)
        for line in section.lines:
            step = line.step
            if step.kind == "note":
                yield Statement(step.meaning, "anywhere")
            yield from (Statement(_text(equation)) for equation in line.lead)
            if step.kind == "sum":
                yield Statement(f"= {_text(line.parts[-1])}")
            elif line.parts:
                yield Statement(_equation(line.parts))
            yield from _table(step.table, record.units) if step.table else ()
        if check and check.factor is not None:
            yield Statement(
                f"Factor {wording.factor(check)} against {wording.required(check)} required: {check.status}"
            )


def _equation(parts: Sequence[Markup]) -> str:
    return " = ".join(map(_text, parts))


def _table(table: Table, system: display.System) -> Iterator[Statement]:
    for row in table.rows:
        yield from _row(
            row.label, *(outline.cell(*pair, system) for pair in zip(row.values, table.columns, strict=True))
        )
