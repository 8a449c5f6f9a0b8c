"""Evaluate SymPy expressions in ball arithmetic. (`lambdify` would turn their rationals into floats.)"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from flint import arb, fmpq

_Operation = Callable[[list[arb]], arb]


def _constant(value: fmpq, _: list[arb]) -> arb:
    return arb(value)


def _sum(terms: list[arb]) -> arb:
    return sum(terms[1:], terms[0])


def _product(factors: list[arb]) -> arb:
    return math.prod(factors[1:], start=factors[0])


def _exponential(operands: list[arb]) -> arb:
    return operands[0].exp()


def _power(exponent: int, operands: list[arb]) -> arb:
    (base,) = operands
    # Flint's power is nan on a ball centred on zero.
    return _product([base] * exponent) if exponent > 0 and base.contains(0) else base**exponent


class BallProgram:
    """Expressions built from rationals, sums, products, whole powers and exp; each subexpression runs once.

    >>> import sympy
    >>> x = sympy.Symbol("x")
    >>> BallProgram([x + sympy.Rational(1, 3)], [x])([arb(0)])
    [[0.333333333333333 +/- 3.71e-16]]
    """

    def __init__(self, expressions: Sequence[Any], symbols: Sequence[Any]) -> None:
        self._slots = {symbol: slot for slot, symbol in enumerate(symbols)}
        self._steps: list[tuple[_Operation, list[int]]] = []
        self._outputs = [self._lower(expression) for expression in expressions]

    def _lower(self, expression: Any) -> int:
        if expression not in self._slots:
            operation, operands = self._operation(expression)
            self._steps.append((operation, [self._lower(operand) for operand in operands]))
            self._slots[expression] = len(self._slots)
        return self._slots[expression]

    @staticmethod
    def _operation(expression: Any) -> tuple[_Operation, Sequence[Any]]:
        if expression.is_Rational:
            return partial(_constant, fmpq(int(expression.p), int(expression.q))), ()
        if expression.is_Add:
            return _sum, expression.args
        if expression.is_Mul:
            return _product, expression.args
        if expression.is_Pow and expression.exp.is_Integer:
            return partial(_power, int(expression.exp)), (expression.base,)
        if type(expression).__name__ == "exp":
            return _exponential, expression.args
        raise TypeError(f"no ball arithmetic is defined here for {expression}")

    def __call__(self, arguments: Sequence[arb]) -> list[arb]:
        values = list(arguments)
        for operation, operands in self._steps:
            values.append(operation([values[slot] for slot in operands]))
        return [values[slot] for slot in self._outputs]
