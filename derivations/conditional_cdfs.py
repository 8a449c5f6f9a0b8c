"""Lem 7.12 and Cor 7.13: the CDFs that the paper's sampler inverts."""

import sympy
from support.checker import Derivation
from support.integrals import exponential_over_simplex, integral
from support.patterns import partitions, repeated

from symmaxent.symbolic import determinant, projection_matrix, vandermonde_product

steps = Derivation("The conditional CDFs (Lem 7.12, Cor 7.13)", "checked for every pattern up to n = 4")
left, beta, t, x0, *x = sympy.symbols("T beta t x0:5", real=True)
cases = [(x[: len(pattern)], pattern) for n in range(1, 5) for pattern in partitions(n)]


def by_determinant(nodes: list[sympy.Symbol], pattern: tuple[int, ...], size: sympy.Expr) -> sympy.Expr:
    """det M(x, size) / Vandermonde: only the last row knows the size."""
    matrix = projection_matrix(nodes, pattern)
    matrix[-1, :] = [
        [size**j * sympy.exp(size * node) / sympy.factorial(j) for node, m in zip(nodes, pattern) for j in range(m)]
    ]
    return matrix.det(method="laplace") / vandermonde_product(nodes, pattern)


steps.all_equal(
    "Over the simplex of size T, exp(<x, t>) integrates to D(T) = det M(x, T) / Vandermonde",
    ((exponential_over_simplex(repeated(*case), left), by_determinant(*case, left)) for case in cases),
)
steps.equal(
    "For two values, D(T) is",
    by_determinant(x[:2], (1, 1), left).subs(left, 1),
    determinant(projection_matrix(x[:2], (1, 1))) / (x[1] - x[0]),
)


def entry(j: int, rate: sympy.Symbol) -> sympy.Expr:
    return integral(
        sympy.exp(rate * t) * (left - t) ** j * sympy.exp((left - t) * x[0]) / sympy.factorial(j), t, 0, beta
    )


def stated_entry(j: int) -> sympy.Expr:
    gap = x0 - x[0]
    terms = (
        ((left - beta) ** i * sympy.exp(gap * beta) - left**i) / (sympy.factorial(i) * gap ** (j - i + 1))
        for i in range(j + 1)
    )
    return sympy.exp(left * x[0]) * sum(terms)


steps.all_equal(
    "The integral passes to the last row, whose entries are Cor 7.13's",
    ((entry(j, x0), stated_entry(j)) for j in range(4)),
)
steps.all_equal(
    "And so they are when the new exponent ties with the node",
    (
        (entry(j, x[0]), sympy.exp(left * x[0]) * (left ** (j + 1) - (left - beta) ** (j + 1)) / sympy.factorial(j + 1))
        for j in range(4)
    ),
)
steps.all_equal(
    "The sampler's form: the mass where the first coordinate exceeds beta is exp(x_1 beta) D(T - beta)",
    (
        (
            integral(
                sympy.exp(nodes[0] * t) * exponential_over_simplex(repeated(nodes, pattern)[1:], left - t),
                t,
                beta,
                left,
            ),
            sympy.exp(nodes[0] * beta) * by_determinant(nodes, pattern, left - beta),
        )
        for nodes, pattern in cases
        if sum(pattern) > 1
    ),
)
