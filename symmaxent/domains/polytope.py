"""Polytopes under Lebesgue measure, not normalised. Their value is the entropic barrier (Def 4.4)."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from flint import fmpq, fmpq_mat

from symmaxent.domains.box_shape import BoxShape
from symmaxent.domains.hull_shape import HullShape
from symmaxent.domains.vector_domain import VectorDomain, require_modest_dimension
from symmaxent.errors import InputError
from symmaxent.exact.convert import as_whole_number
from symmaxent.geometry.frame import Frame
from symmaxent.geometry.points import Vector, as_rows, as_vector
from symmaxent.geometry.vertices import vertices_of


class Polytope(VectorDomain):
    """The convex hull of the rows of `vertices`, which may repeat or lie inside.

    One that lies in an affine subspace carries that subspace's volume: the Hausdorff measure.

    >>> Polytope([[0, 0], [4, 0], [0, 3], [1, 1]]).integral([0, 0], digits=6)  # log 6
    E(Y) = 1.791759
    """

    value_name = "entropic barrier"

    def __init__(self, vertices: Any) -> None:
        distinct = list(dict.fromkeys(as_rows(vertices, "the vertices")))
        require_modest_dimension(len(distinct[0]))
        frame = Frame.through(distinct)
        points = [frame.coordinates(vertex) for vertex in distinct]
        lower, upper = tuple(map(min, zip(*points))), tuple(map(max, zip(*points)))
        corners = sum(all(x in ends for x, ends in zip(point, zip(lower, upper))) for point in points)
        super().__init__(
            frame, BoxShape(lower, upper) if corners == 2**frame.dimension else HullShape(points), hausdorff=True
        )

    @staticmethod
    def from_halfspaces(rows: Any) -> Polytope:
        """The points with a.x <= b for each row (a1, ..., ad, b). Rows may be redundant; two opposite make an equation.

        >>> Polytope.from_halfspaces([[-1, 0, 0], [0, -1, 0], [3, 4, 12]])
        Polytope(dimension 2 in R^2)
        """
        halfspaces = as_rows(rows, "the half-spaces")
        if len(halfspaces[0]) < 2:
            raise InputError("each half-space needs a normal and a bound; give rows a1 .. ad b, for a.x <= b")
        require_modest_dimension(len(halfspaces[0]) - 1)
        return _as_box(halfspaces) or Polytope(vertices_of(halfspaces))

    def __repr__(self) -> str:
        return f"{type(self).__name__}(dimension {self.dimension} in R^{self._frame.size})"


class Box(Polytope):
    """The points with lower <= x <= upper. A side may have no length.

    >>> Box([0] * 100, [2] * 100).integral([0] * 100, digits=6)  # 100 log 2
    E(Y) = 69.314718
    """

    def __init__(self, lower: Any, upper: Any) -> None:
        lows, highs = as_vector(lower, "the lower corner"), as_vector(upper, "the upper corner")
        size = require_modest_dimension(len(lows))
        if size != len(highs) or any(low > high for low, high in zip(lows, highs)):
            raise InputError(
                "the box is empty, or its corners differ in length; give lower <= upper in each coordinate"
            )
        kept = [i for i in range(size) if lows[i] < highs[i]]
        frame = Frame(size)
        if len(kept) < size:
            frame = Frame(size, kept, fmpq_mat(size, len(kept), [int(i == j) for i in range(size) for j in kept]), lows)
        VectorDomain.__init__(self, frame, BoxShape(frame.coordinates(lows), frame.coordinates(highs)))


class Simplex(Polytope):
    """The hull of affinely independent vertices; for a whole number d, that of 0 and the d unit vectors.

    >>> Simplex(3).integral([0, 0, 0], digits=6)  # -log 6
    E(Y) = -1.791759
    """

    def __init__(self, vertices: Any) -> None:
        if isinstance(vertices, Integral):
            d = require_modest_dimension(as_whole_number(vertices, "the dimension"))
            vertices = [[int(i == j) for j in range(d)] for i in range(-1, d)]
        rows = as_rows(vertices, "the vertices")
        if Frame.through(rows).dimension != len(rows) - 1:
            raise InputError("a simplex's vertices must be affinely independent; use Polytope for any others")
        super().__init__(rows)


def _as_box(halfspaces: list[Vector]) -> Box | None:
    """The box that these bound, if they do and each has one variable or is implied by those that have."""
    size = len(halfspaces[0]) - 1
    lows: list[list[fmpq]] = [[] for _ in range(size)]
    highs: list[list[fmpq]] = [[] for _ in range(size)]
    others = []
    for *normal, bound in halfspaces:
        used = [i for i, entry in enumerate(normal) if entry]
        if len(used) == 1:
            (highs if normal[used[0]] > 0 else lows)[used[0]].append(bound / normal[used[0]])
        else:
            others.append((normal, bound))
    if not all(lows + highs):
        return None
    lower, upper = list(map(max, lows)), list(map(min, highs))
    if any(low > high for low, high in zip(lower, upper)):
        raise InputError(
            "the polytope is empty: a lower bound exceeds an upper one; each row is a1 .. ad b, for a.x <= b"
        )
    for normal, bound in others:
        if sum(max(a * low, a * high) for a, low, high in zip(normal, lower, upper)) > bound:
            return None
    return Box(lower, upper)
