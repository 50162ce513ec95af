"""Makes the page's data small. `templates/live/packing.js` undoes it.

Deflate finds only repeats that lie close together. So long lists are first rearranged, to bring like values
side by side: a table is written column by column, and numbers as the steps between them.
"""

import json
import operator
import zlib
from base64 import b64encode
from collections.abc import Sequence
from itertools import chain
from typing import Any

_LONG = 64  # A shorter list is not worth rearranging.


def packed(data: object) -> str:
    """Returns JSON data rearranged and deflated, in base 64."""
    text = json.dumps(_rearranged(data), separators=(",", ":"), check_circular=False)
    return b64encode(zlib.compress(text.encode(), 5)).decode()


def _rearranged(value: Any) -> Any:
    """A list that has been rearranged becomes an object, whose key `$` says how."""
    if isinstance(value, dict):
        return {key: _rearranged(part) for key, part in value.items()}
    if not isinstance(value, list | tuple):
        return value
    if len(value) < _LONG:
        return [_rearranged(part) for part in value]
    kinds = set(map(type, value))
    if kinds == {int}:
        return {"$": "steps", "steps": list(map(operator.sub, value, chain((0,), value)))}
    if kinds == {dict}:
        return _of_objects(value)
    if all(issubclass(kind, list | tuple) for kind in kinds):
        return _of_lists(value)
    return value


def _of_objects(rows: Sequence[dict[str, Any]]) -> Any:
    keys = rows[0].keys()
    if any(row.keys() != keys for row in rows) or not keys:
        return rows
    return {"$": "objects", "columns": {key: _rearranged([row[key] for row in rows]) for key in keys}}


def _of_lists(rows: Sequence[Sequence[Any]]) -> Any:
    lengths = list(map(len, rows))
    if 0 < min(lengths) == max(lengths) < _LONG:
        return {"$": "table", "columns": [_rearranged(column) for column in zip(*rows, strict=True)]}
    return {"$": "joined", "lengths": lengths, "items": _rearranged(list(chain.from_iterable(rows)))}
