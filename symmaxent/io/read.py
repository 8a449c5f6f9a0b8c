"""The one reader behind every command."""

import io
import os
import re
import sys

import numpy as np

from symmaxent.errors import InputError
from symmaxent.exact.array import ExactArray
from symmaxent.exact.convert import as_array


def read_items(
    path: str | os.PathLike[str], array: str | None = None, *, square: bool = False
) -> list[ExactArray | InputError]:
    """One item for each table in the file; a bad member of a stack is an error in its place."""
    try:
        if path == "-":
            content = sys.stdin.buffer.read()
        else:
            with open(path, "rb") as file:
                content = file.read()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if not content.startswith(b"\x93NUMPY"):
        lines = [line.split("#")[0].strip() for line in content.decode("utf-8-sig", "replace").splitlines()]
        return [as_array([re.split(r"\s*,\s*|\s+", line) for line in lines if line])]
    stack = np.load(io.BytesIO(content))
    items: list[ExactArray | InputError] = []
    for member in stack if stack.ndim == 3 else [stack]:
        try:
            items.append(as_array(member))
        except InputError as error:
            items.append(error)
    return items


def read_arrays(path: str | os.PathLike[str], array: str | None = None) -> list[ExactArray]:
    """Every table in the file, exactly."""
    arrays = []
    for item in read_items(path, array):
        if isinstance(item, InputError):
            raise item
        arrays.append(item)
    return arrays
