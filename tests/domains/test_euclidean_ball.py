import mpmath
import pytest
from flint import arb

import symmaxent as sm
from tests.support import assert_encloses, fraction


@pytest.mark.parametrize("method", ["newton", "ellipsoid"])
@pytest.mark.parametrize(("d", "rate"), [(1, 2), (2, 1), (3, 40), (4, 10**9)])
def test_against_bessel_functions(d, rate, method):
    with mpmath.workdps(90):
        half, k = mpmath.mpf(d) / 2, 2 * mpmath.mpf(rate)
        log_integral = mpmath.log(2**d * (2 * mpmath.pi / k) ** half * mpmath.besseli(half, k))
        depth = 2 * mpmath.besseli(half + 1, k) / mpmath.besseli(half, k)
        value, shifted = rate * depth - log_integral, log_integral + rate
    ball = sm.EuclideanBall([1] * d, 2)
    assert_encloses(ball.integral([-rate] + [0] * (d - 1), 30).value, shifted, 30)
    assert_encloses(sm.solve(ball, [1 + fraction(depth)] + [1] * (d - 1), 15, method).value, value, 15)


def test_the_sphere_and_beyond():
    for point in (["3/5", "4/5"], [2, 0]):
        assert sm.solve(sm.EuclideanBall([0, 0]), point).value == arb.pos_inf()
    with pytest.raises(sm.InputError, match="positive"):
        sm.EuclideanBall([0], 0)
