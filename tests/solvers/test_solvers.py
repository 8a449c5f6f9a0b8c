import random
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, arb_mat, ctx, fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from symmaxent.balls.linear import diagonal
from symmaxent.balls.rationals import midpoint
from symmaxent.solvers import ellipsoid, newton
from symmaxent.solvers.cuts import Ellipsoid
from symmaxent.solvers.decrement import certify, inverse_hessian
from symmaxent.solvers.objective import Evaluation, Need, Objective
from tests.support import assert_encloses, ends, fraction

TARGETS = st.lists(st.integers(-30, 30).map(lambda k: fmpq(k, 7)), min_size=1, max_size=3)


class Bowl(Objective):
    """The sum of cosh(y_i - t_i), whose minimum is the dimension. Each ball is wide, with the truth at its edge."""

    def __init__(self, target, seed=0, floor=0):
        self.target, self.dimension, self.random, self.floor = target, len(target), random.Random(seed), floor

    def blurred(self, ball):
        radius = arb((1, -ctx.prec // 4)) + self.floor
        return arb(ball + self.random.choice([-1, 1]) * radius, radius.upper())

    def evaluate(self, point, need):
        offsets = [arb(y - t) for y, t in zip(point, self.target)]
        return Evaluation(self.blurred(sum(x.cosh() for x in offsets)), [self.blurred(x.sinh()) for x in offsets])

    def radius(self):
        return arb(9)


class LogBarrier(Objective):
    """y - log y, for which Nesterov's bounds are equalities. Its minimum is 1, at 1."""

    dimension, concordance = 1, fmpq(1)

    def evaluate(self, point, need):
        y = arb(point[0])
        if not y > 0:
            return Evaluation(arb.pos_inf(), [arb(-1)])
        return Evaluation(y - y.log(), [1 - 1 / y], diagonal([1 / (y * y)]))

    def radius(self):
        return arb(1000)

    def start(self):
        return [fmpq(10**9)]


class TwoAtoms(Objective):
    """log(2 cosh y), which is not self-concordant. Its minimum is log 2, at 0."""

    dimension, diameter = 1, fmpq(2)

    def evaluate(self, point, need):
        y = arb(point[0])
        return Evaluation((2 * y.cosh()).log(), [y.tanh()], diagonal([y.sech() ** 2]))

    def radius(self):
        return arb(1)


def holds(step, target):
    d = len(target)
    axes = fmpq_mat(d, d, [midpoint(entry) for entry in step.axes.entries()])
    return sum(u * u for u in axes.solve(fmpq_mat(d, 1, [t - c for t, c in zip(target, step.point)])).entries()) <= 1


@given(TARGETS, st.integers(0, 99))
def test_the_ellipsoid_keeps_the_optimum_under_wide_off_centre_balls(target, seed):
    steps = []
    found = ellipsoid.minimise(Bowl(target, seed), fmpq(1, 10**12), steps.append)
    assert_encloses(found.value, len(target), 12)
    assert all(holds(step, target) for step in steps)
    assert all(step.lower <= -len(target) <= step.upper for step in steps)
    for ball, truth in zip(found.box, target):
        assert_encloses(ball, truth, -2)


@given(TARGETS, st.integers(0, 99))
def test_an_oracle_of_limited_accuracy_gives_what_it_can(target, seed):
    assert_encloses(ellipsoid.minimise(Bowl(target, seed, floor=1e-7), fmpq(1, 10**20)).value, len(target), 5)


@given(st.integers(1, 4), st.integers(0, 999), st.sampled_from([24, 32, 53]))
def test_a_cut_at_low_precision_loses_no_point(d, seed, bits):
    rng = np.random.default_rng(seed)
    axes, centre, normal = rng.normal(size=(d, d)) + 4 * np.eye(d), rng.normal(size=(d, 1)), rng.normal(size=d)
    margin, blur = rng.uniform(0, 0.5) * np.linalg.norm(normal), 0.05 * np.linalg.norm(normal) / d
    with ctx.workprec(bits):
        before = Ellipsoid(arb_mat(centre.tolist()), arb_mat(axes.tolist()))
        after = before.cut([arb(entry, blur) for entry in normal], arb(margin))
    new_centre, new_axes = (np.array(part.tolist(), float) for part in after)
    u = rng.normal(size=(d, 4000))
    u /= np.linalg.norm(u, axis=0)
    kept = u[:, normal @ u - blur * abs(u).sum(axis=0) <= -margin]
    assert np.linalg.norm(np.linalg.solve(new_axes, centre + axes @ kept - new_centre), axis=0).max() <= 1
    assert abs(np.linalg.det(new_axes)) < abs(np.linalg.det(axes))


@pytest.mark.parametrize("solver", [newton, ellipsoid])
def test_a_function_that_is_infinite_in_places(solver):
    assert_encloses(solver.minimise(LogBarrier(), fmpq(1, 10**30)).value, 1, 30)


@pytest.mark.parametrize("y", ["1/10", "1/2", "9/10", "11/10", "7/5", "19/10"])
def test_the_decrement_bounds_hold_where_they_are_sharp(y):
    objective, point = LogBarrier(), [fmpq(y)]
    found = objective.evaluate(point, Need.HESSIAN)
    minimum = certify(objective, point, found)
    assert_encloses(minimum.value, 1, -1)
    assert_encloses(minimum.box[0], 1, -2)
    if abs(Fraction(y) - 1) < Fraction(1, 2):
        assert_encloses(inverse_hessian(objective, found)[0, 0], 1, -2)


def test_a_far_point_proves_nothing():
    for objective, y in ((LogBarrier(), 2), (TwoAtoms(), 1)):
        assert certify(objective, [fmpq(y)], objective.evaluate([fmpq(y)], Need.HESSIAN)) is None


@pytest.mark.parametrize("y", ["1/1000", "1/10", "3/10"])
def test_the_bound_by_the_diameter(y):
    minimum = certify(TwoAtoms(), [fmpq(y)], TwoAtoms().evaluate([fmpq(y)], Need.HESSIAN))
    assert_encloses(minimum.value, np.log(2), 0, known_digits=15)
    low, high = ends(minimum.box[0])
    assert low <= 0 <= high <= 6 * fraction(y)
