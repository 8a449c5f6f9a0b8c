"""What every oracle for a unitary orbit computes, in terms of x = -y."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from flint import arb, fmpq


class Levels(NamedTuple):
    """A spectrum as its distinct values, ascending, with their multiplicities."""

    values: list[fmpq]
    counts: list[int]

    @staticmethod
    def of(spectrum: Sequence[fmpq]) -> Levels:
        runs = [(value, len(list(run))) for value, run in groupby(sorted(spectrum))]
        return Levels([value for value, _ in runs], [count for _, count in runs])

    @property
    def size(self) -> int:
        return sum(self.counts)

    @property
    def spread(self) -> fmpq:
        return self.values[-1] - self.values[0]

    @property
    def total(self) -> fmpq:
        return sum((value * count for value, count in zip(self.values, self.counts)), fmpq(0))

    @property
    def largest(self) -> fmpq:
        return max(abs(self.values[0]), abs(self.values[-1]))

    def as_projection(self) -> tuple[int, fmpq, fmpq]:
        """For two levels: (rank, offset, scale) with X = offset I + scale P, for a projection P of rank <= n / 2."""
        rare = 1 if self.counts[1] <= self.counts[0] else 0
        return self.counts[rare], self.values[1 - rare], self.values[rare] - self.values[1 - rare]

    def expanded(self) -> list[fmpq]:
        return [value for value, count in zip(self.values, self.counts) for _ in range(count)]


class Moments(NamedTuple):
    """The log of the mean of exp(<x, X>) over an orbit, and moments of diag(X) under that tilt.

    `means[p]` is the mean of one diagonal entry of block p. `covariances` has a row for each block p that was
    asked for: entry q is the covariance of an entry of block p with an entry of block q, and entry p is unused.
    """

    log_integral: arb
    means: list[arb]
    covariances: list[list[arb]]
