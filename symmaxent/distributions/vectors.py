"""A maximum-entropy distribution on a domain of vectors."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import arb, fmpq

from symmaxent.balls.linear import dot
from symmaxent.distributions.base import SUPPORT_TOLERANCE, Distribution, chunks, doubles, stacked
from symmaxent.geometry.frame import Frame
from symmaxent.geometry.points import Vector
from symmaxent.solvers.objective import Evaluation

if TYPE_CHECKING:
    from symmaxent.domains.shape import Shape

# A point computed in doubles may fall this far outside a face, relative to its size.
EDGE_TOLERANCE = 1e-12


class Sampler(ABC):
    """A tilted shape, in its frame's coordinates."""

    base_measure = "Lebesgue measure on the domain's affine hull"
    mean_log_weight = 0.0

    @abstractmethod
    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """An array (count, dimension)."""

    @abstractmethod
    def contains(self, u: np.ndarray) -> np.ndarray:
        """Whether each point is in the support, up to rounding."""

    def log_weight(self, u: np.ndarray) -> np.ndarray | float:
        """The log density of the domain's measure against `base_measure`."""
        return 0.0


class VectorDistribution(Distribution):
    """The density exp(-<y, x> - E(y)). `dual` is F at z, for the mean `target`."""

    def __init__(self, frame: Frame, shape: Shape, z: list[fmpq], dual: Evaluation, target: Vector) -> None:
        self._sampler = shape.sampler(z)
        self.shape, self.base_measure = (frame.size,), self._sampler.base_measure
        self._z, self._target, self._kept = doubles(z), doubles(target), frame.kept
        self._origin = doubles(frame.origin)
        self._basis = None if frame.basis is None else doubles(frame.basis.entries()).reshape(frame.size, len(z))
        self._mean = doubles(x - miss for x, miss in zip(target, dual.gradient))
        self._at_target = -float(dual.value)
        self._entropy = float(dual.value - dot(map(arb, z), dual.gradient))

    def _placed(self, u: np.ndarray) -> np.ndarray:
        return u if self._basis is None else self._origin + u @ self._basis.T

    def mean(self) -> np.ndarray:
        return self._placed(self._mean).copy()

    def entropy(self) -> float:
        return self._entropy - self._sampler.mean_log_weight

    def logpdf(self, x: Any) -> Any:
        on_a_line = self.shape == (1,) and np.shape(x)[-1:] != (1,)
        points = stacked(np.expand_dims(x, -1) if on_a_line else x, self.shape)
        u = points[..., self._kept]
        in_hull = abs(points - self._placed(u)).max(axis=-1) <= SUPPORT_TOLERANCE * abs(points).max(axis=-1)
        density = self._at_target - (u - self._target) @ self._z + self._sampler.log_weight(u)
        return np.where(in_hull & self._sampler.contains(u), density, -np.inf)[()]

    def _draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        draws = np.empty((count, *self.shape))
        for run in chunks(count, max(1, self.shape[0] // 4)):
            draws[run] = self._placed(self._sampler.draw(run.stop - run.start, rng))
        return draws
