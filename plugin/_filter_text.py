"""Filters written as text, as the command line and the service take them: `country=CZ`, `born>=1800`."""

from collections.abc import Sequence
from typing import Any

from .analyzers.errors import InputError

_OPERATORS = {">=": "gte", "<=": "lte", ">": "gt", "<": "lt", "=": ""}


def filters_from_text(specs: Sequence[str]) -> dict[str, Any]:
    filters: dict[str, Any] = {}
    for spec in specs:
        place = next((place for place, char in enumerate(spec) if char in "<=>"), 0)
        if not place:
            raise InputError(
                f"the filter {spec!r} needs a column and a value, as in country=CZ or 'born>=1800'"
            )
        sign = next(sign for sign in _OPERATORS if spec.startswith(sign, place))
        column, operator, value = spec[:place].strip(), _OPERATORS[sign], spec[place + len(sign) :]
        wanted = filters.setdefault(column, {} if operator else [])
        if isinstance(wanted, dict) != bool(operator):
            raise InputError(f"the filters give {column!r} both a value and a range; give one of them")
        if operator:
            wanted[operator] = value.strip()
        else:
            wanted.append(value)
    return filters
