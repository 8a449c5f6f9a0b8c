import pytest
import sympy

import symmaxent as sm
from symmaxent import symbolic
from tests.support import REFERENCE, assert_encloses, case_id

a, b = sympy.symbols("a b")


@pytest.mark.parametrize("case", [case for case in REFERENCE["integral"] if len(case["y"]) <= 5], ids=case_id)
def test_closed_forms_and_limits_give_the_reference_values(case):
    distinct = list(dict.fromkeys(case["y"]))
    pattern, domain = (
        [case["y"].count(value) for value in distinct],
        {key: case[key] for key in ("rank", "orbit") if key in case},
    )
    form = symbolic.closed_form(pattern, **domain)
    at = dict(zip(form.y, map(sympy.Rational, distinct)))
    truths = [case["value"], *(case["gradient"][case["y"].index(value)] for value in distinct)]
    for expression, truth in zip([form.value, *form.gradient], truths):
        assert abs(expression.evalf(50, subs=at) - sympy.Rational(truth)) < 1e-40
    assert symbolic.equal(symbolic.confluent_limit(pattern, **domain).result, form.integral)
    assert symbolic.equal(
        symbolic.confluent_limit(pattern, **domain, derivative=0).result, form.gradient[0] * form.integral
    )


def test_an_orbit_with_negative_and_fractional_levels():
    orbit, form = ["-1", "1/2", "1/2"], symbolic.closed_form([2, 1], orbit=["-1", "1/2", "1/2"])
    found, at = sm.UnitaryOrbit(orbit).integral([3, 3, 1], 30), dict(zip(form.y, (3, 1)))
    for ball, expression in ((found.value, form.value), (found.gradient[2], form.gradient[1])):
        assert_encloses(ball, str(expression.evalf(50, subs=at)), 30)


def test_each_step_of_a_limit_can_be_read():
    (step,) = symbolic.merge_variables(sympy.exp(b) - sympy.exp(a) * (1 + b - a), (b - a) ** 2, [(b, a)]).steps
    assert (step.variable, step.target, step.order, step.numerator, step.denominator) == (b, a, 2, sympy.exp(a), 2)


def test_the_determinant_against_sympys():
    matrix = symbolic.projection_matrix([a, b], [2, 2], 2, differentiated=1)
    assert sympy.expand(symbolic.determinant(matrix) - matrix.det(method="laplace")) == 0


@pytest.mark.parametrize(
    ("left", "right", "same"),
    [
        (sympy.exp(a / 2) ** 2 * sympy.exp(-b), sympy.exp(a - b), True),
        (1 / (a - b) + 1 / (b - a), 0, True),
        ((a + sympy.I) * (a - sympy.I), a**2 + 1, True),
        (sympy.exp(a * b), sympy.exp(a) * sympy.exp(b), False),
        (sympy.exp(2 * a), 2 * sympy.exp(a), False),
        (1 / ((a + 1) ** 2 - a**2 - 2 * a - 1), 0, False),
    ],
)
def test_equal(left, right, same):
    assert symbolic.equal(left, right) is same


@pytest.mark.parametrize(
    "call",
    [
        lambda: symbolic.closed_form([]),
        lambda: symbolic.closed_form(3),
        lambda: symbolic.closed_form([1, 1], 3),
        lambda: symbolic.closed_form([1, 1], orbit=[1, 2, 3]),
        lambda: symbolic.confluent_limit([2], derivative=1),
        lambda: symbolic.merge_variables(a, a - b, [(b, a)]),
        lambda: symbolic.merge_variables(1 / a, a - b, [(b, a)]),
        lambda: symbolic.bombieri_moment([-1, 2]),
    ],
)
def test_refusals(call):
    with pytest.raises(sm.InputError):
        call()
