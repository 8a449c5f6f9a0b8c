"""The overview's Gaussian integral lacks an inverse."""

import sympy
from support.checker import Derivation

steps = Derivation(
    "Misprint: the Gaussian integral in section 5.2", "n = 1; gaussian_integral.py has the general matrix"
)
x, y = sympy.Symbol("x", real=True), sympy.Symbol("y", positive=True)
truth = sympy.integrate(sympy.exp(-y * x**2), (x, -sympy.oo, sympy.oo))

steps.different("As printed, sqrt det(pi Y) is not the integral", sympy.sqrt(sympy.pi * y), truth, {y: 4})
steps.equal("sqrt det(pi Y^-1) is", truth, sympy.sqrt(sympy.pi / y))
