import pickle
from fractions import Fraction

import pytest
import sympy
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st

from symmaxent.balls.lowering import BallProgram
from symmaxent.balls.printing import bound_text, outward, proved_digits
from tests.support import assert_encloses, ends

BALLS = st.builds(
    lambda middle, scale, radius, doubt: arb((middle, -scale), (radius, -doubt)),
    st.integers(-(2**150), 2**150),
    st.integers(140, 200),
    st.integers(0, 2**30),
    st.integers(36, 200),
)


@given(BALLS, st.integers(0, 50))
def test_ends_are_rounded_outward_by_less_than_a_place(ball, places):
    with ctx.workprec(5):
        low, high = ends(outward(ball, places))
    assert 0 <= ends(ball)[0] - low < Fraction(1, 10**places)
    assert 0 <= high - ends(ball)[1] < Fraction(1, 10**places)


@given(BALLS, st.integers(1, 50))
def test_every_point_rounds_to_the_digits_printed(ball, places):
    text = proved_digits(ball, places)
    if not text.startswith("between"):
        half = Fraction(1, 2 * 10 ** len(text.partition(".")[2]))
        assert all(abs(end - Fraction(text)) <= half for end in ends(ball))


@given(BALLS)
def test_a_bound_is_rounded_up(ball):
    top = max(0, ends(ball)[1])
    assert top <= Fraction(bound_text(ball)) <= top * Fraction(111, 100)


@given(BALLS)
def test_a_pickled_ball_holds_the_original(ball):
    (low, high), (own_low, own_high) = ends(pickle.loads(pickle.dumps(ball))), ends(ball)
    assert low <= own_low
    assert own_high <= high
    assert high - low <= (own_high - own_low) * Fraction(1001, 1000)


def test_a_ball_across_a_rounding_boundary_drops_that_digit():
    assert proved_digits(arb("0.12345 +/- 1e-9"), 4) == "0.123"


def test_lowering_keeps_rationals_exact_and_squares_a_ball_about_zero():
    x = sympy.Symbol("x")
    (value,) = BallProgram([x**2 + sympy.Rational(1, 3)], [x])([arb(0, 1e-10)])
    assert_encloses(value, Fraction(1, 3), 15)
    with pytest.raises(TypeError):
        BallProgram([x + 0.1], [x])
