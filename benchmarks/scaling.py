"""Time against the size, and against the distance from the boundary."""

from fractions import Fraction
from functools import partial

import numpy as np

import symmaxent as sm
from benchmarks.timing import RNG, dense_state, seconds


def _near_boundary(n: int, k: int, power: int) -> list[Fraction]:
    least, weights = Fraction(1, 10**power), RNG.integers(90, 110, n - 1).tolist()
    return [least, *((k - least) * weight / sum(weights) for weight in weights)]


def _half_rank(marginal: np.ndarray) -> object:
    return sm.solve(sm.Projections(len(marginal), len(marginal) // 2), marginal)


def draw(path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9.5, 3.8), layout="constrained")
    by_size, by_eta = figure.subplots(1, 2)
    ellipsoid = partial(sm.barycentric_entropy, method="ellipsoid")
    for label, work, make, sizes in (
        ("spectrum", sm.barycentric_entropy, lambda n: RNG.dirichlet([2] * n), 2 ** np.arange(1, 11)),
        ("dense state", sm.barycentric_entropy, dense_state, 2 ** np.arange(1, 9)),
        ("rank n/2", _half_rank, lambda n: 0.5 + RNG.uniform(0.3, 0.45) * np.linspace(-1, 1, n), 2 ** np.arange(1, 7)),
        ("spectrum, ellipsoid", ellipsoid, lambda n: RNG.dirichlet([2] * n), [2, 3, 4, 6, 8]),
    ):
        by_size.loglog(sizes, [seconds(work, [make(int(n)) for _ in range(3)]) for n in sizes], "o-", label=label)
    for label, n, k, method, powers in (
        ("n = 8", 8, 1, "newton", [2, 5, 10, 30, 100, 300, 1000]),
        ("rank 4 of 8", 8, 4, "newton", [2, 5, 10, 30, 100, 300, 1000]),
        ("n = 3, ellipsoid", 3, 1, "ellipsoid", [2, 5, 10, 30, 100, 300]),
    ):
        work = partial(sm.solve, sm.Projections(n, k), method=method)
        times = [seconds(work, [_near_boundary(n, k, power) for _ in range(3)]) for power in powers]
        by_eta.loglog(powers, times, "o-", label=label)
    by_size.set(xlabel="n", ylabel="seconds for 15 digits")
    by_eta.set(xlabel=r"$\log_{10}(1/\eta)$")
    for axes in (by_size, by_eta):
        axes.legend()
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)
