"""MATLAB files up to version 7, through SciPy."""

import io
import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat

from symmaxent import limits
from symmaxent.errors import InputError
from symmaxent.exact.containers import require_few_entries
from symmaxent.io.binary.variables import Variable, from_columns

_NOT_NUMBERS = {"char", "object", "function", "opaque", "unknown"}


def matlab_variables(content: bytes) -> dict[str, Variable]:
    """The numeric variables, with the fields of structs under names such as "result.rho"."""

    def value(name: str, shape: tuple[int, ...]) -> Any:
        require_few_entries(shape)
        return loadmat(io.BytesIO(content), variable_names=[name])[name]

    def load(name: str, shape: tuple[int, ...]) -> list[np.ndarray]:
        return _members(value(name, shape))

    variables: dict[str, Variable] = {}
    for name, shape, kind in whosmat(io.BytesIO(content)):
        if kind in _NOT_NUMBERS or name.startswith("__") or 0 in shape:
            continue
        if kind in ("struct", "cell"):
            variables.update(_inside(name, value(name, shape), 0))
        else:
            variables[name] = Variable(math.prod(shape), partial(load, name, shape))
    return variables


def _inside(name: str, value: Any, depth: int) -> Iterator[tuple[str, Variable]]:
    limits.require_at_most(depth, limits.MAX_NESTING, "the depth of nesting", "save the array by itself")
    if value.dtype.names:
        for field in value.dtype.names:
            inner = value[field]
            yield from _inside(f"{name}.{field}", inner.item() if inner.size == 1 else inner, depth + 1)
        return
    members = list(value.flat) if value.dtype.kind == "O" else [value]
    sizes = [math.prod(member.shape) for member in members if member is not None and member.dtype.kind in "biufc"]
    if sum(sizes):
        yield name, Variable(sum(sizes), partial(_members, value))


def _members(value: Any) -> list[np.ndarray]:
    members = list(value.ravel(order="F")) if value.dtype.kind == "O" else [value]
    require_few_entries([sum(math.prod(member.shape) for member in members)])
    return [_dense(member) for member in members]


def _dense(value: Any) -> np.ndarray:
    if value.dtype.kind not in "biufc":
        raise InputError("the cell array holds something other than numbers; save the matrices by themselves")
    if isinstance(value, np.ndarray):
        return np.asarray(value)
    require_few_entries(value.shape)
    columns = value.tocsc()
    return from_columns(columns.shape, columns.indptr, columns.indices, columns.data)
