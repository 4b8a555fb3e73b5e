"""Judges an evaluated case, and writes its record."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from attrs import evolve

from ..calculation.sheet import Pad
from ..errors import InputError, did_you_mean, suggest
from ..input.case import CaseFile
from ..input.header import Header
from ..input.model import Input
from ..input.names import dotted, plain_name
from ..plugin.registry import Registry
from ..policy import judge, pins, queries, waivers
from ..policy.check import Check
from ..policy.model import Declared, Policy, Rule
from ..record.model import Record
from . import readings
from .evaluation import Evaluation


def facts_of(case: CaseFile, evaluation: Evaluation) -> dict[str, str]:
    header = case.header
    facts = {str(name): str(value) for name, value in evaluation.component.facts.items()}
    return facts | {"kind": plain_name(header.kind)} | ({"class": header.class_} if header.class_ else {})


def header_fields(header: Header) -> dict[str, Any]:
    """The fields of a record that come straight from the case's header."""
    names = "id", "title", "revision", "supersedes", "units", "purpose", "scope"
    same = {name: getattr(header, name) for name in names}
    lists = {"references": header.reference, "assumptions": header.assumption, "revision_notes": header.revision_note}
    return {"kind": plain_name(header.kind), **same, **lists}


def _waivers(case: CaseFile) -> tuple[waivers.Waiver, ...]:
    return tuple(
        waivers.Waiver(each.number, each.criterion, each.load, each.reason, each.authority, each.lowest_factor.value)
        for each in case.header.waiver
    )


def judged(case: CaseFile, policy: Policy, evaluation: Evaluation) -> tuple[Check, ...]:
    facts, granted = facts_of(case, evaluation), _waivers(case)
    return tuple(judge.judge(check, policy, facts, granted) for check in evaluation.checks)


def record_of(
    case: CaseFile,
    policy: Policy,
    evaluation: Evaluation,
    registry: Registry,
    reread: readings.Rereader,
    kept_answers: Mapping[str, str],
) -> Record:
    facts, loads = facts_of(case, evaluation), tuple(load.name for load in evaluation.component.loads)
    granted, checks = _waivers(case), judged(case, policy, evaluation)
    answers = {each.query: each.text for each in case.header.answer}
    asked = queries.answered(readings.raised(evaluation.questions, checks, reread), answers, kept_answers, policy)
    doubts = [*evaluation.doubts, *_missing(case, policy, registry), *judge.unchecked(checks, loads)]
    doubts += (query.doubt for query in asked if query.answer is None)
    warnings = [*waivers.unused(granted, checks, policy), *queries.unused(answers, asked, policy)]
    warnings += _policy_warnings(policy, facts)
    warnings += [*_asked_but_advisory(checks, policy, facts), *case.warnings]
    warnings += (warning for pad in evaluation.pads for warning in pad.warnings)
    if not evaluation.doubts and all(check.status != "error" for check in checks):
        warnings += _unused_inputs(case, evaluation.pads)
    return Record(
        **header_fields(case.header),
        verdict=judge.verdict(checks, doubts),
        governing=judge.governing(checks),
        checks=checks,
        warnings=tuple(dict.fromkeys(warnings)),
        doubts=tuple(doubts),
        queries=asked,
        waivers=granted,
        facts=facts,
        loads=loads,
        policy=policy,
        inputs=with_sources(case.entries, case.header),
        method_assumptions=tuple(dict.fromkeys(text for pad in evaluation.pads for text in pad.assumptions)),
        method_sources=registry.kinds[facts["kind"]].sources,
        calculations=evaluation.calculations(),
    )


def with_sources(inputs: Sequence[Input], header: Header) -> tuple[Input, ...]:
    """A source named for a table holds for every input given in it, unless that input has its own."""
    if header.sources is None:
        return tuple(inputs)

    sourced = list(inputs)
    for key, source in sorted(header.sources.by_key, key=lambda pair: len(dotted(pair[0]))):
        found = [
            n for n, each in enumerate(inputs) if each.origin == "given" and dotted(each.key).startswith(dotted(key))
        ]
        if not found:
            mend = suggest(key, (each.key for each in inputs if each.origin == "given"))
            raise InputError.at(f"sources.{key}", f"the case gives no input {key!r}", mend)
        for position in found:
            sourced[position] = evolve(inputs[position], source=source)
    return tuple(sourced)


def _missing(case: CaseFile, policy: Policy, registry: Registry) -> Iterator[str]:
    """What the policy or the case counts on, and no plugin provides."""
    known = [*registry.criteria, *(each.id for each in policy.criteria)] if policy.mandatory else []
    for name in policy.mandatory:
        if name not in known:
            mend = f"Install its plugin, or check the id. {did_you_mean(name, known)}".strip()
            yield f"The mandatory criterion {name!r} is not registered. {mend}"
    yield from pins.unmet(policy.plugins, registry.plugins.values())
    for name in case.unclaimed:
        mend = f"Install the plugin. {did_you_mean(name, registry.tables)}".strip()
        yield f"No plugin reads [custom.{name}], so its check did not run. {mend}"


def _unused_inputs(case: CaseFile, pads: Iterable[Pad]) -> Iterator[str]:
    """A number that reached no sheet had no effect."""
    entered = {step.key for pad in pads for step in pad.steps}
    for entry in case.entries:
        if entry.origin == "given" and type(entry.value) is float and entry.key not in entered:
            yield f"{entry.key} has no effect: no step of this calculation uses it."


def _asked_but_advisory(checks: Iterable[Check], policy: Policy, facts: dict[str, str]) -> Iterator[str]:
    """Whoever gives a criterion a rule, or makes it mandatory, may not know that it is advisory by inheritance."""
    for check in checks:
        if check.binding or check.status not in ("fail", "inconclusive"):
            continue
        named = [rule.criterion for rule in policy.rules if rule.matches(check.criterion, check.basis, facts)]
        if check.criterion in (*named, *policy.mandatory):
            yield (
                f"The policy asks for {check.criterion!r}, which does not pass. It is advisory, so the verdict "
                "ignores it. To make it count, list it under binding in the policy."
            )


def _policy_warnings(policy: Policy, facts: dict[str, str]) -> Iterator[str]:
    if policy.overrides and plain_name(policy.overrides) != plain_name(policy.id):
        yield f"The policy {policy.id!r} overrides the case's own ({policy.overrides})."
    conditional: list[Rule | Declared] = [*policy.rules, *policy.criteria]
    classes = sorted({each.when["class"] for each in conditional if "class" in each.when})
    if classes and plain_name(facts.get("class", "")) not in map(plain_name, classes):
        has = f"the class {facts['class']!r}" if "class" in facts else "no class"
        yield f"The policy has rules for the classes {', '.join(classes)}. None applies: this case has {has}."
