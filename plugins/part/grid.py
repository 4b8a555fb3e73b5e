"""Kt of a round shoulder or groove, from a grid of finite-element results.

ln(Kt − 1) is nearly straight in ln(h/r) and in ln(D/d − 1), so it is interpolated in those. It bends downwards in
both, so extrapolating beyond the grid errs on the high side.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache

from verifier import Sheet, frozen

from ..tables import table_beside
from .inputs import Action

REFERENCE = "Finite-element grid"


@frozen
class Row:
    """Kt against h/r, at one D/d."""

    ratio: float
    sharpnesses: tuple[float, ...]
    factors: tuple[float, ...]

    def formula(self, sharpness: float, symbol: str) -> str:
        """The line through the two points nearest to this h/r, which `symbol` names."""
        at = _interval(self.sharpnesses, sharpness)
        (blunt, sharp), (low, high) = self.sharpnesses[at : at + 2], self.factors[at : at + 2]
        return f"1 + ({low} - 1) * (({high} - 1) / ({low} - 1)) ** (ln({symbol} / {blunt}) / ln({sharp} / {blunt}))"


_BETWEEN_ROWS = "1 + ({0} - 1) * (({1} - 1) / ({0} - 1)) ** u"


@frozen
class Grid:
    """It is used for `low` ≤ h/r ≤ `high`."""

    low: float
    high: float
    rows: tuple[Row, ...]

    def write(self, sheet: Sheet, symbol: str, radius: str, meaning: str) -> float:
        tag, sharpness = symbol.removeprefix("K_t"), "y" + radius[1:]
        lower, upper = self._neighbours(sheet)
        if sharpness not in sheet:
            sheet.let(sharpness, f"h / {radius}", "Sharpness", ref="Definition")
        if "u" not in sheet:
            position = f"ln((D / d - 1) / ({lower.ratio} - 1)) / ln(({upper.ratio} - 1) / ({lower.ratio} - 1))"
            sheet.let("u", position, "Position between two rows of D/d", ref=REFERENCE)
        for number, row in enumerate((lower, upper), 1):
            is_inside = row.sharpnesses[0] <= round(sheet[sharpness], 9) <= row.sharpnesses[-1]
            how = f"Kt at D/d = {row.ratio}, {'between' if is_inside else 'beyond'} two points of h/r"
            sheet.let(f"K_{number}{tag}", row.formula(sheet[sharpness], sharpness), how, ref=REFERENCE)
        return sheet.let(symbol, _BETWEEN_ROWS.format(f"K_1{tag}", f"K_2{tag}"), meaning, ref=REFERENCE)

    def of_radius(self, sheet: Sheet) -> Callable[[float], float]:
        """The same as a function of the radius alone, for searching."""
        rows = self._neighbours(sheet)

        def kt(radius: float) -> float:
            sharpness = sheet["h"] / radius
            lower, upper = (sheet.evaluate(row.formula(sharpness, "y"), y=sharpness) for row in rows)
            return float(sheet.evaluate(_BETWEEN_ROWS.format("K_1", "K_2"), K_1=lower, K_2=upper))

        return kt

    def _neighbours(self, sheet: Sheet) -> tuple[Row, ...]:
        at = _interval([row.ratio for row in self.rows], sheet["D"] / sheet["d"])
        return self.rows[at : at + 2]


def _interval(points: Sequence[float], value: float) -> int:
    """The position of the first of the two points around a value, or of the two nearest to it."""
    return min(max(bisect_left(points, round(value, 9)) - 1, 0), len(points) - 2)


@cache
def grid(geometry: str, action: Action) -> Grid:
    tables = table_beside(__file__, "concentration.toml")
    rows = tuple(Row(row["ratio"], tuple(row["sharpness"]), tuple(row[action])) for row in tables[geometry])
    low, high = tables["sharpness"][geometry][action]
    return Grid(low, high, rows)
