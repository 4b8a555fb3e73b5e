"""Values and formulas. Expected numbers are worked by hand."""

import math

import pytest
from attrs import evolve
from helpers import CASES, asked, bar, cli, engine, refusal, run, value, warned, write

from verifier.signoff.checks.arithmetic import recount


def case(values, amplitude="= s", **tables):
    return bar(values=values, load=[{"name": "service", "bending_stress": {"amplitude": amplitude}}], **tables)


def test_a_formula_gives_the_result_of_its_number():
    record = run(case({"s": "= F / A", "F": "12 kN", "A": "150 mm^2"}))
    assert record.check("goodman").factor == pytest.approx(200 / 80)
    assert [step.symbol for step in record.calculations[0].steps] == ["F", "A", "s"]
    assert (record.warnings, recount(record).faults) == (run(case({}, "80 MPa")).warnings, [])


def test_a_duty_of_power_and_speed_by_hand():
    # T = 1.25 * 13000 W / (2 pi * 16 /s) = 161.64 N m; F = 2 T / 0.12 m / cos 20 = 2866.9 N; M = F * 45.5 mm.
    record = engine().verify(CASES / "mixer-shaft.toml")
    inputs = {each.key: each.value for each in record.inputs}
    assert inputs["load[stiff batch].torque.mean"] == pytest.approx(161_642, rel=1e-5)
    assert inputs["load[stiff batch].bending_moment.amplitude"] == pytest.approx(130_445, rel=1e-4)


@pytest.mark.parametrize(
    ("typed", "base"),
    [("1 kW", 1e6), ("1 hp", 745.69987e3), ("1 PS", 735.49875e3), ("180 deg", math.pi), ("90°", math.pi / 2)],
)
def test_power_and_angle(typed, base):
    assert value(run(case({"x": typed}, "80 MPa")), "x") == pytest.approx(base)


def test_names_keep_their_case_and_may_be_those_of_the_new_functions():
    record = run(case({"F": "8 kN", "f": 0.5, "tan": "50 mm^2", "phi": "45 deg"}, "= f * F / tan * tan(phi)"))
    assert record.check("goodman").factor == pytest.approx(200 / 80)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"s": "= t", "t": "= 2 * s"}, "depends on itself"),
        ({"s": "= s"}, "depends on itself"),
        ({"Force": "1 kN", "s": "= force / mm**2"}, "Did you mean 'Force'?"),
        ({"s": "2 kN"}, "this gives a force, where a stress is needed"),
        ({"s": 80}, "this gives a pure number"),
        ({"s": "= MPa + mm"}, "mixes a length with a stress"),
        ({"s": "= 80 * MPa * cos(20)"}, "must be an angle"),
        ({"s": "= 80 * MPa / 0"}, "divides by zero"),
        ({"s": "= 80 MPa"}, "is not a formula"),
        ({"s": "= -80 * MPa"}, "negative"),
        ({"s": "= __import__('os')"}, "only numbers"),
        ({"w": "150 rad/s"}, "in turns"),
        ({"P": "15 mw"}, "milli or mega"),
        ({"S__a": 3}, "cannot be the name"),
        ({"pi": 3}, "cannot be the name"),
        ({"s": {"column": "x"}}, "has no table"),
    ],
)
def test_refusals(values, words):
    assert words in refusal(case(values))


def test_a_refusal_has_the_line_of_its_value():
    text = 'kind = "part"\nid = "A"\ntitle = "T"\n[values]\nF = "1 kN"\nf = "= G"\n'
    assert refusal(text).startswith("case.toml:6: values.f:")


def test_a_formula_is_held_to_its_keys_bounds():
    assert "out of range" in refusal(case({"s": "80 MPa"}, endurance={"fraction": "= 3 * 2"}))


ROTOR = {"m": "2 kg", "r": "50 mm", "n": "600 rpm", "A": "10 mm^2"}


@pytest.mark.parametrize(
    ("values", "query"),
    [
        ({"s": "= m * r * n**2 / A"}, "speed-in-turns/s"),
        ({"s": "= m * r * n * n / A"}, "speed-in-turns/s"),
        ({"v": "= r * n", "s": "= m * v**2 / r / A"}, "speed-in-turns/s"),
        ({"s": "= m * r * n**2 / (pi * A / 4)"}, "speed-in-turns/s"),
        ({"s": "= m * r * (pi * n / 30)**2 / A"}, "unit-conversion/s"),
        ({"s": "= m * r / 1000 * (2 * pi * n)**2 / A"}, "unit-conversion/s"),
        ({"t": "1 s", "s": "= m * r * n / t / A"}, "speed-in-turns/s"),
        ({"phi": "30 deg", "s": "= m * r * (2 * pi * n)**2 / A * sin(phi * pi / 180)"}, "unit-conversion/s"),
        ({"p": "80 %", "s": "= m * r * (2 * pi * n)**2 / A * p / 100"}, "unit-conversion/s"),
        ({"k": 1000, "s": "= m * r / k * (2 * pi * n)**2 / A"}, "unit-conversion/s"),
        ({"s": "= m * r * 10**-3 * (2 * pi * n)**2 / A"}, "unit-conversion/s"),
        ({"K": 1.5, "s": "= m * r * (2 * pi * n)**2 / A"}, "value-unused/K"),
        ({"K": 1.5, "s": "= m * r * (2 * pi * n)**2 / A", "s_d": "= K * s"}, "value-unused/K"),
    ],
)
def test_a_habit_that_lowers_a_load_cannot_pass(values, query):
    record = run(case(ROTOR | values))
    assert (record.verdict, asked(record)) == ("inconclusive", [query])


@pytest.mark.parametrize(
    "values",
    [
        {"s": "= m * r * (2 * pi * n)**2 / A"},
        {"p": 100, "s": "= m * r * (2 * pi * n)**2 / A * p / 100"},
        {"v": "= r * n", "s": "= m * (2 * pi * v)**2 / r / A"},
        {"w": "= 2 * pi * n", "s": "= m * r * w**2 / A"},
        {"s": "= 4 * pi**2 * m * r * n**2 / A"},
    ],
)
def test_a_sound_centrifugal_force_is_not_queried(values):
    record = run(case(ROTOR | values))  # 2 kg * 0.05 m * (62.83 /s)^2 = 394.8 N.
    assert (record.verdict, value(record, "s")) == ("pass", pytest.approx(39.478, rel=1e-4))


def test_a_speed_in_turns_is_queried_though_an_earlier_key_used_it_rightly():
    values = ROTOR | {"t": "1 s", "s": "= m * r * n / t / A"}
    load = {"name": "service", "bending_stress": {"amplitude": "= 2 * pi * s", "mean": "= s"}}
    assert asked(run(bar(values=values, load=[load]))) == ["speed-in-turns/s"]


def test_an_unused_value_is_named():
    assert warned(run(case({"s": "80 MPa", "F": "1 kN"})), "The value F has no effect")


def test_the_audit_holds_a_carried_value_to_its_step():
    record = run(case({"s": "80 MPa"}))
    values, *others = record.calculations
    forged = evolve(values, steps=(evolve(values.steps[0], value=160.0),))
    inputs = tuple(evolve(each, value=160.0) if each.key == "values.s" else each for each in record.inputs)
    faults = recount(evolve(record, inputs=inputs, calculations=(forged, *others))).faults
    assert any("it is not the value of s in Values" in fault for fault in faults)


def test_solve_varies_a_value_and_not_a_formula(tmp_path):
    values = {"F": {"value": "10 kN", "meaning": "Force"}, "f": 1, "A": "150 mm^2", "s": "= f * F / A"}
    path = write(tmp_path / "a.toml", case(values))
    result = cli("solve", path, "--vary", "values.F", "-o", tmp_path / "b.toml")  # 200 / 1.5 * 150 = 20 kN.
    assert "values.F = 20 kN or less" in result.out
    assert "Force" in (tmp_path / "b.toml").read_text()
    assert engine().verify(tmp_path / "b.toml").check("goodman").factor == pytest.approx(1.5)
    assert "is the formula" in cli("solve", path, "--vary", "values.s").err
