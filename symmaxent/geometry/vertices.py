"""The vertices of an intersection of half-spaces, by Motzkin's double description in integers.

The polytope is the slice t = 1 of the cone {(t, x) : t >= 0, a.x <= b t}, which is cut one inequality at a time.
"""

from operator import mul

from flint import fmpq

from symmaxent import limits
from symmaxent.errors import InputError
from symmaxent.geometry.points import Budget, Vector, cleared, primitive

Integers = tuple[int, ...]
Ray = tuple[Integers, int]  # with a bit for each inequality so far that is tight on it


def vertices_of(halfspaces: list[Vector]) -> list[Vector]:
    """Each row is (a1, ..., ad, b), for a.x <= b."""
    size = len(halfspaces[0])
    rows = [(1,) + (0,) * (size - 1), *dict.fromkeys(cleared([b, *(-entry for entry in a)]) for *a, b in halfspaces)]
    budget = Budget("the search for vertices", (entry for row in rows for entry in row))
    lines = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    rays: list[Ray] = []
    for number, row in enumerate(rows):
        budget.spend(2 * size * (len(rays) + len(lines)))
        if pivot := next((line for line in lines if _value(row, line)), None):
            # The inequality halves a line: that half is a new ray, and all else slides along it onto the plane.
            lines.remove(pivot)
            half = pivot if _value(row, pivot) > 0 else tuple(-entry for entry in pivot)
            lines = [_onto_plane(row, half, line) for line in lines]
            rays = [(_onto_plane(row, half, ray), tight | 1 << number) for ray, tight in rays]
            rays.append((half, (1 << number) - 1))
        else:
            rays = _cut(rays, row, 1 << number, size - len(lines) - 2, budget)
    if not any(ray[0] for ray, _ in rays):
        raise InputError("the polytope is empty: no point meets every inequality; each row is a1 .. ad b, for a.x <= b")
    if direction := next((ray for ray in [*lines, *(ray for ray, _ in rays)] if not ray[0]), None):
        largest = max(map(abs, direction))
        shown = " ".join(f"{entry / largest:.3g}" for entry in direction[1:13])
        raise InputError(f"the polytope is unbounded in the direction ({shown}); add an inequality that bounds it")
    return [tuple(fmpq(entry, ray[0]) for entry in ray[1:]) for ray, _ in rays]


def _value(row: Integers, ray: Integers) -> int:
    return sum(map(mul, row, ray))


def _onto_plane(row: Integers, inside: Integers, other: Integers) -> Integers:
    above, below = _value(row, inside), _value(row, other)
    return primitive([above * b - below * a for a, b in zip(inside, other)]) if below else other


def _cut(rays: list[Ray], row: Integers, bit: int, least_shared: int, budget: Budget) -> list[Ray]:
    values = [_value(row, ray) for ray, _ in rays]
    inside = [ray for ray, value in zip(rays, values) if value > 0]
    kept = inside + [(ray, tight | bit) for (ray, tight), value in zip(rays, values) if not value]
    masks = [tight for _, tight in rays]
    for outer, outer_tight in (ray for ray, value in zip(rays, values) if value < 0):
        budget.spend(len(inside))
        for ray, tight in [pair for pair in inside if (pair[1] & outer_tight).bit_count() >= least_shared]:
            shared = tight & outer_tight
            budget.spend(len(masks))
            # Two rays are adjacent if no third lies on the least face that holds both.
            if [mask & shared for mask in masks].count(shared) == 2:
                kept.append((_onto_plane(row, ray, outer), shared | bit))
        limits.require_at_most(len(kept), limits.MAX_VERTICES, "the number of vertices so far", "use fewer half-spaces")
    return kept
