"""The largest multiplier on a set of loads that keeps their damage within 1."""

import math
from collections.abc import Callable
from itertools import count

_TOLERANCE = 1e-10


def largest_within_one(damage: Callable[[float], float], ends: dict[float, float]) -> float:
    """`ends` holds the damage at a safe and at an unsafe multiplier.

    False position with the Anderson-Björck correction, in log-log, where damage is nearly straight.

    The damage jumps where a load crosses the limit, so the answer is always a point that was found to be safe. scipy's
    solvers do not say which side theirs lies on.
    """

    def excess(value: float) -> float:
        return math.log(min(max(value, 1e-300), 1e300))

    (safe, below), (unsafe, above) = sorted((math.log(scale), excess(value)) for scale, value in ends.items())
    for attempt in count():
        if unsafe - safe < _TOLERANCE:
            break
        trial = safe + (unsafe - safe) * (0.5 if attempt > 12 else -below / (above - below))
        trial = min(max(trial, safe + _TOLERANCE / 2), unsafe - _TOLERANCE / 2)
        if (found := excess(damage(math.exp(trial)))) > 0:
            unsafe, above, below = trial, found, below * (1 - found / above if found < above else 0.5)
        else:
            safe, below, above = trial, found, above * (1 - found / below if found > below else 0.5)
    return math.exp(safe)
