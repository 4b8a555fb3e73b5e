"""Arranges a record's calculations and inputs in reading order, ready for the templates to print."""

import math
import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from markupsafe import Markup

from ..calculation import display
from ..calculation.formula import parse
from ..calculation.step import Calculation, Column, Row, Step
from ..input.entry import Input
from ..input.formulas.values import TITLE as VALUES_TITLE
from ..policy.check import Check
from ..record import wording
from ..record.model import Record
from ..record.policy_hash import policy_hash
from ..values import evolve, frozen
from . import typeset
from .selection import MOST_LISTED, Selection

_COVER_LINES, _COVER_WIDTH = 22, 105
_CARRIED = re.compile(r"[A-Za-z]\w* in .+")
_ENTERED = ("library", "estimated", "default")


@frozen
class Line:
    """A step, typeset. `parts` are joined by equals signs: symbol, formula, substitution, result."""

    step: Step
    parts: tuple[Markup, ...] = ()
    lead: tuple[Markup, ...] = ()

    @property
    def carried_from(self) -> str:
        """The step on another sheet that an input is the value of, such as "T in Values"."""
        return self.step.reference if _CARRIED.fullmatch(self.step.reference) and self.step.origin != "library" else ""


@frozen
class Section:
    title: str
    inputs: tuple[Line, ...]
    lines: tuple[Line, ...]
    check: Check | None

    @property
    def is_of_values(self) -> bool:
        return self.check is None and self.title.startswith(VALUES_TITLE)


@frozen
class InputRow:
    name: str
    symbol: str
    typed: str
    value: str
    origin: str
    source: str = ""


@frozen
class Notice:
    """Something that the cover must say. It has room for those `shown`; if any is `cut`, all are listed later."""

    title: str
    texts: tuple[str, ...]
    shown: tuple[str, ...]

    @property
    def cut(self) -> bool:
        return self.shown != self.texts


def notices(record: Record) -> list[Notice]:
    """The groups share the cover's lines, so that every one of them is on page one."""
    groups = {
        "What stands in the way of a pass": wording.obstacles(record, queries=False),
        "Waived checks": wording.waived(record),
        "Open assumptions": record.open_assumptions(),
        "Close to failing": _close_calls(record),
        "Warnings": list(record.warnings),
    }
    selection = Selection(record)
    groups = {title: selection.capped(texts) for title, texts in groups.items() if texts}
    shown = {title: [_shortened(text) for text in texts] for title, texts in groups.items()}

    def lines(texts: list[str]) -> int:
        return sum(1 + len(text) // _COVER_WIDTH for text in texts)

    while sum(map(lines, shown.values())) > _COVER_LINES:
        max(shown.values(), key=lines).pop()
    return [Notice(title, tuple(groups[title]), tuple(shown[title])) for title in groups]


def _close_calls(record: Record) -> list[str]:
    """Checks that pass, and would not if one input moved by 1 %."""
    calls = [f"{member.name}: {call}" for member in record.members for call in _close_calls(member.record)]
    for study in record.sensitivity:
        check = record.check(study.criterion, study.load, study.member)
        keys = [
            each.key for each in study.effects if wording.tips(each.lower, check) or wording.tips(each.higher, check)
        ]
        if keys:
            calls.append(f"{wording.check_name(check)} falls short for 1 % on {' or '.join(keys)}.")
    return calls


def _shortened(text: str) -> str:
    return text if len(text) < 3 * _COVER_WIDTH else text[: 3 * _COVER_WIDTH - 2] + "…"


def sections(record: Record) -> Iterator[Section]:
    """The values. Then, for the component and each place: its shared sheet, each load with its checks, and the rest."""
    selection, sheets = Selection(record), record.calculations
    section = partial(_section, record, selection.is_brief)
    of_checks = {check.calculation for check in record.checks}
    under: dict[int | None, list[Check]] = {}
    for check in selection.checks:
        if check.calculation is not None:
            under.setdefault(sheets[check.calculation].parent, []).append(check)
    left_out = _sheets_of(selection.left_out, record)
    roots = [position for position, sheet in enumerate(sheets) if sheet.parent is None]
    for root, end in pairwise([*roots, len(sheets)]):
        yield section(root, None)
        last = list(under.get(root, ()))
        for position in range(root + 1, end):
            if position in of_checks or position in left_out:
                continue
            if sheets[position].steps:
                yield section(position, None)
                yield from (section(check.calculation or 0, check) for check in under.get(position, ()))
            else:
                last += under.get(position, ())
        for check in sorted(last, key=selection.checks.index):
            yield section(check.calculation or 0, check)


def _sheets_of(loads: set[str], record: Record) -> set[int]:
    """The sheets of these loads, with their values and anything below them."""
    sheets, titles = record.calculations, {f"{VALUES_TITLE} of load[{load}]" for load in loads}
    of_checks = (check.calculation for check in record.checks if check.load in loads)
    found = {sheets[position].parent or 0 for position in of_checks if position is not None}
    titles |= {f"Load: {load}" for load in loads}
    for position, sheet in enumerate(sheets):
        if sheet.title in titles or (sheet.parent in found and sheets[sheet.parent or 0].parent is not None):
            found.add(position)
    return {position for position in found if sheets[position].parent is not None}


def units_in_scope(calculations: tuple[Calculation, ...], position: int | None) -> dict[str, str]:
    """The unit of each symbol that the sheet at `position` starts with or inherits."""
    if position is None:
        return {}
    sheet = calculations[position]
    return units_in_scope(calculations, sheet.parent) | {
        step.symbol: step.shown_in or step.unit for step in sheet.steps
    }


def _section(record: Record, is_brief: bool, position: int, check: Check | None) -> Section:
    calculation = record.calculations[position]
    units = units_in_scope(record.calculations, calculation.parent)
    lines = []
    for step in calculation.steps:
        lines.append(_line(_shortened_table(step) if is_brief else step, units, record.units, check))
        units[step.symbol] = step.shown_in or step.unit
    others = [line for line in lines if line.step.kind != "input"]
    kinds = [*(line.step.kind for line in others), "heading"]
    worked = (
        line for line, following in zip(others, kinds[1:], strict=True) if {line.step.kind, following} != {"heading"}
    )
    return Section(calculation.title, tuple(line for line in lines if line.step.kind == "input"), tuple(worked), check)


def _shortened_table(step: Step) -> Step:
    """Of very many rows, a sum lists its largest terms and the others as one, and any other table its first."""
    table = step.table
    if not table or len(table.rows) <= MOST_LISTED:
        return step
    if step.kind != "sum":
        meaning = f"{step.meaning}. The first {MOST_LISTED} of {len(table.rows)} rows; the attached record has them all"
        return evolve(step, meaning=meaning, table=evolve(table, rows=table.rows[:MOST_LISTED]))
    rows = sorted(table.rows, key=lambda row: -row.values[-1])
    others = [*rows[MOST_LISTED:], *filter(None, [table.rest])]
    rest = Row(f"{len(others)} smaller terms, in the attached record", (math.fsum(row.values[-1] for row in others),))
    return evolve(step, table=evolve(table, rows=tuple(rows[:MOST_LISTED]), rest=rest))


def _line(step: Step, units: dict[str, str], system: display.System, check: Check | None) -> Line:
    inputs = {name: (value, units[name]) for name, value in (step.inputs or {}).items()}
    if step.value is None:
        return Line(step)
    result = display.quantity(
        step.value,
        step.shown_in or step.unit,
        system,
        6 if step.kind == "input" and step.origin == "given" else step.digits,
    )
    if step.digits < 4 and 0 < step.value < math.inf:
        result = f"about {result}"  # A later step carries more figures of it.
    if check and check.factor is not None and step.symbol == check.symbols["factor"]:
        result = display.factor(step.value, check.required)
    name, bold = typeset.symbol(step.symbol), Markup("<strong>{}</strong>").format(result)
    if step.kind == "solve":
        lead = typeset.equation(step.formula), typeset.substitution(step.formula, inputs, system, 5)
        return Line(step, (name, bold), lead)
    if step.kind != "formula":
        return Line(step, (name, bold))
    figures = typeset.digits_to_retrace(step.formula, inputs, system, step.digits)
    symbols = parse(step.formula).symbols
    worked = typeset.substitution(step.formula, inputs, system, figures)
    shown = (worked,) if symbols and step.formula not in symbols else ()
    return Line(step, (name, typeset.equation(step.formula), *shown, bold))


def input_rows(record: Record) -> list[InputRow]:
    """What the case gave, and then each value that came from a library, an estimate or a default."""
    selection = Selection(record)
    steps = [step for calculation in record.calculations for step in calculation.steps if step.value is not None]
    by_key = {step.key: step for step in steps if step.key and step.origin != "library"}
    listed = {entry.key for entry in record.inputs}
    rows = [
        _typed_row(entry, by_key.get(entry.key), record.units)
        for entry in record.inputs
        if not entry.key.endswith("].name") and selection.prints_input(entry.key)
    ]
    for step in steps:
        is_unlisted = step.origin == "library" or step.key not in listed
        if step.origin in _ENTERED and is_unlisted and selection.prints_input(step.key):
            rows.append(_entered_row(step, record.units))
    order = ("given", *_ENTERED)
    return sorted(dict.fromkeys(rows), key=lambda row: order.index(row.origin))


def _typed_row(entry: Input, step: Step | None, system: display.System) -> InputRow:
    typed = entry.typed if entry.origin == "given" else ""
    if isinstance(entry.value, bool | str):
        value = str(entry.value).lower() if isinstance(entry.value, bool) else entry.value
        typed = "" if typed == value else typed
    else:
        value = display.quantity(entry.value, (step and step.shown_in) or entry.unit, system, 6)
    source = entry.source or (step.reference if step and step.kind != "formula" else "")
    sources = "; ".join(filter(None, (entry.cell, source)))
    return InputRow(entry.key, step.symbol if step else "", typed, value, entry.origin, sources)


def _entered_row(step: Step, system: display.System) -> InputRow:
    value = display.quantity(step.value or 0, step.unit, system, 6 if step.kind == "input" else step.digits)
    name = step.key if step.origin == "default" and step.key else step.meaning
    return InputRow(name, step.symbol, "", value, step.origin, step.reference)


def software_rows(record: Record) -> list[tuple[tuple[str, str, str], list[str]]]:
    """Distribution, version and hash, with the names of the plugins that share them."""
    rows: dict[tuple[str, str, str], list[str]] = {}
    for each in record.software:
        rows.setdefault((each.distribution, each.version, each.sha256), []).append(each.name)
    return list(rows.items())


def member_policies(record: Record) -> list[tuple[str, str]]:
    """Each policy that an assembly's members bring, with its origin, and its hash."""
    policies = (member.record.policy for member in record.members)
    return list(dict.fromkeys((f"{policy.id}: {policy.source}", policy_hash(policy)) for policy in policies))


def cell(value: float, column: Column, system: display.System) -> str:
    """A table's inputs get a figure more than its results, so that a row can be retraced."""
    return display.number(
        value / display.shown_unit(column.unit, system)[1], 5 if column.unit or not column.formula else 4
    )
