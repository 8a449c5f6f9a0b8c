"""Expressions as quotients of polynomials, where equality is decided at once and `simplify` would stall."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations
from typing import Any

import sympy
from sympy.polys.rings import PolyElement, PolyRing

# A numerator, and the factors of the denominator with their powers.
Quotient = tuple[PolyElement, Counter[PolyElement]]


def _atoms(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    if expression.is_Add or expression.is_Mul:
        for operand in expression.args:
            yield from _atoms(operand)
    elif expression.is_Pow and expression.exp.is_Integer:
        yield from _atoms(expression.base)
    elif not expression.is_Rational and expression != sympy.I:
        yield expression


def _exponent_terms(atom: sympy.Expr) -> list[tuple[sympy.Rational, sympy.Expr]]:
    """For exp(2 a - b): (2, a) and (-1, b). Empty for anything but an exponential."""
    base, exponent = atom.as_base_exp()
    terms = sympy.Add.make_args(sympy.expand(exponent)) if base == sympy.E else ()
    return [term.as_coeff_Mul(rational=True) for term in terms]


class ExponentialRing:
    """Polynomials in the symbols, exponentials and other atoms of some expressions.

    The only relation known is exp(a + b) = exp(a) exp(b). So a zero here is a true zero, though not conversely.
    """

    def __init__(self, expressions: Iterable[sympy.Expr]) -> None:
        expressions = list(expressions)
        atoms = {atom for expression in expressions for atom in _atoms(expression)}
        multiples: dict[sympy.Expr, list[sympy.Rational]] = {}
        for multiple, term in (pair for atom in atoms for pair in _exponent_terms(atom)):
            multiples.setdefault(term, []).append(multiple)
        self._units = {
            term: abs(reduce(sympy.gcd, found)) * (1 if max(found) > 0 else -1) for term, found in multiples.items()
        }
        plain = {atom for atom in atoms if not _exponent_terms(atom)}.union(*(term.free_symbols for term in multiples))
        self.exponentials = sorted((sympy.exp(unit * term) for term, unit in self._units.items()), key=str)
        self.generators = sorted(plain, key=str) + self.exponentials
        field = sympy.QQ_I if any(expression.has(sympy.I) for expression in expressions) else sympy.QQ
        self.ring = PolyRing(sympy.symbols(f"g:{len(self.generators) or 1}"), field)
        self._known: dict[sympy.Expr, Quotient] = {
            generator: (variable, Counter()) for generator, variable in zip(self.generators, self.ring.gens)
        }

    def quotient(self, expression: sympy.Expr) -> Quotient:
        if expression not in self._known:
            self._known[expression] = self._converted(expression)
        return self._known[expression]

    def polynomial(self, expression: sympy.Expr) -> PolyElement:
        numerator, denominator = self.quotient(expression)
        if denominator:
            raise ValueError(f"{expression} is not a polynomial")
        return numerator

    def expression(self, polynomial: PolyElement) -> sympy.Expr:
        return polynomial.as_expr(*self.generators or [1])

    def derivative(self, polynomial: PolyElement, symbol: sympy.Symbol) -> PolyElement:
        """By the chain rule."""
        pairs = zip(self.generators, self.ring.gens)
        return sum(
            (polynomial.diff(g) * self.polynomial(f.diff(symbol)) for f, g in pairs if f.has(symbol)), self.ring.zero
        )

    def merged(self, polynomial: PolyElement, old: sympy.Symbol, new: sympy.Symbol) -> PolyElement:
        """With one symbol put for another that plays the same part."""
        moves = [(i, self.generators.index(f.subs(old, new))) for i, f in enumerate(self.generators) if f.has(old)]
        terms: dict[tuple[int, ...], Any] = {}
        for monomial, coefficient in polynomial.items():
            powers = list(monomial)
            for source, target in moves:
                powers[source], powers[target] = 0, powers[target] + powers[source]
            terms[tuple(powers)] = terms.get(tuple(powers), 0) + coefficient
        return self.ring.from_dict(terms)

    def determinant(self, matrix: sympy.Matrix) -> PolyElement:
        """By minors, which needs no division."""
        minors: dict[tuple[int, ...], PolyElement] = {(): self.ring.one}
        for i, entries in enumerate(matrix.tolist()):
            row = [self.polynomial(entry) for entry in entries]
            minors = {
                used: sum(
                    (
                        (-1) ** (i + place) * row[j] * minors[used[:place] + used[place + 1 :]]
                        for place, j in enumerate(used)
                    ),
                    self.ring.zero,
                )
                for used in combinations(range(len(row)), i + 1)
            }
        return minors.popitem()[1]

    def _converted(self, expression: sympy.Expr) -> Quotient:
        if expression.is_Add:
            parts = [self.quotient(term) for term in expression.args]
            common: Counter[PolyElement] = reduce(Counter.__or__, (below for _, below in parts))
            total = sum((above * self._expanded(common - below) for above, below in parts), self.ring.zero)
            return total, common if total else Counter()
        if expression.is_Mul:
            return self._product([self.quotient(factor) for factor in expression.args])
        if terms := _exponent_terms(expression):
            powers = ((sympy.exp(self._units[term] * term), multiple / self._units[term]) for multiple, term in terms)
            return self._product([self._power(self._known[base], int(power)) for base, power in powers])
        if expression.is_Pow:
            return self._power(self.quotient(expression.base), int(expression.exp))
        return self.ring.ground_new(self.ring.domain.from_sympy(expression)), Counter()

    def _expanded(self, factors: Counter[PolyElement]) -> PolyElement:
        return reduce(PolyElement.__mul__, (factor**power for factor, power in factors.items()), self.ring.one)

    def _product(self, parts: list[Quotient]) -> Quotient:
        above = reduce(PolyElement.__mul__, (numerator for numerator, _ in parts))
        return above, sum((below for _, below in parts), Counter())

    def _power(self, base: Quotient, power: int) -> Quotient:
        above, below = base
        if power < 0:
            if not above:
                raise ZeroDivisionError("the expression divides by zero")
            factors = Counter() if above.is_ground else Counter([above.monic()])
            above, below = self._expanded(below).quo_ground(above.LC), factors
        return above ** abs(power), Counter({factor: count * abs(power) for factor, count in below.items()})


def equal(left: Any, right: Any) -> bool:
    """True only if two expressions are identical as rational functions of their symbols and exponentials.

    >>> a, b = sympy.symbols("a b")
    >>> equal((sympy.exp(2 * a) - 1) / (sympy.exp(a) - 1), sympy.exp(a) + 1), equal(a / b, b / a)
    (True, False)
    """
    left, right = sympy.sympify(left, strict=True), sympy.sympify(right, strict=True)
    if any(side.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.Float) for side in (left, right)):
        return False
    difference = sympy.Add(left, -right, evaluate=False)
    try:
        return not ExponentialRing([difference]).quotient(difference)[0]
    except ZeroDivisionError:
        return False


def determinant(matrix: sympy.Matrix) -> sympy.Expr:
    """The expanded determinant of a matrix of polynomials in symbols and exponentials of one sign."""
    ring = ExponentialRing(matrix)
    return ring.expression(ring.determinant(matrix))
