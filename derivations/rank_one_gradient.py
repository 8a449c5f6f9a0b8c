"""Prop 7.6: the rank-one gradient at any ties."""

import sympy
from support.checker import Derivation
from support.integrals import over_simplex
from support.patterns import partitions, repeated

from symmaxent.symbolic import closed_form, confluent_limit

steps = Derivation("The rank-one gradient as a L'Hopital limit (Prop 7.6)", "checked for every pattern up to n = 5")
forms = {pattern: closed_form(pattern) for n in range(1, 6) for pattern in partitions(n)}
cases = [(pattern, form, p) for pattern, form in forms.items() for p in range(len(pattern))]

example = confluent_limit([2, 1], derivative=0)
steps.equal(
    f"For the pattern (2, 1), differentiate in y1 first; then {example.steps[0]}",
    example.result / forms[2, 1].integral,
    forms[2, 1].gradient[0],
)
steps.all_equal(
    "The limit of the derivative, over the integral, is -sum m_i / (y_p - y_i) - det M_p / det M",
    ((confluent_limit(pattern, derivative=p).result, form.gradient[p] * form.integral) for pattern, form, p in cases),
)


def first_moment(y: list[sympy.Symbol], place: int) -> sympy.Expr:
    t = sympy.symbols(f"t:{len(y)}")
    return sympy.factorial(len(y) - 1) * over_simplex(t[place] * sympy.exp(-sum(a * b for a, b in zip(y, t))), t)


steps.all_equal(
    "It is minus the tilted mean of that coordinate, integrated directly",
    (
        (-first_moment(repeated(form.y, pattern), sum(pattern[:p])), form.gradient[p] * form.integral)
        for pattern, form, p in cases
    ),
)
