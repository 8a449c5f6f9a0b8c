"""Section A.1 and Thm 4.1: the dual of the entropy problem."""

import sympy
from support.checker import Derivation

steps = Derivation(
    "The dual program (section A.1, Thm 4.1)",
    "steps 1 to 4 hold for any measure; steps 5 and 6 are checked for a general measure of 4 atoms in the plane",
)
density, mass = sympy.symbols("nu Z", positive=True)
energy, multiplier, pairing = sympy.symbols("h z a", real=True)  # <Y, X>, the multiplier of the total mass, <Y, A>

pointwise = -density * sympy.log(density) - (energy + multiplier) * density
(best,) = sympy.solve(pointwise.diff(density), density)
steps.equal("At each X the Lagrangian is stationary where the density is", best, sympy.exp(-1 - multiplier - energy))
steps.true("It is concave in the density, so that is its maximum", pointwise.diff(density, 2) < 0)
steps.equal("The maximum equals the density itself", sympy.expand_log(pointwise.subs(density, best)), best)

dual = mass * sympy.exp(-1 - multiplier) + multiplier + pairing
(best_multiplier,) = sympy.solve(dual.diff(multiplier), multiplier)
steps.equal(
    "With Z the integral of exp(-<Y, X>), minimising over the mass's multiplier leaves F = <Y, A> + E(Y)",
    dual.subs(multiplier, best_multiplier),
    pairing + sympy.log(mass),
)

y, A = sympy.Matrix(sympy.symbols("y1:3")), sympy.Matrix(sympy.symbols("A1:3"))
atoms = [sympy.Matrix(sympy.symbols(f"X{i}_1:3")) for i in range(4)]
tilted = [weight * sympy.exp(-y.dot(atom)) for weight, atom in zip(sympy.symbols("w:4"), atoms)]
mean = sum((w * atom for w, atom in zip(tilted, atoms)), sympy.zeros(2, 1)) / sum(tilted)
second = sum((w * atom * atom.T for w, atom in zip(tilted, atoms)), sympy.zeros(2, 2)) / sum(tilted)
F = y.dot(A) + sympy.log(sum(tilted))
steps.equal("The gradient of F is A minus the tilted mean, so the optimum has mean A", F.diff(y), A - mean)
steps.equal("Its Hessian is the tilted covariance, so F is convex", sympy.hessian(F, y), second - mean * mean.T)
