"""A part's loads as one mean-stress model sees them, scaled by any multiplier."""

import math
from functools import cached_property
from typing import Any

from attrs import evolve

from verifier import frozen

from ...common.curves.curve import Branch, Curve, exceeds
from ...common.curves.miner import Block, lacks_count
from ...common.curves.multiplier import largest_within_one
from ..state import LoadedPart, PartLoad
from .mean_stress import ABOVE_THE_CURVE
from .models import Model


@frozen
class Spectrum:
    loaded: LoadedPart
    curve: Curve
    model: Model

    @property
    def counted(self) -> list[PartLoad]:
        return [load for load in self.loaded.loads if load.count is not None]

    @cached_property
    def extended_curve(self) -> Curve:
        """The curve on which cycles count once any of them has exceeded the fatigue limit."""
        curve, rule = self.curve, self.loaded.part.method.below_knee
        if not curve.limit or rule == "original":
            return curve
        last = curve.branches[-1]
        slope = max(2 * last.slope - 1, last.slope) if rule == "haibach" else last.slope
        return evolve(curve, branches=(*curve.branches, Branch(last.until, curve.limit, slope)))

    def stresses(self, load: PartLoad, cycles: Any = None) -> tuple[Any, Any]:
        """The load's amplitude and mean; or those of the `cycles` picked from its history."""
        mean = self.model.mean_on(load.sheet)
        if load.history and cycles is not None:
            return load.history.amplitudes[cycles], load.history.means[mean][cycles]
        return load.sheet["sigma_a"], load.sheet[mean]

    def _worst_cycles(self, load: PartLoad) -> list[tuple[Any, Any]]:
        """The cycles among which the worst must be, by any model and at any multiplier."""
        front = load.history.fronts[self.model.mean_on(load.sheet)] if load.history else ()
        return [self.stresses(load), *([self.stresses(load, front)] if len(front) else [])]

    def worst_stress(self, load: PartLoad, scale: float = 1.0) -> float:
        found = (self.model.reversed_stress(load.sheet, scale * a, scale * m) for a, m in self._worst_cycles(load))
        return max(each if isinstance(each, float) else float(each.max()) for each in found)

    def _scale_to(self, strength: float) -> float:
        """The multiplier at which the worst counted cycle reaches a strength."""
        found = (
            load.sheet.evaluate(self.model.factor, S_f=strength, sigma_a=amplitude, sigma_m=mean)
            for load in self.counted
            for amplitude, mean in self._worst_cycles(load)
        )
        return min(each if isinstance(each, float) else float(each.min()) for each in found)

    def blocks(self, curve: Curve, scale: float = 1.0) -> list[Block]:
        blocks = []
        for load in self.counted:
            amplitude, mean = self.stresses(load, slice(None))
            stress = self.model.reversed_stress(load.sheet, scale * amplitude, scale * mean)
            blocks.append(
                Block(load.name, load.count or 0, stress, curve, load.history.counted if load.history else None)
            )
        return blocks

    def damage(self, scale: float) -> float:
        """The damage at a multiplier at which some cycle exceeds the fatigue limit."""
        return sum(block.damage() for block in self.blocks(self.extended_curve, scale))

    @property
    def exceeds_limit(self) -> bool:
        return any(exceeds(self.worst_stress(load), self.curve.limit) for load in self.loaded.loads)

    def doubt(self) -> str:
        """Why the damage at the loads as given can fail and cannot pass."""
        if any(exceeds(self.worst_stress(load), self.curve.top) for load in self.counted):
            return ABOVE_THE_CURVE
        return self.lost_claim()

    def lost_claim(self) -> str:
        cycling = [load.name for load in self.loaded.loads if load.count is None and load.sheet["sigma_a"]]
        return lacks_count(cycling) if self.exceeds_limit else ""

    def largest_scale(self) -> tuple[float, str]:
        """The largest multiplier on all counted loads that keeps the damage within 1, and what sets it."""
        # A hair inside the top, since a mean stress alone meets the model's line exactly at its ceiling.
        highest = self._scale_to(self.curve.top) * (1 - 1e-12)
        if math.isinf(highest) or (at_top := self.damage(highest)) <= 1:
            return highest, "the worst cycle reaches the top of the S-N curve before the damage reaches 1"
        limit = self.curve.limit
        lowest = self._scale_to(limit) if limit else highest * 1e-12
        if (at_limit := self.damage(lowest * (1 + 1e-11))) >= 1:
            return lowest, "the worst cycle reaches the fatigue limit, past which the damage at once exceeds 1"
        root = largest_within_one(self.damage, {lowest: at_limit, highest: at_top})
        return root, "the largest that keeps the damage sum within 1, by false position"
