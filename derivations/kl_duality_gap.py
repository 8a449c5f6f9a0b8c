"""Lem C.1 and Cor C.2: the duality gap is a KL divergence."""

import sympy
from support.checker import Derivation
from support.integrals import over_simplex

from symmaxent.symbolic import closed_form

steps = Derivation(
    "KL as the duality gap (Lem C.1, Cor C.2)", "step 1 is checked on pure states up to n = 4; the rest holds for all n"
)


def divergence_and_gap(n: int) -> tuple[sympy.Expr, sympy.Expr]:
    """Any y is the optimum for its own mean, -gradient. The other point is z."""
    form, t, z = closed_form([1] * n), sympy.symbols(f"t:{n}"), sympy.symbols(f"z1:{n + 1}", real=True)
    at_z = form.value.subs(dict(zip(form.y, z)))
    energy, other = (sum(a * b for a, b in zip(point, t)) for point in (form.y, z))
    log_ratio = (-energy - form.value) - (-other - at_z)
    divergence = sympy.factorial(n - 1) * over_simplex(sympy.exp(-energy) * log_ratio, t) / form.integral
    return divergence, at_z - form.value - sum((b - a) * entry for a, b, entry in zip(form.y, z, form.gradient))


steps.all_equal("KL(law at Y* || law at Y), integrated directly, is F(Y) - F(Y*)", map(divergence_and_gap, range(2, 5)))

p, q = sympy.symbols("p q", positive=True)
excess = p * sympy.log(p / q) + (1 - p) * sympy.log((1 - p) / (1 - q)) - 2 * (p - q) ** 2
steps.equal("For an event of probabilities p and q, KL - 2 (p - q)^2 vanishes at q = p", excess.subs(q, p), 0)
steps.equal(
    "Its slope has the sign of q - p, so it is never negative: total variation <= sqrt(KL / 2)",
    excess.diff(q),
    (q - p) * (1 - 2 * q) ** 2 / (q * (1 - q)),
)
