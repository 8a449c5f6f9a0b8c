"""Moments of the uniform probability measures on the complex sphere and on the simplex."""

from collections.abc import Sequence
from typing import Any

import sympy

from symmaxent.exact.convert import as_whole_number


def bombieri_moment(exponents: Sequence[Any]) -> sympy.Expr:
    """The mean of prod |v_i|^(2 a_i) over the unit sphere of C^n (Lem 7.2). The exponents may be symbols.

    >>> bombieri_moment([2, 1, 0])
    1/30
    """
    n = as_whole_number(len(exponents), "the number of exponents")
    powers = [a if getattr(a, "free_symbols", None) else as_whole_number(a, "each exponent", 0) for a in exponents]
    return sympy.Mul(*map(sympy.factorial, powers)) * sympy.factorial(n - 1) / sympy.factorial(sum(powers) + n - 1)


def simplex_moment(exponents: Sequence[int]) -> sympy.Rational:
    """The mean of prod t_i^a_i over the simplex, by integrating one coordinate at a time.

    >>> simplex_moment([2, 1, 0])
    1/30
    """
    n = as_whole_number(len(exponents), "the number of exponents")
    degree, *others = (as_whole_number(a, "each exponent", 0) for a in exponents)
    t, moment = sympy.Dummy("t"), sympy.factorial(n - 1)
    for power in others:
        # The coordinates so far, with total T, integrate to a multiple of T^degree.
        moment *= (sympy.Poly(t, t) ** power * sympy.Poly(1 - t, t) ** degree).integrate().eval(1)
        degree += power + 1
    return moment
