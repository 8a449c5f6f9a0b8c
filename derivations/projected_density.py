"""Lems 9.5 and 9.6, and Prop 9.7."""

import sympy
from support.checker import Derivation

steps = Derivation(
    "The projected Gaussian does not maximise entropy (Prop 9.7)",
    "steps 1 to 3 hold for all n; steps 4 and 5 are for n = 2",
)
n = sympy.Symbol("n", integer=True, positive=True)
r, form, a, b, t = sympy.symbols("r q a b t", positive=True)

radial = sympy.integrate(r ** (2 * n - 1) * sympy.exp(-form * r**2), (r, 0, sympy.oo))
steps.equal(
    "Along a ray, with q = <A, v v*> for the precision matrix A", radial, sympy.factorial(n - 1) / (2 * form**n)
)

# v moves between two eigenvectors of A, and v v* has the diagonal (t, 1 - t) there.
bend = sympy.log(radial.subs(form, a * t + b * (1 - t))).diff(t, 2)
steps.equal(
    "A maximum-entropy log density is affine in the diagonal of v v*; this one has second derivative",
    bend,
    n * (a - b) ** 2 / (a * t + b * (1 - t)) ** 2,
)
steps.true("That vanishes only when the two eigenvalues are equal", sympy.solve(sympy.simplify(bend), a) == [b])

density = a * b / (a * t + b * (1 - t)) ** 2


def over_unit_interval(integrand: sympy.Expr) -> sympy.Expr:
    """Substitute q = a t + b (1 - t), which is positive, so that the logarithms are real."""
    primitive = sympy.integrate(sympy.expand(sympy.simplify(integrand.subs(t, (form - b) / (a - b)))), form) / (a - b)
    return primitive.subs(form, a) - primitive.subs(form, b)


steps.equal("Normalised, the density is det A / q^n", over_unit_interval(density), 1)
s1, s2 = sympy.symbols("s1:3", positive=True)
expected_log = (s1 * sympy.log(s1) - s2 * sympy.log(s2)) / (s1 - s2) - 1
steps.equal(
    "Its mean is s dL/ds, where s = 1 / a, and L is the divided difference of s log s, less 1",
    over_unit_interval(t * density),
    sympy.expand_log((s1 * expected_log.diff(s1)).subs({s1: 1 / a, s2: 1 / b})),
)
