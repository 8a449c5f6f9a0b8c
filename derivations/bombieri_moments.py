"""Lem 7.2: the moments of the uniform measure on the complex sphere."""

from functools import cache
from itertools import product

import sympy
from support.checker import Derivation

from symmaxent.symbolic import bombieri_moment

steps = Derivation("Bombieri moments (Lem 7.2)", "steps 1 to 3 hold for all n; step 4 is checked up to n = 4")
r, angle = sympy.symbols("r theta", positive=True)
a, d = sympy.symbols("a d", integer=True, nonnegative=True)
n = sympy.Symbol("n", integer=True, positive=True)

planar = sympy.integrate(2 * sympy.pi * r ** (2 * a + 1) * sympy.exp(-(r**2)), (r, 0, sympy.oo))
steps.equal(
    "Over C, |z|^2a exp(-|z|^2) integrates to pi a!; over C^n the factors multiply",
    planar,
    sympy.pi * sympy.factorial(a),
)

radial = sympy.integrate(r ** (2 * d + 2 * n - 1) * sympy.exp(-(r**2)), (r, 0, sympy.oo))
steps.equal(
    "In polar coordinates it is the moment times the sphere's area times", radial, sympy.factorial(d + n - 1) / 2
)
steps.equal(
    "Dividing by the case d = 0 removes the area, so the moment is prod a_i! times",
    radial.subs(d, 0) / radial,
    sympy.factorial(n - 1) / sympy.factorial(d + n - 1),
)


@cache
def quarter_circle(cosines: int, sines: int) -> sympy.Expr:
    return sympy.integrate(sympy.cos(angle) ** cosines * sympy.sin(angle) ** sines, (angle, 0, sympy.pi / 2))


def by_angles(exponents: tuple[int, ...]) -> sympy.Expr:
    """|v_1| = cos t, and the other moduli are sin t times a point of a smaller sphere. Phases weigh prod |v_i|."""
    first, *rest = exponents
    if not rest:
        return sympy.S.One
    return quarter_circle(2 * first + 1, 2 * sum(rest) + 2 * len(rest) - 1) * by_angles(tuple(rest))


steps.all_equal(
    "Integrating over the sphere's angles gives `bombieri_moment`, for exponents up to 2",
    (
        (by_angles(exponents) / by_angles((0,) * size), bombieri_moment(exponents))
        for size in range(1, 5)
        for exponents in product(range(3), repeat=size)
    ),
)
