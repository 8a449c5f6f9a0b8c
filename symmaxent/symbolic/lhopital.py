"""Limits at ties, taken by L'Hopital's rule from the formula for distinct eigenvalues. No confluent matrix is used."""

from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from math import prod
from typing import Any

import sympy
from sympy.polys.rings import PolyElement

from symmaxent.errors import InputError
from symmaxent.symbolic.patterns import Pattern, checked_pattern
from symmaxent.symbolic.rings import ExponentialRing

Merge = tuple[sympy.Symbol, sympy.Symbol]


class LimitStep:
    """`variable` tends to `target`. Both parts vanished until each was differentiated `order` times."""

    def __init__(self, ring: ExponentialRing, merge: Merge, order: int, parts: tuple[PolyElement, PolyElement]) -> None:
        (self.variable, self.target), self.order = merge, order
        self._ring, self._parts = ring, parts

    @cached_property
    def numerator(self) -> sympy.Expr:
        return self._ring.expression(self._parts[0])

    @cached_property
    def denominator(self) -> sympy.Expr:
        return self._ring.expression(self._parts[1])

    def __repr__(self) -> str:
        return f"{self.variable} -> {self.target}: differentiate {self.order} time{'s' * (self.order != 1)}"


class Limit:
    """`result` is the limit, and `steps` lists how it was reached."""

    def __init__(self, result: sympy.Expr, steps: list[LimitStep]) -> None:
        self.result, self.steps = result, steps

    def __repr__(self) -> str:
        return "\n".join([*map(repr, self.steps), f"limit: {self.result}"])


def merge_variables(numerator: sympy.Expr, denominator: sympy.Expr, merges: Iterable[Merge]) -> Limit:
    """The limit of a quotient of polynomials in symbols and exponentials, as each (variable, target) merges in turn.

    >>> a, b = sympy.symbols("a b")
    >>> merge_variables(sympy.exp(b) - sympy.exp(a), b - a, [(b, a)])
    b -> a: differentiate 1 time
    limit: exp(a)
    """
    merges = list(merges)
    closure = [numerator, denominator]
    for variable, target in merges:
        closure += [generator.subs(variable, target) for generator in ExponentialRing(closure).generators]
    ring = ExponentialRing(closure)
    try:
        steps, (above, below) = _steps(ring, ring.polynomial(numerator), ring.polynomial(denominator), merges)
    except InputError:
        raise
    except ValueError:
        raise InputError("both parts must be polynomials in symbols and exponentials that play like parts") from None
    return Limit(ring.expression(above) / sympy.factor(ring.expression(below)), steps)


def _steps(
    ring: ExponentialRing, above: PolyElement, below: PolyElement, merges: list[Merge]
) -> tuple[list[LimitStep], tuple[PolyElement, PolyElement]]:
    if not below or any(variable == target for variable, target in merges):
        raise InputError("the denominator is 0, or a variable is sent to itself; check the arguments")
    steps = []
    for variable, target in merges:
        order = 0
        while not ring.merged(below, variable, target):
            if ring.merged(above, variable, target):
                raise InputError(f"the limit as {variable} -> {target} is infinite, so L'Hopital's rule does not apply")
            above, below, order = ring.derivative(above, variable), ring.derivative(below, variable), order + 1
        above, below = ring.merged(above, variable, target), ring.merged(below, variable, target)
        steps.append(LimitStep(ring, (variable, target), order, (above, below)))
    return steps, (above, below)


def confluent_limit(multiplicities: Any, rank: int = 1, *, orbit: Any = None, derivative: int | None = None) -> Limit:
    """The integral at these ties, in the symbols of `closed_form`; or its derivative in one copy of y[derivative].

    It starts from n distinct values. The first few are the targets, and the others merge into them.

    >>> confluent_limit([3])
    y2 -> y1: differentiate 1 time
    y3 -> y1: differentiate 2 times
    limit: exp(-y1)
    """
    counts = checked_pattern(multiplicities)
    if derivative is not None and derivative not in range(len(counts)):
        raise InputError(f"the derivative must name a distinct value, from 0 to {len(counts) - 1}")
    start = Pattern([1] * sum(counts), rank, orbit)
    ring, y = start.ring, start.y
    firsts = accumulate((m - 1 for m in counts), initial=len(counts))
    merges = [(y[first + i], target) for target, m, first in zip(y, counts, firsts) for i in range(m - 1)]
    above, below = start.determinant(), ring.polynomial(start.vandermonde)
    if derivative is not None:
        # The quotient rule, leaving out the factors of the denominator that do not hold this variable.
        own = y[derivative]
        moving = ring.polynomial(sympy.sympify(prod(own - other for other in y if other != own)))
        rate = ring.derivative(above, own) - ring.polynomial(start.offset) * above
        above, below = rate * moving - above * ring.derivative(moving, own), below * moving
    steps, (above, below) = _steps(ring, above, below, merges)
    return Limit(start.tidy(above, start.factor.subs(merges) / start.tidy(below)), steps)
