"""The fast rank-k oracle's formulas, against the paper's. Ties follow by continuity, as both sides are analytic."""

import sympy
from support.checker import Derivation

from symmaxent.symbolic import closed_form, determinant, projection_matrix

steps = Derivation(
    "The Hankel determinant equals the paper's rank-k formula",
    "steps 1 and 2 are checked for every rank up to n = 5, step 3 for ranks up to 3 and any n, and step 4 up to n = 4",
)
y = closed_form([1] * 5).y
x = [-value for value in y]


def residues(n: int) -> list[sympy.Expr]:
    return [sympy.exp(own) / sympy.Mul(*(own - other for other in x[:n] if other != own)) for own in x[:n]]


def by_hankel(n: int, k: int) -> sympy.Expr:
    t = sympy.symbols(f"t:{n}")
    hankel = sympy.Matrix(k, k, lambda a, b: sum(weight * node ** (a + b) for weight, node in zip(t, x)))
    constant = sympy.Mul(*(sympy.factorial(n - k + j) / sympy.factorial(j) for j in range(k)))
    grouped = sympy.collect(determinant(hankel), t, evaluate=True, func=sympy.factor)
    return (-1) ** (k * (k - 1) // 2) * constant * grouped.xreplace(dict(zip(t, residues(n))))


def moment(n: int, s: int) -> sympy.Expr:
    return sum(weight * node**s for weight, node in zip(residues(n), x))


steps.all_equal(
    "With mu_s = (z^s e^z)[x_1, ..., x_n], the integral is +-prod (n-k+j)!/j! times det[mu_(a+b)]",
    ((by_hankel(n, k), closed_form([1] * n, k).integral) for n in range(2, 6) for k in range(1, n)),
)
steps.all_equal(
    "The derivatives nu_s of mu_s in x_1 obey nu_(s+1) = mu_s + x_1 nu_s; Jacobi's formula then gives the gradient",
    (
        (-moment(n, s + 1).diff(y[0]), moment(n, s) - x[0] * moment(n, s).diff(y[0]))
        for n in range(2, 6)
        for s in range(2 * n - 2)
    ),
)


def covariance(k: int) -> tuple[sympy.Expr, sympy.Expr]:
    """The mu_s, and the first nu of each of the two nodes, are free symbols: so this holds for any n."""
    mu, (p, q) = sympy.symbols(f"mu:{2 * k - 1}"), sympy.symbols("p q")
    nu = {p: [sympy.Symbol("nu_p")], q: [sympy.Symbol("nu_q")]}
    for node, row in nu.items():
        for entry in mu[:-1]:
            row.append(entry + node * row[-1])
    hankel = sympy.Matrix(k, k, lambda a, b: mu[a + b])
    mixed = [(first - second) / (p - q) for first, second in zip(nu[p], nu[q])]
    whole = determinant(hankel)
    direct = sum(
        sympy.log(whole).diff(mu[s], mu[r]) * nu[p][s] * nu[q][r] for s in range(len(mu)) for r in range(len(mu))
    )
    direct += sum(sympy.log(whole).diff(entry) * second for entry, second in zip(mu, mixed))
    out, back = (
        (sympy.Matrix([nu[a][:k]]) * hankel.adjugate()).dot([b**j for j in range(k)]) / whole
        for a, b in ((p, q), (q, p))
    )
    return direct, (out - back) / (p - q) - out * back


def by_cramer(n: int, k: int) -> tuple[sympy.Expr, sympy.Expr]:
    M = projection_matrix(x[:n], [1] * n, k)

    def ratio(place: int, source: int) -> sympy.Expr:
        changed = M.copy()
        changed[:, place] = projection_matrix(x[:n], [1] * n, k, differentiated=source)[:, source]
        return determinant(changed) / determinant(M)

    integral = closed_form([1] * n, k).integral
    direct = integral.diff(y[0], y[1]) * integral - integral.diff(y[0]) * integral.diff(y[1])
    return direct, -(ratio(0, 1) * ratio(1, 0) + 1 / (x[0] - x[1]) ** 2) * integral**2


steps.all_equal(
    "With the kernel K_pq = nu(p)' H^-1 (x_q^j), a covariance is (K_pq - K_qp) / (x_p - x_q) - K_pq K_qp",
    map(covariance, range(1, 4)),
)
steps.all_equal(
    "From the paper's matrices, with N = M^-1 times their new columns, it is -N_pq N_qp - 1 / (x_p - x_q)^2",
    (by_cramer(n, k) for n in range(2, 5) for k in range(1, n)),
)
