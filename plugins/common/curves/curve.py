"""A piecewise S-N curve: straight branches in log-log."""

import math
from typing import Any

from verifier import Series, Sheet, frozen

# A life beyond 10^200 cycles is taken as unlimited, which keeps the power from overflowing.
_MOST_DECADES = 200


@frozen
class Branch:
    """N = cycles × (stress / S)^slope, up to `until` cycles. `symbols` name the first three on the sheet."""

    cycles: float
    stress: float
    slope: float
    until: float = math.inf
    symbols: tuple[str, str, str] = ("N_r", "S_r", "m")

    @classmethod
    def on(cls, sheet: Sheet, cycles: str, stress: str, slope: str, until: float = math.inf) -> "Branch":
        return cls(sheet[cycles], sheet[stress], sheet[slope], until, (cycles, stress, slope))

    def life(self, stress: float) -> float:
        return float(self.cycles * (self.stress / stress) ** self.slope)

    def damage(self, stresses: Any) -> Any:
        """1 / life for an array, worked in place since it may hold millions."""
        damages = stresses / self.stress
        damages **= self.slope
        damages /= self.cycles
        return damages

    def strength(self, cycles: float) -> float:
        return float(self.stress * (self.cycles / cycles) ** (1 / self.slope))


@frozen
class Curve:
    """Past its last branch the curve is flat. If `capped`, no more is credited than the first branch's stress.

    `limit_symbol` names the flat part's stress on the sheet.
    """

    branches: tuple[Branch, ...]
    capped: bool = False
    limit_symbol: str = ""

    @property
    def limit(self) -> float:
        """The stress that can be endured for ever; 0 if there is none."""
        return self.branches[-1].strength(self.branches[-1].until)

    @property
    def top(self) -> float:
        """The highest stress within the curve's range."""
        return self.branches[0].stress if self.capped else math.inf

    def branch_at(self, stress: float) -> Branch | None:
        """The branch on which a stress lies, or None if it does no damage."""
        for branch in self.branches:
            if exceeds(stress, branch.strength(branch.until)):
                return (
                    branch if branch.slope * (math.log10(branch.stress) - math.log10(stress)) < _MOST_DECADES else None
                )
        return None

    def life(self, stress: float) -> float:
        branch = self.branch_at(stress)
        return branch.life(stress) if branch else math.inf

    def damage_per_cycle(self, stresses: Any) -> Any:
        """1 / life for an array of stresses."""
        import numpy as np

        # Most cycles are small, so all start on the last branch, and the few larger ones are then done again.
        last = self.branches[-1]
        with np.errstate(over="ignore"):
            damages = last.damage(stresses)
            for branch in reversed(self.branches[:-1]):
                higher = np.flatnonzero(exceeds(stresses, branch.strength(branch.until)))
                damages[higher] = branch.damage(stresses.take(higher))
        if self.limit:
            damages[~exceeds(stresses, self.limit)] = 0
        return damages

    def strength(self, cycles: float) -> float:
        branch = next((branch for branch in self.branches if cycles <= branch.until), None)
        return min(branch.strength(cycles), self.top) if branch else self.limit

    def write_life(self, sheet: Sheet, symbol: str, stress: str, ref: str) -> float:
        """Put on the sheet the life at the stress that the symbol `stress` holds."""
        branch = self.branch_at(sheet[stress])
        if branch is None:
            return sheet.lookup(symbol, math.inf, "Life, within the limit", ref=ref)
        cycles, strength, slope = branch.symbols
        return sheet.let(symbol, f"{cycles} * ({strength} / {stress}) ** {slope}", "Life, in cycles", ref=ref, digits=3)

    def write_strength(self, sheet: Sheet, symbol: str, count: str, meaning: str, ref: str) -> float:
        """Put on the sheet the strength at the number of cycles that the symbol `count` holds."""
        first, last = self.branches[0], self.branches[-1]
        if self.capped and sheet[count] < first.cycles:
            return sheet.let(symbol, first.symbols[1], f"{meaning}: no more than the curve's top is credited", ref=ref)
        branch = next((branch for branch in self.branches if sheet[count] <= branch.until), last)
        cycles, strength, slope = branch.symbols
        if sheet[count] > last.until:
            return sheet.let(
                symbol, self.limit_symbol, f"{meaning}: the fatigue limit, since N_d is past the knee", ref=ref
            )
        return sheet.let(symbol, f"{strength} * ({cycles} / {count}) ** (1 / {slope})", meaning, ref=ref)

    def series(self, label: str, first: float, last: float, style: Any = "main") -> Series:
        """The curve from `first` to `last` cycles, for a chart."""
        corners = (self.branches[0].cycles, *(branch.until for branch in self.branches))
        cycles = sorted({first, last, *(corner for corner in corners if first < corner < last)})
        return Series(label, cycles, map(self.strength, cycles), style)


def exceeds(stress: Any, limit: float) -> Any:
    """Whether a stress is above a limit by more than rounding, so that the same stress in other units agrees."""
    return stress > limit * (1 + 1e-12)
