"""Prop 7.4, parts 1 to 4: the squared moduli of a uniform unit vector are uniform on the simplex."""

from itertools import combinations_with_replacement

import sympy
from support.checker import Derivation

from symmaxent.symbolic import bombieri_moment, simplex_moment

steps = Derivation(
    "From the sphere to the simplex (Prop 7.4)", "step 1 holds for all n; the rest is checked up to n = 6"
)
s, rho = sympy.symbols("s rho", positive=True)
phase = sympy.Symbol("phi", real=True)

plane = sympy.sqrt(s) * sympy.Matrix([sympy.cos(phase), sympy.sin(phase)])
steps.equal("With s = |z|^2, area on each factor C is ds dphi times", plane.jacobian([s, phase]).det(), sympy.S.Half)


def cone_jacobian(n: int) -> sympy.Expr:
    t = sympy.symbols(f"t:{n - 1}")
    return (rho * sympy.Matrix([*t, 1 - sum(t)])).jacobian([*t, rho]).det()


steps.all_equal(
    "With s = rho t, ds is rho^(n-1) drho dt: no t appears, so t is uniform and the phases are independent of it",
    ((cone_jacobian(n), rho ** (n - 1)) for n in range(2, 7)),
)
steps.all_equal(
    "Iterated integrals on the simplex give the sphere's moments, for exponents up to 3",
    (
        (simplex_moment(exponents), bombieri_moment(exponents))
        for n in range(1, 7)
        for exponents in combinations_with_replacement(range(4), n)
    ),
)
