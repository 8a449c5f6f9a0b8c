"""Cors B.2 and B.3: for a diagonal marginal, a diagonal Y is enough."""

from itertools import accumulate, product

import sympy
from support.checker import Derivation
from support.patterns import hermitian

steps = Derivation("The Schur-Horn reduction (Cors B.2 and B.3)", "checked up to n = 4, given Prop B.1 and convexity")
sizes = range(2, 5)
a, d, s = (sympy.symbols(f"{name}1:5", real=True) for name in "ads")


def conjugated_diagonal(n: int) -> tuple[sympy.Matrix, sympy.Matrix]:
    U = sympy.Matrix(
        n, n, lambda i, j: sympy.Symbol(f"p{i}{j}", real=True) + sympy.I * sympy.Symbol(f"q{i}{j}", real=True)
    )
    moduli = U.applyfunc(lambda entry: sympy.re(entry) ** 2 + sympy.im(entry) ** 2)
    return (U * sympy.diag(*d[:n]) * U.H).diagonal().T, moduli * sympy.Matrix(d[:n])


def summed_by_parts(n: int) -> sympy.Expr:
    surplus = list(accumulate(d[i] - s[i] for i in range(n)))
    return sum((a[m] - a[m + 1]) * surplus[m] for m in range(n - 1)) + a[n - 1] * surplus[-1]


def averaged_over_signs(Y: sympy.Matrix) -> sympy.Matrix:
    flips = [sympy.diag(*signs) for signs in product((1, -1), repeat=Y.rows)]
    return sum((S * Y * S for S in flips), sympy.zeros(Y.rows)) / len(flips)


steps.all_equal(
    "The diagonal s of U diag(d) U* is [|U_ij|^2] d, a doubly stochastic image of d, so d majorises it",
    map(conjugated_diagonal, sizes),
)
steps.all_equal(
    "For descending a and d, <a, d> - <a, s> is a sum of gaps times surpluses, all >= 0: a permutation is extreme",
    ((sum(a[i] * (d[i] - s[i]) for i in range(n)), summed_by_parts(n)) for n in sizes),
)
steps.all_equal(
    "Y's diagonal part is the mean of its conjugates by sign matrices, so by convexity E is no larger there",
    ((averaged_over_signs(hermitian("Y", n)), sympy.diag(*hermitian("Y", n).diagonal())) for n in sizes),
)
steps.all_equal(
    "And <Y, A> sees only that part, when A is diagonal",
    (((hermitian("Y", n) * sympy.diag(*a[:n])).trace(), hermitian("Y", n).diagonal().dot(a[:n])) for n in sizes),
)
