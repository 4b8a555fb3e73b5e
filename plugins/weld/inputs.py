"""The tables of `kind = "weld"`."""

from collections.abc import Iterator

from verifier import Cyclic, Problem, Quantity, frozen, key

from ..common.cycles.duty import RepeatedDuty


@frozen
class Detail:
    standard: str = key("aashto, aisc-360, en-1993-1-9, iiw, dnv-rp-c203, bs-7608, a company's own, or custom")
    edition: str | None = key("The standard's edition; the newest one covered if left out", default=None)
    category: str | None = key("The detail category, class or curve", default=None)
    shear_category: str | None = key("EN and IIW: the category for shear_stress", default=None)
    description: str | None = key("What the detail is, and why it has that category", default=None)
    environment: str | None = key("DNV: air or seawater-cp", default=None)
    thickness: Quantity | None = key("Plate thickness", "mm", above=0, usual=(1, 300), default=None)
    thickness_exponent: Quantity | None = key(
        "n in (25 mm / t)^n; 0 if the detail has none", at_least=0, at_most=1, default=None
    )
    gamma_mf: Quantity | None = key("Partial factor on fatigue strength", at_least=1, default=None)
    gamma_ff: Quantity | None = key("Partial factor on the stress range; 1 if left out", at_least=1, default=None)
    allowed_damage: Quantity | None = key("The Miner sum allowed; 1 if left out", above=0, at_most=1, default=None)
    design_fatigue_factor: Quantity | None = key("A factor on the number of cycles", at_least=1, default=None)
    proportional: bool | None = key(
        "IIW: whether normal and shear stress keep one ratio, in phase; taken so if left out", default=None
    )
    reference_range: Quantity | None = key("Custom curve: a stress range on it", "MPa", above=0, default=None)
    reference_cycles: Quantity | None = key("Custom curve: the cycles at that range", above=0, default=None)
    slope: Quantity | None = key("Custom curve: its inverse slope m", at_least=1, at_most=50, default=None)
    knee_cycles: Quantity | None = key("Custom curve: where it bends, or goes flat", above=0, default=None)
    slope_after_knee: Quantity | None = key("Custom curve: m past the knee", at_least=1, at_most=100, default=None)
    cutoff_cycles: Quantity | None = key("Custom curve: where damage ends", above=0, default=None)


@frozen
class Material:
    yield_strength: Quantity = key("Yield strength, for the limit on peak stress", "MPa", above=0, usual=(100, 1400))


@frozen
class Traffic:
    trucks_per_day: Quantity = key("Trucks a day in a single lane", above=0)
    years: Quantity = key("Design life in years", above=0, default=75)
    cycles_per_truck: Quantity = key("Stress cycles for each truck", above=0, default=1)


@frozen
class Load(RepeatedDuty):
    stress: Cyclic | None = key("Nominal normal stress, unfactored", "MPa", default=None)
    shear_stress: Cyclic | None = key("Nominal shear stress, unfactored", "MPa", default=None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if not self.cyclics:
            yield Problem("", "this load has no stress", "Give stress or shear_stress.")


@frozen
class WeldInputs:
    detail: Detail = key("The detail and its standard")
    material: Material | None = key("The parent metal", default=None)
    traffic: Traffic | None = key("Gives the cycles of every load that has none of its own", default=None)
    load: tuple[Load, ...] = key("The loads")
