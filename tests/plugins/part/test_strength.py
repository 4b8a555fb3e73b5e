"""Expected values are tabulated in Shigley, or worked by hand from its fits."""

import math

import pytest
from helpers import bar, bending, changed, refusal, run, value, warned

ROUND = {"shape": "round", "diameter": "32 mm", "rotating": True}
ESTIMATED = bar(
    material={"ultimate_strength": "700 MPa"},
    section=ROUND,
    endurance={"limit": None, "fraction": None, "surface": "machined", "reliability": "50 %"},
)
ALUMINIUM = {"family": "aluminium", "ultimate_strength": "300 MPa", "yield_strength": "250 MPa"}
COUNTED = [bending(10, cycles=5e8)]
AXIAL = [{"name": "a", "axial_stress": {"amplitude": "50 MPa"}}]
TWIST = [{"name": "t", "shear_stress": {"amplitude": "50 MPa", "mean": "-40 MPa"}}]
NO_MATERIAL = {"family": None, "ultimate_strength": None, "yield_strength": None}


@pytest.mark.parametrize(
    ("symbol", "change", "expected"),
    [
        ("k_a", {}, 0.795),
        ("k_a", {"endurance": {"surface": "cold-drawn"}}, 0.795),
        ("k_a", {"endurance": {"surface": "ground"}}, 0.9054),
        ("k_a", {"endurance": {"surface": "hot-rolled"}}, 0.5229),
        ("k_a", {"endurance": {"surface": "forged"}}, 0.4015),
        ("k_a", {"endurance": {"surface": "polished"}}, 1),
        ("k_a", {"method": {"edition": 11}}, 0.7337),
        ("k_a", {"method": {"edition": 11}, "endurance": {"surface": "hot-rolled"}}, 0.5461),
        ("k_a", {"method": {"edition": 11}, "endurance": {"surface": "forged"}}, 0.3828),
        ("k_a", {"material": {"ultimate_strength": "250 MPa", "yield_strength": "150 MPa"}}, 1),
        ("k_b", {}, 0.856),
        ("k_b", {"section": {"diameter": "100 mm"}}, 0.7328),
        ("k_b", {"section": {"diameter": "2 mm"}}, 1),
        ("k_b", {"section": {"rotating": False}}, 0.9519),
        ("k_b", {"section": {"rotating": False}, "load": TWIST}, 0.856),
        (
            "k_b",
            {
                "section": {
                    "shape": "rectangle",
                    "width": "40 mm",
                    "height": "10 mm",
                    "diameter": None,
                    "rotating": None,
                }
            },
            0.9207,
        ),
        ("k_b", {"load": AXIAL}, 1),
        ("k_c", {"load": AXIAL}, 0.85),
        ("k_c", {"load": [*AXIAL, bending(1)]}, 1),
        ("k_c", {"load": TWIST}, 1),
        ("k_c", {"load": TWIST, "method": {"pure_torsion": "shear"}}, 0.59),
        ("k_d", {"endurance": {"temperature": "20 °C"}}, 1),
        ("k_d", {"endurance": {"temperature": "450 degF"}}, 1.007),
        ("k_d", {"endurance": {"temperature": "1000 degF"}, "method": {"edition": 11}}, 0.70),
        ("k_e", {"endurance": {"reliability": "90 %"}}, 0.897),
        ("k_e", {"endurance": {"reliability": "99 %"}}, 0.814),
        ("k_e", {"endurance": {"reliability": 0.9999}}, 0.702),
        ("S_e", {"endurance": {"k_misc": 0.5, "ka": 0.8, "kb": 1, "kd": 0.9}}, 126),
        ("S_e_prime", {"material": {"ultimate_strength": "1600 MPa"}}, 700),
        ("S_e_prime", {"material": {"family": "ductile-iron"}}, 160),
        ("S_e_prime", {"material": ALUMINIUM, "load": COUNTED}, 120),
        ("S_e_prime", {"material": ALUMINIUM | {"family": "copper"}, "load": COUNTED}, 100),
        ("f", {}, 0.8465),
        ("f", {"material": {"ultimate_strength": "450 MPa"}}, 0.9),
        ("f", {"material": {"ultimate_strength": "1500 MPa"}}, 0.77),
        ("gamma", {}, 0.7418),
        ("sigma_f_prime", {}, 1045),
    ],
)
def test_estimates(symbol, change, expected):
    assert value(run(changed(ESTIMATED, **change)), symbol) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"endurance": {"surface": None}}, "endurance.surface"),
        ({"endurance": {"reliability": None}}, "endurance.reliability"),
        ({"endurance": None}, "fatigue strength is missing"),
        ({"section": None}, "give kb"),
        ({"section": {"diameter": "255 mm"}}, "Give kb"),
        ({"endurance": {"temperature": "1001 degF"}}, "Give kd"),
        ({"endurance": {"temperature": "100 degC"}, "material": ALUMINIUM, "load": COUNTED}, "Give kd"),
        ({"material": {"family": "titanium"}}, "specimen_limit or limit"),
        ({"material": ALUMINIUM}, "load[service].cycles"),
        ({"endurance": {"kc": 0.59}, "load": TWIST}, "twice"),
        ({"endurance": {"limit": "650 MPa"}}, "not below the strength at 1000 cycles"),
        ({"endurance": {"curve": "basquin"}}, "fatigue_strength_exponent"),
        ({"endurance": {"limit": "200 MPa", "curve": "basquin"}}, "Keep one"),
        ({"endurance": {"points": [[1e3, "200 MPa"], [1e6, "300 MPa"]]}}, "falling"),
        ({"endurance": {"points": [[1e6, "300 MPa"], [1e3, "200 MPa"]]}}, "falling"),
        ({"endurance": {"points": [[1e6, "300 MPa"]]}}, "two points"),
        ({"endurance": {"points": [1e6, "300 MPa"]}}, "[cycles, amplitude]"),
        ({"material": {"name": "AISI 1045", "yield_strength": None}}, "Did you mean 'AISI 1045 HR' or 'AISI 1045 CD'"),
        ({"material": {"name": "7075-T6"}}, "is aluminium"),
        ({"material": NO_MATERIAL | {"name": "AISI 1045 CD", "ultimate_strength": "500 MPa"}}, "above the ultimate"),
    ],
)
def test_what_no_fit_covers_is_refused(change, words):
    assert words in refusal(changed(ESTIMATED, **change))


@pytest.mark.parametrize(("cycles", "strength"), [(10, 540), (1e3, 540), (10**4.5, math.sqrt(540 * 200)), (1e9, 200)])
def test_the_strength_at_a_count_lies_on_the_line_between_cap_and_limit(cycles, strength):
    assert run(bar(load=[bending(100, cycles=cycles)])).check("goodman").factor == pytest.approx(strength / 100)


def test_the_line_of_aluminium_runs_on_past_its_last_point():
    case = bar(material=ALUMINIUM, endurance={"limit": "90 MPa"}, load=[bending(10, cycles=5e8 * 5e5)])
    assert value(run(case), "S_f") == pytest.approx(30)  # 270, 90, 30 at equal steps in log N


@pytest.mark.parametrize(
    ("family", "cycles", "strength"),
    [("steel", 1e2, 400), ("steel", 1e4, 200), ("steel", 1e9, 80), ("aluminium", 1e9, 64)],
)
def test_measured_points(family, cycles, strength):
    points = [[1e3, "400 MPa"], [1e5, "100 MPa"], [1e7, "80 MPa"]]
    case = bar(material={"family": family}, endurance={"limit": None, "fraction": None, "points": points})
    assert value(run(changed(case, load=[bending(10, cycles=cycles)])), "S_f") == pytest.approx(strength)


def test_torsion_taken_as_shear_uses_the_shear_strengths():
    record = run(bar(load=TWIST, method={"pure_torsion": "shear"}, endurance={"limit": "120 MPa"}))
    assert record.check("goodman").factor == pytest.approx(1 / (50 / 120 + 40 / 402))
    assert record.check("langer").factor == pytest.approx(230.8 / 90)
    assert value(record, "S_1") == pytest.approx(0.9 * 402)


def test_a_library_material_is_marked_and_an_override_is_visible():
    record = run(changed(ESTIMATED, material=NO_MATERIAL | {"name": "aisi 1018 hr", "yield_strength": "250 MPa"}))
    assert (value(record, "S_ut"), value(record, "S_y")) == (400, 250)
    assert warned(record, "not a certificate's")
    assert warned(record, "overrides the library's 220")
    assert not warned(record, "thicker")
    assert warned(
        run(changed(ESTIMATED, material=NO_MATERIAL | {"name": "1018 HR"}, section={"diameter": "80 mm"})), "thicker"
    )


def test_the_library_limit_of_grey_iron_already_holds_surface_and_size():
    case = changed(ESTIMATED, material=NO_MATERIAL | {"name": "gray iron 30"}, load=AXIAL, endurance={"surface": None})
    assert value(run(case), "S_e") == pytest.approx(12.6 * 6.894757)  # Shigley, example 6-13


def test_a_lowered_ultimate_strength_does_not_keep_the_library_limit():
    material = NO_MATERIAL | {"name": "7075-T6", "ultimate_strength": "300 MPa", "yield_strength": "250 MPa"}
    assert value(run(changed(ESTIMATED, material=material, load=COUNTED)), "S_e_prime") == 120


def test_a_flat_end_gives_aluminium_no_endurance_limit():
    endurance = {"limit": None, "fraction": None, "points": [[1e4, "200 MPa"], [1e6, "100 MPa"], [2e6, "100 MPa"]]}
    case = bar(material=ALUMINIUM, endurance=endurance)
    assert "no endurance limit" in refusal(case)
    assert value(run(changed(case, load=[bending(10, cycles=1e8)])), "S_f") == pytest.approx(50)


def test_a_load_factor_given_against_the_method_is_pointed_out():
    assert warned(
        run(changed(ESTIMATED, endurance={"kc": 1}, method={"pure_torsion": "shear"}, load=TWIST)), "nothing lowers"
    )
    assert warned(run(changed(ESTIMATED, endurance={"kc": 0.85}, load=[*AXIAL, bending(1)])), "twice")
