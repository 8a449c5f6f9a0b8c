"""Prop 9.7 has one exception."""

import sympy
from support.checker import Derivation

steps = Derivation("Misprint: the projected measure can maximise entropy (Prop 9.7)", "checked up to n = 4")
a, b = sympy.symbols("a b", positive=True)


def projected_density(precisions: list[sympy.Expr]) -> sympy.Expr:
    squares = sympy.symbols(f"t:{len(precisions) - 1}")
    form = sum(p * s for p, s in zip(precisions, [*squares, 1 - sum(squares)]))
    return sympy.Mul(*precisions) / form ** len(precisions)


steps.all_equal(
    "The claim fails at A = a I: the density is 1, which is the maximum-entropy density for Y = 0",
    ((projected_density([a] * n), 1) for n in range(1, 5)),
)
bend = sympy.log(projected_density([a, b])).diff(sympy.Symbol("t0"), 2)
steps.true(
    "It holds otherwise: the log density is affine only if the eigenvalues agree",
    sympy.solve(sympy.factor(bend), a) == [b],
)
