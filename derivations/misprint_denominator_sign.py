"""The overview's Vandermonde product has its differences reversed."""

import sympy
from support.checker import Derivation
from support.integrals import exponential_over_simplex

from symmaxent.symbolic import determinant, projection_matrix, vandermonde_product

steps = Derivation("Misprint: the denominator's sign in section 5.2", "checked up to n = 5")
y = sympy.symbols("y1:6", real=True)
x = [-value for value in y]


def formula(n: int, nodes_below: list[sympy.Expr]) -> sympy.Expr:
    return determinant(projection_matrix(x[:n], [1] * n)) / vandermonde_product(nodes_below[:n], [1] * n)


truths = {n: exponential_over_simplex(x[:n]) for n in range(2, 6)}
steps.different(
    "As printed, with y_j - y_i, the integral is negative", formula(2, list(y)), truths[2], {y[0]: 0, y[1]: 1}
)
steps.all_equal("With y_i - y_j it is right", ((formula(n, x), truth) for n, truth in truths.items()))
steps.all_equal(
    "The error is the sign (-1)^(n(n-1)/2), so n = 4 and 5 hide it",
    ((formula(n, list(y)), (-1) ** (n * (n - 1) // 2) * truth) for n, truth in truths.items()),
)
