"""The identities behind the exact sampler for any orbit. Together they prove Thm 7.7 from Baryshnikov's theorem."""

import sympy
from support.checker import Derivation
from support.integrals import integral

from symmaxent.symbolic import determinant, vandermonde_product

steps = Derivation("Descending the Gelfand-Tsetlin pattern", "checked up to n = 4")
x, row, below = (sympy.symbols(f"{name}1:5", real=True) for name in "xlu")
sizes = range(2, 5)


def below_a_row(values: tuple[sympy.Symbol, ...]) -> sympy.Expr:
    """The claimed integral of exp(sum x_i X_ii) over the patterns with this top row."""
    m = len(values)
    exponentials = sympy.Matrix(m, m, lambda i, j: sympy.exp(x[i] * values[j]))
    return determinant(exponentials) / vandermonde_product(x[:m], [1] * m)


def one_step(m: int) -> sympy.Expr:
    result = below_a_row(below[: m - 1]) * sympy.exp(x[m - 1] * (sum(row[:m]) - sum(below[: m - 1])))
    for j in range(m - 1):
        result = integral(result, below[j], row[j], row[j + 1])
    return result


steps.all_equal(
    "Integrating det[exp(x_i u_j)] / Vandermonde(x) over the interlacing rows u gives the same form, one size up",
    ((one_step(m), below_a_row(row[:m])) for m in sizes),
)


def arrowhead_polynomial(m: int, z: sympy.Symbol) -> sympy.Expr:
    """The characteristic polynomial of diag(u), bordered with Loewner's weights."""
    u = below[: m - 1]
    matrix = sympy.diag(*u, sum(row[:m]) - sum(u))
    for j, own in enumerate(u):
        squared = -sympy.Mul(*(own - value for value in row[:m])) / sympy.Mul(
            *(own - other for other in u if other != own)
        )
        matrix[j, m - 1], matrix[m - 1, j] = squared, 1  # only the product of the two entries matters
    return (z * sympy.eye(m) - matrix).det(method="laplace")


z = sympy.Symbol("z")
steps.all_equal(
    "A border with |b_j|^2 = -prod (u_j - l_i) / prod (u_j - u_i) turns the spectrum u into l",
    ((arrowhead_polynomial(m, z), sympy.Mul(*(z - value for value in row[:m]))) for m in sizes),
)
