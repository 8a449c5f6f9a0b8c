"""Where a point lies in the hull of others, by one linear program in rationals."""

from typing import NamedTuple

from flint import fmpq, fmpq_mat

from symmaxent.geometry.points import Budget, Vector, centroid, inner


class Gauge(NamedTuple):
    """`size` is below 1 in the hull's interior, 1 on its boundary and above 1 outside.

    The hull lies in normal.x <= bound, and the point attains equality if it is on the boundary.
    """

    size: fmpq
    normal: list[fmpq]
    bound: fmpq


def gauge(points: list[Vector], point: Vector) -> Gauge:
    """Maximise h.(point - c) subject to h.(x - c) <= 1 for each x, where c is the centroid: the simplex method.

    The points must span their space. After a step of no length, Bland's rule (the least index) rules out cycling.
    """
    d, centre = len(point), centroid(points)
    offsets = fmpq_mat([[x - c for x, c in zip(row, centre)] for row in points])
    target = fmpq_mat(1, d, [x - c for x, c in zip(point, centre)])
    budget = Budget("the search for the point's face", (int(entry.q) for entry in offsets.entries()))
    h, slacks = fmpq_mat(d, 1), [fmpq(1)] * len(points)
    # Row j of `active` is a tight constraint, or at first the coordinate h_j, which may move either way.
    active, tight = fmpq_mat([[int(i == j) for j in range(d)] for i in range(d)]), [-1] * d
    length = fmpq(1)
    while True:
        budget.spend(len(points) * (d // 8 + 4) + d**3 // 8)
        inverse = active.inv()
        prices = (target * inverse).entries()
        improving = [j for j in range(d) if prices[j] < 0 or (tight[j] < 0 and prices[j])]
        if not improving:
            return Gauge((target * h)[0, 0], h.entries(), 1 + inner(h.entries(), centre))
        j = max(improving, key=lambda j: abs(prices[j])) if length else min(improving, key=tight.__getitem__)
        direction = fmpq_mat(d, 1, [inverse[i, j] for i in range(d)]) * (1 if prices[j] > 0 else -1)
        rates = (offsets * direction).entries()
        length, tight[j] = min((slack / rate, i) for i, (slack, rate) in enumerate(zip(slacks, rates)) if rate > 0)
        h += direction * length
        slacks = [slack - length * rate for slack, rate in zip(slacks, rates)]
        for i in range(d):
            active[j, i] = offsets[tight[j], i]
