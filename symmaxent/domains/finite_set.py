"""A weighted finite set: the discrete case that the paper generalises."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import arb, arb_mat, fmpq, fmpq_mat

from symmaxent.balls.linear import column, dot
from symmaxent.domains.bounding_boxes import two_parameter_box
from symmaxent.domains.protocol import Infinite
from symmaxent.domains.shape import Clearance, Shape
from symmaxent.domains.vector_domain import VectorDomain
from symmaxent.domains.vector_problem import VectorProblem
from symmaxent.exact.hermitian import root_bound
from symmaxent.geometry.frame import Frame, independent_points
from symmaxent.geometry.gauge import Gauge, gauge
from symmaxent.geometry.points import Vector, as_rows, as_weights, inner, length_bound, relation_text
from symmaxent.solvers.objective import Evaluation, Need, Point

if TYPE_CHECKING:
    from symmaxent.distributions.vectors import Sampler


class FiniteSet(VectorDomain):
    """The rows of `points`, with `weights` (default 1 each; they are not normalised).

    The value is the least sum of p log(p / weight). It is finite on the hull's boundary too, where the
    distribution lives on a face and no finite Y* exists.

    >>> import symmaxent as sm
    >>> sm.solve(FiniteSet([1, 2, 3, 4, 5, 6]), [4.5]).value.str(8, radius=False)  # Jaynes's die
    '-1.6135811'
    """

    def __init__(self, points: Any, weights: Any = None) -> None:
        rows = as_rows(points, "the points")
        masses = as_weights(weights, len(rows), "point")
        self._masses: dict[Vector, fmpq] = {}
        for row, mass in zip(rows, masses):
            if mass:
                self._masses[row] = self._masses.get(row, fmpq(0)) + mass
        frame = Frame.through(list(self._masses))
        self._atoms = _Atoms([frame.coordinates(row) for row in self._masses], list(self._masses.values()))
        super().__init__(frame, self._atoms)

    def __repr__(self) -> str:
        return f"FiniteSet({len(self._masses)} points in R^{self._frame.size})"

    def pose(self, marginal: Any, digits: int) -> VectorProblem | Infinite:
        point, radius = self._vector(marginal, digits, "the point")
        if radius or not self.dimension or self._frame.broken_equation(point):
            return super().pose(marginal, digits)
        size, normal, bound = self._atoms.gauge_of(self._frame.coordinates(point))
        if size != 1:
            return super().pose(marginal, digits)
        # Every law with this mean lives on the points that attain the bound.
        face = [row for row, u in zip(self._masses, self._atoms.points) if inner(normal, u) == bound]
        problem = FiniteSet(face, [self._masses[row] for row in face]).pose(point, digits)
        assert isinstance(problem, VectorProblem)
        where = relation_text(normal, "=", bound, self._frame.kept)
        problem.notes = (f"the point is on the hull's boundary, so the distribution lives on the face {where}",)
        problem.attained = False
        return problem


class _Atoms(Shape):
    _last_gauge: tuple[Vector, Gauge] | None = None

    def __init__(self, points: list[Vector], masses: list[fmpq]) -> None:
        self.points, self._masses, self.dimension = points, masses, len(points[0])
        self._table = fmpq_mat(len(points), self.dimension, [x for point in points for x in point])
        self.reach = root_bound(max(inner(point, point) for point in points))
        # A third central moment is at most the range times the variance.
        sides = [max(coordinate) - min(coordinate) for coordinate in zip(*points)]
        self.diameter = length_bound(sides)

    def gauge_of(self, u: Vector) -> Gauge:
        """The last answer is kept: posing a problem asks twice."""
        last = self._last_gauge
        if last is None or last[0] != u:
            self._last_gauge = last = u, gauge(self.points, u)
        return last[1]

    def probabilities(self, z: Point) -> tuple[arb, list[arb]]:
        """E(z), and each point's tilted probability."""
        energies = (self._table * fmpq_mat(len(z), 1, list(z))).entries()
        least = min(energies)
        terms = [arb(least - energy).exp() * mass for energy, mass in zip(energies, self._masses)]
        total = sum(terms, arb(0))
        return total.log() - least, [term / total for term in terms]

    def moments(self, z: Point, need: Need) -> Evaluation:
        value, shares = self.probabilities(z)
        table = arb_mat(self._table)
        mean = (table.transpose() * column(shares)).entries()
        hessian = None
        if need is not Need.GRADIENT:
            offsets = [[x - m for x, m in zip(row, mean)] for row in table.tolist()]
            hessian = arb_mat([[share * x for x in row] for share, row in zip(shares, offsets)]).transpose() * arb_mat(
                offsets
            )
        return Evaluation(value, [-entry for entry in mean], hessian)

    def clearance(self, u: Vector, names: list[int]) -> Clearance:
        if not u:
            return Clearance(arb(1))
        size, normal, bound = self.gauge_of(u)
        if size >= 1:
            outside = (bound - inner(normal, u)) / arb(inner(normal, normal)).sqrt()
            return Clearance(
                outside.upper(), f"the point is outside the hull, beyond {relation_text(normal, '<=', bound, names)}"
            )
        # The point is a mix that gives each of the N points a share of at least (1 - size) / N. Shifting shares
        # among d + 1 independent ones moves it by any v, and changes no share by more than |v| |their inverse|.
        corners = fmpq_mat([[1, *self.points[i]] for i in independent_points(self.points)])
        slopes = [arb(entry) for row in corners.inv().tolist()[1:] for entry in row]
        return Clearance(((1 - size) / (len(self.points) * dot(slopes, slopes).sqrt())).lower())

    def bounding_box(self, eta: arb) -> arb:
        # Every half-space through a point of the hull holds one of the points.
        return two_parameter_box(eta, arb(sum(self._masses, fmpq(0)) / min(self._masses)).log())

    def sampler(self, z: Point) -> Sampler:
        from symmaxent.distributions.atom_sampler import AtomSampler

        return AtomSampler(self.points, self._masses, self.probabilities(z)[1])
