"""Any array that a user may pass, as an `ExactArray`. No other library is imported to recognise its objects."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from flint import fmpq

from symmaxent import limits
from symmaxent.errors import InputError
from symmaxent.exact.array import ExactArray
from symmaxent.exact.literals import parse_number
from symmaxent.exact.scalars import as_scalar, library_of, not_finite, stored_rounding

_SEPARATORS = re.compile(r"\s*[,;]\s*|\s+")


def as_array(given: Any, *, bits: int = 256) -> ExactArray:
    """Text means its exact decimal, a float its exact binary value, and a ball every point in it.

    Irrational constants become balls of `bits` bits. A lone string is a row, such as "3 1 0".
    """
    if isinstance(given, ExactArray):
        return given
    if isinstance(given, str):
        given = _row(given)
    if _is_ket(given):
        return projector(as_array(_unwrapped(given)))
    given = _unwrapped(given)
    if isinstance(given, np.ndarray) and given.dtype.char in "efdFD":
        return _from_floats(given)
    shape, entries = _flattened(given)
    scalars = [as_scalar(entry, bits) for entry in entries]
    imag, radius = [scalar.imag for scalar in scalars], [scalar.radius for scalar in scalars]
    return ExactArray(
        shape,
        [scalar.real for scalar in scalars],
        imag if any(imag) else None,
        radius if any(radius) else None,
        stored_rounding(scalars),
    )


def as_rational(given: Any, what: str) -> fmpq:
    """One exact real number; `what` names it in errors."""
    try:
        array = as_array(given)
    except InputError as error:
        raise type(error)(f"{what}: {error}") from None
    if len(array.real) != 1 or array.imag is not None or array.radius is not None:
        raise InputError(f"{what} must be one exact real number, such as 0.01 or 1/100, not {given!r:.60}")
    return array.real[0]


def projector(ket: ExactArray) -> ExactArray:
    """The matrix v v* of an exact vector v."""
    n = len(ket.real)
    limits.require_at_most(n, limits.MAX_MATRIX_SIZE, "the ket's length", "give its spectrum instead")
    pairs = list(zip(ket.real, ket.imag or [fmpq(0)] * n))
    imag = [b * c - a * d for a, b in pairs for c, d in pairs]
    return replace(
        ket,
        shape=(n, n),
        real=[a * c + b * d for a, b in pairs for c, d in pairs],
        imag=imag if any(imag) else None,
        notes=(*ket.notes, "the ket v was read as the pure state v v*"),
    )


def require_few_entries(shape: Sequence[int]) -> None:
    count = math.prod(shape)
    limits.require_at_most(count, limits.MAX_ENTRIES, "the number of entries", "give a smaller input")
    if not count:
        raise InputError("the input is empty; give at least one number")


def _row(text: str) -> Any:
    limits.require_at_most(len(text), limits.MAX_FILE_BYTES, "the text's length", "give a smaller input")
    if len(text) <= limits.MAX_NUMBER_CHARACTERS and parse_number(text) is not None:
        return [text]
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()", "{}"):
        text = text[1:-1].strip()
    if "\n" in text or ";" in text:
        raise InputError("a string is one row of numbers; give a matrix as a list of rows, or use read_arrays")
    return _SEPARATORS.split(text) if text else []


def _is_ket(given: Any) -> bool:
    libraries = library_of(given)
    if "qutip" in libraries:
        return given.isket and given.shape != (1, 1)
    return "qiskit" in libraries and any(kind.__name__ == "Statevector" for kind in type(given).__mro__)


def _unwrapped(given: Any) -> Any:
    """Another library's container as a NumPy array or as nested lists. Anything else is unchanged."""
    if isinstance(given, list | tuple | str | int | float | np.generic) or type(given) is np.ndarray:
        return given
    libraries, shape = library_of(given), getattr(given, "shape", None)
    if isinstance(shape, tuple) and shape:
        require_few_entries(shape)  # before a sparse matrix is filled in
    if "qutip" in libraries:
        if given.issuper or (given.isbra and shape != (1, 1)):
            raise InputError(f"this Qobj is a {given.type}; give a density matrix or a ket")
        return given.full()
    if "scipy" in libraries and hasattr(given, "toarray"):
        return given.toarray()
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        raise InputError("the array has masked entries; give every entry, zeros too")
    if libraries & {"flint", "sympy", "mpmath"}:
        return given.tolist() if hasattr(given, "tolist") else given
    if "pandas" in libraries and hasattr(given, "dtypes") and len(set(np.ravel(given.dtypes))) > 1:
        return given.to_numpy(dtype=object)  # a common type could round long integers
    return np.asarray(given) if hasattr(given, "__array__") else given


def _from_floats(array: np.ndarray) -> ExactArray:
    require_few_entries(array.shape)
    flat = array.ravel()
    try:
        real = [fmpq(*entry.as_integer_ratio()) for entry in flat.real.tolist()]
        imaginary = flat.imag.tolist() if array.dtype.kind == "c" else []
        imag = [fmpq(*entry.as_integer_ratio()) for entry in imaginary] if any(imaginary) else None
    except (OverflowError, ValueError):
        raise not_finite(flat[~np.isfinite(flat)][0]) from None
    return ExactArray(array.shape, real, imag, None, float(np.finfo(array.dtype).epsneg))


def _is_nested(entry: Any) -> bool:
    if isinstance(entry, np.ndarray):
        return entry.ndim > 0
    return isinstance(entry, Sequence) and not isinstance(entry, str | bytes | bytearray)


def _flattened(given: Any) -> tuple[tuple[int, ...], list[Any]]:
    shape: list[int] = []
    level = [given]
    while True:
        nested = [_is_nested(entry) for entry in level]
        if not any(nested):
            return tuple(shape), [entry[()] if isinstance(entry, np.ndarray) else entry for entry in level]
        lengths = [len(entry) if inner else None for entry, inner in zip(level, nested)]
        if len(set(lengths)) > 1:
            odd = next(i for i, length in enumerate(lengths) if length != lengths[0])
            first, other = (f"{lengths[i]} entries" if nested[i] else "a lone number" for i in (0, odd))
            raise InputError(f"the rows differ in length: row 1 has {first}, and row {odd + 1} has {other}")
        shape.append(len(level[0]))
        limits.require_at_most(len(shape), limits.MAX_NESTING, "the depth of nesting", "give a list of rows")
        require_few_entries(shape)
        level = [_unwrapped(entry) for row in level for entry in row]
