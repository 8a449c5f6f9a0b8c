"""Rem 4.8 subtracts the logarithm that the dual objective adds."""

import sympy
from support.checker import Derivation

steps = Derivation(
    "Misprint: the dual objective on a cone (Rem 4.8)", "a counterexample, and the correction, on the half-line"
)
x, y, theta = sympy.symbols("x y theta", positive=True)
log_integral = sympy.log(sympy.integrate(sympy.exp(-y * x), (x, 0, sympy.oo)))
printed, corrected = y * theta - log_integral, y * theta + log_integral

steps.different("The printed objective is not <y, theta> + E(y)", printed, corrected, {theta: 1, y: 2})
steps.true("It only rises, so it has no minimum", printed.diff(y) > 0)
(optimum,) = sympy.solve(corrected.diff(y), y)
steps.equal(
    "With the plus sign, the minimiser's law has the mean that was asked for",
    sympy.integrate(x * sympy.exp(-y * x - log_integral), (x, 0, sympy.oo)).subs(y, optimum),
    theta,
)
