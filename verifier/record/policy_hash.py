"""The hash by which a policy is known. Its id is only a name, which any file can take."""

import json
from hashlib import sha256
from typing import Any

import attrs

from ..policy.model import Policy
from .plain import to_data


def policy_hash(policy: Policy) -> str:
    """Over all that the policy demands, with what it extends and its libraries, however and wherever it was saved."""
    terms = _terms(attrs.evolve(policy, source="", overrides=None))
    return f"sha256:{sha256(json.dumps(terms, sort_keys=True).encode()).hexdigest()}"


def _terms(value: Any) -> Any:
    """A field at its default is left out, so that a release which adds one keeps every policy's hash."""
    if attrs.has(type(value)):
        fields = ((field, getattr(value, field.name)) for field in attrs.fields(type(value)))
        return {field.name: _terms(item) for field, item in fields if item not in (field.default, {})}
    if isinstance(value, tuple):
        return [_terms(item) for item in value]
    return {name: _terms(item) for name, item in value.items()} if isinstance(value, dict) else to_data(value)
