"""Cor 9.4 and Prop 9.1, real and complex."""

import sympy
from support.checker import Derivation
from support.patterns import hermitian, symmetric

steps = Derivation(
    "The Goemans-Williamson optimum (Cor 9.4, Prop 9.1)",
    "checked for the general symmetric and Hermitian matrix up to n = 3",
)
sizes = range(1, 4)


def inverse(A: sympy.Matrix) -> sympy.Matrix:
    return A.adjugate(method="laplace").expand() / sympy.expand(A.det(method="laplace"))


def gradient_at_optimum(Y: sympy.Matrix, A: sympy.Matrix, power: sympy.Expr) -> tuple[list[sympy.Expr], list[int]]:
    """Differentiate F in each real coordinate of Y, and then put Y = power A^-1."""
    F = (Y * A).trace() - power * sympy.log(sympy.expand(Y.det(method="laplace")))
    optimum, mirrored = power * inverse(A), power * inverse(A).T
    values = {}
    for i in range(Y.rows):
        for j in range(i, Y.rows):
            real, imag = Y[i, j].as_real_imag()
            values[real] = (optimum[i, j] + mirrored[i, j]) / 2
            if imag:
                values[imag] = (optimum[i, j] - mirrored[i, j]) / (2 * sympy.I)
    return [F.diff(coordinate).xreplace(values) for coordinate in values], [0] * len(values)


def exponents(n: int) -> tuple[sympy.Expr, sympy.Expr]:
    V, g = sympy.Matrix(n, n, sympy.symbols(f"V:{n * n}")), sympy.Matrix(sympy.symbols(f"g:{n}"))
    return (inverse(V * V.T) * (V * g) * (V * g).T).trace() / 2, g.dot(g) / 2


steps.all_equal(
    "The gradient of tr(Y A) - log(det Y) / 2 vanishes at Y = A^-1 / 2",
    (gradient_at_optimum(symmetric("Y", n), symmetric("A", n), sympy.S.Half) for n in sizes),
)
steps.all_equal(
    "In the complex case, that of tr(Y A) - log det Y vanishes at Y = A^-1",
    (gradient_at_optimum(hermitian("Y", n), hermitian("A", n), sympy.S.One) for n in sizes),
)
steps.all_equal("For v = V g and A = V V', <A^-1 / 2, v v'> is the standard Gaussian's exponent", map(exponents, sizes))
