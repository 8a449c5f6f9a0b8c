"""Def 7.3: the polynomials in the rank-k matrix."""

from itertools import product

import sympy
from support.checker import Derivation

from symmaxent.symbolic import q_polynomial

steps = Derivation("The q polynomials (Def 7.3)", "checked for i and j up to 7, which covers every matrix up to n = 7")
t, b = sympy.symbols("t b")
orders = list(product(range(8), repeat=2))

steps.all_equal(
    "Merging the orbit's levels at 1 differentiates exp(b t) in b, which gives the rows t^i exp(t)",
    ((sympy.exp(b * t).diff(b, i).subs(b, 1), t**i * sympy.exp(t)) for i in range(8)),
)
steps.all_equal(
    "Merging the nodes takes Taylor coefficients in t, which are exp(t) q_ij(t)",
    (((t**i * sympy.exp(t)).diff(t, j) / sympy.factorial(j), sympy.exp(t) * q_polynomial(i, j, t)) for i, j in orders),
)
steps.all_equal(
    "They obey q_(i+1),(j+1) = t q_i,(j+1) + q_ij",
    ((q_polynomial(i + 1, j + 1, t), t * q_polynomial(i, j + 1, t) + q_polynomial(i, j, t)) for i, j in orders),
)
