"""Lem 7.3: the simplex integral is a convolution, which partial fractions evaluate."""

import sympy
from support.checker import Derivation
from support.integrals import exponential_over_simplex, integral

from symmaxent.symbolic import determinant, projection_matrix, vandermonde_product

steps = Derivation("The Laplace transform and partial fractions (Lem 7.3)", "checked up to n = 5")
t, u = sympy.symbols("t u", positive=True)
s, *x = sympy.symbols("s x1:6", real=True)
sizes = range(1, 6)


def convolution(n: int) -> sympy.Expr:
    if n == 1:
        return sympy.exp(x[0] * t)
    return integral(convolution(n - 1).subs(t, u) * sympy.exp(x[n - 1] * (t - u)), u, 0, t)


def residue(i: int, n: int) -> sympy.Expr:
    return 1 / sympy.Mul(*(x[i] - x[j] for j in range(n) if j != i))


def exponential_sum(n: int) -> sympy.Expr:
    return sum(residue(i, n) * sympy.exp(x[i] * t) for i in range(n))


steps.all_equal(
    "The integral of exp(<x, v>) over the simplex of size t is the convolution of the exp(x_i t)",
    ((exponential_over_simplex(x[:n], t), convolution(n)) for n in sizes),
)
steps.equal(
    "The transform of exp(x t)", sympy.laplace_transform(sympy.exp(x[0] * t), t, s, noconds=True), 1 / (s - x[0])
)
steps.all_equal(
    "The product of the transforms has the partial fractions c_i / (s - x_i), with c_i = 1 / prod (x_i - x_j)",
    ((1 / sympy.Mul(*(s - node for node in x[:n])), sum(residue(i, n) / (s - x[i]) for i in range(n))) for n in sizes),
)
steps.all_equal(
    "So the convolution is the sum of c_i exp(x_i t)", ((convolution(n), exponential_sum(n)) for n in sizes)
)
steps.all_equal(
    "At t = 1, over a common denominator, that is det M / Vandermonde",
    (
        (
            exponential_sum(n).subs(t, 1),
            determinant(projection_matrix(x[:n], [1] * n)) / vandermonde_product(x[:n], [1] * n),
        )
        for n in sizes
    ),
)
