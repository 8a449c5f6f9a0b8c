"""Thm 7.7 at n = 2, by integrating over the unitary group."""

import sympy
from support.checker import Derivation
from support.integrals import integral

from symmaxent.symbolic import hciz_constant, hciz_matrix, vandermonde_product

steps = Derivation("HCIZ by direct integration (Thm 7.7)", "n = 2; gelfand_tsetlin_descent.py goes on to n = 4")
theta, alpha, beta, s = sympy.symbols("theta alpha beta s", real=True)
x, b = sympy.symbols("x1:3", real=True), sympy.symbols("b1:3", real=True)

top, bottom = sympy.cos(theta) * sympy.exp(sympy.I * alpha), sympy.sin(theta) * sympy.exp(sympy.I * beta)
U = sympy.Matrix([[top, -sympy.conjugate(bottom)], [bottom, sympy.conjugate(top)]])
steps.equal("U runs over SU(2); a further overall phase does not change U B U*", U * U.H, sympy.eye(2))

tangents = sympy.Matrix([*top.as_real_imag(), *bottom.as_real_imag()]).jacobian([theta, alpha, beta])
steps.equal(
    "Haar measure is the volume of the 3-sphere, whose squared density is",
    sympy.simplify(tangents.T * tangents).det(),
    (sympy.sin(theta) * sympy.cos(theta)) ** 2,
)
steps.equal(
    "So s = sin^2 theta is uniform on [0, 1]",
    sympy.diff(sympy.sin(theta) ** 2, theta),
    2 * sympy.sin(theta) * sympy.cos(theta),
)

exponent = x[0] * b[0] + x[1] * b[1] - s * (x[0] - x[1]) * (b[0] - b[1])
steps.equal(
    "The exponent depends on s alone",
    (sympy.diag(*x) * U * sympy.diag(*b) * U.H).trace(),
    exponent.subs(s, sympy.sin(theta) ** 2),
)
steps.equal(
    "Its integral is the HCIZ formula",
    integral(sympy.exp(exponent), s, 0, 1),
    hciz_constant(2)
    * hciz_matrix(x, [1, 1], b, [1, 1]).det()
    / (vandermonde_product(x, [1, 1]) * vandermonde_product(b, [1, 1])),
)
