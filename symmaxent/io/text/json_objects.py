"""JSON with objects in it, and JSON Lines. Numbers keep the decimals that the file holds."""

import json
import re
from collections.abc import Iterator
from typing import Any

from symmaxent import limits
from symmaxent.errors import InputError, LimitError
from symmaxent.exact.array import ExactArray
from symmaxent.exact.containers import require_few_entries
from symmaxent.exact.convert import as_array
from symmaxent.exact.literals import is_number
from symmaxent.io.choice import choose, shared_stem
from symmaxent.io.items import Item, attempt, require_few_arrays, too_deep, with_pairs_joined

_OBJECT = re.compile(r"""\{\s*+(["'])[^"'\n]*+\1\s*+:""")
_SPACES = re.compile(r"\s*+")


class _Records(list[Any]):
    """What a list of objects holds under one key."""


def is_json(text: str) -> bool:
    return text.lstrip().startswith(("[", "{")) and bool(_OBJECT.search(text))


def read_json(text: str, wanted: str | None, square: bool) -> list[Item]:
    try:
        documents = list(_documents(text if '"' in text else text.replace("'", '"')))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not JSON ({error.msg}); correct it") from None
    except RecursionError:
        raise LimitError(f"the depth of nesting is past the limit of {limits.MAX_NESTING}; flatten the file") from None
    arrays = dict(_arrays("", documents[0] if len(documents) == 1 else documents, 0))
    sizes = {name: sum(1 for _ in _leaves(value, 0)) for name, value in arrays.items()}
    choice = choose(sizes, wanted)
    require_few_entries([sizes[choice.names[0]]])
    return choice.assembled([_items(arrays[name], square) for name in choice.names])


def _documents(text: str) -> Iterator[Any]:
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)
    position = 0
    while (spaces := _SPACES.match(text, position)) and spaces.end() < len(text):
        document, position = decoder.raw_decode(text, spaces.end())
        yield document


def _object(pairs: list[tuple[str, Any]]) -> Any:
    """{"re": 0.1, "im": 0.2} is one number."""
    found = dict(pairs)
    if len(found) < len(pairs):
        raise InputError("a JSON object has the same key twice; keep one")
    if len(pairs) == 2 and all(isinstance(value, str) for value in found.values()):
        for (first, real), (second, imag) in (pairs, pairs[::-1]):
            if shared_stem(first, second) == "":
                return f"{real}+{imag}j"
    return found


def _require_shallow(depth: int) -> None:
    limits.require_at_most(depth, limits.MAX_NESTING, "the depth of nesting", "flatten the file")


def _leaves(value: Any, depth: int) -> Iterator[Any]:
    _require_shallow(depth)
    for entry in value:
        if isinstance(entry, list):
            yield from _leaves(entry, depth + 1)
        else:
            yield entry


def _arrays(name: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
    """Every list that holds numbers, under its path of keys."""
    _require_shallow(depth)
    if isinstance(value, list) and value and all(isinstance(record, dict) for record in value):
        require_few_arrays(len(value))
        keys = dict.fromkeys(key for record in value for key, entry in record.items() if isinstance(entry, list | dict))
        require_few_entries([len(value), 1, len(keys) or 1])
        value = {key: _Records(record.get(key) for record in value) for key in keys}
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _arrays(f"{name}/{key}" if name else key, inner, depth + 1)
    elif isinstance(value, list) and any(_is_numeric(leaf) for leaf in _leaves(value, 1)):
        yield name or "array", value


def _is_numeric(leaf: Any) -> bool:
    return isinstance(leaf, str) and (is_number(leaf) or leaf in ("NaN", "Infinity", "-Infinity"))


def _depth(value: Any) -> int:
    return 1 + max(map(_depth, value), default=0) if isinstance(value, list) else 0


def _items(value: Any, square: bool) -> list[Item]:
    if isinstance(value, _Records):
        return [item for member in value for item in _items(member, square)]
    depth = _depth(value)
    if depth > 3:
        raise too_deep(depth)
    if depth < 3:
        return [attempt(_exact, value)]
    require_few_arrays(len(value))
    items = [attempt(_exact, member) for member in value]
    return with_pairs_joined(items) if square else items


def _exact(value: Any) -> ExactArray:
    if not isinstance(value, list):
        raise InputError("the array is missing here; give one in every place")
    if any(isinstance(leaf, bool) for leaf in _leaves(value, 1)):
        raise InputError("true and false are not numbers; write 1 and 0")
    return as_array(value)
