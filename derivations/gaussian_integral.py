"""Prop 9.3 and Lem 9.2, real and complex."""

import sympy
from support.checker import Derivation
from support.patterns import hermitian, symmetric

steps = Derivation(
    "The Gaussian integral (Prop 9.3, Lem 9.2)",
    "checked for the general matrix: symmetric up to n = 4, Hermitian up to n = 3",
)
t, pivot = sympy.Symbol("t", real=True), sympy.Symbol("d", positive=True)
steps.equal(
    "In one variable", sympy.integrate(sympy.exp(-pivot * t**2), (t, -sympy.oo, sympy.oo)), sympy.sqrt(sympy.pi / pivot)
)
steps.true(
    "A pivot of 0 makes the integral diverge, and so does any less",
    sympy.integrate(sympy.exp(0 * t), (t, 0, sympy.oo)) == sympy.oo,
)


def completed_squares(n: int) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
    """Complete the square in one variable after another. Each is a shift, which leaves Lebesgue measure alone."""
    Y, v = symmetric("Y", n), sympy.Matrix(sympy.symbols(f"v:{n}"))
    form, squares, pivots = v.dot(Y * v), [], []
    for variable in v:
        pivots.append(sympy.cancel(form.diff(variable, 2) / 2))
        squares.append(form.diff(variable) ** 2 / (4 * pivots[-1]))
        form = sympy.cancel(form - squares[-1])
    return [sum(squares), sympy.Mul(*pivots)], [v.dot(Y * v), Y.det(method="laplace")]


def real_form(n: int) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
    Y = hermitian("Y", n)
    real, imag = Y.as_real_imag()
    doubled = sympy.Matrix(sympy.BlockMatrix([[real, -imag], [imag, real]]))
    v = sympy.Matrix(sympy.symbols(f"v:{2 * n}", real=True))
    z = v[:n, :] + sympy.I * v[n:, :]
    return [v.dot(doubled * v), doubled.det(method="laplace")], [(z.H * Y * z)[0], Y.det(method="laplace") ** 2]


steps.all_equal(
    "v' Y v is a sum of n squares whose pivots multiply to det Y, so E = (n log pi - log det Y) / 2",
    map(completed_squares, range(1, 5)),
)
steps.all_equal(
    "z* Y z is a real form in 2n variables with determinant (det Y)^2, so E = n log pi - log det Y",
    map(real_form, range(1, 4)),
)
