"""Prop 7.4, part 5: the rank-one integral at any ties."""

import sympy
from support.checker import Derivation
from support.integrals import exponential_over_simplex
from support.patterns import patterns, repeated

from symmaxent.symbolic import closed_form, confluent_limit

steps = Derivation("The rank-one value as a L'Hopital limit (Prop 7.4)", "checked for every pattern up to n = 5")
forms = {pattern: closed_form(pattern) for n in range(1, 6) for pattern in patterns(n)}

example = confluent_limit([3, 1])
steps.equal(f"For the pattern (3, 1): {'; then '.join(map(repr, example.steps))}", example.result, forms[3, 1].integral)
steps.all_equal(
    "The limit of the formula for distinct values is (n-1)! det M / Vandermonde",
    ((confluent_limit(pattern).result, form.integral) for pattern, form in forms.items()),
)
steps.all_equal(
    "Integrating over the simplex at the tied values themselves gives the same",
    (
        (
            sympy.factorial(sum(pattern) - 1) * exponential_over_simplex([-y for y in repeated(form.y, pattern)]),
            form.integral,
        )
        for pattern, form in forms.items()
    ),
)
