"""Cor 7.8: the rank-k integral and its constant, as limits of the HCIZ formula."""

import sympy
from support.checker import Derivation
from support.patterns import partitions

from symmaxent.symbolic import (
    closed_form,
    confluent_limit,
    determinant,
    hciz_constant,
    merge_variables,
    vandermonde_product,
)

steps = Derivation("The rank-k value and its constant (Cor 7.8)", "checked for every rank and pattern up to n = 5")
ranks = [(n, k) for n in range(1, 6) for k in range(1, n + 1)]


def from_hciz(n: int, k: int) -> sympy.Expr:
    """Merge n - k of the orbit's levels, and the other k; then put them at 0 and 1."""
    x, b = [-y for y in closed_form([1] * n).y], sympy.symbols(f"b1:{n + 1}", real=True)
    numerator = determinant(sympy.Matrix(n, n, lambda i, j: sympy.exp(b[i] * x[j])))
    merges = [(level, b[0]) for level in b[1 : n - k]] + [(level, b[-1]) for level in b[n - k : -1]]
    limit = merge_variables(numerator, vandermonde_product(b, [1] * n), merges).result
    return hciz_constant(n) * limit.subs(b[-1], 1).subs(b[0], 0) / vandermonde_product(x, [1] * n)


steps.all_equal(
    "L'Hopital's rule in the orbit's levels turns Thm 7.7 into the constant times det M^(k) / Vandermonde",
    ((from_hciz(n, k), closed_form([1] * n, k).integral) for n, k in ranks),
)
steps.all_equal(
    "L'Hopital's rule in y then gives the confluent M^(k), with the q polynomials",
    (
        (confluent_limit(pattern, k).result, closed_form(pattern, k).integral)
        for n, k in ranks
        for pattern in partitions(n)
    ),
)
steps.all_equal(
    "The constant is right: at Y = y I the integral is exp(-k y)",
    ((form.integral, sympy.exp(-k * form.y[0])) for n, k in ranks for form in [closed_form([n], k)]),
)
steps.all_equal(
    "The matrix that is confluent on both sides agrees, on the orbit (1, ..., 1, 0, ..., 0)",
    (
        (closed_form(pattern, orbit=[1] * k + [0] * (n - k)).integral, closed_form(pattern, k).integral)
        for n, k in ranks
        for pattern in partitions(n)
    ),
)
