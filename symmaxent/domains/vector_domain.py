"""A domain whose points are vectors: a shape, placed in space by a frame."""

from functools import partial
from typing import Any

from flint import arb, arb_mat, fmpq

from symmaxent import limits
from symmaxent.balls.precision import bits_above_one, checked_digits
from symmaxent.balls.printing import approx_text
from symmaxent.balls.rationals import is_infinite, widened
from symmaxent.domains.integral import Integral, narrowed
from symmaxent.domains.marginal import exact_input
from symmaxent.domains.protocol import Domain, Infinite
from symmaxent.domains.shape import Shape
from symmaxent.domains.vector_problem import VectorProblem
from symmaxent.errors import InputError, NotProvedError
from symmaxent.geometry.frame import Frame, conjugated, pushed
from symmaxent.geometry.points import Vector, length_bound
from symmaxent.solvers.objective import Evaluation, Need


def require_modest_dimension(size: int) -> int:
    limits.require_at_most(size, limits.MAX_DIMENSION, "the dimension", "solve a smaller problem")
    return size


def undecided_balls() -> NotProvedError:
    return NotProvedError("the input's balls may reach the boundary, or leave the subspace; give exact rationals")


class VectorDomain(Domain):
    """With `hausdorff`, the shape's measure is du, and the domain's is the Hausdorff measure of the subspace."""

    def __init__(self, frame: Frame, shape: Shape, *, hausdorff: bool = False) -> None:
        require_modest_dimension(frame.size)
        self._frame, self._shape = frame, shape
        self._density = frame.gram_determinant if hausdorff else fmpq(1)

    @property
    def dimension(self) -> int:
        """Of the support's affine hull."""
        return self._frame.dimension

    def _vector(self, given: Any, digits: int, what: str) -> tuple[Vector, fmpq]:
        """The centre, and a radius in the Euclidean norm."""
        array, size = exact_input(given, digits), self._frame.size
        if not array.is_vector or len(array.real) != size:
            found = f"{len(array.real)} coordinates" if array.is_vector else f"shape {array.shape}"
            raise InputError(f"{what} has {found}, but the domain lies in dimension {size}; give {size} numbers")
        if array.imag:
            raise InputError(f"{what} is complex, but the domain is real; give real numbers")
        return tuple(array.real), length_bound(array.radius or [])

    def _off_subspace(self, point: Vector, radius: fmpq) -> Infinite | None:
        broken = self._frame.broken_equation(point)
        if broken is not None and broken[1] > radius:
            return Infinite(
                (
                    f"the point is outside: it misses the plane {broken[0]}, which holds the domain, by about "
                    f"{approx_text(broken[1], 2)}, so the value is +inf; "
                    "if rounding is the cause, give fractions such as 1/3",
                )
            )
        if radius and self._frame.basis is not None:
            raise undecided_balls()
        return None

    def pose(self, marginal: Any, digits: int) -> VectorProblem | Infinite:
        point, radius = self._vector(marginal, digits, "the point")
        if (outside := self._off_subspace(point, radius)) is not None:
            return outside
        u = self._frame.coordinates(point)
        distance, reason = self._shape.clearance(u, self._frame.kept)
        if reason is not None and (not radius or distance + radius <= 0):
            return Infinite((f"{reason}, so the value is +inf",))
        if reason is not None or not distance - radius > 0:
            raise undecided_balls()
        return VectorProblem(self._frame, self._shape, self._density, u, radius, (distance - radius).lower())

    def integral(self, y: Any, digits: int = 15) -> Integral:
        """E(y) = log of the integral of exp(-<y, x>), with its gradient and Hessian."""
        digits = checked_digits(digits)
        centre, radius = self._vector(y, digits, "y")
        extra_bits = bits_above_one(max(map(abs, centre))) + 3 * bits_above_one(self._shape.reach)
        value, gradient, *_ = narrowed(partial(self._moments, centre, radius, Need.GRADIENT), digits, extra_bits)
        if is_infinite(value):
            return Integral(value, None, digits, ["y is not inside the dual cone, so the integral diverges"])
        hessian = partial(narrowed, partial(self._hessian, centre, radius), digits, extra_bits)
        return Integral(value, gradient, digits, [], hessian)

    def _moments(self, y: Vector, radius: fmpq, need: Need) -> Evaluation:
        frame = self._frame
        z, constant = frame.restricted(y)
        found = self._shape.moments_near(z, radius * frame.stretch, need)
        if is_infinite(found.value):
            return Evaluation(found.value, [])
        value = found.value + arb(self._density).log() / 2 - constant
        return Evaluation(
            widened(value, radius * length_bound(frame.origin)),
            [entry - shift for entry, shift in zip(pushed(frame.basis, found.gradient), frame.origin)],
            None if found.hessian is None else conjugated(frame.basis, found.hessian),
        )

    def _hessian(self, y: Vector, radius: fmpq) -> arb_mat:
        hessian = self._moments(y, radius, Need.HESSIAN).hessian
        assert hessian is not None
        return hessian
