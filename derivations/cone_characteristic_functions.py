"""Rem 4.8: the integral of exp(-<y, x>) over the orthant, the Lorentz cone and the semidefinite cone."""

import sympy
from support.checker import Derivation
from support.patterns import symmetric

steps = Derivation(
    "Characteristic functions of homogeneous cones (Rem 4.8)",
    "the orthant and the Lorentz cone hold for all n; the real semidefinite cone is checked up to n = 3",
)
n = sympy.Symbol("n", integer=True, positive=True)
x, y, u = sympy.symbols("x y u", positive=True)

steps.equal("Orthant: each coordinate gives a factor", sympy.integrate(sympy.exp(-y * x), (x, 0, sympy.oo)), 1 / y)

steps.equal(
    "Lorentz cone, with y on the axis: the section at height x is a ball, so the integral is vol B^(n-1) times",
    sympy.integrate(x ** (n - 1) * sympy.exp(-y * x), (x, 0, sympy.oo)),
    sympy.factorial(n - 1) / y**n,
)
boost, J = sympy.Matrix([[u + 1 / u, u - 1 / u], [u - 1 / u, u + 1 / u]]) / 2, sympy.diag(1, -1)
steps.equal("A boost keeps q = y_1^2 - y_2^2, and so the cone", boost.T * J * boost, J)
steps.equal("It keeps volume too", boost.det(), 1)
light = sympy.symbols("p m", positive=True)  # y_1 + y_2 and y_1 - y_2, after a rotation
steps.equal(
    "One boost takes y to the axis, at height sqrt(q): the integral is (n-1)! vol B^(n-1) q^(-n/2)",
    (boost * sympy.Matrix([light[0] + light[1], light[0] - light[1]]) / 2).subs(u, sympy.sqrt(light[1] / light[0])),
    sympy.Matrix([sympy.sqrt(light[0] * light[1]), 0]),
)


def upper(matrix: sympy.Matrix) -> sympy.Matrix:
    return sympy.Matrix([matrix[i, j] for i in range(matrix.rows) for j in range(i, matrix.rows)])


def triangular(name: str, size: int) -> sympy.Matrix:
    return sympy.Matrix(size, size, lambda i, j: sympy.Symbol(f"{name}{i}{j}") if i <= j else 0)


def congruence(size: int) -> tuple[sympy.Expr, sympy.Expr]:
    X, G = symmetric("X", size), triangular("G", size)
    return upper(G * X * G.T).jacobian(upper(X)).det(), G.det() ** (size + 1)


def at_identity(size: int) -> tuple[sympy.Expr, sympy.Expr]:
    """In the Cholesky factor T, the integrand is a product of functions of one entry each."""
    T = sympy.Matrix(size, size, lambda i, j: sympy.Symbol(f"T{i}{j}", real=True) if i <= j else 0)
    result = sympy.factor(upper(T.T * T).jacobian(upper(T)).det())
    for entry in upper(T):
        low = 0 if entry in T.diagonal() else -sympy.oo
        result = sympy.integrate(result * sympy.exp(-(entry**2)), (entry, low, sympy.oo))
    gammas = sympy.Mul(*(sympy.gamma(sympy.Rational(size + 1 - j, 2)) for j in range(size)))
    return result, sympy.pi ** sympy.Rational(size * (size - 1), 4) * gammas


steps.all_equal(
    "Semidefinite cone: X -> G X G' multiplies volume by (det G)^(n+1), so the integral scales as (det Y)^(-(n+1)/2)",
    map(congruence, range(1, 4)),
)
steps.all_equal(
    "At Y = I, in the entries on and above the diagonal, it is Gamma_n((n+1)/2)", map(at_identity, range(1, 4))
)
