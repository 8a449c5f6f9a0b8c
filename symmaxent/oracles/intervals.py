"""E on the unit interval: log((1 - exp(-t)) / t)."""

from flint import arb, ctx, fmpq

from symmaxent.balls.precision import bits_above_one, bits_below_one, precision


def interval_moments(t: fmpq) -> tuple[arb, arb, arb]:
    """E(t), and the mean and the variance of the law on [0, 1] with density proportional to exp(-t x)."""
    if not t:
        return arb(0), arb(fmpq(1, 2)), arb(fmpq(1, 12))
    with precision(ctx.prec + 2 * bits_below_one(abs(t)) + bits_above_one(t) + 8):
        rate = arb(abs(t))
        mass = -(-rate).expm1()
        odds = (-rate).exp() / mass
        logarithm, mean, variance = (mass / rate).log(), 1 / rate - odds, 1 / (rate * rate) - odds / mass
        return (logarithm, mean, variance) if t > 0 else (logarithm + rate, 1 - mean, variance)
