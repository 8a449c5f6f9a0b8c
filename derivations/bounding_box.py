"""Lem 6.1, Thm 6.2, Cors 6.4 and 6.6, and Rem 6.5."""

import sympy
from support.checker import Derivation

from symmaxent.symbolic import closed_form

steps = Derivation(
    "The bounding box, and why 1/eta is needed (section 6)",
    "the algebra holds for all n, given the paper's covering arguments; the lower bound is the qubit's",
)
eta, delta, norm, f, R, t, d, n, k = sympy.symbols("eta delta N f R t d n k", positive=True)

(box,) = sympy.solve(sympy.log(delta * sympy.exp(eta * norm)).expand(), norm)
steps.equal(
    "Lem 6.1: F(Y*) <= F(0) = 0, and a mass delta gains exp(eta |Y*|), so |Y*| is at most",
    box,
    sympy.log(1 / delta) / eta,
)
balanced = box.subs({eta: eta / 2, delta: sympy.exp(-f)})
steps.equal("Thm 6.2: a balanced measure has delta = exp(-f) at distance eta / 2", balanced, 2 * f / eta)
steps.equal(
    "Cor 6.4: a ball of radius r holds at least (4 n sqrt(k) / r)^(-n^2) of the projections",
    balanced.subs(f, n**2 * sympy.log(4 * n * sympy.sqrt(k) / (eta / 2))),
    2 * n**2 / eta * sympy.log(8 * n * sympy.sqrt(k) / eta),
)
steps.equal(
    "Cor 6.6: a body within radius R has delta = (eta / 4R)^d",
    box.subs({eta: eta / 2, delta: (eta / (4 * R)) ** d}, simultaneous=True),
    2 * d / eta * sympy.log(4 * R / eta),
)

qubit = closed_form([1, 1])
least = -qubit.gradient[0].subs({qubit.y[0]: t, qubit.y[1]: 0})
steps.equal("On a qubit with y = (t, 0), the small eigenvalue of the mean is", least, 1 / t - 1 / (sympy.exp(t) - 1))
steps.equal(
    "So t times that eigenvalue tends to 1: |Y*| grows as 1 / eta (Rem 6.5)", sympy.limit(t * least, t, sympy.oo), 1
)
(on_two_points,) = sympy.solve(sympy.exp(-t) / (1 + sympy.exp(-t)) - eta, t)
steps.equal(
    "On two points, by contrast, t grows only as log(1 / eta)",
    sympy.limit(on_two_points / sympy.log(1 / eta), eta, 0),
    1,
)
