"""The fast rank-one oracle's formulas, against the paper's."""

from functools import cache
from itertools import combinations, combinations_with_replacement

import sympy
from support.checker import Derivation
from support.patterns import partitions, repeated

from symmaxent.symbolic import closed_form

steps = Derivation("Divided differences equal the paper's rank-one formulas", "checked for every pattern up to n = 5")
z = sympy.Symbol("z")


@cache
def difference(function: sympy.Expr, nodes: tuple[sympy.Expr, ...]) -> sympy.Expr:
    """Newton's recurrence. Tied nodes must be adjacent."""
    if nodes[0] == nodes[-1]:
        return function.diff(z, len(nodes) - 1).subs(z, nodes[0]) / sympy.factorial(len(nodes) - 1)
    return (difference(function, nodes[1:]) - difference(function, nodes[:-1])) / (nodes[-1] - nodes[0])


def of_exp(y: tuple[sympy.Symbol, ...], pattern: tuple[int, ...], *again: int) -> sympy.Expr:
    """At x = -y, with the nodes numbered in `again` repeated once more."""
    return difference(
        sympy.exp(z), tuple(repeated([-value for value in y], [m + again.count(p) for p, m in enumerate(pattern)]))
    )


forms = {pattern: closed_form(pattern) for n in range(2, 6) for pattern in partitions(n)}
steps.all_equal(
    "The integral is (n-1)! exp[x_1, ..., x_n]",
    ((sympy.factorial(sum(pattern) - 1) * of_exp(form.y, pattern), form.integral) for pattern, form in forms.items()),
)
steps.all_equal(
    "The mean g_p repeats the node x_p",
    (
        (sympy.factorial(sum(pattern) - 1) * of_exp(form.y, pattern, p), -form.gradient[p] * form.integral)
        for pattern, form in forms.items()
        for p in {0, len(pattern) - 1}
    ),
)
steps.all_equal(
    "The second moment of two entries with different nodes is (g_p - g_q) / (x_p - x_q)",
    (
        (
            sympy.factorial(sum(pattern) - 1)
            * (of_exp(form.y, pattern, p) - of_exp(form.y, pattern, q))
            / (form.y[q] - form.y[p]),
            form.integral.diff(form.y[p], form.y[q]) / (pattern[p] * pattern[q]),
        )
        for pattern, form in forms.items()
        for p, q in list(combinations(range(len(pattern)), 2))[:2]
    ),
)

x = sympy.symbols("x1:6")
steps.all_equal(
    "The series for clusters: z^(n-1+i) has the divided difference h_i, the complete symmetric polynomial, for i <= 3",
    (
        (
            difference(z ** (n - 1 + i), x[:n]),
            sum(sympy.Mul(*factors) for factors in combinations_with_replacement(x[:n], i)),
        )
        for n in range(1, 6)
        for i in range(4)
    ),
)
