"""Worked by hand on the plain bar: Sut 600, Sy 400, Se 200, and 540 MPa at 1000 cycles."""

import math

import pytest
from helpers import bar, bending, refusal, run, value, warned, write

ROUND = {"shape": "round", "diameter": "20 mm", "rotating": False}
IRON = {"family": "grey-iron", "yield_strength": None, "compressive_strength": "1800 MPa"}
SLOPE = 3 / math.log10(2.7)


def mpa(amplitude, mean=0):
    return {"amplitude": f"{amplitude} MPa", "mean": f"{mean} MPa"}


def loaded(**components):
    return [{"name": "service", **components}]


def life(stress):
    return 1e3 * (540 / stress) ** SLOPE


@pytest.mark.parametrize(
    ("name", "factor", "reversed_stress"),
    [
        ("goodman", 1 / 0.6, 100 / 0.9),
        ("soderberg", 1 / 0.65, 100 / 0.85),
        ("gerber", 0.5 * 100 * 0.5 * (math.sqrt(1.16) - 1), 100 / 0.99),
        ("asme-elliptic", 1 / math.hypot(0.5, 0.15), 100 / math.sqrt(0.9775)),
        ("morrow", 1 / (0.5 + 60 / 945), 100 * 945 / 885),
        ("swt", 200 / math.sqrt(16000), math.sqrt(16000)),
        ("walker", 2 / 1.6**0.2382, 100 * 1.6**0.2382),
    ],
)
def test_mean_stress_models(name, factor, reversed_stress):
    check = run(bar()).check(name)
    assert (check.factor, check.values["reversed_stress"]) == pytest.approx((factor, reversed_stress))


@pytest.mark.parametrize(
    ("section", "load", "stress"),
    [
        (ROUND, {"bending_moment": {"amplitude": "100 Nm"}}, 400 / math.pi),
        (ROUND, {"torque": {"amplitude": "100 Nm"}}, math.sqrt(3) * 200 / math.pi),
        (ROUND, {"axial_force": {"amplitude": "10 kN"}}, 100 / math.pi),
        (ROUND | {"bore": "10 mm"}, {"bending_moment": {"amplitude": "100 Nm"}}, 400 / math.pi * 16 / 15),
        (ROUND | {"bore": "10 mm"}, {"torque": {"amplitude": "100 Nm"}}, math.sqrt(3) * 200 / math.pi * 16 / 15),
        (ROUND | {"bore": "10 mm"}, {"axial_force": {"amplitude": "10 kN"}}, 100 / math.pi * 4 / 3),
        ({"shape": "rectangle", "width": "30 mm", "height": "10 mm"}, {"bending_moment": {"amplitude": "50 Nm"}}, 100),
    ],
)
def test_stresses_from_forces(section, load, stress):
    assert value(run(bar(section=section, load=loaded(**load))), "sigma_a") == pytest.approx(stress)


def test_a_plate_with_a_hole_takes_the_net_section():
    section = {"shape": "rectangle", "width": "30 mm", "height": "10 mm"}
    notch = {"type": "hole", "hole_diameter": "10 mm", "kf_axial": 1}
    assert (
        value(run(bar(section=section, notch=notch, load=loaded(axial_force={"amplitude": "2 kN"}))), "sigma_a") == 10
    )


def test_the_axial_allowance_is_for_fatigue_and_not_for_yield():
    record = run(bar(load=loaded(bending_stress=mpa(20), axial_stress=mpa(85), shear_stress=mpa(10))))
    assert record.check("goodman").values["amplitude"] == pytest.approx(math.sqrt(120**2 + 300))
    assert record.check("langer").factor == pytest.approx(400 / math.sqrt(105**2 + 300))


@pytest.mark.parametrize(("section", "fatigue_mean", "yield_mean"), [(None, 0, 80), (ROUND, 20, 80)])
def test_with_a_section_a_mean_bending_stress_is_tensile_on_one_side(section, fatigue_mean, yield_mean):
    record = run(bar(section=section, load=loaded(bending_stress=mpa(10, -50), axial_stress=mpa(0, -30))))
    assert [record.check(name).values["mean"] for name in ("goodman", "langer")] == [fatigue_mean, yield_mean]


def test_yield_takes_the_side_where_the_means_add():
    record = run(bar(section=ROUND, load=loaded(bending_stress=mpa(10, 50), axial_stress=mpa(0, -30))))
    assert record.check("langer").factor == pytest.approx(400 / 90)


def test_compression_earns_credit_only_where_asked_and_only_in_three_models():
    plain, credited = (run(bar(load=[bending(100, -36)], method={"compressive_credit": on})) for on in (False, True))
    assert [plain.check(name).factor for name in ("goodman", "swt", "morrow", "walker")] == pytest.approx([2] * 4)
    assert [credited.check(name).factor for name in ("goodman", "swt", "morrow", "walker")] == pytest.approx(
        [2, 2.5, 1 / (0.5 - 36 / 945), 2 / 0.64**0.2382]
    )
    assert value(plain, "R") == pytest.approx(-136 / 64)


@pytest.mark.parametrize(("on_mean", "mean"), [(True, 120), (False, 60)])
def test_kf_on_the_mean(on_mean, mean):
    values = run(bar(notch={"kf_bending": 2}, method={"notch_on_mean": on_mean})).check("goodman").values
    assert (values["amplitude"], values["mean"]) == (200, mean)


def test_a_steady_moment_on_a_rotating_shaft_is_refused_unless_it_turns_with_it():
    section, moment = ROUND | {"rotating": True}, {"mean": "100 Nm"}
    assert "turns_with_shaft" in refusal(bar(section=section, load=loaded(bending_moment=moment)))
    assert run(bar(section=section, load=loaded(bending_moment=moment, turns_with_shaft=True))).verdict == "pass"
    assert warned(run(bar(section=section)), "rotating shaft")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"load": loaded(torque={"mean": "1 Nm"})}, "needs a section"),
        (
            {
                "section": {"shape": "rectangle", "width": "1 mm", "height": "1 mm"},
                "load": loaded(torque={"mean": "1 Nm"}),
            },
            "not covered",
        ),
        ({"section": ROUND, "load": loaded(torque={"mean": "1 Nm"}, shear_stress=mpa(1))}, "Keep one"),
        ({"section": {"shape": "round", "diameter": "20 mm"}}, "section.rotating"),
        ({"section": ROUND | {"bore": "20 mm"}}, "bore"),
        ({"section": ROUND | {"width": "20 mm"}}, "does not take"),
        ({"material": IRON, "method": {"damage_mean_stress": "gerber"}}, "damage_mean_stress"),
    ],
)
def test_what_cannot_be_calculated_is_refused(change, words):
    assert words in refusal(bar(**change))


def test_grey_iron_takes_its_own_criteria():
    record = run(bar(material=IRON, load=loaded(axial_stress=mpa(50, -350), shear_stress=mpa(100, -50))))
    applied = {check.criterion for check in record.checks if check.status != "not-applicable"}
    assert applied == {"goodman", "smith-dolan", "rupture"}
    assert record.check("rupture").values == pytest.approx({"tension": 150 * (math.sqrt(2) - 1), "compression": 450})
    assert record.check("rupture").factor == pytest.approx(4)


def test_smith_dolan_solves_its_equation():
    check = run(bar(material=IRON)).check("smith-dolan")
    assert check.factor * 0.5 == pytest.approx((1 - check.factor * 0.1) / (1 + check.factor * 0.1))
    assert check.values["reversed_stress"] == pytest.approx(100 * 1.1 / 0.9)


def test_rupture_in_bending_looks_at_both_sides():
    record = run(bar(material=IRON, section=ROUND, load=loaded(bending_stress=mpa(10, -100), axial_stress=mpa(0, -30))))
    assert record.check("rupture").values == {"tension": 80, "compression": 140}


def test_rupture_without_a_compressive_strength_cannot_fail_in_compression():
    record = run(bar(material=IRON | {"compressive_strength": None}, load=loaded(axial_stress=mpa(10, -590))))
    assert (record.check("rupture").factor, record.verdict) == (1, "inconclusive")


def test_morrow_and_walker_need_their_constants():
    record = run(
        bar(material={"family": "aluminium", "fatigue_strength_coefficient": "900 MPa"}, load=[bending(10, cycles=1e6)])
    )
    assert [record.check(name).status for name in ("morrow", "walker", "swt")] == ["not-applicable"] * 2 + ["pass"]


@pytest.mark.parametrize(
    ("rule", "below"),
    [("haibach", 1e7 / (1e6 * 2 ** (2 * SLOPE - 1))), ("elementary", 1e7 / life(100)), ("original", 0)],
)
def test_cycles_below_the_knee(rule, below):
    loads = [bending(300, name="high", cycles=1e4), bending(100, name="low", cycles=1e7)]
    damage = run(bar(load=loads, method={"below_knee": rule})).check("miner").values["damage"]
    assert damage == pytest.approx(1e4 / life(300) + below, rel=1e-9)


def test_no_damage_while_no_cycle_exceeds_the_limit():
    record = run(bar(load=[bending(200, name="a", cycles=1e12), bending(100, name="b")]))
    assert (record.check("miner").values["damage"], record.check("miner").status) == (0, "pass")


def test_the_damage_sum_uses_the_chosen_mean_stress_model():
    record = run(bar(load=[bending(200, 250, cycles=1e4)], method={"damage_mean_stress": "swt"}))
    assert record.check("miner").values["damage"] == pytest.approx(1e4 / life(300))


@pytest.mark.parametrize(("cycles", "status"), [(1e3, "inconclusive"), (1e6, "fail")])
def test_an_overload_ends_the_infinite_life_of_an_uncounted_load(cycles, status):
    check = run(bar(load=[bending(250, name="overload", cycles=cycles), bending(100, name="running")])).check("miner")
    assert check.status == status
    assert "Give cycles for 'running'" in check.out_of_range


def test_a_steady_load_needs_no_count():
    assert run(bar(load=[bending(250, name="overload", cycles=1e3), bending(0, 10, name="parked")])).verdict == "pass"


@pytest.mark.parametrize(
    ("cycles", "factor"),
    [(10**4.5 / 2, math.sqrt(540 * 200) / 100), (5, 5.4), (1e8, 2)],
    ids=["sloped", "capped", "limit"],
)
def test_the_load_factor_of_two_halves_is_that_of_the_whole(cycles, factor):
    loads = [bending(100, name=name, cycles=cycles) for name in "ab"]
    assert run(bar(load=loads)).check("miner-stress").factor == pytest.approx(factor, rel=1e-9)


def test_above_the_top_of_the_curve_a_damage_sum_cannot_pass():
    record = run(bar(load=[bending(560, cycles=10)]))
    assert (record.check("miner").status, record.check("goodman").status) == ("inconclusive", "fail")
    assert warned(record, "strain-life")


@pytest.mark.parametrize(
    ("change", "whole", "governing"),
    [
        ({"policy": "conservative"}, (150, 60), "miner-stress-soderberg"),
        ({"material": IRON}, (135, 0), "miner-stress"),
    ],
)
def test_splitting_a_load_escapes_neither_a_stricter_model_nor_a_stricter_factor(change, whole, governing):
    one = run(bar(load=[bending(*whole, cycles=2e5)], **change))
    two = run(bar(load=[bending(*whole, name=name, cycles=1e5) for name in "ab"], **change))
    assert (one.verdict, two.verdict, two.governing.criterion) == ("fail", "fail", governing)
    assert two.governing.margin == pytest.approx(one.governing.margin)


def test_a_zero_load_is_unbounded_and_pointed_out():
    record = run(bar(load=[bending(0)]), whole=True)
    assert (record.verdict, record.governing.factor) == ("pass", math.inf)
    assert warned(record, "is zero")


@pytest.mark.parametrize(("amplitude", "mean"), [(1e15, 0), (0, 1e15), (0, 600), (10, 700)])
def test_a_hopeless_load_fails_without_an_error(amplitude, mean):
    record = run(
        bar(load=[bending(amplitude, mean, name, cycles=1e5) for name in "ab"], policy="conservative"), whole=True
    )
    assert record.verdict == "fail"
    assert "error" not in {check.status for check in record.checks}


def test_a_milder_damage_model_does_not_restore_an_uncounted_loads_infinite_life():
    loads = [bending(170, 130, "overload", cycles=2000), bending(130, name="running")]
    assert (
        run(bar(material={"yield_strength": "500 MPa"}, load=loads, method={"damage_mean_stress": "gerber"})).verdict
        == "inconclusive"
    )


def test_miners_factor_is_the_inverse_of_the_damage():
    assert run(bar(load=[bending(300, cycles=1e4)])).check("miner").factor == pytest.approx(life(300) / 1e4)


@pytest.mark.parametrize(
    ("change", "half", "strength"),
    [
        ({}, 750, 540 / 1.5 ** (1 / SLOPE)),  # The damage is 1.5 at the top of the curve.
        ({}, 0.75e6, 200),  # It leaps from 0 to 1.5 at the limit.
        ({}, 0.45e6, 200 / 0.9 ** (1 / SLOPE)),
        ({"material": {"family": "aluminium"}}, 2.5e8, 200),
    ],
)
def test_the_load_factor_near_the_ends_of_its_range(change, half, strength):
    record = run(bar(load=[bending(100, name=name, cycles=half) for name in "ab"], **change))
    assert record.check("miner-stress").factor == pytest.approx(strength / 100, rel=1e-9)
    assert value(record, "D_n") == pytest.approx(0 if half == 0.75e6 else 1)


def test_the_damage_table_at_the_load_factor_counts_cycles_below_the_knee():
    record = run(bar(load=[bending(100, name="high", cycles=1e4), bending(50, name="low", cycles=5e6)]))
    assert value(record, "D_n") == pytest.approx(1)


def test_rupture_takes_kf_on_the_means_whatever_notch_on_mean_says():
    notch = {"kf_bending": 2, "kf_axial": 3, "kf_torsion": 4}
    load = loaded(bending_stress=mpa(5, 50), axial_stress=mpa(0, -10), shear_stress=mpa(0, -7.5))
    check = run(bar(material=IRON, section=ROUND, notch=notch, load=load, method={"notch_on_mean": False})).check(
        "rupture"
    )
    assert check.values == pytest.approx({"tension": 40 + 50, "compression": 70 + math.hypot(70, 30)})
    assert check.factor == pytest.approx(600 / 90)


@pytest.mark.parametrize(
    ("material", "section", "load"),
    [
        (IRON, ROUND, {"axial_stress": mpa(10, -1500)}),
        (IRON, None, {"bending_stress": mpa(10, -1500)}),
        (IRON | {"compressive_strength": None}, None, {"axial_stress": mpa(3.3, 500)}),
    ],
)
def test_a_rupture_factor_that_is_known_can_fail(material, section, load):
    check = run(bar(material=material, section=section, load=loaded(**load))).check("rupture")
    assert (check.factor, check.status) == (pytest.approx(1800 / 1510, rel=1e-3), "fail")


@pytest.mark.parametrize(
    ("load", "peak"), [({"bending_stress": mpa(10, -90)}, 100), ({"shear_stress": mpa(10, -90)}, 173.205)]
)
def test_yield_takes_the_size_of_a_negative_mean(load, peak):
    assert run(bar(load=loaded(**load))).check("langer").factor == pytest.approx(400 / peak, rel=1e-5)


def test_morrow_is_not_for_shear_taken_as_it_is():
    record = run(bar(load=loaded(shear_stress=mpa(50)), method={"pure_torsion": "shear"}))
    assert record.check("morrow").status == "not-applicable"


@pytest.mark.parametrize(
    ("load", "low"), [(bending(100, cycles=9000), True), (bending(450), True), (bending(100, cycles=1e4), False)]
)
def test_the_low_cycle_warning(load, low):
    assert warned(run(bar(load=[load])), "low-cycle") == low


def test_a_mean_stress_check_alone_vouches_for_a_counted_load(tmp_path):
    write(tmp_path / "p.toml", {"id": "p", "extends": "general", "advisory": ["miner"]})
    assert run(bar(policy="p.toml", load=[bending(100, cycles=1e5)]), folder=tmp_path).verdict == "pass"
