"""Cor 7.13's function is not yet a CDF, and is written for the opposite sign of y."""

import sympy
from support.checker import Derivation
from support.integrals import integral

from symmaxent.symbolic import closed_form

steps = Derivation("Misprint: the conditional CDF (Cor 7.13)", "a counterexample, and the correction, at n = 2")
qubit, (t, beta) = closed_form([1, 1]), sympy.symbols("t beta", real=True)
y, witness = qubit.y, dict(zip(qubit.y, (1, 0)))


def printed(sign: int) -> sympy.Expr:
    return integral(sympy.exp(sign * (y[0] * t + y[1] * (1 - t))), t, 0, beta)


def mean_of(function: sympy.Expr) -> sympy.Expr:
    return integral(1 - function / function.subs(beta, 1), beta, 0, 1)


steps.different("As printed, it does not end at 1", printed(1).subs(beta, 1), 1, witness)
steps.different(
    "Divided by its last value, it still has the wrong mean", mean_of(printed(1)), -qubit.gradient[0], witness
)
steps.equal(
    "Divided by its last value, and at -y, it has the mean that Prop 7.6 gives",
    mean_of(printed(-1)),
    -qubit.gradient[0],
)
