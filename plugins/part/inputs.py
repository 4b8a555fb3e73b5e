"""The tables of `kind = "part"`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from verifier import Cyclic, Problem, Quantity, frozen, key

from ..cycles.duty import RepeatedDuty
from .omissions import omissions

Family = Literal["steel", "aluminium", "grey-iron", "ductile-iron", "copper", "titanium"]
Surface = Literal["polished", "ground", "machined", "cold-drawn", "hot-rolled", "forged"]
ModelName = Literal["goodman", "soderberg", "gerber", "asme-elliptic", "morrow", "swt", "walker", "smith-dolan"]
Action = Literal["bending", "axial", "torsion"]


@frozen
class Material:
    name: str | None = key(
        "A library material, whose values the other keys override; or your own one's name", default=None
    )
    family: Family | None = key("The family of metal", default=None)
    source: str | None = key("Where the values come from, such as a certificate's number", default=None)
    ultimate_strength: Quantity | None = key(
        "Ultimate tensile strength", "MPa", above=0, usual=(50, 3000), default=None
    )
    yield_strength: Quantity | None = key("Yield strength", "MPa", above=0, usual=(15, 3000), default=None)
    compressive_strength: Quantity | None = key(
        "Ultimate compressive strength, for grey iron", "MPa", above=0, usual=(200, 2000), default=None
    )
    walker_exponent: Quantity | None = key("Walker's exponent γ", above=0, at_most=1, default=None)
    elastic_modulus: Quantity | None = key("Young's modulus", "GPa", above=0, usual=(40, 250), default=None)
    fatigue_strength_coefficient: Quantity | None = key("σ′f", "MPa", above=0, usual=(100, 5000), default=None)
    fatigue_strength_exponent: Quantity | None = key("b", above=-1, below=0, usual=(-0.25, -0.03), default=None)
    fatigue_ductility_coefficient: Quantity | None = key("ε′f", above=0, usual=(0.001, 5), default=None)
    fatigue_ductility_exponent: Quantity | None = key("c", above=-2, below=0, usual=(-1.2, -0.25), default=None)
    cyclic_strength_coefficient: Quantity | None = key("K′", "MPa", above=0, usual=(100, 5000), default=None)
    cyclic_hardening_exponent: Quantity | None = key("n′", at_least=0.01, below=1, usual=(0.03, 0.4), default=None)

    def problems(self) -> Iterator[Problem]:
        ultimate, yielding = self.ultimate_strength, self.yield_strength
        if ultimate and yielding and yielding.value > ultimate.value:
            mend = "Check whether the two are swapped, or in different units."
            yield Problem("yield_strength", "the yield strength is above the ultimate_strength", mend)

    @property
    def has_strengths(self) -> bool:
        return bool(self.ultimate_strength and (self.yield_strength or self.family == "grey-iron"))


@frozen
class Section:
    shape: Literal["round", "rectangle"] = key("The shape of the cross-section")
    diameter: Quantity | None = key(
        "Round: the diameter at the notch root", "mm", above=0, usual=(0.5, 3e3), default=None
    )
    bore: Quantity | None = key("Round: the inside diameter of a hollow bar", "mm", at_least=0, default=None)
    rotating: bool | None = key("Round: whether the bar turns under its bending load", default=None)
    width: Quantity | None = key("Rectangle: the side along the bending axis", "mm", above=0, default=None)
    height: Quantity | None = key(
        "Rectangle: the depth in bending, or a plate's thickness", "mm", above=0, default=None
    )

    def problems(self) -> Iterator[Problem]:
        if self.shape is None:
            return
        needed = ("diameter", "rotating") if self.shape == "round" else ("width", "height")
        for name in needed:
            if getattr(self, name) is None:
                yield Problem(name, f"a {self.shape} section needs this", f"Give {' and '.join(needed)}.")
        for name in ("width", "height") if self.shape == "round" else ("diameter", "bore", "rotating"):
            if getattr(self, name):
                yield Problem(name, f"a {self.shape} section does not take this", "Remove it, or change the shape.")
        if self.bore and self.diameter and self.bore.value >= self.diameter.value:
            yield Problem("bore", "the bore is not smaller than the diameter", "Check both.")


@frozen
class Notch:
    type: Literal["shoulder", "groove", "keyseat", "hole"] | None = key("A geometry to work Kt out for", default=None)
    major_diameter: Quantity | None = key("Shoulder or groove: the larger diameter", "mm", above=0, default=None)
    radius: Quantity | None = key("Radius at the notch root", "mm", above=0, default=None)
    hole_diameter: Quantity | None = key("Hole: its diameter", "mm", above=0, default=None)
    sensitivity: Quantity | None = key("Notch sensitivity q", at_least=0, at_most=1, default=None)
    kt_bending: Quantity | None = key("Kt in bending, in place of the geometry's", at_least=1, default=None)
    kt_axial: Quantity | None = key("Kt in tension", at_least=1, default=None)
    kt_torsion: Quantity | None = key("Kt in torsion", at_least=1, default=None)
    kf_bending: Quantity | None = key("Kf in bending, in place of Kt and q", at_least=1, default=None)
    kf_axial: Quantity | None = key("Kf in tension", at_least=1, default=None)
    kf_torsion: Quantity | None = key("Kf in torsion", at_least=1, default=None)

    def problems(self) -> Iterator[Problem]:
        if self.type == "hole" and not self.hole_diameter:
            yield Problem("hole_diameter", "a hole needs its diameter", 'Give it, like "10 mm".')
        if self.hole_diameter and self.type != "hole":
            yield Problem(
                "hole_diameter", "only a hole takes this", 'Add type = "hole", so that the net section is used.'
            )


@frozen
class Point:
    """One point of a measured S-N curve, written `[cycles, amplitude]`."""

    in_order = True

    cycles: Quantity = key("Cycles", above=0)
    amplitude: Quantity = key("Fully reversed stress amplitude", "MPa", above=0)


@frozen
class Endurance:
    surface: Surface | None = key("Surface finish, for ka", default=None)
    reliability: Quantity | None = key("Share of parts that must survive, for ke", at_least=0.5, below=1, default=None)
    temperature: Quantity | None = key("Service temperature, for kd", "K", above=0, usual=(200, 900), default=None)
    specimen_limit: Quantity | None = key("A polished specimen's endurance limit", "MPa", above=0, default=None)
    ka: Quantity | None = key("Surface factor", above=0, usual=(0.1, 1), default=None)
    kb: Quantity | None = key("Size factor", above=0, usual=(0.5, 1.12), default=None)
    kc: Quantity | None = key("Load factor", above=0, usual=(0.5, 1), default=None)
    kd: Quantity | None = key("Temperature factor", above=0, usual=(0.3, 1.03), default=None)
    ke: Quantity | None = key("Reliability factor", above=0, usual=(0.5, 1), default=None)
    k_misc: Quantity | None = key("Factor for other effects: corrosion, plating", above=0, usual=(0.1, 1), default=None)
    limit: Quantity | None = key("The part's endurance limit, fully corrected", "MPa", above=0, default=None)
    fraction: Quantity | None = key("Share f of the ultimate strength at 1000 cycles", above=0, at_most=1, default=None)
    points: tuple[Point, ...] = key("The part's own curve, as [cycles, amplitude] pairs, fully corrected", default=())
    curve: Literal["basquin"] | None = key("Use the material's σ′f (2N)^b as it stands", default=None)

    def problems(self) -> Iterator[Problem]:
        if len(ways := [name for name in ("limit", "points", "curve") if getattr(self, name)]) > 1:
            yield Problem(ways[1], f"{' and '.join(ways)} each set the strength", "Keep one.")
        points = self.falling_points
        if self.points and len(points) < 2:
            yield Problem("points", "a curve needs two points at different stresses", "Add one, or give a limit.")
        falls = all(earlier.amplitude.value > later.amplitude.value for earlier, later in pairwise(points))
        if not falls or any(earlier.cycles.value >= later.cycles.value for earlier, later in pairwise(self.points)):
            yield Problem("points", "these do not form a falling curve", "List rising cycles with falling amplitudes.")

    @property
    def falling_points(self) -> tuple[Point, ...]:
        """The points up to the knee, without any that only repeat the last amplitude."""
        points = self.points
        while len(points) > 1 and points[-1].amplitude.value == points[-2].amplitude.value:
            points = points[:-1]
        return points


@frozen
class Method:
    regime: Literal["stress-life", "strain-life"] | None = key(
        "strain-life replaces the stress-life criteria; it is the default only where a load is a strain", default=None
    )
    edition: Literal[10, 11] = key("Edition of Shigley for the surface and temperature fits", default=10)
    notch_sensitivity: Literal["neuber", "peterson"] = key("Formula for q", default="neuber")
    notch_on_mean: bool = key("Whether Kf multiplies the mean stress too", default=True)
    compressive_credit: bool = key("Lets a compressive mean help, in Morrow, SWT and Walker", default=False)
    pure_torsion: Literal["von-mises", "shear"] = key("How a case of torsion alone is treated", default="von-mises")
    damage_mean_stress: ModelName = key("The mean-stress model for the damage sum", default="goodman")
    below_knee: Literal["haibach", "original", "elementary"] = key(
        "How cycles below the limit count once any cycle exceeds it", default="haibach"
    )


# Each action can be given as a nominal stress or as the force that causes it.
ACTION_KEYS: dict[Action, tuple[str, str]] = {
    "bending": ("bending_stress", "bending_moment"),
    "axial": ("axial_stress", "axial_force"),
    "torsion": ("shear_stress", "torque"),
}


@frozen
class Load(RepeatedDuty):
    bending_stress: Cyclic | None = key("Nominal bending stress", "MPa", default=None)
    axial_stress: Cyclic | None = key("Nominal axial stress", "MPa", default=None)
    shear_stress: Cyclic | None = key("Nominal torsional shear stress", "MPa", default=None)
    bending_moment: Cyclic | None = key("Bending moment, as the material feels it", "N*mm", default=None)
    axial_force: Cyclic | None = key("Axial force; tension is positive", "N", default=None)
    torque: Cyclic | None = key("Torque", "N*mm", default=None)
    strain: Cyclic | None = key("Local strain at the notch root", default=None)
    turns_with_shaft: bool | None = key("The mean bending moment turns with the shaft, as unbalance does", default=None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for stress, force in ACTION_KEYS.values():
            if getattr(self, stress) and getattr(self, force):
                yield Problem(force, f"{stress} and {force} describe the same thing", "Keep one.")
        if self.strain and self.actions:
            yield Problem("strain", "a local strain already holds the effect of every force", "Give it alone.")
        if self.strain and max(-self.strain.minimum, self.strain.maximum) > 0.2:
            yield Problem("strain", "this is over 20 %", 'Write a strain as 0.004, "0.4 %" or "4000 microstrain".')
        if not self.actions and not self.strain:
            names = ", ".join(name for pair in ACTION_KEYS.values() for name in pair)
            yield Problem("", "this load has no stress or force", f"Give one of: {names}, strain.")

    @property
    def actions(self) -> dict[Action, Cyclic]:
        return {
            action: cyclic
            for action, (stress, force) in ACTION_KEYS.items()
            if (cyclic := getattr(self, stress) or getattr(self, force))
        }


@frozen
class PartInputs:
    material: Material = key("The material")
    section: Section | None = key("Needed for forces, moments and the size factor", default=None)
    notch: Notch | None = key("A stress raiser at the section", default=None)
    endurance: Endurance | None = key("The fatigue strength: an estimate, a limit or a curve", default=None)
    method: Method = key("Choices of method", default={})
    load: tuple[Load, ...] = key("The loads; each is checked on its own")

    key_problems = staticmethod(omissions)

    def problems(self) -> Iterator[Problem]:
        for load in self.load:
            yield from self._load_problems(load)

    @property
    def strain_life_only(self) -> bool:
        return self.method.regime == "strain-life" or any(load.strain for load in self.load)

    def _load_problems(self, load: Load) -> Iterator[Problem]:
        if load.strain and self.method.regime == "stress-life":
            yield Problem(load.strain.key, "a strain needs the strain-life method", "Remove method.regime.")
        elif self.strain_life_only and load.history:
            yield Problem(load.history.key, "strain-life does not take a history", "Use stress-life, or give blocks.")
        elif self.strain_life_only and not load.count:
            yield Problem(f"{load.place}.cycles", "strain-life knows no infinite life", "Give cycles.")
        if self.section and self.section.shape == "rectangle" and load.torque:
            yield Problem(load.torque.key, "torque on a rectangle is not covered", "Give its shear_stress instead.")
        moment = load.bending_moment
        fixed_in_space = self.section and self.section.rotating and not load.turns_with_shaft
        if fixed_in_space and moment and moment.history:
            fault = "on a rotating shaft every turn is a cycle, which a history of the moment does not show"
            yield Problem(
                moment.key, fault, "Only if it was measured on the turning shaft, set turns_with_shaft = true."
            )
        elif fixed_in_space and moment and moment.mean:
            yield Problem(
                moment.key,
                "a steady moment on a rotating shaft is a fully reversed stress, not a mean",
                "Give its peak as the amplitude. A weight, a belt or a gear force stays fixed; only if it turns with "
                "the shaft, as unbalance does, set turns_with_shaft = true.",
            )

    @property
    def acting(self) -> set[Action]:
        """The actions that some load really applies."""
        return {action for load in self.load for action, each in load.actions.items() if each.amplitude or each.mean}
