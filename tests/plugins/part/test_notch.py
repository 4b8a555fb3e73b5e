"""Kt is held to finite-element results, and between them to Tipton's and Rolovic's published fits."""

import csv
import math
from itertools import pairwise, product
from pathlib import Path

import pytest
from helpers import bar, changed, refusal, run, value

KEYS = {"b": "bending_stress", "a": "axial_stress", "s": "shear_stress"}
OLD = ("kt-shoulder-groove",)
GRID = list(csv.DictReader(Path(__file__).with_name("notches.csv").read_text(encoding="utf-8").splitlines()))
COLUMNS = {"a": "round tension", "b": "round bending", "s": "round torsion"}
PLATE = {"shape": "rectangle", "width": "50 mm", "height": "10 mm", "diameter": None, "rotating": None}


def notched(letter, **notch):
    return bar(
        section={"shape": "round", "diameter": "32 mm", "rotating": False},
        notch=notch,
        load=[{"name": "x", KEYS[letter]: {"amplitude": "50 MPa"}}],
    )


def stepped(letter, geometry, radius, major=40, **more):
    return notched(letter, type=geometry, major_diameter=f"{major} mm", radius=f"{radius} mm", **more)


def kt(letter, geometry, ratio, sharpness):
    case = stepped(letter, geometry, 16 * (ratio - 1) / sharpness, 32 * ratio)
    return value(run(case), f"K_t{letter}")


@pytest.mark.parametrize(("geometry", "letter"), list(product(("shoulder", "groove"), "abs")))
def test_every_built_in_kt_is_the_grids(geometry, letter):
    points = [row for row in GRID if row["shape"] == geometry]
    found = [kt(letter, geometry, float(row["D/d"]), float(row["h/r"])) for row in points]
    assert len(points) == 54
    assert found == pytest.approx([float(row[COLUMNS[letter]]) for row in points], rel=1e-9)


def published(letter, q, rho):
    if letter == "b":
        under = (-0.14 - 0.363 * q**2 + 0.503 * q**4) / (1 - 2.39 * q**2 + 3.368 * q**4)
        return 0.632 + 0.377 * q**-4.4 + rho**-0.5 * math.sqrt(under)
    under = (0.002 - 0.125 * q**2 + 0.123 * q**4) / (1 - 2.75 * q**2 + 2.55 * q**4)
    return 0.78 + 0.2 * q**-10 + rho**-0.46 * math.sqrt(under)


@pytest.mark.parametrize("letter", "bs")
def test_between_the_grids_points_a_shoulder_agrees_with_the_published_fits(letter):
    for ratio, sharpness in product((1.03, 1.07, 1.15, 1.26, 1.41, 1.7, 2.4), (0.35, 0.7, 1.4, 3, 5.5, 8.5, 12, 17)):
        if 0.0025 <= (rho := (ratio - 1) / 2 / sharpness) <= 0.25:
            assert 0.97 <= kt(letter, "shoulder", ratio, sharpness) / published(letter, ratio, rho) <= 1.1


@pytest.mark.parametrize(("ratio", "sharpness"), [(1.01, 2), (1.09, 100), (2, 400), (4, 20), (6, 20)])
def test_beyond_the_grid_kt_is_no_lower_than_the_published_fit_less_its_own_error(ratio, sharpness):
    assert kt("s", "shoulder", ratio, sharpness) >= 0.986 * published("s", ratio, (ratio - 1) / 2 / sharpness)


@pytest.mark.parametrize(("geometry", "letter"), list(product(("shoulder", "groove"), "abs")))
def test_kt_rises_with_sharpness_over_all_that_the_first_release_accepted(geometry, letter):
    sharpest = 50 if geometry == "groove" else 400 if letter == "s" else 20
    for ratio in 1.001, 1.09, 2, 10:
        factors = [kt(letter, geometry, ratio, sharpness) for sharpness in (0.1, 0.5, 3, 12, sharpest)]
        assert 1 < factors[0] < factors[1] < factors[2] < factors[3] < factors[4]


@pytest.mark.parametrize(
    ("geometry", "letter", "radius", "coefficients"),
    [
        ("shoulder", "a", 4, (1.984, -2.063, 1.931, -0.855)),
        ("shoulder", "a", 1, (2.832, -2.649, 1.886, -1.073)),
        ("shoulder", "b", 4, (2.022, -2.468, 2.091, -0.648)),
        ("shoulder", "b", 1, (2.864, -2.917, 1.163, -0.099)),
        ("shoulder", "s", 4, (1.613, -1.853, 2.052, -0.804)),
        ("groove", "a", 4, (3.004, -5.963, 6.825, -2.893)),
        ("groove", "a", 1, (4.979, -8.851, 7.998, -3.154)),
        ("groove", "b", 4, (3.032, -7.431, 10.390, -5.009)),
        ("groove", "b", 1, (4.817, -11.669, 14.531, -6.773)),
        ("groove", "s", 4, (2.000, -3.555, 4.898, -2.365)),
        ("groove", "s", 1, (3.009, -5.974, 7.428, -3.500)),
    ],
)
def test_the_erratum_keeps_pilkeys_fits(geometry, letter, radius, coefficients):
    """By hand from his coefficients, at h/r = 1 or 4 and x = 0.2."""
    expected = sum(c * 0.2**power for power, c in enumerate(coefficients))
    assert value(run(stepped(letter, geometry, radius), undone=OLD), f"K_t{letter}") == pytest.approx(expected)


def test_the_erratum_keeps_nortons_fit_for_a_sharp_shoulder_in_torsion():
    record = run(stepped("s", "shoulder", 0.32, major=38.4), undone=OLD)
    assert value(record, "K_ts") == pytest.approx(0.83425 * 0.01**-0.21649)
    halfway = run(stepped("s", "shoulder", 0.32, major=32 * 1.265), undone=OLD)
    assert value(halfway, "K_ts") == pytest.approx(0.84161 * 0.01**-0.22405)


@pytest.mark.parametrize(
    ("letter", "geometry", "major", "radii", "method", "undone"),
    [
        ("s", "shoulder", 35.2, (0.4, 0.35, 0.3, 0.25), "neuber", OLD),  # Kt is held level here while q falls.
        ("b", "groove", 40, (2.0, 1.99, 1.95), "neuber", OLD),  # The two fits meet with a step down.
        ("b", "groove", 34, (0.3, 0.15, 0.08, 0.03), "peterson", ()),  # q falls faster than Kt rises.
    ],
)
def test_where_the_fits_would_reward_a_sharper_notch_kf_is_held(letter, geometry, major, radii, method, undone):
    cases = [changed(stepped(letter, geometry, r, major), method={"notch_sensitivity": method}) for r in radii]
    records = [run(case, undone=undone) for case in cases]
    assert all(a <= b * (1 + 1e-9) for a, b in pairwise(value(record, f"K_f{letter}") for record in records[1:]))
    last, q = records[-1], "q_s" if letter == "s" else "q_n"
    unheld = 1 + value(last, q) * (value(last, f"K_t{letter}") - 1)
    assert unheld < value(records[0], f"K_f{letter}") <= value(last, f"K_f{letter}") * (1 + 1e-9)


@pytest.mark.parametrize(
    ("letter", "notch", "change", "kf"),
    [
        ("b", {"kt_bending": 2, "radius": "1 mm"}, {}, 1 + 1 / 1.377224),
        ("s", {"kt_torsion": 2, "radius": "4 mm"}, {}, 1 + 1 / 1.143012),
        ("b", {"kt_bending": 2, "radius": "1 mm"}, {"method": {"notch_sensitivity": "peterson"}}, 1 + 1 / 1.23600),
        ("s", {"kt_torsion": 2, "radius": "1 mm"}, {"method": {"notch_sensitivity": "peterson"}}, 1 + 1 / 1.14160),
        ("s", {"kt_torsion": 2, "radius": "1 mm"}, {"material": {"ultimate_strength": "1650 MPa"}}, 2),
        ("b", {"kt_bending": 2, "radius": "1 mm"}, {"material": {"family": "ductile-iron"}}, 2),
        ("b", {"kt_bending": 2, "radius": "1 mm", "sensitivity": 0.5}, {}, 1.5),
        ("b", {"kt_bending": 2}, {}, 2),
        ("b", {"kt_bending": 2}, {"material": {"family": "grey-iron"}}, 1.2),
        ("b", {"type": "keyseat"}, {}, 2.14),
        ("s", {"type": "keyseat"}, {}, 3),
        ("b", {"type": "keyseat", "kf_bending": 1.6}, {}, 1.6),
        ("a", {"type": "hole", "hole_diameter": "10 mm", "sensitivity": 1}, {"section": PLATE}, 2.506464),
    ],
)
def test_notch_factors(letter, notch, change, kf):
    assert value(run(changed(notched(letter, **notch), **change)), f"K_f{letter}") == pytest.approx(kf, rel=1e-4)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (notched("s", kt_bending=2), "no factor for the torsion load"),
        (stepped("b", "shoulder", 0.1), "kt_bending"),
        (stepped("b", "groove", 50), "kt_bending"),
        (stepped("b", "shoulder", 1, major=32), "not larger"),
        (notched("b", type="shoulder"), "major_diameter and radius"),
        (notched("a", type="keyseat"), "kt_axial"),
        (notched("b", type="keyseat", radius="0.2 mm"), "sharper"),
        (notched("b", type="hole", hole_diameter="5 mm"), "kt_bending"),
        (changed(notched("b", type="hole", hole_diameter="5 mm"), section=PLATE), "only for tension"),
        (changed(notched("a", type="hole", hole_diameter="50 mm"), section=PLATE), "as wide"),
        (notched("b", kt_bending=0.9), "at least 1"),
    ],
)
def test_outside_every_fit_kt_is_asked_for(case, words):
    assert words in refusal(case)


def test_a_slightly_sharper_keyseat_is_no_better():
    factors = [value(run(notched("b", type="keyseat", radius=f"{radius} mm")), "K_fb") for radius in (0.64, 0.5)]
    assert factors == pytest.approx([1 + 1.14 / (1 + 0.377224 / 0.8)] * 2)
