"""The Palmgren-Miner sum, written as a table that a checker can add up."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from verifier import Sheet, frozen

from .curve import Curve

if TYPE_CHECKING:
    from ..cycles.history import CountedHistory

REFERENCE = "Palmgren-Miner rule"
_LISTED_CYCLES = 10


@frozen(eq=False)
class Block:
    """`count` cycles at one stress on a curve. With a `history`, that many passes, and an array of its stresses."""

    label: str
    count: float
    stress: Any
    curve: Curve
    history: "CountedHistory | None" = None

    def damages(self) -> Any:
        """The damage of the block, or of each of its history's cycles over all passes."""
        if self.history is None:
            life = self.curve.life(self.stress)
            return self.count / life if life else math.inf
        damages = self.curve.damage_per_cycle(self.stress)
        damages *= self.history.cycles.counts
        damages *= self.count
        return damages

    def damage(self) -> float:
        return float(self.damages().sum() if self.history else self.damages())


@frozen
class Listed:
    """A row of the table: a block, or the cycle at `position` in its history."""

    block: Block
    label: str
    count: float
    stress: float
    position: int | None = None


@frozen
class Listing:
    """The rows of a damage table. `rest` is the damage of a history's cycles that are too many to list."""

    rows: tuple[Listed, ...]
    rest: tuple[str, float] | None


def list_damage(blocks: Iterable[Block], charts_on: Sheet | None = None) -> Listing:
    rows, others, rest = list[Listed](), 0, 0.0
    for block in blocks:
        if block.history is None:
            rows.append(Listed(block, block.label, block.count, block.stress))
            continue
        damages, counts = block.damages(), block.history.cycles.counts
        if charts_on and 0 < damages.sum() < math.inf:
            charts_on.chart(block.history.damage_chart(damages))
        picks = _largest(damages if damages.any() else block.stress)
        for pick, place in zip(picks, block.history.places(picks), strict=True):
            rows.append(
                Listed(block, f"{block.label}, {place}", block.count * counts[pick], float(block.stress[pick]), pick)
            )
        damages[picks] = 0
        others, rest = others + len(damages) - len(picks), rest + float(damages.sum())
    return Listing(tuple(rows), (f"The other {others} cycles", rest) if others else None)


def _largest(values: Any) -> list[int]:
    """The positions of the few largest values, largest first."""
    if len(values) <= _LISTED_CYCLES:
        return list((-values).argsort(kind="stable").tolist())
    # A sample's tenth largest is a floor for the whole's, and spares sorting millions.
    sample = values[:: max(len(values) // 10_000, 1)].copy()
    sample.sort()
    (above,) = (values >= sample[-_LISTED_CYCLES]).nonzero()
    return list(above[(-values[above]).argsort(kind="stable")[:_LISTED_CYCLES]].tolist())


def write_damage(sheet: Sheet, symbol: str, stress: str, listing: Listing, meaning: str = "Damage sum") -> float:
    """Put the damage on the sheet as `symbol`. `stress` heads the column of stresses."""
    rows, harmless = [], []
    for row in listing.rows:
        if branch := row.block.curve.branch_at(row.stress):
            rows.append((row.label, (row.count, row.stress, branch.cycles, branch.stress, branch.slope)))
        else:
            harmless.append((row.label, (row.count, row.stress, row.block.curve.limit)))
    if harmless:
        columns = {"n_i": "", stress: "MPa", "S_lim": "MPa"}
        sheet.table("Cycles that do no damage, each with the limit of its curve", columns, harmless, ref=REFERENCE)
    if not (rows or listing.rest):
        return sheet.lookup(symbol, 0, f"{meaning}: no cycle does damage", ref=REFERENCE)
    sheet.table(
        f"{meaning}. Each row lies on the branch through (N_b, S_b) with inverse slope m",
        {"n_i": "", stress: "MPa", "N_b": "", "S_b": "MPa", "m": ""},
        rows,
        {"N_i": f"N_b * (S_b / {stress}) ** m", "D_i": "n_i / N_i"},
        total=symbol,
        rest=listing.rest,
        ref=REFERENCE,
    )
    return sheet[symbol]


def lacks_count(uncounted: list[str]) -> str:
    """Why a damage sum cannot pass once the fatigue limit is exceeded, if some loads have no count."""
    if not uncounted:
        return ""
    names = ", ".join(map(repr, uncounted))
    return f"A cycle exceeds the fatigue limit, so no load can claim infinite life. Give cycles for {names}."
