"""The tables of `kind = "bolt"`."""

from collections.abc import Iterator

from verifier import Cyclic, Problem, Quantity, frozen, key

from ..common.cycles.duty import Duty
from ..common.rules import one_of


@frozen
class Bolt:
    thread: str | None = key("An ISO or unified thread: M12, M12x1.25, 5/8-11, #10-24", default=None)
    stress_area: Quantity | None = key("Or: the tensile stress area", "mm^2", above=0, default=None)
    grade: str | None = key("A library grade, such as 10.9; the strengths below override it", default=None)
    proof_strength: Quantity | None = key("Proof strength", "MPa", above=0, usual=(150, 1600), default=None)
    ultimate_strength: Quantity | None = key(
        "Minimum tensile strength", "MPa", above=0, usual=(250, 2000), default=None
    )
    endurance_limit: Quantity | None = key(
        "Fully corrected, with the thread's Kf included", "MPa", above=0, usual=(20, 250), default=None
    )
    rolled: bool = key("Whether the thread is rolled; the grades' endurance limits assume so", default=True)

    def problems(self) -> Iterator[Problem]:
        yield from one_of(self, "thread", "stress_area")
        for name in ("proof_strength", "ultimate_strength", "endurance_limit"):
            if not (self.grade or getattr(self, name)):
                yield Problem(name, "this is missing", "Give it, or a grade.")
        if self.grade and not self.rolled and not self.endurance_limit:
            yield Problem("endurance_limit", "the grade's limit is for rolled threads", "Give this thread's own.")


@frozen
class Joint:
    preload: Quantity | None = key("The force in the tightened bolt", "N", above=0, default=None)
    preload_fraction: Quantity | None = key("Or: its share of the proof load", above=0, at_most=1, default=None)
    stiffness_ratio: Quantity = key("C, the bolt's share of the external force", above=0, below=1, usual=(0.05, 0.95))

    def problems(self) -> Iterator[Problem]:
        yield from one_of(self, "preload", "preload_fraction")


@frozen
class Load(Duty):
    force: Cyclic = key("External force per bolt; tension is positive", "N")


@frozen
class BoltInputs:
    bolt: Bolt = key("The bolt")
    joint: Joint = key("Preload and stiffness")
    load: tuple[Load, ...] = key("The loads; each is checked for infinite life, whatever its count")
