"""Runs a kind and its criteria on a case. Whatever a plugin does, the outcome is a check or a doubt."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from attrs import Factory, define, evolve

from ..calculation.chart import Chart
from ..calculation.formula import FormulaError
from ..calculation.sheet import Pad, Question, Sheet
from ..calculation.step import Calculation
from ..errors import InputError, describe
from ..input.case import Case
from ..plugin.criterion import Criterion, Finding, Inconclusive, NotApplicable
from ..plugin.kind import Component, Kind
from ..policy.check import Check

# A plugin that calls sys.exit(0) must not end the run with the status of a pass.
PLUGIN_FAILURES = (Exception, SystemExit)


@define
class Evaluation:
    """The sheets and the unjudged checks of one case."""

    root: Pad
    component: Component = Factory(lambda: Component(None))
    pads: list[Pad] = Factory(list)
    checks: list[Check] = Factory(list)
    doubts: list[str] = Factory(list)
    questions: list[Question] = Factory(list)

    def prepare(self, kind: Kind, case: Case[Any], supplier: str) -> bool:
        """Let the kind write its sheets, and seal them. False if it could not."""
        try:
            component = kind.prepare(case, Sheet(self.root))
            if not isinstance(component, Component) or any(
                load.sheet not in self.root.children for load in component.loads
            ):
                raise TypeError("prepare must return a Component, with load sheets made by sheet.child")
            self.component = component
        except InputError:
            raise
        except PLUGIN_FAILURES as error:
            self.doubts.append(f"The plugin {supplier} could not prepare the case: {describe(error)}.")
        self._keep(self.root, None)
        loads = {self.root.children[load.sheet].position: load.name for load in self.component.loads}
        for pad in self.pads:
            self._collect_questions(pad, loads.get(pad.position))
        return not self.doubts

    def run(self, criterion: Criterion, supplier: str, custom: Mapping[str, Any]) -> None:
        extra = (custom.get(criterion.custom),) if criterion.custom else ()
        if criterion.scope == "case" or not self.component.loads:
            self._check(criterion, supplier, None, self.root, (self.component.subject, *extra))
            return
        for load in self.component.loads:
            self._check(criterion, supplier, load.name, self.root.children[load.sheet], (load.subject, *extra))

    def _check(
        self, criterion: Criterion, supplier: str, load: str | None, parent: Pad, arguments: tuple[Any, ...]
    ) -> None:
        pad = parent.child(criterion.title, criterion.reference)
        sheet = Sheet(pad)
        try:
            outcome = self._outcome(criterion.evaluate(sheet, *arguments), criterion, sheet, load)
        except InputError:
            raise
        except PLUGIN_FAILURES as error:
            outcome = {"status": "error", "reason": f"This criterion, from {supplier}, failed ({describe(error)})."}
        self._collect_questions(pad, load)
        if criterion.follows and outcome.get("status") == "not-applicable":
            return  # It only accompanies another criterion, whose own check is listed.
        position = len(self.pads) if pad.steps or "factor" in outcome else None
        if position is not None or pad.warnings or pad.charts or pad.assumptions:
            self._keep(pad, parent.position)
        identity = criterion.id, load, criterion.title, criterion.basis, criterion.mode, criterion.reference, supplier
        self.checks.append(Check(*identity, calculation=position, **outcome))

    def _outcome(self, result: object, criterion: Criterion, sheet: Sheet, load: str | None) -> dict[str, Any]:
        if isinstance(result, NotApplicable | Inconclusive):
            status = "not-applicable" if isinstance(result, NotApplicable) else "inconclusive"
            return {"status": status, "reason": result.reason}
        if not isinstance(result, Finding):
            raise TypeError(f"it returned {result!r:.60}, not a Finding, NotApplicable or Inconclusive")
        factor = sheet.quantity(result.factor)
        if factor.unit:
            raise FormulaError(f"the factor {result.factor} is in {factor.unit}, and must be a pure number")
        own = tuple(each.name for each in self.component.loads) if load is None else (load,)
        return {
            "factor": factor.value,
            "values": {str(name): sheet[symbol] for name, symbol in result.values.items()},
            "symbols": {str(name): sheet.printed(symbol) for name, symbol in result.values.items()}
            | {"factor": sheet.printed(result.factor)},
            "out_of_range": result.out_of_range,
            "at_least": result.at_least,
            "at_most": sheet[result.at_most] if result.at_most else None,
            "covers": own if result.covers is None else tuple(map(str, result.covers)),
            "follows": result.follows or criterion.follows,
        }

    def _collect_questions(self, pad: Pad, load: str | None) -> None:
        """A question about one load names it, so that an answer for one cannot close another's."""
        for question in pad.questions:
            is_named = load is None or f"/{load}/" in f"{question.id}/"
            self.questions.append(question if is_named else evolve(question, id=f"{question.id}/{load}"))

    def _keep(self, pad: Pad, parent: int | None) -> None:
        pad.sealed, pad.position, pad.parent = True, len(self.pads), parent
        self.pads.append(pad)
        for child in pad.children.values():
            self._keep(child, pad.position)

    def calculations(self) -> tuple[Calculation, ...]:
        return tuple(Calculation(pad.title, pad.parent, tuple(pad.steps)) for pad in self.pads)

    def charts(self) -> Iterator[Chart]:
        for chart in chain(self.component.charts(), *(pad.charts for pad in self.pads)):
            if not isinstance(chart, Chart):
                raise TypeError(f"{chart!r:.60} is not a Chart")
            yield chart
