import itertools

import numpy as np
import pytest
import scipy.sparse

import symmaxent as sm

CUBE = list(itertools.product([0, 1], repeat=10))


def nested(depth):
    return [nested(depth - 1)] if depth else 1


@pytest.mark.parametrize(
    "call",
    [
        lambda: sm.barycentric_entropy([0.5, 0.5], digits=10**9),
        lambda: sm.barycentric_entropy(["1e-999999999999", 1]),
        lambda: sm.barycentric_entropy(["0." + "3" * 10**6, 1]),
        lambda: sm.barycentric_entropy(nested(50)),
        lambda: sm.barycentric_entropy(range(10**12)),
        lambda: sm.barycentric_entropy(scipy.sparse.identity(10**6)),
        lambda: sm.barycentric_entropy(np.arange(1, 6001), normalize=True),
        lambda: sm.Projections(10**9, 1),
        lambda: sm.Orthant(10**9),
        lambda: sm.Simplex(10**9),
        lambda: sm.GoemansWilliamson(10**9),
        lambda: sm.Polytope(CUBE[1:]),
        lambda: sm.Polytope.from_halfspaces([[*row, 1] for row in [*np.eye(24), *-np.eye(24), [1] * 24]]),
        lambda: sm.ComplexBingham([0, 1]).sample(10**12),
        lambda: sm.symbolic.closed_form([1] * 30),
        lambda: sm.solve(sm.GoemansWilliamson(40), np.eye(40), method="newton"),
    ],
)
def test_input_past_a_limit_is_refused(call):
    with pytest.raises(sm.LimitError, match="limit"):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: sm.barycentric_entropy(np.arange(1, 41), method="ellipsoid", normalize=True),
        lambda: sm.barycentric_entropy(np.arange(1, 2001), digits=50_000, normalize=True),
        lambda: sm.barycentric_entropy(np.eye(200) + 0.001, digits=50_000, normalize=True),
        lambda: sm.GoemansWilliamson(200).integral(np.eye(200) + 0.001, digits=50_000),
    ],
)
def test_work_past_a_limit_is_not_begun(call):
    with pytest.raises(sm.NotProvedError, match="limit"):
        call()
