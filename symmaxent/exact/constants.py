"""Enclosures of SymPy's irrational constants, such as sqrt(2) / 2 or exp(I pi / 3)."""

import math
from collections.abc import Callable
from typing import Any

from flint import acb, arb, fmpq

from symmaxent.errors import InputError

_NAMED: dict[str, Callable[[], acb]] = {
    "Pi": acb.pi,
    "Exp1": lambda: acb(arb.const_e()),
    "ImaginaryUnit": lambda: acb(0, 1),
    "GoldenRatio": lambda: acb((1 + arb(5).sqrt()) / 2),
    "EulerGamma": lambda: acb(arb.const_euler()),
}

# SymPy and flint give these the same names and the same principal branches.
_FUNCTIONS = {"exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "conjugate"}

_PARTS: dict[str, Callable[[acb], arb]] = {"Abs": abs, "re": lambda z: z.real, "im": lambda z: z.imag}


def enclose_constant(expression: Any) -> acb:
    """A ball around a SymPy number, at the working precision."""
    name = type(expression).__name__
    if expression.is_Rational:
        return acb(arb(fmpq(int(expression.p), int(expression.q))))
    if expression.is_Float:
        sign, mantissa, exponent, _ = map(int, expression._mpf_)
        return acb(arb((-mantissa if sign else mantissa, exponent)))
    if name in _NAMED:
        return _NAMED[name]()
    if name in ("NaN", "Infinity", "NegativeInfinity", "ComplexInfinity"):
        return acb(arb.nan())
    if name in _PARTS:
        return acb(_PARTS[name](enclose_constant(expression.args[0])))
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow or name in _FUNCTIONS):
        raise InputError(
            f"the entry holds {name}, for which no enclosure is defined here; give a rational, or a flint ball"
        )
    operands = [enclose_constant(operand) for operand in expression.args]
    if expression.is_Add:
        return sum(operands, acb(0))
    if expression.is_Mul:
        return math.prod(operands, start=acb(1))
    return operands[0] ** operands[1] if expression.is_Pow else getattr(operands[0], name)()
