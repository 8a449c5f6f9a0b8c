"""The facets and a triangulation of a convex hull, by Quickhull in integers.

A point is (w, w x) for a whole w > 0, and a plane is an integer row h with h.point <= 0 inside. A point counts as
beyond a plane only if it is strictly so, which makes coplanar and interior points harmless.
"""

import math
from dataclasses import dataclass, field
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from symmaxent import limits
from symmaxent.geometry.frame import independent_points
from symmaxent.geometry.points import Budget, Vector, cleared, inner, primitive

Integers = tuple[int, ...]


class Hull(NamedTuple):
    """`facets` are rows (a1, ..., ad, b) for a.x <= b. `simplices` index the points, and have `volumes`."""

    facets: list[Vector]
    simplices: list[tuple[int, ...]]
    volumes: list[fmpq]


@dataclass(eq=False)
class _Face:
    """A simplex of the boundary, with the points not yet added that lie beyond it."""

    corners: frozenset[int]
    plane: Integers
    beyond: list[int] = field(default_factory=list)


def convex_hull(points: list[Vector]) -> Hull:
    """The points must span their space, of dimension 1 or more."""
    lifted = [cleared([fmpq(1), *point]) for point in points]
    faces = _Boundary(points, lifted).completed()
    planes = dict.fromkeys(face.plane for face in faces)
    corners = frozenset[int]().union(*(face.corners for face in faces))
    # The boundary's simplices, coned to any point of the hull, tile it. A corner on many facets gives the fewest.
    apex = max(sorted(corners), key=_incidences(faces).__getitem__)
    simplices = [(apex, *sorted(face.corners)) for face in faces if _height(face.plane, lifted[apex])]
    factorial = math.factorial(len(points[0]))
    volumes = [
        fmpq(
            abs(fmpz_mat([list(lifted[i]) for i in simplex]).det()),
            factorial * math.prod(lifted[i][0] for i in simplex),
        )
        for simplex in simplices
    ]
    return Hull([(*map(fmpq, plane[1:]), fmpq(-plane[0])) for plane in planes], simplices, volumes)


def _incidences(faces: list[_Face]) -> dict[int, int]:
    """For each corner, how many of the boundary's simplices lie on facets through it."""
    by_plane: dict[Integers, list[_Face]] = {}
    for face in faces:
        by_plane.setdefault(face.plane, []).append(face)
    counts: dict[int, int] = {}
    for group in by_plane.values():
        for corner in frozenset[int]().union(*(face.corners for face in group)):
            counts[corner] = counts.get(corner, 0) + len(group)
    return counts


def _height(plane: Integers, point: Integers) -> int:
    return sum(map(mul, plane, point))


class _Boundary:
    def __init__(self, points: list[Vector], lifted: list[Integers]) -> None:
        self._points, self._lifted = points, lifted
        self._budget = Budget("the triangulation", (entry for point in lifted for entry in point))
        self._faces: dict[_Face, None] = {}
        self._at_ridge: dict[frozenset[int], list[_Face]] = {}
        centre = [(min(coordinate) + max(coordinate)) / 2 for coordinate in zip(*points)]
        offsets = [[x - c for x, c in zip(point, centre)] for point in points]
        order = sorted(range(len(points)), key=lambda i: -inner(offsets[i], offsets[i]))
        first = [order[i] for i in independent_points([points[i] for i in order])]
        # Column i of the inverse vanishes on every corner but corner i.
        planes = (-fmpq_mat([list(lifted[i]) for i in first]).inv()).transpose().tolist()
        self._pending = [_Face(frozenset(first) - {i}, cleared(plane)) for i, plane in zip(first, planes)]
        self._attach(self._pending, sorted(set(order) - set(first)))

    def completed(self) -> list[_Face]:
        while self._pending:
            face = self._pending.pop(0)
            if face.beyond and face in self._faces:
                heights = {i: fmpq(_height(face.plane, self._lifted[i]), self._lifted[i][0]) for i in face.beyond}
                self._add(max(face.beyond, key=lambda i: (heights[i], self._points[i])), face)
        return list(self._faces)

    def _add(self, apex: int, seen: _Face) -> None:
        """Replace the faces that the point sees by cones over their horizon."""
        point = self._lifted[apex]
        heights, visible, cones = {seen: _height(seen.plane, point)}, [seen], []
        for face in visible:
            self._budget.spend(8 * len(point) ** 2)
            for ridge in _ridges(face):
                other = next(neighbour for neighbour in self._at_ridge[ridge] if neighbour is not face)
                if other not in heights:
                    heights[other] = _height(other.plane, point)
                    if heights[other] > 0:
                        visible.append(other)
                if heights[other] <= 0:
                    # This mix of the two planes, with weights >= 0, vanishes on the ridge and at the point.
                    mix = [heights[face] * b - heights[other] * a for a, b in zip(face.plane, other.plane)]
                    cones.append(_Face(ridge | {apex}, primitive(mix)))
        for face in visible:
            del self._faces[face]
            for ridge in _ridges(face):
                self._at_ridge[ridge].remove(face)
                if not self._at_ridge[ridge]:
                    del self._at_ridge[ridge]
        # A point that is still outside sees one of the cones, because the faces that it saw are connected.
        self._attach(cones, [i for face in visible for i in face.beyond if i != apex])
        self._pending += [cone for cone in cones if cone.beyond]

    def _attach(self, faces: list[_Face], candidates: list[int]) -> None:
        size = len(self._lifted[0])
        limits.require_at_most(
            len(self._faces) + len(faces),
            limits.MAX_SIMPLICES,
            "the number of simplices in the triangulation so far",
            "use a polytope with fewer faces, or a Box or a Simplex",
        )
        for face in faces:
            self._faces[face] = None
            if candidates or len(self._lifted) > size:  # a lone simplex never needs its ridges
                self._budget.spend(size * (8 * size + len(candidates)))
                for ridge in _ridges(face):
                    self._at_ridge.setdefault(ridge, []).append(face)
            face.beyond = [i for i in candidates if _height(face.plane, self._lifted[i]) > 0]
            if face.beyond:
                candidates = sorted(set(candidates).difference(face.beyond))


def _ridges(face: _Face) -> list[frozenset[int]]:
    return [face.corners - {corner} for corner in face.corners]
