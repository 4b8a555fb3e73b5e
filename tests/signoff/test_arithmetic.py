import json

import pytest
from helpers import CASES, engine

from verifier.record import storage
from verifier.signoff.checks.arithmetic import recount

EXAMPLES = sorted(CASES.glob("*.toml"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_recomputes_after_a_round_trip_through_json(path):
    result = recount(storage.from_data(json.loads(engine().verify(path).to_json())))
    assert (result.faults, result.recomputed > 3) == ([], True)


@pytest.mark.parametrize("name", ["lug-low-cycle", "crane-girder-fails"])
def test_a_change_to_any_computed_step_or_given_input_is_found(name):
    text = engine().verify(CASES / f"{name}.toml").to_json()
    places = [
        (sheet, number)
        for sheet, calculation in enumerate(json.loads(text)["calculations"])
        for number, step in enumerate(calculation["steps"])
        if step["kind"] in ("formula", "solve", "sum") or step["origin"] == "given"
    ]
    assert len(places) > 20
    for sheet, number in places:
        data = json.loads(text)
        step = data["calculations"][sheet]["steps"][number]
        step["value"] = step["value"] * 1.0001 + 1e-6
        assert recount(storage.from_data(data)).faults, step


@pytest.mark.parametrize(
    "edit",
    [
        lambda data: data["checks"].pop(),
        lambda data: data["members"][1]["record"]["waivers"].clear(),
        lambda data: data["members"][0]["record"]["loads"].append("unchecked"),
        lambda data: data.update(governing=data["checks"][0]),
        lambda data: data["members"][0]["record"]["calculations"][0]["steps"][5].update(
            formula="__import__('os')", kind="formula"
        ),
    ],
)
def test_an_assembly_is_recomputed_down_to_its_members(edit):
    data = json.loads(engine().verify(CASES / "gearbox.toml").to_json())
    edit(data)
    assert recount(storage.from_data(data)).faults
