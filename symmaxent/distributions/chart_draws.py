"""Rank-k projections with density proportional to exp(-sum y_i P_ii), by rejection that is best when concentrated.

Almost every subspace has one frame of the form [sqrt(I - W* W); W], and the uniform law on subspaces is Lebesgue
measure on the (n - k) x k matrices W of operator norm below 1. The energy is a constant plus the sum of
(y_j - y_i) |W_ji|^2. So the law is a Gaussian conditioned on that ball, exactly.
"""

import math

import numpy as np

from symmaxent.distributions.base import chunks


class ChartSampler:
    """`gaps[j, i]` is y_(k+j) - y_i for ascending y, and `log_integral` is E(y) + y_1 + ... + y_k."""

    # A proposal's time, relative to one of `FrameSampler`: most fail a test that needs no linear algebra.
    price = 1 / 32

    def __init__(self, gaps: np.ndarray, log_integral: float) -> None:
        self._rates = np.maximum(gaps, 1e-100)  # below that, the inverse CDF is the identity in doubles
        rest, rank = gaps.shape
        log_volume = sum(math.lgamma(j + 1) - math.lgamma(rest + j + 1) for j in range(rank))
        self.log_acceptance = log_volume + log_integral - float(np.log(-np.expm1(-self._rates) / self._rates).sum())

    def frames(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Orthonormal bases (count, n, k) of the subspaces drawn."""
        rest, rank = self._rates.shape
        found, filled = np.empty((count, rank + rest, rank), complex), 0
        while filled < count:
            size = next(chunks(int(1.2 * (count - filled) / math.exp(self.log_acceptance)) + 1, rest * rank)).stop
            # Each entry is drawn within the unit disc, and no row or column of a contraction is longer than 1.
            squares = np.log1p(rng.random((size, rest, rank)) * np.expm1(-self._rates)) / -self._rates
            squares = squares[(squares[:, 0] @ np.ones(rank) < 1) & (squares[:, :, -1] @ np.ones(rest) < 1)]
            squares = squares[(squares.sum(axis=1) < 1).all(axis=1) & (squares.sum(axis=2) < 1).all(axis=1)]
            lower = np.sqrt(squares) * np.exp(2j * np.pi * rng.random(squares.shape))
            values, vectors = np.linalg.eigh(lower.conj().swapaxes(1, 2) @ lower)
            kept = np.flatnonzero(values[:, -1] < 1)[: count - filled]
            upper = (vectors[kept] * np.sqrt(1 - values[kept, None])) @ vectors[kept].conj().swapaxes(1, 2)
            found[filled : filled + len(kept)] = np.concatenate([upper, lower[kept]], axis=1)
            filled += len(kept)
        return found
