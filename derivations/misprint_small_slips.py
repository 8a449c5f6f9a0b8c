"""Slips inside proofs, none of which changes a result."""

import sympy
from support.checker import Derivation
from support.integrals import integral

steps = Derivation(
    "Misprints that change no result", "a counterexample and the correction for each, in the cases named"
)
x, beta, left, y, node = sympy.symbols("x beta T y lambda", real=True)
r, eta, s = sympy.symbols("r eta s", positive=True)


def before_substitution(power: int) -> sympy.Expr:
    return integral(sympy.exp(y * x) * (left - x) ** power * sympy.exp((left - x) * node), x, 0, beta)


def after_substitution(j: int) -> sympy.Expr:
    return sympy.exp(y * left) * integral(x**j * sympy.exp(x * (node - y)), x, left - beta, left)


at = {y: 0, node: 1, left: 1, beta: 1}
steps.different(
    "Proof of Cor 7.13: without the exponent j, the sides differ at j = 2",
    before_substitution(1),
    after_substitution(2),
    at,
)
steps.all_equal(
    "With it they agree, for j up to 4", ((before_substitution(j), after_substitution(j)) for j in range(5))
)

# Before Def 7.2: for y = (s, 0) the integral is bounded below through the largest entry, not through y_l = 0.
mass = integral(sympy.exp(-s * x), x, 0, 1)
steps.true("Before Def 7.2: the integral can be less than exp(-y_l), here at y = (1, 0)", mass.subs(s, 1) < 1)
steps.equal(
    "It exceeds exp(-y_1), by the integral of a positive function",
    (mass - sympy.exp(-s)) * s * sympy.exp(s),
    integral(sympy.exp(x) - 1, x, 0, s),
)

steps.true("Proof of Thm 8.2: <Y, A> can exceed r |Y|_inf, here at Y = A = (1, 1)", sympy.sqrt(2) * 1 < 2)
u, v = sympy.Matrix(sympy.symbols("u:3")), sympy.Matrix(sympy.symbols("v:3"))
steps.equal(
    "It is at most r |Y|_2, by Lagrange's identity (d = 3)",
    u.dot(u) * v.dot(v) - u.dot(v) ** 2,
    u.cross(v).dot(u.cross(v)),
)

scaling = sympy.Matrix(sympy.symbols("h:4"))
volume = (r * scaling).jacobian(scaling).det()
steps.different("Section 5.1: volumes of 2 x 2 Hermitian matrices do not scale as r^n", volume, r**2, {r: 2})
steps.equal("They scale as r^(n^2)", volume, r**4)

steps.true(
    "Section 5.1: with eta / 2 for 2 / eta, a balance bound would stay finite as the ball shrinks",
    sympy.limit(sympy.exp(-eta / 2), eta, 0) > sympy.limit(eta / 2, eta, 0),
)
steps.true(
    "With 2 / eta it stays below the mass eta / 2 on [0, 1]", sympy.limit(sympy.exp(-2 / eta) / (eta / 2), eta, 0) == 0
)

n = sympy.Symbol("n", integer=True, positive=True)
area = sympy.pi**n / sympy.integrate(r ** (2 * n - 1) * sympy.exp(-(r**2)), (r, 0, sympy.oo))
constant = 2 * sympy.pi**n / sympy.factorial(n - 1)
steps.different("Lem 9.5: the constant is not the ball's volume", constant, area / (2 * n), {n: 1})
steps.equal("It is the sphere's area, for all n", area, constant)
