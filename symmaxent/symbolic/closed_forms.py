"""E and its gradient in closed form (Props 7.4 and 7.6, Cors 7.8 and 7.9, Thm 7.7)."""

from functools import cached_property
from typing import Any

import sympy

from symmaxent.symbolic.patterns import Pattern, checked_pattern


class ClosedForm:
    """SymPy expressions in `y`, the distinct eigenvalues of Y, in any order.

    `integral` is the mean of exp(-<Y, X>) and `value` its logarithm, E. Entry p of `gradient` is the derivative
    of E in any one copy of y[p].
    """

    def __init__(self, pattern: Pattern) -> None:
        self._pattern, self.y = pattern, pattern.y
        self.integral = pattern.tidy(pattern.determinant(), pattern.factor / pattern.vandermonde)
        self.value = sympy.log(self.integral)

    @cached_property
    def gradient(self) -> list[sympy.Expr]:
        pattern = self._pattern
        below = pattern.tidy(pattern.determinant())
        return [
            -pattern.offset
            - sum(m / (own - other) for other, m in zip(self.y, pattern.counts) if other != own)
            - pattern.tidy(pattern.determinant(p)) / below
            for p, own in enumerate(self.y)
        ]

    def __repr__(self) -> str:
        return f"E = {self.value}"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle E = {sympy.latex(self.value)}$"


def closed_form(multiplicities: Any, rank: int = 1, *, orbit: Any = None) -> ClosedForm:
    """The formulas for a Y whose distinct eigenvalues y1, y2, ... have these multiplicities.

    >>> closed_form([1, 1])
    E = log(exp(-y2)/(y1 - y2) - exp(-y1)/(y1 - y2))
    """
    return ClosedForm(Pattern(checked_pattern(multiplicities), rank, orbit))
