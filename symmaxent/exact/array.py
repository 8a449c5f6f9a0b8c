"""The one form that all input takes."""

from dataclasses import dataclass

from flint import fmpq


@dataclass(frozen=True)
class ExactArray:
    """A complex array of exact rationals, flattened in row-major order.

    `imag` is None when every entry is real. `radius` is None when every entry is exact; otherwise entry i
    stands for every complex number within `radius[i]` of it. `rounding` guesses the relative accuracy with
    which the entries were stored (2^-53 for doubles, 0 for fractions): it prompts notes and proves nothing.
    """

    shape: tuple[int, ...]
    real: list[fmpq]
    imag: list[fmpq] | None = None
    radius: list[fmpq] | None = None
    rounding: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def is_vector(self) -> bool:
        """A scalar, a flat list, or a single row or column."""
        return len(self.shape) < 2 or (len(self.shape) == 2 and 1 in self.shape)
