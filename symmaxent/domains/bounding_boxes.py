"""Bounds on the norm of the dual optimum Y*, for a marginal at distance eta from the boundary."""

from flint import arb


def projection_box(n: int, rank: int, eta: arb) -> arb:
    """Cor 6.4, for rank-k projections."""
    return 2 * n * n / eta * (8 * n * arb(rank).sqrt() / eta).log()


def contraction_box(dimension: int, eta: arb) -> arb:
    """dimension / eta, for a linear image of the uniform measure on a convex set of that dimension.

    Shrinking a density by the factor 1 - t towards a point above b adds -dimension log(1 - t) to its divergence,
    so value((1 - t) a + t b) <= value(a) - dimension log(1 - t). The value's gradient is -Y*, so at t = 0 this
    says <Y*, a - b> <= dimension, for every b within eta of a.
    """
    return dimension / eta
