"""Files of named variables: MATLAB's and HDF5."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from symmaxent.exact.containers import require_few_entries
from symmaxent.io.binary.isolation import isolated, require_extra
from symmaxent.io.binary.stacks import stack_items
from symmaxent.io.choice import Choice, choose
from symmaxent.io.items import Item, require_few_arrays


class Variable(NamedTuple):
    """`load` gives one array, or one for each member of a MATLAB cell array."""

    size: int
    load: Callable[[], list[np.ndarray]]


def read_variables(content: bytes, wanted: str | None, square: bool, *, hdf5: bool) -> list[Item]:
    matlab = not hdf5 or content.startswith(b"MATLAB")
    kind = "MATLAB" if matlab else "HDF5"
    require_extra("h5py" if hdf5 else "scipy", "mat" if matlab else "hdf5", kind)
    choice, parts = isolated(kind, load_chosen, content, wanted, hdf5)
    return choice.assembled(
        [[item for stored in part for item in stack_items(stored, square, matlab=matlab)] for part in parts]
    )


def load_chosen(content: bytes, wanted: str | None, hdf5: bool) -> tuple[Choice, list[list[np.ndarray]]]:
    if hdf5:
        from symmaxent.io.binary.hdf5_files import hdf5_variables

        variables = hdf5_variables(content)
    else:
        from symmaxent.io.binary.matlab_files import matlab_variables

        variables = matlab_variables(content)
    choice = choose({name: variable.size for name, variable in variables.items()}, wanted)
    parts = [variables[name].load() for name in choice.names]
    for part in parts:
        require_few_arrays(len(part))
        require_few_entries([sum(stored.size for stored in part)])
    return choice, parts


def from_columns(shape: tuple[int, ...], starts: np.ndarray, rows: np.ndarray, data: np.ndarray) -> np.ndarray:
    """MATLAB's sparse layout (compressed columns), filled in with every index checked."""
    require_few_entries(shape)
    count = int(starts[-1])
    columns = np.searchsorted(starts, np.arange(len(data[:count])), side="right") - 1
    dense = np.zeros(shape, data.dtype)
    np.add.at(dense.reshape(-1), np.ravel_multi_index((rows[:count].astype(np.int64), columns), shape), data[:count])
    return dense
