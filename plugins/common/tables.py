"""Reads the data tables that lie beside a plugin's modules."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def table_beside(module_file: str, name: str) -> dict[str, Any]:
    return tomllib.loads(Path(module_file).with_name(name).read_text(encoding="utf-8"))
