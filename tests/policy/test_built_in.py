"""The built-in policies are not validated as they load, since that would import every kind."""

import pytest
from helpers import ROOT, SHAFT, cli, write

POLICIES = sorted((ROOT / "verifier").rglob("general.toml"))[0].parent


@pytest.mark.parametrize("path", sorted(POLICIES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_is_valid_as_a_file(tmp_path, path):
    copy = write(tmp_path / "p.toml", path.read_text(encoding="utf-8").replace(f'id = "{path.stem}"', 'id = "copy"'))
    assert "Policy: copy" in cli("check", SHAFT, "--policy", copy).out
