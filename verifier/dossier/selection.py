"""What a dossier prints of a long table of loads. The record keeps all of it."""

from functools import cached_property

from ..policy.check import Check
from ..record import wording
from ..record.model import Record
from ..values import frozen

# Up to this many rows are worked in full, and up to this many are listed.
MOST_WORKED, MOST_LISTED = 12, 200


@frozen
class LoadRow:
    name: str
    cells: dict[str, str]
    worst: Check | None


@frozen(eq=False)
class Selection:
    record: Record

    @cached_property
    def _cells(self) -> dict[str, dict[str, str]]:
        """What each load takes from a table, by key."""
        found: dict[str, dict[str, str]] = {}
        for each in self.record.inputs:
            load, _, key = each.key.removeprefix("load[").rpartition("].")
            if each.cell and each.key.startswith("load["):
                found.setdefault(load, {})[key] = each.typed
        return found

    @property
    def is_brief(self) -> bool:
        return len(self._cells) > MOST_WORKED

    @cached_property
    def checks(self) -> list[Check]:
        checks = wording.applicable(self.record)
        if not self.is_brief:
            return checks
        kept = set(map(id, wording.on_worst_loads(checks)))
        return [check for check in checks if id(check) in kept or check.load not in self._cells]

    @cached_property
    def left_out(self) -> set[str]:
        """The loads that are not worked."""
        return self._cells.keys() - {check.load for check in self.checks} if self.is_brief else set()

    def prints_input(self, key: str) -> bool:
        return key.removeprefix("load[").partition("].")[0] not in self.left_out

    @cached_property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(key for cells in self._cells.values() for key in cells))

    @cached_property
    def rows(self) -> list[LoadRow]:
        """Each load with its lowest binding check, in the table's order. Of very many, those with the lowest."""
        if not self.is_brief:
            return []
        worst: dict[str | None, Check] = {}
        for check in self.record.checks:
            if check.binding and check.margin is not None:
                worst[check.load] = min(worst.get(check.load, check), check, key=wording.standing)
        by_margin = sorted(self._cells, key=lambda load: wording.standing(worst[load]) if load in worst else 0)
        listed = set(by_margin[:MOST_LISTED])
        return [LoadRow(load, cells, worst.get(load)) for load, cells in self._cells.items() if load in listed]

    @property
    def unlisted(self) -> int:
        return len(self._cells) - len(self.rows)

    def capped(self, texts: list[str]) -> list[str]:
        if not self.is_brief or len(texts) <= MOST_LISTED:
            return texts
        return [*texts[:MOST_LISTED], f"{len(texts) - MOST_LISTED} more are in the attached record."]
