"""The denominator of every formula, as a determinant."""

import sympy
from support.checker import Derivation
from support.patterns import patterns

from symmaxent.symbolic import confluent_vandermonde, determinant, vandermonde_product

steps = Derivation("The confluent Vandermonde determinant", "checked for every pattern up to n = 6")
t, *x = sympy.symbols("t x1:7")
cases = [(x[: len(pattern)], pattern) for n in range(1, 7) for pattern in patterns(n)]


def by_differentiation(nodes: list[sympy.Symbol], pattern: tuple[int, ...]) -> sympy.Matrix:
    powers = sympy.Matrix([t**i for i in range(sum(pattern))])
    columns = (
        powers.diff(t, j).subs(t, node) / sympy.factorial(j) for node, m in zip(nodes, pattern) for j in range(m)
    )
    return sympy.Matrix.hstack(*columns)


steps.all_equal(
    "A node of multiplicity m contributes the first m Taylor coefficients of (1, t, ..., t^(n-1))",
    ((by_differentiation(*case), confluent_vandermonde(*case)) for case in cases),
)
steps.equal(
    "For the pattern (2, 2, 1) the determinant factors",
    sympy.factor(confluent_vandermonde(x[:3], (2, 2, 1)).det()),
    vandermonde_product(x[:3], (2, 2, 1)),
)
steps.all_equal(
    "The determinant is the product over i < j of (x_j - x_i)^(m_i m_j)",
    ((determinant(confluent_vandermonde(*case)), vandermonde_product(*case)) for case in cases),
)
