"""Def 7.4 has one polynomial evaluated at the first node, where the p-th belongs."""

import sympy
from support.checker import Derivation

from symmaxent.symbolic import closed_form, confluent_limit, projection_matrix, q_polynomial

steps = Derivation(
    "Misprint: an entry of M^(k)_p (Def 7.4)", "a counterexample, and the correction, at n = 3 and k = 2"
)
form, pattern = closed_form([1, 2], 2), (1, 2)
x = [-value for value in form.y]
truth = confluent_limit(pattern, 2, derivative=1).result / confluent_limit(pattern, 2).result


def gradient(node_in_q: sympy.Expr) -> sympy.Expr:
    changed = projection_matrix(x, pattern, 2, differentiated=1)
    changed[2, 1] = sympy.exp(x[1]) * q_polynomial(1, 0, node_in_q)
    return -1 / (form.y[1] - form.y[0]) - changed.det() / projection_matrix(x, pattern, 2).det()


steps.different(
    "As printed, with q at the first node, it is not the derivative", gradient(x[0]), truth, dict(zip(form.y, (1, 0)))
)
steps.equal("With q at the p-th node, it is", gradient(x[1]), truth)
